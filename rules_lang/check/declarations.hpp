// `ask`, `term`, `goal` and the name of a `let`.
#pragma once

#include "rules_lang/check/draft.hpp"

namespace hornbook {

void declare(Node statement, Draft& draft);

// Why a declared input cannot take a value, with a way out. Both are empty when it can.
struct Misfit {
  std::string message{};
  std::string hint{};
};

// Also gives `value` its declared spelling.
Misfit misfit(const Vocabulary& vocabulary, const Declaration& declaration, const Name& name, Value& value);

}  // namespace hornbook
