// Exact arithmetic on columns of fractions, as steps over whole numbers.
#pragma once

#include <algorithm>
#include <utility>
#include "analysis/graph/step_builder.hpp"

namespace hornbook {

// numerator / (scale × divisor), where both of those are positive.
struct WideFraction {
  StepBuilder::Whole numerator{};
  Int128 scale = 1;
  StepBuilder::Whole divisor{};
};

class FractionSteps {
 public:
  using Bits = StepBuilder::Bits;
  using Whole = StepBuilder::Whole;

  explicit FractionSteps(StepBuilder& steps) : steps_(&steps), one_(steps.constant(1)) {}

  WideFraction whole(Whole number) const { return {number, 1, one_}; }

  WideFraction constant(const Number& number) {
    const auto parts = number.small_fraction();
    if (!parts) throw StepBuilder::Unfit();
    return {steps_->constant(parts->first), parts->second, one_};
  }

  Bits less(const WideFraction& left, const WideFraction& right) {
    const auto [one, other] = numerators(left, right);
    return steps_->less(one, other);
  }

  Bits equal(const WideFraction& left, const WideFraction& right) {
    const auto [one, other] = numerators(left, right);
    return steps_->equal(one, other);
  }

  Bits is_whole(const WideFraction& number) { return equal(number, whole(floor(number))); }

  WideFraction choose(Bits condition, const WideFraction& then, const WideFraction& otherwise) {
    const Int128 scale = common_scale(then, otherwise);
    return {steps_->select(condition, scaled(then, scale), scaled(otherwise, scale)), scale,
            steps_->select(condition, then.divisor, otherwise.divisor)};
  }

  WideFraction apply(Primitive what, const WideFraction& left, const WideFraction& right) {
    using enum Primitive;
    switch (what) {
      case Add:
      case Subtract:
      case Min:
      case Max: return on_common_denominator(what, left, right);
      case Multiply: return product(left, right);
      case Divide: return product(left, inverse(right));
      case Power: throw StepBuilder::Unfit();  // Small constant ones were multiplied out before.
      case Round:
      case RoundUp:
      case RoundDown:
      case RoundHalfEven:
        return product(whole(steps_->narrowed(rounded(what, product(left, inverse(right))))), right);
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

  Whole denominator(const WideFraction& number) { return times(number.divisor, number.scale); }

  // As one numerator and one denominator. Decimals are quicker to write than other fractions.
  std::pair<Whole, Whole> result(const WideFraction& number) {
    for (Int128 power = 1; number.divisor == one_ && power < steps_->limit() / 10; power *= 10) {
      if (power % number.scale == 0) return {scaled(number, power), steps_->constant(power)};
    }
    return {number.numerator, denominator(number)};
  }

 private:
  WideFraction on_common_denominator(Primitive what, const WideFraction& left, const WideFraction& right) {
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

  static Int128 common_divisor(Int128 one, Int128 other) {
    while (other != 0) one = std::exchange(other, one % other);
    return one < 0 ? -one : one;
  }

  Int128 checked_product(Int128 one, Int128 other) const {
    if (one > steps_->limit() / other) throw StepBuilder::Unfit();
    return one * other;
  }

  Int128 common_scale(const WideFraction& one, const WideFraction& other) const {
    return checked_product(one.scale / common_divisor(one.scale, other.scale), other.scale);
  }
  Whole times(Whole number, Int128 factor) { return steps_->multiply(number, steps_->constant(factor)); }
  Whole scaled(const WideFraction& number, Int128 scale) {
    return times(number.numerator, scale / number.scale);
  }
  Whole floor(const WideFraction& number) { return steps_->divide(number.numerator, denominator(number)); }

  // Over a common denominator.
  std::pair<Whole, Whole> numerators(const WideFraction& left, const WideFraction& right) {
    const Int128 scale = common_scale(left, right);
    if (left.divisor == right.divisor) return {scaled(left, scale), scaled(right, scale)};
    return {steps_->multiply(scaled(left, scale), right.divisor),
            steps_->multiply(scaled(right, scale), left.divisor)};
  }

  WideFraction product(WideFraction left, WideFraction right) {
    const auto cancel = [&](Whole& numerator, Int128& scale) {
      const std::optional<Int128> factor = steps_->value(numerator);
      if (!factor) return;
      const Int128 common = common_divisor(*factor, scale);
      numerator = steps_->constant(*factor / common);
      scale /= common;
    };
    cancel(left.numerator, right.scale);
    cancel(right.numerator, left.scale);
    return {steps_->multiply(left.numerator, right.numerator), checked_product(left.scale, right.scale),
            steps_->multiply(left.divisor, right.divisor)};
  }

  // That of zero is arbitrary.
  WideFraction inverse(const WideFraction& number) {
    const Whole numerator = denominator(number);
    if (const std::optional<Int128> known = steps_->value(number.numerator))
      return {*known < 0 ? steps_->negate(numerator) : numerator, std::max<Int128>({*known, -*known, 1}),
              one_};
    const Whole size = steps_->greatest(number.numerator, steps_->negate(number.numerator));
    return {steps_->select(is_negative(number.numerator), steps_->negate(numerator), numerator), 1,
            steps_->greatest(size, one_)};
  }

  Bits is_negative(Whole number) { return steps_->less(number, steps_->constant(0)); }

  Whole rounded(Primitive what, const WideFraction& number) {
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

}  // namespace hornbook
