// The variables of one statement, and the constants they stand for in one instance.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "rules_lang/check/draft.hpp"

namespace hornbook {

class Scope {
 public:
  explicit Scope(Draft& draft) : draft_(&draft) {}

  Term term(Node argument);  // A new variable gets the next number.
  Pattern pattern(Node applied);
  Atom atom(Node name);
  Value value(Node value, Type type);  // unknown when a variable's constant is not of that type

  std::uint32_t constant(const Term& term) const {
    return term.kind == Term::Kind::Variable ? bindings[term.id] : term.id;
  }

  std::vector<std::string> variables;
  std::span<const std::uint32_t> bindings;

 private:
  Draft* draft_;
};

}  // namespace hornbook
