// The variables of one statement.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "rules_lang/check/draft.hpp"

namespace hornbook {

class Scope {
 public:
  explicit Scope(Draft& draft) : draft_(&draft) {}

  Term term(Node argument);  // A new variable gets the next number.
  Pattern pattern(Node applied);
  Pattern pattern(const InternalName& name);
  Atom atom(Node name);  // which has no variables
  Atom atom(const InternalName& name);
  ValueTerm value(Node value, Type type);

  std::vector<std::string> variables;

 private:
  Draft* draft_;
};

// Of an aggregate, only those that are bound outside it; and none before it is named.
void for_each_variable(Node node, const Draft& draft, const std::function<void(Node)>& use);
bool has_variables(Node node, const Draft& draft);

}  // namespace hornbook
