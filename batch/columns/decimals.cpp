#include "batch/columns/decimals.hpp"

#include "support/text.hpp"

namespace hornbook {

std::optional<Decimal> Decimal::of(const Number& number) {
  const auto fraction = number.small_fraction();
  for (unsigned places = 0; fraction && places <= kMostDigits; ++places) {
    const auto [above, below] = *fraction;
    std::int64_t digits = 0;
    if (kPowersOfTen[places] % below == 0 &&
        !__builtin_mul_overflow(above, kPowersOfTen[places] / below, &digits))
      return Decimal{digits, places};
  }
  // Its denominator may be too long, though its digits are not.
  const std::optional<Decimal> read = fraction ? std::nullopt : parse(number.text(), '.');
  return read && Number::of_fraction(read->digits, kWidePowersOfTen.at(read->places)) == number
             ? read
             : std::nullopt;
}

std::optional<Decimal> Decimal::parse(std::string_view text, char mark) {
  const bool is_negative = text.starts_with('-');
  if (is_negative) text.remove_prefix(1);
  if (text.empty() || text.size() > kMostPlaces + 2 || text.front() == mark || text.back() == mark)
    return std::nullopt;
  Decimal read;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (is_digit(text[at]) && read.digits < kPowersOfTen[kMostDigits - 1]) {
      read.digits = 10 * read.digits + (text[at] - '0');
    } else if (text[at] == mark && read.places == 0) {
      read.places = static_cast<unsigned>(text.size() - 1 - at);
    } else {
      return std::nullopt;
    }
  }
  if (is_negative) read.digits = -read.digits;
  return read;
}

}  // namespace hornbook
