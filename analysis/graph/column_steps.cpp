#include "analysis/graph/column_steps.hpp"
#include "analysis/graph/long_formula.hpp"

#include <algorithm>
#include <bit>

namespace hornbook {
namespace {

__extension__ using DoubleWord = unsigned __int128;

template <class Work>
void for_each_lane(const ColumnStep& step, Work work) {
  const WholesView left = step.left;
  const WholesView right = step.right;
  std::int64_t* const out = step.numbers;
  for (std::size_t lane = 0; lane < Lanes::kCount; ++lane) out[lane] = work(left[lane], right[lane]);
}

void multiply_with_guard(const ColumnStep& step) {
  const WholesView left = step.left;
  const WholesView right = step.right;
  std::int64_t* const out = step.numbers;
  *step.bits = {};
  for (std::size_t lane = 0; lane < Lanes::kCount; ++lane) {
    std::int64_t product = 0;
    if (__builtin_mul_overflow(left[lane], right[lane], &product) || product > ColumnStep::kMostGuarded ||
        product < -ColumnStep::kMostGuarded) [[unlikely]] {
      product = 0;
      step.bits->set(lane);
    }
    out[lane] = product;
  }
}

// Granlund and Montgomery's method, which is exact for dividends below 2^63. Flipping the bits of a negative
// one, before and after, makes it round down too.
void divide_by_constant(const ColumnStep& step) {
  const auto divisor = static_cast<std::uint64_t>(step.right[0]);
  const auto shift = static_cast<unsigned>(64 - std::countl_zero(divisor - 1));
  const auto inverse = static_cast<std::uint64_t>(((DoubleWord{1} << (63 + shift)) + divisor - 1) / divisor);
  for_each_lane(step, [&](std::int64_t dividend, std::int64_t /*divisor*/) {
    const std::int64_t sign = dividend >> 63U;
    const DoubleWord product = DoubleWord{static_cast<std::uint64_t>(dividend ^ sign) << 1U} * inverse;
    return static_cast<std::int64_t>(static_cast<std::uint64_t>(product >> 64U) >> shift) ^ sign;
  });
}

template <class Whole>
Whole divided_down(Whole dividend, Whole divisor) {
  const Whole sign = dividend < 0 ? -1 : 0;
  return (dividend ^ sign) / std::max<Whole>(divisor, 1) ^ sign;  // A guard may have left a zero.
}

// Outside the calendar, a moved date stays outside, and any other result is not used.
std::int64_t by_calendar(Primitive what, std::int64_t left, std::int64_t right) {
  constexpr std::int64_t kOutside = Date::kLastDay + 1;
  const std::optional<Date> date = Date::from_days(left);
  if (!date) return kOutside;
  if (what == Primitive::Year) return date->parts().year;
  if (what == Primitive::Month) return date->parts().month;
  if (what == Primitive::Day) return date->parts().day;
  if (what == Primitive::Weekday) return date->weekday();
  const std::optional<Date> other =
      what == Primitive::AddMonths ? date->plus_months(right) : Date::from_days(right);
  if (!other) return kOutside;
  if (what == Primitive::AddMonths) return other->days();
  return date->months_to(*other) / (what == Primitive::YearsBetween ? 12 : 1);
}

void settle(ColumnCycle& cycle) {
  for (std::size_t i = 0; i < cycle.leaves.size(); ++i)
    cycle.circuit.at(cycle.circuit.leaves[i]) = *cycle.leaves[i];
  cycle.circuit.evaluate();
}

template <class Work>
void for_each_wide_lane(const ColumnStep step, Work work) {
  Lanes marked;
  for (std::size_t lane = 0; lane < Lanes::kCount; ++lane) {
    bool is_marked = false;
    const Int128 result = work(step.left.wide(lane), step.right.wide(lane), lane, is_marked);
    marked.words[lane / 64] |= std::uint64_t{is_marked} << (lane % 64);
    if (step.numbers != nullptr) step.numbers[lane] = static_cast<std::int64_t>(result);
    if (step.high != nullptr) step.high[lane] = static_cast<std::int64_t>(result >> 64U);
  }
  if (step.bits != nullptr) *step.bits = marked;
}

}  // namespace

void run_wide(const ColumnStep& step) {
  using enum ColumnStep::Kind;
  const auto compute = [&](auto work) {
    for_each_wide_lane(
        step, [&](Int128 x, Int128 y, std::size_t /*lane*/, bool& /*is_marked*/) { return work(x, y); });
  };
  // Where `is_out` holds, the lane is marked and its number is 0.
  const auto mark = [&](auto is_out, auto work) {
    for_each_wide_lane(step, [&](Int128 x, Int128 y, std::size_t /*lane*/, bool& is_marked) {
      return (is_marked = is_out(x, y)) ? 0 : work(x, y);
    });
  };
  const auto first = [](Int128 x, Int128 /*y*/) { return x; };
  const Lanes taken = *step.first;
  switch (step.kind) {
    case Less: return mark(std::less{}, first);
    case Equal: return mark(std::equal_to{}, first);
    case Guard: return mark([](Int128 x, Int128 most) { return x > most || x < -most; }, first);
    case Add: return compute(std::plus{});
    case Subtract: return compute(std::minus{});
    case Min: return compute([](Int128 x, Int128 y) { return std::min(x, y); });
    case Max: return compute([](Int128 x, Int128 y) { return std::max(x, y); });
    case Multiply: return compute(std::multiplies{});
    case GuardedMultiply:
      return mark(
          [](Int128 x, Int128 y) { return bits_in(x) + bits_in(y) >= bits_in(ColumnStep::kMostWideGuarded); },
          std::multiplies{});
    case Divide: return compute(divided_down<Int128>);
    case Select:
      return for_each_wide_lane(step, [&](Int128 x, Int128 y, std::size_t lane, bool& /*is_marked*/) {
        return taken[lane] ? x : y;
      });
    case And:
    case Calendar:
    case Settle:
    case Estimate: break;  // They are never wide.
  }
}

void run_by_lane(const ColumnStep& step) {
  using enum ColumnStep::Kind;
  if (step.kind == Settle) return settle(*step.cycle);
  if (step.kind == Estimate) return step.formula->evaluate(step.numbers, *step.bits);
  if (step.kind == Multiply) return for_each_lane(step, std::multiplies{});
  if (step.kind == GuardedMultiply) return multiply_with_guard(step);
  if (step.kind == Divide)
    return step.right.is_constant() ? divide_by_constant(step)
                                    : for_each_lane(step, divided_down<std::int64_t>);
  for_each_lane(step,
                [&](std::int64_t left, std::int64_t right) { return by_calendar(step.what, left, right); });
}

}  // namespace hornbook
