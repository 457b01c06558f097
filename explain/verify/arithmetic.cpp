#include "explain/verify/arithmetic.hpp"

#include <array>
#include <boost/multiprecision/cpp_int.hpp>
#include <tuple>

namespace hornbook {
namespace {

using Whole =
    boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>, boost::multiprecision::et_off>;

constexpr unsigned kMostBits = 70'000;  // far more than the engine holds

struct Fraction {
  Whole above;
  Whole below = 1;  // positive

  Whole floor() const { return above / below - (above % below < 0 ? 1 : 0); }
  bool is_whole() const { return above % below == 0; }
};

Fraction fraction_of(const Value& number) {
  const auto [above, below] = std::get<Number>(number).fraction();
  return {Whole(above), Whole(below)};
}

Value held_as_value(const Whole& above, const Whole& below = 1) {
  const auto top = Number::parse(above.str(), Number::kWrittenDigits);
  const auto bottom = Number::parse(below.str(), Number::kWrittenDigits);
  return top && bottom && below != 0 ? Value(*top / *bottom) : Value();
}

Whole steps_of(Operator what, const Fraction& x) {
  if (what == Operator::RoundDown) return x.floor();
  if (what == Operator::RoundUp) return -Fraction{-x.above, x.below}.floor();
  const Fraction shifted{2 * abs(x.above) + x.below, 2 * x.below};
  const bool goes_back = what == Operator::RoundHalfEven && shifted.is_whole() && shifted.floor() % 2 != 0;
  return (shifted.floor() - (goes_back ? 1 : 0)) * x.above.sign();
}

Value raised(const Fraction& base, const Fraction& exponent) {
  const Whole size = std::max<Whole>(abs(base.above), base.below);
  Whole times = abs(exponent.floor());
  if (size == 1 && times > 2) times = 2 - times % 2;
  if (!exponent.is_whole() || times * msb(size) > kMostBits) return {};
  Whole above = pow(base.above, times.convert_to<unsigned>());
  Whole below = pow(base.below, times.convert_to<unsigned>());
  if (exponent.above < 0) above.swap(below);
  return held_as_value(above, below);
}

Value of_numbers(Operator what, const Fraction& a, const Fraction& b) {
  const Fraction quotient{a.above * b.below * b.above.sign(), a.below * abs(b.above)};
  switch (what) {
    case Operator::Add: return held_as_value(a.above * b.below + b.above * a.below, a.below * b.below);
    case Operator::Subtract: return held_as_value(a.above * b.below - b.above * a.below, a.below * b.below);
    case Operator::Multiply: return held_as_value(a.above * b.above, a.below * b.below);
    case Operator::Divide: return held_as_value(quotient.above, quotient.below);
    case Operator::Power: return raised(a, b);
    default: break;
  }
  if (b.above == 0) return {};
  if (what == Operator::Modulo)
    return held_as_value(a.above * b.below - quotient.floor() * b.above * a.below, a.below * b.below);
  return held_as_value(steps_of(what, quotient) * b.above, b.below);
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

Value moved(const Operation& operation, Day from, const Fraction& count) {
  constexpr std::int64_t kMostSteps = 4'000'000;
  if (!count.is_whole() || abs(count.floor()) > kMostSteps) return {};
  const std::int64_t steps = count.floor().convert_to<std::int64_t>() *
                             fraction_of(operation.constant).floor().convert_to<std::int64_t>();
  if (operation.what == Operator::AddMonths) {
    const std::int64_t months = 12 * from.year + from.month - 1 + steps;
    if (months < 12) return {};
    Day to{months / 12, months % 12 + 1, 1};
    to.day = std::min(from.day, to.month_length());
    return to.value();
  }
  const std::int64_t wanted = from.ordinal() + steps;
  if (wanted < 1) return {};
  Day to{wanted / 366 + 1, 1, 1};
  while (Day{to.year + 1, 1, 1}.ordinal() <= wanted) ++to.year;
  for (to.day += wanted - to.ordinal(); to.day > to.month_length(); ++to.month) to.day -= to.month_length();
  return to.value();
}

std::int64_t between(Operator what, Day from, Day to) {
  if (to.ordinal() < from.ordinal()) return -between(what, to, from);
  if (what == Operator::DaysBetween) return to.ordinal() - from.ordinal();
  if (what == Operator::YearsBetween)
    return to.year - from.year - (std::tie(to.month, to.day) < std::tie(from.month, from.day) ? 1 : 0);
  return 12 * (to.year - from.year) + to.month - from.month - (to.day < from.day ? 1 : 0);
}

Value of_one(Operator what, const Value& only) {
  if (what == Operator::Negate || what == Operator::Abs) {
    const Fraction x = fraction_of(only);
    return held_as_value(what == Operator::Abs ? abs(x.above) : -x.above, x.below);
  }
  const Day date = Day::of(only);
  if (what == Operator::Weekday) return held_as_value((date.ordinal() - 1) % 7 + 1);
  return held_as_value(what == Operator::Year ? date.year
                                              : (what == Operator::Month ? date.month : date.day));
}

// Below, at or above 0.
int order_of(const Value& left, const Value& right) {
  if (std::holds_alternative<Date>(left)) return value_text(left).compare(value_text(right));
  const Fraction a = fraction_of(left);
  const Fraction b = fraction_of(right);
  return (a.above * b.below).compare(b.above * a.below);
}

}  // namespace

Value replay(Operator what, const Value& left, const Value& right) {
  if (!is_known(left) || !is_known(right)) return {};
  switch (what) {
    case Operator::Min: return order_of(left, right) <= 0 ? left : right;
    case Operator::Max: return order_of(left, right) >= 0 ? left : right;
    case Operator::Less: return order_of(left, right) < 0;
    case Operator::AtMost: return order_of(left, right) <= 0;
    case Operator::Greater: return order_of(left, right) > 0;
    case Operator::AtLeast: return order_of(left, right) >= 0;
    case Operator::Equal: return order_of(left, right) == 0;
    case Operator::Unequal: return order_of(left, right) != 0;
    case Operator::DaysBetween:
    case Operator::MonthsBetween:
    case Operator::YearsBetween: return held_as_value(between(what, Day::of(left), Day::of(right)));
    default: return of_numbers(what, fraction_of(left), fraction_of(right));
  }
}

Value replay(std::span<const Operation> operations, const Values& value_of) {
  std::vector<Value> stack;
  for (const Operation& next : operations) {
    if (next.what <= Operator::NoNumber) {
      stack.push_back(next.what == Operator::Constant
                          ? next.value()
                          : (next.what == Operator::Operand ? value_of(next.operand) : Value()));
      if (!(next.is_date ? std::holds_alternative<Date>(stack.back())
                         : std::holds_alternative<Number>(stack.back())))
        return {};
    } else if (next.what <= Operator::Abs) {
      stack.back() = of_one(next.what, stack.back());
    } else {
      const Value right = std::move(stack.back());
      stack.pop_back();
      const bool moves = next.what == Operator::AddDays || next.what == Operator::AddMonths;
      stack.back() = moves ? moved(next, Day::of(stack.back()), fraction_of(right))
                           : replay(next.what, stack.back(), right);
    }
    if (!is_known(stack.back())) return {};
  }
  return stack.back();
}

}  // namespace hornbook
