// The conditions of a statement without variables. They are about atoms, and go straight into the base.
#pragma once

#include "rules_lang/lower/conditions.hpp"

namespace hornbook {

class GroundConditions final : public Conditions {
 public:
  using Conditions::Conditions;

  void add_let(const typed::Conclusion& let, RuleId rule);
  void add_clause(ClauseKind kind, const Body& body, const std::vector<Literal>& heads,
                  ClauseNotes notes) override;
  Literal add_gate(const Body& body) override;
  Literal name(const typed::Name& name) override { return Literal::of(scope.atom(name)); }
  Literal amount(const typed::Expression& expression) override;

 private:
  Formula::Ref holds(const typed::Name& name, bool positive, Span span) override;
  Formula::Ref has_value(const typed::Name& name, const typed::Argument& value, Span span) override;
  Formula::Ref is_same(const typed::Argument& one, const typed::Argument& other, Span span) override;
  Formula::Ref comparison(const typed::Expression& sides) override;
  Formula::Ref leaf(Literal literal, Span span);
};

}  // namespace hornbook
