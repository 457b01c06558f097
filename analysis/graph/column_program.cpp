#include "analysis/graph/column_program.hpp"

#include <numeric>

namespace hornbook {
namespace {

using Bits = StepBuilder::Bits;
using Whole = StepBuilder::Whole;

// numerator / (scale × divisor), where both of those are positive.
struct Fraction {
  Whole numerator{};
  std::int64_t scale = 1;
  Whole divisor{};
};

std::int64_t checked_product(std::int64_t one, std::int64_t other) {
  std::int64_t product = 0;
  if (__builtin_mul_overflow(one, other, &product)) throw StepBuilder::Unfit();
  return product;
}

class FractionSteps {
 public:
  explicit FractionSteps(StepBuilder& steps) : steps_(&steps), one_(steps.constant(1)) {}

  Fraction whole(Whole number) const { return {number, 1, one_}; }

  Fraction constant(const Number& number) {
    const auto parts = number.small_fraction();
    if (!parts) throw StepBuilder::Unfit();
    return {steps_->constant(parts->first), parts->second, one_};
  }

  Bits less(const Fraction& left, const Fraction& right) {
    const auto [one, other] = numerators(left, right);
    return steps_->less(one, other);
  }

  Bits equal(const Fraction& left, const Fraction& right) {
    const auto [one, other] = numerators(left, right);
    return steps_->equal(one, other);
  }

  Bits is_whole(const Fraction& number) { return equal(number, whole(floor(number))); }

  Fraction choose(Bits condition, const Fraction& then, const Fraction& otherwise) {
    const std::int64_t scale = common_scale(then, otherwise);
    return {steps_->select(condition, scaled(then, scale), scaled(otherwise, scale)), scale,
            steps_->select(condition, then.divisor, otherwise.divisor)};
  }

  Fraction apply(Primitive what, const Fraction& left, const Fraction& right) {
    using enum Primitive;
    switch (what) {
      case Add:
      case Subtract:
      case Min:
      case Max: return on_common_denominator(what, left, right);
      case Multiply: return product(left, right);
      case Divide: return product(left, inverse(right));
      case Power: steps_->give_up(!is_whole(right)); return power(left, floor(right));
      case Round:
      case RoundUp:
      case RoundDown:
      case RoundHalfEven: return product(whole(rounded(what, product(left, inverse(right)))), right);
      case Year:
      case Month:
      case Day:
      case Weekday:
      case AddMonths:
      case MonthsBetween:
      case YearsBetween: break;
    }
    return whole(steps_->calendar(what, floor(left), floor(right)));
  }

  // As one numerator and one denominator. Decimals are quicker to write than other fractions.
  std::pair<Whole, Whole> result(const Fraction& number) {
    for (std::int64_t power = 1; number.divisor == one_ && power < ColumnStep::kMost / 10; power *= 10) {
      if (power % number.scale == 0) return {scaled(number, power), steps_->constant(power)};
    }
    return {number.numerator, denominator(number)};
  }

 private:
  Fraction on_common_denominator(Primitive what, const Fraction& left, const Fraction& right) {
    using enum Primitive;
    if ((what == Min || what == Max) && left.divisor != right.divisor)
      return choose(what == Min ? less(left, right) : less(right, left), left, right);
    const auto [one, other] = numerators(left, right);
    Whole numerator;
    if (what == Add) numerator = steps_->add(one, other);
    if (what == Subtract) numerator = steps_->subtract(one, other);
    if (what == Min) numerator = steps_->least(one, other);
    if (what == Max) numerator = steps_->greatest(one, other);
    return {numerator, common_scale(left, right),
            left.divisor == right.divisor ? left.divisor : steps_->multiply(left.divisor, right.divisor)};
  }

  static std::int64_t common_scale(const Fraction& one, const Fraction& other) {
    return checked_product(one.scale / std::gcd(one.scale, other.scale), other.scale);
  }
  Whole times(Whole number, std::int64_t factor) {
    return steps_->multiply(number, steps_->constant(factor));
  }
  Whole scaled(const Fraction& number, std::int64_t scale) {
    return times(number.numerator, scale / number.scale);
  }
  Whole denominator(const Fraction& number) { return times(number.divisor, number.scale); }
  Whole floor(const Fraction& number) { return steps_->divide(number.numerator, denominator(number)); }

  // Over a common denominator.
  std::pair<Whole, Whole> numerators(const Fraction& left, const Fraction& right) {
    const std::int64_t scale = common_scale(left, right);
    if (left.divisor == right.divisor) return {scaled(left, scale), scaled(right, scale)};
    return {steps_->multiply(scaled(left, scale), right.divisor),
            steps_->multiply(scaled(right, scale), left.divisor)};
  }

  Fraction product(Fraction left, Fraction right) {
    const auto cancel = [&](Whole& numerator, std::int64_t& scale) {
      const std::optional<std::int64_t> factor = steps_->value(numerator);
      if (!factor) return;
      const std::int64_t common = std::gcd(*factor, scale);
      numerator = steps_->constant(*factor / common);
      scale /= common;
    };
    cancel(left.numerator, right.scale);
    cancel(right.numerator, left.scale);
    return {steps_->multiply(left.numerator, right.numerator), checked_product(left.scale, right.scale),
            steps_->multiply(left.divisor, right.divisor)};
  }

  // By squaring. Small constant powers were multiplied out before, and few large ones would fit.
  Fraction power(const Fraction& base, Whole exponent) {
    constexpr int kBits = 5;
    StepBuilder& s = *steps_;
    const Bits inverts = is_negative(exponent);
    const Fraction other = inverse(base);
    const auto raised = [&](Whole square) {
      Whole result = one_;
      Whole rest = s.greatest(exponent, s.negate(exponent));
      for (int bit = 0; bit < kBits; ++bit) {
        const Whole half = s.divide(rest, s.constant(2));
        result = s.multiply(result, s.select(s.equal(s.add(half, half), rest), one_, square));
        square = s.select(s.less(half, one_), one_, square);
        if (bit + 1 < kBits) square = s.multiply(square, square);
        rest = half;
      }
      s.give_up(!s.less(rest, one_));
      return result;
    };
    return {raised(s.select(inverts, other.numerator, base.numerator)), 1,
            raised(s.select(inverts, denominator(other), denominator(base)))};
  }

  // That of zero is arbitrary.
  Fraction inverse(const Fraction& number) {
    const Whole numerator = denominator(number);
    if (const std::optional<std::int64_t> known = steps_->value(number.numerator))
      return {*known < 0 ? steps_->negate(numerator) : numerator, std::max<std::int64_t>(std::abs(*known), 1),
              one_};
    const Whole size = steps_->greatest(number.numerator, steps_->negate(number.numerator));
    return {steps_->select(is_negative(number.numerator), steps_->negate(numerator), numerator), 1,
            steps_->greatest(size, one_)};
  }

  Bits is_negative(Whole number) { return steps_->less(number, steps_->constant(0)); }

  Whole rounded(Primitive what, const Fraction& number) {
    StepBuilder& s = *steps_;
    const Whole divisor = denominator(number);
    if (what == Primitive::RoundDown || divisor == one_) return floor(number);
    if (what == Primitive::RoundUp) return s.negate(s.divide(s.negate(number.numerator), divisor));
    const Whole twice_divisor = s.add(divisor, divisor);
    const Whole half_more = s.add(s.add(number.numerator, number.numerator), divisor);
    if (what == Primitive::Round)
      return s.divide(s.select(is_negative(number.numerator), s.subtract(half_more, one_), half_more),
                      twice_divisor);
    const Whole up = s.divide(half_more, twice_divisor);
    const Whole even = times(s.divide(up, s.constant(2)), 2);
    return s.select(s.equal(s.multiply(up, twice_divisor), half_more), even, up);
  }

  StepBuilder* steps_;
  Whole one_;
};

class NodeSteps {
 public:
  struct Lowered {
    Bits holds{};
    Fraction number{};
    Bits lost = StepBuilder::kNoLane;
  };

  NodeSteps(const Expressions& graph, StepBuilder& steps)
      : graph_(&graph), steps_(&steps), fractions_(steps), nodes_(graph.size(), {.number = zero()}) {}

  void bind(const ColumnProgram::Input& input) {
    Lowered& own = nodes_[input.expr.node()];
    if (input.bits != nullptr) own.holds = steps_->input(*input.bits);
    if (input.numerators == nullptr) return;
    own.number.numerator = steps_->input(*input.numerators, input.most);
    own.number.scale = input.denominator;
  }

  void lower_all(std::span<const Expr> roots) {
    for_each_in_order(
        *graph_, graph_->cone(roots),
        [&](Expr next) { guarding(nodes_[next.node()].lost, [&] { lower(next); }); },
        std::bind_front(&NodeSteps::lower_cycle, this));
  }

  Bits holds(Expr condition) const { return {nodes_[condition.node()].holds.code ^ (condition.code & 1U)}; }
  Bits lost(Expr expr) const { return nodes_[expr.node()].lost; }

  std::pair<Whole, Whole> result(Expr expr) {
    std::pair both(zero().numerator, zero().divisor);
    guarding(nodes_[expr.node()].lost, [&] { both = fractions_.result(nodes_[expr.node()].number); });
    return both;
  }

 private:
  Fraction zero() { return fractions_.constant(Number()); }

  template <class Work>
  void guarding(Bits& lost, Work work) {
    try {
      work();
    } catch (const StepBuilder::Unfit&) {
      lost = StepBuilder::kAll;
    }
    lost = steps_->either(lost, steps_->take_overflows());
  }

  void lower_cycle(std::span<const Expr> fixpoints, Circuit cycle) {
    std::vector<Bits> leaves;
    Bits any_lost = StepBuilder::kNoLane;
    for (const Expr leaf : cycle.leaves) {
      leaves.push_back(holds(leaf));
      any_lost = steps_->either(any_lost, lost(leaf));
    }
    Circuit& settled = steps_->settle(std::move(cycle), std::move(leaves));
    for (const Expr each : fixpoints) {
      nodes_[each.node()].holds = steps_->input(settled.at(each));
      nodes_[each.node()].lost = any_lost;
    }
  }

  void lower(Expr expr) {
    using enum Expressions::Kind;
    const Expressions::Node& node = (*graph_)[expr];
    Lowered& own = nodes_[expr.node()];
    const auto number = [&](std::size_t place) { return nodes_[node.parts[place].node()].number; };
    own.lost = lost_through(node);
    if (node.kind == All) {
      own.holds = StepBuilder::kAll;
      for (const Expr part : node.parts) own.holds = steps_->both(own.holds, holds(part));
    }
    if (node.kind == Less) own.holds = fractions_.less(number(0), number(1));
    if (node.kind == Equal) own.holds = fractions_.equal(number(0), number(1));
    if (node.kind == IsWhole) own.holds = fractions_.is_whole(number(0));
    if (node.kind == Constant) own.number = fractions_.constant(*graph_->value(expr));
    if (node.kind == Choose) own.number = fractions_.choose(holds(node.parts[0]), number(1), number(2));
    if (node.kind == Apply) own.number = fractions_.apply(node.what, number(0), number(1));
    if (node.kind == Call) own.lost = StepBuilder::kAll;
  }

  // A lost part does no harm in the branch that is not taken, nor beside a condition that surely fails.
  Bits lost_through(const Expressions::Node& node) {
    StepBuilder& s = *steps_;
    if (node.kind == Expressions::Kind::Choose) {
      const Bits taken = holds(node.parts[0]);
      return s.either(lost(node.parts[0]),
                      s.either(s.both(taken, lost(node.parts[1])), s.both(!taken, lost(node.parts[2]))));
    }
    Bits any = StepBuilder::kNoLane;
    for (const Expr part : node.parts) any = s.either(any, lost(part));
    if (node.kind != Expressions::Kind::All || any == StepBuilder::kNoLane) return any;
    for (const Expr part : node.parts) any = s.both(any, s.either(holds(part), lost(part)));
    return any;
  }

  const Expressions* graph_;
  StepBuilder* steps_;
  FractionSteps fractions_;
  std::vector<Lowered> nodes_;
};

}  // namespace

ColumnProgram::ColumnProgram(const Expressions& graph, std::span<const Input> inputs,
                             std::span<const Expr> roots) {
  StepBuilder steps;
  NodeSteps nodes(graph, steps);
  for (const Input& input : inputs) nodes.bind(input);
  nodes.lower_all(roots);
  Bits lost = StepBuilder::kNoLane;
  std::vector<std::pair<Whole, Whole>> numbers;
  for (const Expr root : roots) {
    const auto [numerator, divisor] = numbers.emplace_back(nodes.result(root));
    steps.keep(numerator);
    steps.keep(divisor);
    steps.keep(nodes.holds(root));
    lost = steps.either(lost, nodes.lost(root));
  }
  steps.keep(lost);
  steps.finish(list_);
  for (std::size_t i = 0; i < roots.size(); ++i) {
    results_.push_back(
        {steps.view(nodes.holds(roots[i])), {steps.view(numbers[i].first), steps.view(numbers[i].second)}});
  }
  lost_ = steps.view(lost);
}

}  // namespace hornbook
