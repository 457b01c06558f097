// Numbers the variables of one rule, and gives its constants their ids.
#pragma once

#include "rules_lang/typed/typed_form.hpp"

namespace hornbook {

class Scope {
 public:
  explicit Scope(Builder& builder) : builder_(&builder) {}

  Term term(const typed::Argument& argument);  // A new variable gets the next number.
  Pattern pattern(const typed::Name& relation);
  Atom atom(const typed::Name& name);  // which has no variables
  ValueTerm value(const typed::Argument& value);

  std::vector<std::string> variables;  // as each is first spelt

 private:
  Builder* builder_;
  std::vector<std::uint32_t> ids_;
};

}  // namespace hornbook
