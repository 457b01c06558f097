#include "kb/date.hpp"

#include <fmt/format.h>

#include <charconv>
#include <chrono>

#include "support/platform/system.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

namespace calendar = std::chrono;

constexpr int kLastYear = 9999;

}  // namespace

std::optional<Date> Date::of(Parts parts) {
  if (parts.year < 1 || parts.year > kLastYear || parts.month < 1 || parts.month > 12 || parts.day < 1 ||
      parts.day > 31)
    return std::nullopt;
  const calendar::year_month_day day = calendar::year(parts.year) / parts.month / parts.day;
  return day.ok() ? from_days(calendar::sys_days(day).time_since_epoch().count()) : std::nullopt;
}

std::optional<Date> Date::from_days(std::int64_t days) {
  if (days < kFirstDay || days > kLastDay) return std::nullopt;
  return Date(static_cast<std::int32_t>(days));
}

bool Date::has_shape(std::string_view text) {
  const auto fits = [](char c, char wanted) { return wanted == '-' ? c == '-' : is_digit(c); };
  return std::ranges::equal(text, std::string_view("0000-00-00"), fits);
}

std::optional<Date> Date::parse(std::string_view text) {
  if (!has_shape(text)) return std::nullopt;
  const auto number_at = [&](std::size_t start) {
    int number = 0;
    std::from_chars(text.data() + start, text.data() + text.size(), number);
    return number;
  };
  return of({number_at(0), number_at(5), number_at(8)});
}

Date Date::today() {
  const auto [year, month, day] = local_date();
  return of({year, month, day}).value_or(Date(0));
}

Date::Parts Date::parts() const {
  const calendar::year_month_day day{calendar::sys_days(calendar::days(days_))};
  return {static_cast<int>(day.year()), static_cast<int>(unsigned{day.month()}),
          static_cast<int>(unsigned{day.day()})};
}

int Date::weekday() const {
  return static_cast<int>(calendar::weekday(calendar::sys_days(calendar::days(days_))).iso_encoding());
}

std::string Date::text() const {
  const auto [year, month, day] = parts();
  return fmt::format("{:04}-{:02}-{:02}", year, month, day);
}

std::optional<Date> Date::plus_months(std::int64_t months) const {
  constexpr std::int64_t kAllMonths = std::int64_t{12} * kLastYear;
  if (months < -kAllMonths || months > kAllMonths) return std::nullopt;
  const Parts from = parts();
  const int count = 12 * from.year + from.month - 1 + static_cast<int>(months);
  if (count < 12 || count / 12 > kLastYear) return std::nullopt;
  const unsigned last{(calendar::year(count / 12) / (count % 12 + 1) / calendar::last).day()};
  return of({count / 12, count % 12 + 1, std::min(from.day, static_cast<int>(last))});
}

int Date::months_to(Date later) const {
  if (later < *this) return -later.months_to(*this);
  const Parts from = parts();
  const Parts to = later.parts();
  return 12 * (to.year - from.year) + to.month - from.month - (to.day < from.day ? 1 : 0);
}

}  // namespace hornbook
