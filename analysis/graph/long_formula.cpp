#include "analysis/graph/long_formula.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kPowersKept = 128;
constexpr std::int64_t kSureBits = 15'000;  // Past this, the engine may call a number too large.

Ball ball_of(const Number& number) {
  const auto of_digits = [](std::string_view digits) {
    Ball whole;
    for (const char digit : digits.substr(digits.starts_with('-') ? 1 : 0))
      whole = whole * Ball(10) + Ball(digit - '0');
    return digits.starts_with('-') ? -whole : whole;
  };
  const auto [numerator, denominator] = number.fraction();
  return of_digits(numerator) * of_digits(denominator).inverse();
}

std::int64_t bits_of(const Number& number) {
  if (const auto small = number.small_fraction())
    return std::max(bits_in(small->first), bits_in(small->second));
  const auto [numerator, denominator] = number.fraction();
  return std::max(std::ssize(numerator), std::ssize(denominator)) * 10 / 3 + 1;
}

}  // namespace

LongFormula::LongFormula(std::vector<Term> all, std::optional<Primitive> rounding)
    : terms(std::move(all)),
      rounding_(rounding),
      estimates_(terms.size()),
      kept_(terms.size()),
      exact_(terms.size()) {
  for (std::size_t place = 0; place < terms.size(); ++place) {
    const Term& term = terms[place];
    if (term.node.kind == Expressions::Kind::Constant)
      estimates_[place] = {ball_of(term.constant), bits_of(term.constant)};
    kept_[place].resize(term.node.what == Primitive::Power ? kPowersKept : 1);
  }
}

Ball LongFormula::inverse(std::size_t place, const Ball& ball) {
  Kept& kept = kept_[place].front();
  if (kept.of != ball) kept = {ball, 0, ball.inverse()};
  return kept.result;
}

LongFormula::Estimate LongFormula::power(std::size_t place, std::size_t lane) {
  const Estimate& base = estimates_[terms[place].parts[0]];
  const Term& exponent = terms[terms[place].parts[1]];
  std::optional<std::int64_t> times;
  if (exponent.node.kind == Expressions::Kind::Constant) times = exponent.constant.small_whole();
  if (exponent.node.kind == Expressions::Kind::Variable) {
    const FractionsView& column = exponent.column;
    times = !column.is_wide() && column.below[lane] == 1 ? column.above[lane] : column[lane].small_whole();
  }
  if (!times || std::abs(*times) > kSureBits) return {Ball::anything(), kSureBits};
  Kept& kept = kept_[place][static_cast<std::size_t>(*times) % kPowersKept];
  if (kept.of != base.ball || kept.times != *times) {
    kept = {base.ball, *times, Ball(1)};
    Ball square = *times < 0 ? base.ball.inverse() : base.ball;
    for (std::int64_t rest = std::abs(*times); rest != 0; rest /= 2, square = square * square) {
      if (rest % 2 != 0) kept.result = kept.result * square;
    }
  }
  const std::int64_t bits = base.bits * std::max<std::int64_t>(std::abs(*times), 1);
  return bits < kSureBits ? Estimate{kept.result, bits} : Estimate{Ball::anything(), kSureBits};
}

LongFormula::Estimate LongFormula::estimate(std::size_t place, std::size_t lane) {
  using Kind = Expressions::Kind;
  const Term& term = terms[place];
  if (term.node.kind == Kind::Constant) return estimates_[place];
  if (term.node.kind == Kind::Variable) {
    const Int128 above = term.column.above.wide(lane);
    const Int128 below = term.column.below.wide(lane);
    return {below == 1 ? Ball(above) : Ball(above) * inverse(place, Ball(below)),
            std::max(bits_in(above), bits_in(below))};
  }
  const Estimate& x = estimates_[term.parts[0]];
  const Estimate& y = estimates_[term.parts[1]];
  if (term.node.kind == Kind::Choose)
    return (term.condition.word(lane / 64) >> (lane % 64) & 1U) != 0 ? x : y;
  const Primitive what = term.node.what;
  const std::int64_t bits = x.bits + y.bits + 1;
  if (term.node.kind == Kind::Call || bits > kSureBits) return {Ball::anything(), kSureBits};
  if (what == Primitive::Add) return {x.ball + y.ball, bits};
  if (what == Primitive::Subtract) return {x.ball + -y.ball, bits};
  if (what == Primitive::Multiply) return {x.ball * y.ball, bits};
  if (what == Primitive::Divide) return {x.ball * inverse(place, y.ball), bits};
  if (what == Primitive::Power) return power(place, lane);
  const std::optional<int> order =
      what == Primitive::Min || what == Primitive::Max ? (x.ball + -y.ball).sign() : std::nullopt;
  if (!order) return {Ball::anything(), kSureBits};
  return (*order < 0) == (what == Primitive::Min) ? x : y;
}

std::optional<std::int64_t> LongFormula::by_balls(std::size_t lane) {
  for (std::size_t place = 0; place < terms.size(); ++place) estimates_[place] = estimate(place, lane);
  const Ball& result = estimates_.back().ball;
  if (!rounding_ || result.sign() == 0) return result.sign();
  const std::optional<std::int64_t> halves = result.halves();
  if (!halves) return std::nullopt;
  if (rounding_ == Primitive::RoundDown) return *halves >> 1U;
  return rounding_ == Primitive::RoundUp ? (*halves >> 1U) + 1 : (*halves + 1) >> 1U;
}

std::optional<std::int64_t> LongFormula::exactly(std::size_t lane) {
  using Kind = Expressions::Kind;
  for (std::size_t place = 0; place < terms.size(); ++place) {
    const Term& term = terms[place];
    const std::optional<Number>& x = exact_[term.parts[0]];
    const std::optional<Number>& y = exact_[term.parts[1]];
    if (term.node.kind == Kind::Constant || term.node.kind == Kind::Variable) {
      exact_[place] = term.node.kind == Kind::Constant ? term.constant : term.column[lane];
    } else if (term.node.kind == Kind::Choose) {
      exact_[place] = (*term.condition)[lane] ? x : y;
    } else {
      exact_[place] = x && y ? result_of(term.node, *x, *y) : std::nullopt;
    }
  }
  const std::optional<Number>& result = exact_.back();
  if (!result) return std::nullopt;
  if (!rounding_) return *result < Number() ? -1 : static_cast<int>(*result != Number());
  return applied(*rounding_, *result, Number(1)).small_whole();
}

void LongFormula::evaluate(std::int64_t* results, Lanes& lost) {
  Lanes failed;  // `lost` may share its memory with a condition.
  for (std::size_t lane = 0; lane < Lanes::kCount; ++lane) {
    std::optional<std::int64_t> result = by_balls(lane);
    if (!result) result = exactly(lane);
    const bool fits = result && std::abs(*result) <= ColumnStep::kMostGuarded;
    results[lane] = fits ? *result : 0;
    if (!fits) failed.set(lane);
  }
  lost = failed;
}

}  // namespace hornbook
