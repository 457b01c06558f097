#include "explain/verify/arithmetic.hpp"
#include "explain/verify/fraction.hpp"
#include "support/text.hpp"

#include <array>
#include <tuple>

namespace hornbook {
namespace {

Fraction fraction_of(const Value& number) {
  const auto [numerator, denominator] = std::get<Number>(number).fraction();
  return {Whole(numerator), Whole(denominator)};
}

Value held_as_value(const Whole& numerator, const Whole& denominator = 1) {
  const auto top = Number::parse(numerator.str(), Number::kWrittenDigits);
  const auto bottom = Number::parse(denominator.str(), Number::kWrittenDigits);
  return top && bottom && denominator != 0 ? Value(*top / *bottom) : Value();
}

Value held_as_value(const std::optional<Fraction>& x) {
  return x ? held_as_value(x->numerator, x->denominator) : Value();
}

Whole nearest(const Fraction& x, bool halves_go_to_even) {
  const Fraction shifted{2 * abs(x.numerator) + x.denominator, 2 * x.denominator};
  const bool goes_back = halves_go_to_even && shifted.is_whole() && shifted.floor() % 2 != 0;
  return (shifted.floor() - (goes_back ? 1 : 0)) * x.numerator.sign();
}

Value raised(const Fraction& base, const Fraction& exponent) {
  if (!exponent.is_whole() && base.numerator > 0) return held_as_value(power_by_series(base, exponent));
  if (base.numerator == 0 && exponent.numerator > 0) return Number();
  const Whole size = std::max<Whole>(abs(base.numerator), base.denominator);
  Whole times = abs(exponent.floor());
  if (size == 1 && times > 2) times = 2 - times % 2;
  if (!exponent.is_whole() || times * msb(size) > kMostBits) return {};
  Whole numerator = pow(base.numerator, times.convert_to<unsigned>());
  Whole denominator = pow(base.denominator, times.convert_to<unsigned>());
  if (exponent.numerator < 0) numerator.swap(denominator);
  return held_as_value(numerator, denominator);
}

// The greatest whole number whose square is at most that, found bit by bit.
Whole whole_root(const Whole& square) {
  Whole root = 0;
  for (auto bit = square == 0 ? 0 : msb(square) / 2 + 1; bit-- != 0;) {
    if (const Whole more = root + (Whole(1) << bit); more * more <= square) root = more;
  }
  return root;
}

Value root_of(const Fraction& x) {
  if (x.numerator < 0) return {};
  const Whole product = x.numerator * x.denominator;
  if (const Whole root = whole_root(product); root * root == product)
    return held_as_value(root, x.denominator);
  // The root of a number with 59 or 60 digits has 30.
  Fraction scaled = x;
  Fraction unit{1};
  for (const Whole least = pow(Whole(10), 58); scaled.floor() < least || scaled.floor() >= 100 * least;) {
    const Fraction step = scaled.floor() < least ? Fraction{10} : Fraction{1, 10};
    scaled = scaled * step * step;
    unit = unit / step;
  }
  return held_as_value(Fraction{(whole_root((scaled * Fraction{4}).floor()) + 1) / 2} * unit);
}

struct Day {
  std::int64_t year;
  std::int64_t month;
  std::int64_t day;

  static Day of(const Value& date) {
    const std::string text = value_text(date);
    return {std::stol(text), std::stol(text.substr(5)), std::stol(text.substr(8))};
  }

  std::int64_t month_length() const {
    constexpr std::array kLengths{31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    const bool is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    return kLengths.at(static_cast<std::size_t>(month - 1)) + (month == 2 && is_leap ? 1 : 0);
  }

  // 1 January of the year 1 is day 1, and a Monday.
  std::int64_t ordinal() const {
    std::int64_t days = 365 * (year - 1) + (year - 1) / 4 - (year - 1) / 100 + (year - 1) / 400 + day;
    for (Day earlier{year, 1, 1}; earlier.month < month; ++earlier.month) days += earlier.month_length();
    return days;
  }

  Value value() const {
    const auto date = year <= 9999
                          ? Date::of({static_cast<int>(year), static_cast<int>(month), static_cast<int>(day)})
                          : std::nullopt;
    return date ? Value(*date) : Value();
  }
};

Value moved(Day from, const Fraction& count, int days_each, int months_each) {
  constexpr std::int64_t kMostSteps = 4'000'000;
  if (!count.is_whole() || abs(count.floor()) > kMostSteps) return {};
  const auto steps = count.floor().convert_to<std::int64_t>();
  if (months_each != 0) {
    const std::int64_t months = 12 * from.year + from.month - 1 + steps * months_each;
    if (months < 12) return {};
    Day to{months / 12, months % 12 + 1, 1};
    to.day = std::min(from.day, to.month_length());
    return to.value();
  }
  const std::int64_t wanted = from.ordinal() + steps * days_each;
  if (wanted < 1) return {};
  Day to{wanted / 366 + 1, 1, 1};
  while (Day{to.year + 1, 1, 1}.ordinal() <= wanted) ++to.year;
  for (to.day += wanted - to.ordinal(); to.day > to.month_length(); ++to.month) to.day -= to.month_length();
  return to.value();
}

std::int64_t whole_months(Day from, Day to) {
  if (to.ordinal() < from.ordinal()) return -whole_months(to, from);
  return 12 * (to.year - from.year) + to.month - from.month - (to.day < from.day ? 1 : 0);
}

std::int64_t whole_years(Day from, Day to) {
  if (to.ordinal() < from.ordinal()) return -whole_years(to, from);
  return to.year - from.year - (std::tie(to.month, to.day) < std::tie(from.month, from.day) ? 1 : 0);
}

// One string for each character.
std::vector<std::string> characters_of(const Value& text) {
  std::vector<std::string> characters;
  for (const char byte : composed(std::get<std::string>(text)))
    (is_continuation(byte) ? characters.back() : characters.emplace_back()) += byte;
  return characters;
}

Value characters_where(const Value& text, Comparator what, const Fraction& limit) {
  std::string kept;
  Whole place = 0;
  for (const std::string& each : characters_of(text)) {
    ++place;
    if (what == Comparator::AtLeast ? place >= limit.floor() : place <= limit.floor()) kept += each;
  }
  return limit.is_whole() ? Value(kept) : Value();
}

// The places at which the part starts.
std::vector<std::size_t> occurrences(const Value& text, const Value& part) {
  const std::vector<std::string> all = characters_of(text);
  const std::vector<std::string> wanted = characters_of(part);
  std::vector<std::size_t> places;
  for (std::size_t at = 0; at + wanted.size() <= all.size(); ++at) {
    if (std::ranges::equal(wanted, std::span(all).subspan(at, wanted.size()))) places.push_back(at);
  }
  return places;
}

Value taken_out(const Value& text, const Value& part) {
  std::vector<std::string> all = characters_of(text);
  const std::size_t length = characters_of(part).size();
  for (const std::size_t at : occurrences(text, part)) {
    if (length != 0 && !all[at].empty()) std::ranges::fill(std::span(all).subspan(at, length), "");
  }
  return joined(all, "");
}

// Below, at or above 0.
int order_of(const Value& left, const Value& right) {
  if (type_of(left) != Type::Number) return value_text(left).compare(value_text(right));
  const Fraction a = fraction_of(left);
  const Fraction b = fraction_of(right);
  return (a.numerator * b.denominator).compare(b.numerator * a.denominator);
}

}  // namespace

Value replay(Operator what, const Value& left, const Value& right) {
  if (!is_known(left) || !is_known(right)) return {};
  const auto fraction_or_zero = [](const Value& each) {
    return type_of(each) == Type::Number ? fraction_of(each) : Fraction{};
  };
  const Fraction x = fraction_or_zero(left);
  const Fraction y = fraction_or_zero(right);
  switch (what) {
    case Operator::Negate: return held_as_value(-x);
    case Operator::Add: return held_as_value(x + y);
    case Operator::Subtract: return held_as_value(x + -y);
    case Operator::Multiply: return held_as_value(x * y);
    case Operator::Divide: return held_as_value(x / y);
    case Operator::Modulo:
      return y.numerator == 0 ? Value() : held_as_value(x + -Fraction{(x / y).floor()} * y);
    case Operator::Power: return raised(x, y);
    case Operator::Abs: return held_as_value(abs(x.numerator), x.denominator);
    case Operator::Sqrt: return root_of(x);
    case Operator::Ln: return x.numerator > 0 ? held_as_value(logarithm_by_series(x)) : Value();
    case Operator::Exp: return held_as_value(exponential_by_series(x));
    case Operator::Min: return order_of(left, right) <= 0 ? left : right;
    case Operator::Max: return order_of(left, right) >= 0 ? left : right;
    case Operator::Round: return held_as_value(Fraction{nearest(x / y, false)} * y);
    case Operator::RoundUp: return held_as_value(Fraction{-(-x / y).floor()} * y);
    case Operator::RoundDown: return held_as_value(Fraction{(x / y).floor()} * y);
    case Operator::RoundHalfEven: return held_as_value(Fraction{nearest(x / y, true)} * y);
    case Operator::RoundTowardZero:
      return held_as_value(Fraction{(x / y).numerator / (x / y).denominator} * y);
    case Operator::Year: return held_as_value(Day::of(left).year);
    case Operator::Month: return held_as_value(Day::of(left).month);
    case Operator::Day: return held_as_value(Day::of(left).day);
    case Operator::Weekday: return held_as_value((Day::of(left).ordinal() - 1) % 7 + 1);
    case Operator::MonthStart: return moved({Day::of(left).year, Day::of(left).month, 1}, {0, 1}, 1, 0);
    case Operator::MonthEnd: return moved({Day::of(left).year, 1, 31}, {Day::of(left).month - 1, 1}, 0, 1);
    case Operator::AddDays: return moved(Day::of(left), y, 1, 0);
    case Operator::AddWeeks: return moved(Day::of(left), y, 7, 0);
    case Operator::AddMonths: return moved(Day::of(left), y, 0, 1);
    case Operator::AddYears: return moved(Day::of(left), y, 0, 12);
    case Operator::DaysBetween: return held_as_value(Day::of(right).ordinal() - Day::of(left).ordinal());
    case Operator::MonthsBetween: return held_as_value(whole_months(Day::of(left), Day::of(right)));
    case Operator::YearsBetween: return held_as_value(whole_years(Day::of(left), Day::of(right)));
    case Operator::Length: return held_as_value(characters_of(left).size());
    case Operator::CharactersFrom: return characters_where(right, Comparator::AtLeast, x);
    case Operator::CharactersTo: return characters_where(right, Comparator::AtMost, x);
    case Operator::Without: return taken_out(left, right);
    case Operator::AsNumber: {
      const std::optional<Number> number = Number::parse(trimmed(composed(value_text(left))));
      return number ? Value(*number) : Value();
    }
    case Operator::StartsWith: return std::ranges::count(occurrences(left, right), 0U) != 0;
    case Operator::EndsWith:
      return std::ranges::count(occurrences(left, right),
                                characters_of(left).size() - characters_of(right).size()) != 0;
    case Operator::Contains: return !occurrences(left, right).empty();
    case Operator::Folded: return folded(value_text(left));
    case Operator::Shown: return value_text(left);
    case Operator::Joined: return value_text(left) + value_text(right);
  }
  return {};
}

Value replay(Comparator what, const Value& left, const Value& right) {
  if (!is_known(left) || !is_known(right)) return {};
  const int order = order_of(left, right);
  switch (what) {
    case Comparator::Less: return order < 0;
    case Comparator::AtMost: return order <= 0;
    case Comparator::Greater: return order > 0;
    case Comparator::AtLeast: return order >= 0;
    case Comparator::Equal: return order == 0;
    case Comparator::Unequal: return order != 0;
  }
  return {};
}

Value replay(Operations expression, const Values& value_of) {
  std::vector<Value> stack;
  for (const Operation& next : expression) {
    if (next.kind == Operation::Kind::Call) {
      const Value right = stack.back();
      if (function(next.callee).signature.arity == 2) stack.pop_back();
      stack.back() = replay(next.callee, stack.back(), right);
    } else {
      stack.push_back(next.is_operand() ? value_of(next.atom()) : next.constant);
    }
    if (type_of(stack.back()) != next.type) return {};
  }
  return stack.back();
}

}  // namespace hornbook
