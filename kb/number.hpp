// Numbers that behave as decimals do on paper: exact fractions of any size.
#pragma once

#include <compare>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace hornbook {

__extension__ using Int128 = __int128;

class Number {
 public:
  Number() = default;
  explicit Number(std::int64_t whole) : numerator_(whole) {}

  static Number of_fraction(Int128 numerator, Int128 positive_denominator);
  // "12", "-0.5", "1e6". Nothing for any other text, or past `most_digits`.
  static constexpr std::size_t kTypedDigits = 1000;
  static constexpr std::size_t kWrittenDigits = 20'000;  // enough for any number that we write
  static std::optional<Number> parse(std::string_view text, std::size_t most_digits = kTypedDigits);

  Number operator+(const Number& other) const;
  Number operator-(const Number& other) const { return *this + -other; }
  Number operator*(const Number& other) const;
  Number operator/(const Number& other) const;  // `other` must not be zero
  Number operator-() const;
  Number floor() const;
  std::optional<Number> power(std::uint64_t exponent) const;  // nothing if it would be too large
  // Of one that is not negative. Exact where it is a fraction, and else the nearest with 30 significant
  // digits.
  Number square_root() const;
  std::optional<Number> exact_root(
      std::uint64_t degree) const;  // of one that is not negative, if it is a fraction

  bool is_whole() const { return floor() == *this; }
  std::optional<std::int64_t> small_whole() const {
    return !big_ && denominator_ == 1 ? std::optional(numerator_) : std::nullopt;
  }
  std::optional<std::pair<std::int64_t, std::int64_t>> small_fraction() const {
    return big_ ? std::nullopt : std::optional(std::pair(numerator_, denominator_));
  }
  std::pair<std::string, std::string> fraction() const;  // its numerator and denominator, in digits

  std::strong_ordering operator<=>(const Number& other) const;
  bool operator==(const Number& other) const { return std::is_eq(*this <=> other); }

  // Repeated squaring must not exhaust memory, so a result past some thousands of digits counts as unknown.
  bool is_too_large() const;
  double approximate() const;

  // In full when the decimal ends; else to 20 significant digits.
  std::string text() const;
  // In full when the decimal ends; else like "22.857…".
  std::string display() const;

 private:
  struct Big;

  Big big() const;
  static std::optional<Number> small(Int128 numerator, Int128 denominator);
  static Number from(const Big& big);  // with a positive denominator
  static Number from_lowest(Big lowest);
  std::string digits(std::size_t significant, std::string_view mark) const;

  // The fraction in lowest terms, unless it needs `big_`.
  std::int64_t numerator_ = 0;
  std::int64_t denominator_ = 1;
  std::shared_ptr<const Big> big_;
};

// The text of a number that is given as a fraction, without making one. Returns the end of what it wrote.
constexpr std::size_t kLongestFraction = 176;
char* write_fraction(char* out, std::int64_t numerator, std::int64_t positive_denominator, char mark = '.');
char* write_wide_fraction(char* out, Int128 numerator, Int128 positive_denominator, char mark = '.');

double nearest_double(std::string_view decimal);  // infinite if it is too large

}  // namespace hornbook
