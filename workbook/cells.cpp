#include "workbook/cells.hpp"

#include <fmt/format.h>

#include <charconv>
#include <chrono>
#include <optional>

#include "support/text.hpp"

namespace hornbook {
namespace {

// 0.DIGITS times ten to the power of `point`. Digits are rounded as written, so no double comes into it.
struct StoredDecimal {
  static std::optional<StoredDecimal> read(std::string_view text) {
    constexpr int kLargestExponent = 400;
    StoredDecimal read{text.starts_with('-')};
    text.remove_prefix(read.is_negative || text.starts_with('+') ? 1 : 0);
    bool has_point = false;
    bool has_digit = false;
    for (; !text.empty() && (is_digit(text.front()) || (text.front() == '.' && !has_point));
         text.remove_prefix(1)) {
      has_point |= text.front() == '.';
      if (text.front() == '.') continue;
      has_digit = true;
      const bool is_leading = read.digits.empty() && text.front() == '0';
      if (!is_leading && read.digits.size() <= kKept) read.digits += text.front();
      read.point += (has_point ? 0 : 1) - (is_leading ? 1 : 0);
    }
    int exponent = 0;
    if (!text.empty()) {
      const char* const end = text.data() + text.size();
      if (lower(text.front()) != 'e' || text.size() == 1) return std::nullopt;
      const auto [stop, error] = std::from_chars(text.data() + (text[1] == '+' ? 2 : 1), end, exponent);
      if (stop != end || error != std::errc() || exponent > kLargestExponent || exponent < -kLargestExponent)
        return std::nullopt;
    }
    read.point += exponent;
    if (!has_digit || std::abs(read.point) > kLargestExponent) return std::nullopt;
    read.round();
    return read;
  }

  void round() {
    const bool goes_up = digits.size() > kKept && digits[kKept] >= '5';
    digits.resize(std::min(digits.size(), kKept));
    while (!digits.empty() && digits.back() == (goes_up ? '9' : '0')) digits.pop_back();
    if (goes_up && digits.empty()) digits = (++point, "0");
    if (goes_up) ++digits.back();
    if (digits.empty()) *this = {};
  }

  void append(std::size_t least_digits, char mark, std::string& out) const {
    const auto whole = static_cast<std::size_t>(digits.empty() ? 0 : std::max(point, 0));
    out.append(is_negative ? 1 : 0, '-').append(std::max({least_digits, whole, std::size_t{1}}) - whole, '0');
    out.append(digits, 0, whole).append(whole - std::min(whole, digits.size()), '0');
    if (digits.size() > whole)
      out.append(1, mark).append(static_cast<std::size_t>(std::max(-point, 0)), '0').append(digits, whole);
  }

  // Where it counts days. Nothing beyond the calendar.
  std::optional<std::int64_t> seconds() const {
    constexpr int kPlaces = 7;
    if (point > kPlaces) return std::nullopt;
    std::int64_t scaled = 0;
    for (std::size_t place = 0; static_cast<int>(place) < point + kPlaces; ++place)
      scaled = 10 * scaled + (place < digits.size() ? digits[place] - '0' : 0);
    return (is_negative ? -1 : 1) * ((scaled * 864 + 50'000) / 100'000);
  }

  static constexpr std::size_t kKept = 15;
  bool is_negative = false;
  std::string digits{};
  int point = 0;
};

constexpr std::int64_t kSecondsInDay = 86'400;

std::string time_text(std::int64_t seconds) {
  return fmt::format("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
}

// Excel takes 1900 for a leap year, so its days 1 to 59 are one later than the count from 30 December 1899.
std::optional<std::string> date_text(std::int64_t seconds, bool counts_from_1904) {
  using namespace std::chrono;  // NOLINT(*-using-namespace)
  const std::int64_t time = (seconds % kSecondsInDay + kSecondsInDay) % kSecondsInDay;
  std::int64_t count = (seconds - time) / kSecondsInDay;
  if (!counts_from_1904 && count == 60) return "1900-02-29";
  if (!counts_from_1904 && count == 0) return "1900-01-00";
  if (!counts_from_1904 && count > 0 && count < 60) ++count;
  const sys_days moment =
      (counts_from_1904 ? sys_days(1904y / 1 / 1) : sys_days(1899y / 12 / 30)) + days(count);
  if (moment < sys_days(1y / 1 / 1) || moment > sys_days(9999y / 12 / 31)) return std::nullopt;
  const year_month_day date(moment);
  return fmt::format("{:04}-{:02}-{:02}", int{date.year()}, unsigned{date.month()}, unsigned{date.day()}) +
         (time == 0 ? "" : " " + time_text(time));
}

}  // namespace

CellFormat CellFormat::built_in(std::size_t number) {
  const auto is_from = [&](std::size_t first, std::size_t last) { return number >= first && number <= last; };
  if (is_from(9, 10)) return {Kind::Percent};
  if (is_from(18, 21) || is_from(32, 33) || is_from(45, 47)) return {Kind::Time};
  return {is_from(14, 22) || is_from(27, 36) || is_from(50, 58) ? Kind::Date : Kind::Plain};
}

CellFormat CellFormat::of(std::string_view code) {
  std::string marks;  // of its first section, without all that is shown as it stands
  for (std::size_t at = 0; at < code.size() && code[at] != ';'; ++at) {
    const char c = lower(code[at]);
    if (c == '"' || c == '[') {
      const std::size_t end = std::min(code.find(c == '"' ? '"' : ']', at + 1), code.size());
      if (c == '[' && code.find_first_not_of("hmsHMS", at + 1) == end) marks += 'h';
      at = end;
    } else if (c == '\\' || c == '_' || c == '*') {
      ++at;
    } else {
      marks += c;
    }
  }
  const auto has = [&](const char* letters) { return marks.find_first_of(letters) != std::string::npos; };
  if (has("dy") || (has("m") && !has("hs#0"))) return {Kind::Date};
  if (has("hs") && !has("#")) return {Kind::Time};
  if (has("%")) return {Kind::Percent};
  constexpr std::size_t kLongestCode = 20;
  return {Kind::Plain,
          marks.find_first_not_of('0') == std::string::npos ? std::min(marks.size(), kLongestCode) : 0};
}

bool append_stored_number(std::string_view stored, CellFormat format, NumberStyle style, std::string& out) {
  std::optional<StoredDecimal> number = StoredDecimal::read(stored);
  if (!number) return false;
  const std::optional<std::int64_t> seconds =
      format.kind >= CellFormat::Kind::Date ? number->seconds() : std::nullopt;
  if (seconds && format.kind == CellFormat::Kind::Time && *seconds >= 0)
    return out += time_text(*seconds), true;
  if (const auto date = seconds && format.kind == CellFormat::Kind::Date
                            ? date_text(*seconds, style.counts_from_1904)
                            : std::nullopt)
    return out += *date, true;
  const bool is_percent = format.kind == CellFormat::Kind::Percent;
  number->point += is_percent ? 2 : 0;
  number->append(format.least_digits, style.decimal_mark, out);
  if (is_percent) out += '%';
  return true;
}

void append_stored_text(std::string_view stored, std::string& out) {
  for (bool after_return = false; !stored.empty();) {
    unsigned code = static_cast<unsigned char>(stored.front());
    const bool is_escape = stored.starts_with("_x00") && stored.size() >= 7 && stored[6] == '_' &&
                           stored[4] < '8' && std::ranges::all_of(stored.substr(4, 2), [](char c) {
                             return is_digit(c) || (lower(c) >= 'a' && lower(c) <= 'f');
                           });
    if (is_escape) std::from_chars(stored.data() + 4, stored.data() + 6, code, 16);
    stored.remove_prefix(is_escape ? 7 : 1);
    if (code == '\n' || code == '\r') {
      if (code == '\r' || !after_return) out += '\r';
    } else {
      // A sheet's text has its own use for some control characters.
      code < ' ' && code != '\t' ? out += "\uFFFD" : out += static_cast<char>(code);
    }
    after_return = code == '\r';
  }
}

}  // namespace hornbook
