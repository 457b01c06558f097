// Numbers as people and spreadsheets write them: 40,000  £1,200.50  1 200,50  (500)
#pragma once

#include <optional>
#include <string_view>

#include "kb/number.hpp"

namespace hornbook {

enum class Decimals : char { Unknown = 0, Point = '.', Comma = ',' };

// What a text comes to under each decimal mark. With neither, it is no number.
struct TypedNumber {
  std::optional<Number> with_point{};
  std::optional<Number> with_comma{};
  bool has_comma = false;
  bool has_currency = false;
  bool implies_point = false;  // Pounds and dollars are written with a decimal point.

  // Semicolons and euros go with a decimal comma. Elsewhere a lone point is a decimal one, as in rules.
  bool has_plain_point(char delimiter) const { return !has_comma && !has_currency && delimiter != ';'; }
  bool is_ambiguous() const { return with_point && with_comma && *with_point != *with_comma; }
};

// With `brackets_negate`, (500) is -500, as in accounts.
TypedNumber read_number(std::string_view text, bool brackets_negate);
std::string_view without_unit(std::string_view text, std::string_view unit);
bool has_other_currency(std::string_view text, std::string_view unit);

}  // namespace hornbook
