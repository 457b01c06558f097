// Dates as people and programs write them: 4 Jan 2024  2024/01/04  31.12.2024  2024-01-04T00:00:00Z
#pragma once

#include <optional>
#include <string_view>

#include "kb/date.hpp"
#include "support/messages/catalogue.hpp"

namespace hornbook {

enum class DateOrder : std::uint8_t { Unknown, DayFirst, MonthFirst };

// What a text comes to in either order. With neither, it is no date.
struct TypedDate {
  std::optional<Date> day_first{};
  std::optional<Date> month_first{};
};

TypedDate read_date(std::string_view text);
TypedDate read_date(std::string_view text, const Catalogue& language);  // with its months too

}  // namespace hornbook
