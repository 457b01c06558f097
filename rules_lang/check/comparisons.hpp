// What a comparison means depends on the types of its sides: `x = y` may test for a word, or compare two
// names.
#pragma once

#include <vector>

#include "rules_lang/check/draft.hpp"

namespace hornbook {

struct Comparison {
  enum class Kind : std::uint8_t {
    Ordered,         // of two expressions
    Membership,      // `left` is a name, and has one of `values`
    Identity,        // `left` is a variable, and is one of `values`
    AmongConstants,  // `left` is an expression, and is one of `values`
    Names,           // `left` and the one of `values` are texts or choices, or are both yes or no
  };

  // In a conclusion, the name of a text or a choice is a word, unless `value of` stands before it.
  Comparison(Node node, const Draft& draft, bool is_concluded = false);

  Kind kind = Kind::Ordered;
  Node left;
  std::vector<Node> values;
  bool negated = false;  // unless it is Ordered
};

inline Node without_value_of(Node side) { return side.is(Syntax::ValueOf) ? side.first() : side; }

}  // namespace hornbook
