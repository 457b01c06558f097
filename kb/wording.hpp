// Words of the author's: a question, a meaning, advice or a `because`.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "kb/facts.hpp"
#include "support/markdown.hpp"

namespace hornbook {

struct Wording {
  std::string_view text{};
  std::vector<std::pair<std::string, std::string>> bindings{};  // what its variables stand for

  using Shown = std::function<std::optional<std::string>(const Name&)>;

  bool empty() const { return text.empty(); }
  // With constants in place of its variables, and in place of each `{name}` what `shown` gives, if anything.
  // Neither is searched again, so an answer that holds braces stays as it was typed.
  // Of Markdown, these are its words on one line.
  std::string filled(const Shown& shown = {}) const;
  // Empty unless it is Markdown. That is read first, so what is filled in is always plain text.
  Markup marked_up(const Shown& shown = {}) const;
};

}  // namespace hornbook
