// The proof checker's own numbers.
#pragma once

#include <boost/multiprecision/cpp_int.hpp>
#include <optional>

namespace hornbook {

using Whole =
    boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>, boost::multiprecision::et_off>;

constexpr unsigned kMostBits = 70'000;  // far more than the engine holds

struct Fraction {
  Whole numerator;
  Whole denominator = 1;  // positive

  Whole floor() const { return numerator / denominator - (numerator % denominator < 0 ? 1 : 0); }
  bool is_whole() const { return numerator % denominator == 0; }
  Fraction operator-() const { return {-numerator, denominator}; }
  Fraction operator+(const Fraction& other) const {
    return {numerator * other.denominator + other.numerator * denominator, denominator * other.denominator};
  }
  Fraction operator*(const Fraction& other) const {
    return {numerator * other.numerator, denominator * other.denominator};
  }
  Fraction operator/(const Fraction& other) const {
    return {numerator * other.denominator * other.numerator.sign(), denominator * abs(other.numerator)};
  }
};

// series.cpp. Each is exact where it is a fraction, and else has 30 significant digits. x is above 0, but for
// `exp`.
Fraction logarithm_by_series(const Fraction& x);
std::optional<Fraction> exponential_by_series(const Fraction& x);
std::optional<Fraction> power_by_series(const Fraction& x, const Fraction& exponent);

}  // namespace hornbook
