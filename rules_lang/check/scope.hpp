// The variables of one statement.
#pragma once

#include <string>
#include <vector>

#include "rules_lang/check/draft.hpp"

namespace hornbook {

class Scope {
 public:
  explicit Scope(Draft& draft) : draft_(&draft) {}

  Term term(Node argument);  // A new variable gets the next number.
  Pattern pattern(Node applied);
  Atom atom(Node name);  // which has no variables
  ValueTerm value(Node value, Type type);

  std::vector<std::string> variables;

 private:
  Draft* draft_;
};

}  // namespace hornbook
