#include "kb/typed_words.hpp"

#include "support/text.hpp"

namespace hornbook {
namespace {

bool is_among(std::string_view text, std::initializer_list<std::string_view> words) {
  const std::string narrow = is_ascii(text) ? "" : composed(text);
  return std::ranges::any_of(
      words, [&](std::string_view word) { return is_word(narrow.empty() ? text : narrow, word); });
}

}  // namespace

// Programs that keep yes and no as numbers write 1.0 once a column has a gap.
std::optional<bool> truth_in(std::string_view text) {
  if (is_among(text, {"yes", "y", "true", "1", "1.0"})) return true;
  if (is_among(text, {"no", "n", "false", "0", "0.0"})) return false;
  return std::nullopt;
}

bool marks_missing(std::string_view text) { return is_among(text, {"na", "n/a", "#n/a", "null", "nan"}); }
bool is_also_a_name(std::string_view text) { return text == "Nan" || text == "Na" || text == "Null"; }
bool means_unknown(std::string_view text) {
  return is_among(text, {"", "?", "unknown"}) || marks_missing(text);
}

}  // namespace hornbook
