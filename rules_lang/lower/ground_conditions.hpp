// The conditions of a statement without variables. They are about atoms, and go straight into the base.
#pragma once

#include "rules_lang/check/expressions.hpp"
#include "rules_lang/lower/conditions.hpp"

namespace hornbook {

class GroundConditions final : public Conditions {
 public:
  using Conditions::Conditions;

  void add_let(Node statement, RuleId rule);
  void add_clause(ClauseKind kind, const Body& body, const std::vector<Literal>& heads,
                  ClauseNotes notes) override;
  Literal add_gate(const Body& body) override;
  Literal name(Node name) override { return Literal::of(scope.atom(name)); }
  Literal name(const InternalName& name) override { return Literal::of(scope.atom(name)); }
  Literal amount(Node sum, Type type) override;

 private:
  Formula::Ref holds(Node name, bool positive, Span span) override;
  Formula::Ref has_value(Node name, Node value, Span span) override;
  Formula::Ref is_same(Node left, Node right, Span span) override;
  Formula::Ref numeric(Node comparison) override;
  Formula::Ref leaf(Literal literal, Span span);
  LeafReader operands();
};

}  // namespace hornbook
