#include "batch/columns/decimals.hpp"

#include "support/text.hpp"

namespace hornbook {

std::optional<Decimal> Decimal::of(const Number& number) {
  const auto fraction = number.small_fraction();
  for (unsigned places = 0; fraction && places <= kMostPlaces; ++places) {
    const auto [above, below] = *fraction;
    std::int64_t digits = 0;
    if (kPowersOfTen[places] % below == 0 &&
        !__builtin_mul_overflow(above, kPowersOfTen[places] / below, &digits))
      return Decimal{digits, places};
  }
  return std::nullopt;
}

std::optional<Decimal> Decimal::parse(std::string_view text, char mark) {
  const bool is_negative = text.starts_with('-');
  if (is_negative) text.remove_prefix(1);
  if (text.empty() || text.size() > kMostDigits || text.front() == mark || text.back() == mark)
    return std::nullopt;
  Decimal read;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (is_digit(text[at])) {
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

std::optional<Decimal> Decimal::stand_in(std::string_view text, char mark) {
  const std::size_t kept = std::min(text.find(mark), text.size()) + kMostPlaces;
  constexpr std::size_t kLongest = 60;
  if (text.size() <= kept + 1 || text.size() > kLongest || !std::ranges::all_of(text.substr(kept), is_digit))
    return std::nullopt;
  std::optional<Decimal> start = parse(text.substr(0, kept), mark);
  if (!start || text.find_first_not_of('0', kept) == std::string_view::npos) return start;
  return Decimal{10 * start->digits + (text.starts_with('-') ? -1 : 1), kMostPlaces};
}

}  // namespace hornbook
