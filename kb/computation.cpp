#include "kb/computation.hpp"

#include <algorithm>
#include <array>
#include <boost/container/small_vector.hpp>

namespace hornbook {
namespace {

using Result = std::variant<Number, Undefined>;

// Each date that a computation holds has been checked.
Date date_of(const Number& days) {
  return Date::from_days(days.small_whole().value_or(0)).value();
}  // NOLINT(*-optional-access)

Result days_of(std::optional<Date> date) {
  return date ? Result(Number(date->days())) : Undefined::NoSuchYear;
}

Number rounded(Operator what, const Number& steps) {
  const Number below = steps.floor();
  const Number twice = (steps - below) * Number(2);
  const auto is_odd = [&] { return !(below / Number(2)).is_whole(); };
  bool up =
      twice > Number(1) || (twice == Number(1) && (what == Operator::Round ? steps > Number() : is_odd()));
  if (what == Operator::RoundUp || what == Operator::RoundDown)
    up = what == Operator::RoundUp && below != steps;
  return up ? below + Number(1) : below;
}

Result power(const Number& base, const Number& exponent) {
  if (!exponent.is_whole()) return Undefined::FractionalPower;
  if (base == Number() && exponent < Number()) return Undefined::DivisionByZero;
  const std::optional<std::int64_t> times = exponent.small_whole();
  const std::optional<Number> result =
      times ? base.power(static_cast<std::uint64_t>(std::abs(*times))) : std::nullopt;
  if (!result) return Undefined::TooLarge;
  return exponent < Number() ? Number(1) / *result : *result;
}

Result moved(const Operation& operation, Date date, const Number& count) {
  if (!count.is_whole()) return Undefined::FractionalTime;
  const std::int64_t steps = std::clamp<std::int64_t>(
      (count * operation.constant).small_whole().value_or(INT32_MAX), INT32_MIN, INT32_MAX);
  return days_of(operation.what == Operator::AddDays ? Date::from_days(date.days() + steps)
                                                     : date.plus_months(steps));
}

Result apply(Operator what, const Number& only) {
  switch (what) {
    case Operator::Negate: return -only;
    case Operator::Abs: return only < Number() ? -only : only;
    case Operator::Year: return Number(date_of(only).parts().year);
    case Operator::Month: return Number(date_of(only).parts().month);
    case Operator::Day: return Number(date_of(only).parts().day);
    default: return Number(date_of(only).weekday());
  }
}

Result apply(const Operation& operation, const Number& left, const Number& right) {
  const Operator what = operation.what;
  if ((what == Operator::Divide || what == Operator::Modulo) && right == Number())
    return Undefined::DivisionByZero;
  switch (what) {
    case Operator::Add: return left + right;
    case Operator::Subtract: return left - right;
    case Operator::Multiply: return left * right;
    case Operator::Divide: return left / right;
    case Operator::Modulo: return left - right * (left / right).floor();
    case Operator::Power: return power(left, right);
    case Operator::Min: return std::min(left, right);
    case Operator::Max: return std::max(left, right);
    case Operator::AddDays:
    case Operator::AddMonths: return moved(operation, date_of(left), right);
    case Operator::DaysBetween: return right - left;
    case Operator::MonthsBetween: return Number(date_of(left).months_to(date_of(right)));
    case Operator::YearsBetween: return Number(date_of(left).months_to(date_of(right)) / 12);
    default: return rounded(what, left / right) * right;
  }
}

}  // namespace

bool compare(Operator what, const Number& left, const Number& right) {
  switch (what) {
    case Operator::Less: return left < right;
    case Operator::AtMost: return left <= right;
    case Operator::Greater: return left > right;
    case Operator::AtLeast: return left >= right;
    case Operator::Equal: return left == right;
    default: return left != right;
  }
}

std::optional<Number> as_number(const Value& value) {
  if (const auto* date = std::get_if<Date>(&value)) return Number(date->days());
  const auto* number = std::get_if<Number>(&value);
  return number != nullptr ? std::optional(*number) : std::nullopt;
}

Value as_value(const Number& number, bool is_date) {
  return is_date ? Value(date_of(number)) : Value(number);
}

Operation constant_operation(const Value& number_or_date) {
  return {.constant = as_number(number_or_date).value_or(Number()),
          .is_date = std::holds_alternative<Date>(number_or_date)};
}

Value Operation::value() const { return as_value(constant, is_date); }

std::optional<Number> evaluate(std::span<const Operation> operations,
                               const std::function<const Value&(Atom)>& value_of, Undefined* why) {
  boost::container::small_vector<Number, 6> stack;
  for (const Operation& next : operations) {
    Result result = Undefined::NoNumber;
    if (next.what == Operator::Constant) {
      result = next.constant;
    } else if (next.what == Operator::Operand) {
      const Value& value = value_of(next.operand);
      std::optional<Number> number = as_number(value);
      if (!number || next.is_date != std::holds_alternative<Date>(value)) return std::nullopt;
      result = *std::move(number);
    } else if (next.what >= Operator::Add) {
      result = apply(next, stack[stack.size() - 2], stack.back());
      stack.resize(stack.size() - 2);
    } else if (next.what != Operator::NoNumber) {
      result = apply(next.what, stack.back());
      stack.pop_back();
    }
    auto* number = std::get_if<Number>(&result);
    if (number == nullptr || (next.what >= Operator::Add && number->is_too_large())) {
      if (why != nullptr) *why = number == nullptr ? std::get<Undefined>(result) : Undefined::TooLarge;
      return std::nullopt;
    }
    stack.push_back(std::move(*number));
  }
  return std::move(stack.back());
}

Value Computation::evaluate(const std::function<const Value&(Atom)>& value_of, Undefined* why) const {
  if (operations.back().what < Operator::Less) {
    const std::optional<Number> result = hornbook::evaluate(operations, value_of, why);
    return result ? as_value(*result, gives_date) : Value();
  }
  const auto [first, second] = sides();
  const std::optional<Number> left = hornbook::evaluate(first, value_of, why);
  const std::optional<Number> right = left ? hornbook::evaluate(second, value_of, why) : std::nullopt;
  return left && right ? Value(compare(operations.back().what, *left, *right)) : Value();
}

std::pair<std::span<const Operation>, std::span<const Operation>> Computation::sides() const {
  std::size_t start = operations.size() - 1;
  for (int wanted = 1; wanted != 0;) {
    const Operator what = operations[--start].what;
    wanted += what >= Operator::Add ? 1 : (what <= Operator::NoNumber ? -1 : 0);
  }
  return {std::span(operations).first(start),
          std::span(operations).subspan(start, operations.size() - 1 - start)};
}

bool Computation::may_be_undefined() const {
  constexpr std::array kPartial{Operator::Divide, Operator::Modulo, Operator::Power, Operator::AddDays,
                                Operator::AddMonths};
  return std::ranges::find_first_of(operations, kPartial, {}, &Operation::what) != operations.end();
}

const Number* Computation::threshold() const {
  if (operations.size() != 3 || operations[2].what < Operator::Less) return nullptr;
  const bool name_first = operations[0].what == Operator::Operand;
  if (operations[1].what != (name_first ? Operator::Constant : Operator::Operand)) return nullptr;
  return &operations[name_first ? 1 : 0].constant;
}

}  // namespace hornbook
