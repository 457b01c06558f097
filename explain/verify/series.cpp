// Logarithms and exponentials by their series, in whole numbers that count units of 2^-500.
#include "explain/verify/fraction.hpp"

namespace hornbook {
namespace {

constexpr unsigned kPlaces = 500;

Whole fixed(const Fraction& x) { return x.numerator * (Whole(1) << kPlaces) / x.denominator; }
Fraction unfixed(const Whole& units) { return {units, Whole(1) << kPlaces}; }

// ln x = 2z (1 + z²/3 + z⁴/5 + …), with z = (x - 1) / (x + 1).
Fraction near_logarithm(const Fraction& x) {
  const Fraction z{x.numerator - x.denominator, x.numerator + x.denominator};
  const Whole square = fixed(z * z);
  Whole sum = 0;
  Whole power = fixed({1});
  for (unsigned odd = 1; power != 0; odd += 2, power = power * square >> kPlaces) sum += power / odd;
  return Fraction{2} * z * unfixed(sum);
}

Fraction two_to_the(std::int64_t exponent) {
  const Whole power = Whole(1) << static_cast<unsigned>(std::abs(exponent));
  return exponent < 0 ? Fraction{1, power} : Fraction{power};
}

Fraction long_logarithm(const Fraction& x) {
  const std::int64_t halvings =
      static_cast<std::int64_t>(msb(x.numerator)) - static_cast<std::int64_t>(msb(x.denominator));
  if (std::abs(halvings) <= 1) return near_logarithm(x);
  return near_logarithm(x / two_to_the(halvings)) + Fraction{halvings} * near_logarithm({2});
}

Fraction with_30_digits(Fraction x) {
  if (x.numerator == 0) return x;
  const int sign = x.numerator.sign();
  x.numerator *= sign;
  const Whole least = pow(Whole(10), 29);
  const int places =
      29 - (static_cast<int>(msb(x.numerator)) - static_cast<int>(msb(x.denominator))) * 30'103 / 100'000;
  const Whole power = pow(Whole(10), static_cast<unsigned>(std::abs(places)));
  Fraction unit = places < 0 ? Fraction{power} : Fraction{1, power};
  while ((x / unit).floor() < least) unit = unit / Fraction{10};
  while ((x / unit).floor() >= 10 * least) unit = unit * Fraction{10};
  return Fraction{sign * (x / unit + Fraction{1, 2}).floor()} * unit;
}

// Found bit by bit. 0 if there is none.
Whole root_if_whole(const Whole& number, const Whole& degree) {
  if (degree > msb(number)) return number == 1 ? 1 : 0;
  const auto times = degree.convert_to<unsigned>();
  Whole root = 0;
  for (auto bit = msb(number) / times + 1; bit-- != 0;) {
    if (const Whole more = root + (Whole(1) << bit); pow(more, times) <= number) root = more;
  }
  return pow(root, times) == number ? root : 0;
}

}  // namespace

Fraction logarithm_by_series(const Fraction& x) { return with_30_digits(long_logarithm(x)); }

std::optional<Fraction> exponential_by_series(const Fraction& x) {
  const Fraction doubling = unfixed(fixed(near_logarithm({2})));
  const Whole doublings = (x / doubling).floor();
  if (abs(doublings) > kMostBits) return std::nullopt;
  const Whole rest = fixed(x + -(Fraction{doublings} * doubling));
  Whole sum = 0;
  Whole term = fixed({1});
  for (unsigned n = 1; term != 0; term = (term * rest >> kPlaces) / n++) sum += term;
  return with_30_digits(unfixed(sum) * two_to_the(doublings.convert_to<std::int64_t>()));
}

std::optional<Fraction> power_by_series(const Fraction& x, const Fraction& exponent) {
  const Whole above = root_if_whole(x.numerator, exponent.denominator);
  const Whole below = root_if_whole(x.denominator, exponent.denominator);
  if (above == 0 || below == 0 || above == below) return exponential_by_series(exponent * long_logarithm(x));
  if (abs(exponent.numerator) * msb(std::max(above, below)) > kMostBits) return std::nullopt;
  const auto times = Whole(abs(exponent.numerator)).convert_to<unsigned>();
  const Fraction power{pow(above, times), pow(below, times)};
  return exponent.numerator < 0 ? Fraction{1} / power : power;
}

}  // namespace hornbook
