// A day of the Gregorian calendar, from the year 1 to 9999.
#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace hornbook {

class Date {
 public:
  struct Parts {
    int year;
    int month;
    int day;
  };

  static constexpr std::int32_t kFirstDay = -719'162;  // 0001-01-01
  static constexpr std::int32_t kLastDay = 2'932'896;  // 9999-12-31

  // Each gives nothing for a day that the calendar lacks.
  static std::optional<Date> of(Parts parts);
  static std::optional<Date> from_days(std::int64_t days);
  static std::optional<Date> parse(std::string_view text);  // 2024-02-29
  static bool has_shape(std::string_view text);             // whether or not there is such a day
  static Date today();                                      // by the clock, in the local time zone

  std::int32_t days() const { return days_; }  // since 1970-01-01
  Parts parts() const;
  int weekday() const;  // Monday is 1.
  std::string text() const;

  // A day past the month's end becomes its last.
  std::optional<Date> plus_months(std::int64_t months) const;
  // Whole ones, as birthdays are counted. Negative if `later` is earlier.
  int months_to(Date later) const;

  auto operator<=>(const Date&) const = default;

 private:
  explicit Date(std::int32_t days) : days_(days) {}

  std::int32_t days_;
};

}  // namespace hornbook
