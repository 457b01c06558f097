#include "kb/logarithms.hpp"

#include <boost/multiprecision/cpp_dec_float.hpp>

#if __clang_major__ >= 20
// Older Boosts find the sign of an enumeration by casting -1 to it, which this Clang refuses.
template <class Enum>
requires std::is_enum_v<Enum>
struct boost::is_signed<Enum> : boost::false_type {
};
template <class Enum>
requires std::is_enum_v<Enum>
struct boost::is_unsigned<Enum> : boost::true_type {
};
#endif

namespace hornbook {
namespace {

// Only a result within 10^-90 of halfway between two others could be rounded wrongly.
using Real =
    boost::multiprecision::number<boost::multiprecision::cpp_dec_float<130>, boost::multiprecision::et_off>;

constexpr int kLargestLogarithm = 11'000;  // of a number that can be held

Real real_of(const Number& x) {
  const auto [numerator, denominator] = x.fraction();
  return Real(numerator) / Real(denominator);
}

Number to_30_digits(const Real& x) {
  const std::string text = x.str(29, std::ios_base::scientific);
  const int exponent = std::stoi(text.substr(text.find('e') + 1));
  const Number digits = Number::parse(text.substr(0, text.find('e'))).value_or(Number());
  const Number scale = Number(10).power(static_cast<std::uint64_t>(std::abs(exponent))).value_or(Number(1));
  return exponent < 0 ? digits / scale : digits * scale;
}

// Very near 1, the digits that matter would be lost on the way in.
Real real_logarithm(const Number& x) {
  const Real excess = real_of(x - Number(1));
  if (abs(excess) > Real("1e-30")) return log(real_of(x));
  return excess * (1 - excess * (Real(1) / 2 - excess * (Real(1) / 3 - excess / 4)));
}

std::optional<Number> raised_e(const Real& exponent) {
  return abs(exponent) < kLargestLogarithm ? std::optional(to_30_digits(exp(exponent))) : std::nullopt;
}

}  // namespace

Number logarithm(const Number& positive) { return to_30_digits(real_logarithm(positive)); }

std::optional<Number> exponential(const Number& x) { return raised_e(real_of(x)); }

std::optional<Number> real_power(const Number& positive, const Number& exponent) {
  const auto parts = exponent.small_fraction();
  const std::optional<Number> root =
      parts ? positive.exact_root(static_cast<std::uint64_t>(parts->second)) : std::nullopt;
  if (!parts || !root) return raised_e(real_of(exponent) * real_logarithm(positive));
  const std::optional<Number> power = root->power(static_cast<std::uint64_t>(std::abs(parts->first)));
  return power && parts->first < 0 ? Number(1) / *power : power;
}

}  // namespace hornbook
