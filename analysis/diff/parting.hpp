// Where two derivations of one goal first disagree.
#pragma once

#include <optional>

#include "engine/case.hpp"
#include "explain/citation.hpp"

namespace hornbook {

struct Parting {
  struct Side {
    Value value{};
    std::optional<Citation> rule{};  // none where no rule gives the value
  };

  std::string name;
  Side first;
  Side second;
};

// Without `numbers` it passes over them, as between two values of an input they differ all along.
Parting parting_of(const Case& first, const Case& second, const Name& goal, bool numbers);

Value value_in(const Case& state, const Name& name);  // unknown if its base lacks the name

}  // namespace hornbook
