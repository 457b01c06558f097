#include "rules_lang/lower/ground_conditions.hpp"

namespace hornbook {

Formula::Ref GroundConditions::leaf(Literal literal, Span span) {
  if (literal.atom() == kAlways.atom()) return literal == kAlways ? Formula::kTrue : Formula::kFalse;
  return formula.leaf(literal, span, draft().kb.atoms[literal.atom()].is_hidden());
}

Formula::Ref GroundConditions::holds(Node name, bool positive, Span span) {
  return formula.leaf(Literal::of(scope.atom(name), positive), span);
}

Formula::Ref GroundConditions::has_value(Node name, Node value, Span span) {
  const Atom atom = scope.atom(name);
  return leaf(draft().has_value(atom, scope.value(value, draft().type_of(name)).constant, span, rule()),
              span);
}

Formula::Ref GroundConditions::is_same(Node left, Node right, Span span) {
  return leaf(constant_literal(scope.term(left) == scope.term(right)), span);
}

LeafReader GroundConditions::operands() {
  return [this](Node name, Type /*type*/) {
    return Operation{.kind = Operation::Kind::Operand, .operand = scope.atom(name)};
  };
}

Literal GroundConditions::amount(Node sum, Type type) {
  return Literal::of(draft().amount(expression_of(sum, type, draft(), operands()), rule()));
}

Formula::Ref GroundConditions::numeric(Node comparison) {
  return leaf(draft().comparison(comparison_of(comparison, draft(), operands()), rule()), comparison.span());
}

void GroundConditions::add_let(Node statement, RuleId rule) {
  Computation computation =
      expression_of(statement.first().next(), draft().type_of(statement.first()), draft(), operands());
  const Atom name = scope.atom(statement.first());
  KnowledgeBase& kb = draft().kb;
  draft().add_compute(computation, name, rule);
  kb.computations[kb.attribute(name).computation] = std::move(computation);
}

void GroundConditions::add_clause(ClauseKind kind, const Body& body, const std::vector<Literal>& heads,
                                  ClauseNotes notes) {
  draft().annotate(draft().add_clause(kind, rule(), body.need, body.members, heads), notes);
}

Literal GroundConditions::add_gate(const Body& body) {
  return draft().add_gate(rule(), body.need, body.members);
}

}  // namespace hornbook
