// Yes, no and "unknown", as people and programs write them.
#pragma once

#include <optional>
#include <string_view>

namespace hornbook {

std::optional<bool> truth_in(std::string_view text);
bool means_unknown(std::string_view text);   // an empty text, ?, unknown, or one of the next
bool marks_missing(std::string_view text);   // NA, N/A, #N/A, null or NaN
bool is_also_a_name(std::string_view text);  // Nan, Na or Null, spelt so

}  // namespace hornbook
