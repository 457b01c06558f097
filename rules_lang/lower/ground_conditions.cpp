#include "rules_lang/lower/ground_conditions.hpp"

#include "rules_lang/check/comparisons.hpp"

namespace hornbook {

Formula::Ref GroundConditions::leaf(Literal literal, Span span) {
  if (literal.atom() == kAlways.atom()) return literal == kAlways ? Formula::kTrue : Formula::kFalse;
  return formula.leaf(literal, span, draft().kb.atoms[literal.atom()].kind == AtomKind::Comparison);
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

Computation GroundConditions::sum(Node node) {
  return computation_of(node, [&](Node name) { return Operation{Operator::Operand, scope.atom(name)}; });
}

Formula::Ref GroundConditions::numeric(Node comparison) {
  return leaf(draft().comparison(sum(comparison), rule()), comparison.span());
}

void GroundConditions::add_let(Node statement, RuleId rule) {
  Computation computation = sum(statement.first().next());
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
