// What a comparison means depends on the types of its sides: `x = y` may test a value or two numbers.
#pragma once

#include <vector>

#include "rules_lang/check/expressions.hpp"

namespace hornbook {

struct Comparison {
  enum class Kind : std::uint8_t {
    Numeric,
    Membership,  // `left` is a name, and has one of `values`
    Identity,    // `left` is a variable, and is one of `values`
  };

  Comparison(Node node, const Draft& draft);

  Kind kind = Kind::Numeric;
  Node left;
  std::vector<Node> values;
  bool negated = false;  // for Membership and Identity
};

}  // namespace hornbook
