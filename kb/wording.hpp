// Words of the author's: a question, a meaning, advice or a `because`.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "kb/facts.hpp"

namespace hornbook {

struct Wording {
  std::string_view text{};
  std::vector<std::pair<std::string, std::string>> bindings{};  // what its variables stand for

  bool empty() const { return text.empty(); }
  // With constants in place of its variables, and in place of each `{name}` what `shown` gives, if anything.
  // Neither is searched again, so an answer that holds braces stays as it was typed.
  std::string filled(const std::function<std::optional<std::string>(const Name&)>& shown = {}) const;
};

}  // namespace hornbook
