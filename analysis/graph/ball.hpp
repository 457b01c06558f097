// A number that is known only to lie within a radius of a midpoint (ball arithmetic, as in Johansson 2017).
// It is all in integers, and each operation widens the radius by more than it may have lost. So whatever
// holds for the whole ball holds exactly.
#pragma once

#include <algorithm>
#include <bit>
#include <optional>
#include <tuple>
#include "kb/number.hpp"

namespace hornbook {

inline int bits_in(Int128 number) {
  const Int128 size = number < 0 ? -number : number;
  const auto high = static_cast<std::uint64_t>(size >> 64U);
  return high != 0 ? 128 - std::countl_zero(high) : 64 - std::countl_zero(static_cast<std::uint64_t>(size));
}

// (middle ± radius) × 2^exponent
class Ball {
 public:
  Ball() = default;
  explicit Ball(Int128 whole) : Ball(whole, 0, 0) {}
  static Ball anything() { return {0, 1, kFar}; }
  bool operator==(const Ball&) const = default;

  Ball operator-() const { return {-middle_, radius_, exponent_}; }
  Ball operator*(const Ball& other) const {
    return {Int128{middle_} * other.middle_,
            Int128{std::abs(middle_) + radius_} * other.radius_ + Int128{std::abs(other.middle_)} * radius_,
            exponent_ + other.exponent_};
  }
  Ball operator+(const Ball& other) const {
    if (exponent_ < other.exponent_) return other + *this;
    const int raised = std::min(exponent_ - other.exponent_, kBits);
    const auto dropped = static_cast<unsigned>(std::min(exponent_ - other.exponent_ - raised, kBits + 1));
    const Int128 factor = Int128{1} << static_cast<unsigned>(raised);
    const bool is_cut = dropped != 0 && !other.is_zero();
    return {middle_ * factor + (other.middle_ >> dropped),
            radius_ * factor + (other.radius_ >> dropped) + (is_cut ? 2 : 0), exponent_ - raised};
  }
  // With the radius so small, 1/x moves by less than 16 radii of the quotient.
  Ball inverse() const {
    if (radius_ >= std::abs(middle_) / 4) return anything();
    return {(Int128{1} << (2U * kBits)) / middle_, Int128{16} * radius_ + 1, -2 * kBits - exponent_};
  }

  std::optional<int> sign() const {
    if (is_zero()) return 0;
    return exponent_ < kFar && std::abs(middle_) > radius_ ? std::optional(middle_ < 0 ? -1 : 1)
                                                           : std::nullopt;
  }
  // The k for which it lies strictly between k/2 and (k + 1)/2.
  std::optional<std::int64_t> halves() const {
    if (exponent_ > -4) return std::nullopt;
    const auto shift = static_cast<unsigned>(std::min(-exponent_ - 1, 63));
    const std::int64_t low = (middle_ - radius_ - 1) >> shift;
    return low == (middle_ + radius_) >> shift ? std::optional(low) : std::nullopt;
  }

 private:
  static constexpr int kBits = 61;
  static constexpr int kFar = 1 << 24;  // Past this exponent, it may be anything.

  Ball(Int128 middle, Int128 radius, int exponent) {
    const int excess = bits_in((middle < 0 ? -middle : middle) + radius) - kBits;
    if (excess == -kBits) return;
    const auto shift = static_cast<unsigned>(std::abs(excess));
    middle_ = static_cast<std::int64_t>(excess > 0 ? middle >> shift : middle * (std::int64_t{1} << shift));
    radius_ = static_cast<std::int64_t>(excess > 0 ? (radius >> shift) + 2 : radius << shift);
    exponent_ = exponent + excess;
    if (std::abs(exponent_) > kFar / 2) std::tie(middle_, radius_, exponent_) = std::tuple(0, 1, kFar);
  }
  bool is_zero() const { return middle_ == 0 && radius_ == 0; }

  std::int64_t middle_ = 0;
  std::int64_t radius_ = 0;
  int exponent_ = -kFar / 4;  // so that adding zero loses nothing
};

}  // namespace hornbook
