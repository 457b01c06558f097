// How each number and date gets its value: as rules state it, by a formula, or as a total. And what lists
// allow.
#pragma once

#include <vector>

#include "rules_lang/check/draft.hpp"

namespace hornbook {

struct ValuedNames {
  struct Equation {
    Node node;
    bool is_plain;  // `x = …`, with no `not` and no certainty
    bool is_exception;
  };

  std::vector<Equation> equations;  // that rules conclude
  std::vector<Node> totals;
  std::vector<Node> conditional_lets;  // in a `for each`
};

void decide_methods(const ValuedNames& names, Draft& draft);

}  // namespace hornbook
