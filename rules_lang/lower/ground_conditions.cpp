#include "rules_lang/lower/ground_conditions.hpp"

namespace hornbook {

Formula::Ref GroundConditions::leaf(Literal literal, Span span) {
  if (literal.atom() == kAlways.atom()) return literal == kAlways ? Formula::kTrue : Formula::kFalse;
  return formula.leaf(literal, span, builder().kb.atoms[literal.atom()].is_hidden());
}

Formula::Ref GroundConditions::holds(const typed::Name& name, bool positive, Span span) {
  return formula.leaf(Literal::of(scope.atom(name), positive), span);
}

Formula::Ref GroundConditions::has_value(const typed::Name& name, const typed::Argument& value, Span span) {
  return leaf(builder().has_value(scope.atom(name), value.constant, span, rule()), span);
}

Formula::Ref GroundConditions::is_same(const typed::Argument& one, const typed::Argument& other, Span span) {
  return leaf(constant_literal(scope.term(one) == scope.term(other)), span);
}

Literal GroundConditions::amount(const typed::Expression& expression) {
  return Literal::of(builder().amount(filled(expression), rule()));
}

Formula::Ref GroundConditions::comparison(const typed::Expression& sides) {
  return leaf(builder().comparison(filled(sides), rule()), sides.computation.span);
}

void GroundConditions::add_let(const typed::Conclusion& let, RuleId rule) {
  Computation computation = filled(*let.amount);
  const Atom name = scope.atom(let.name);
  KnowledgeBase& kb = builder().kb;
  builder().add_compute(computation, name, rule);
  kb.computations[kb.attribute(name).computation] = std::move(computation);
}

void GroundConditions::add_clause(ClauseKind kind, const Body& body, const std::vector<Literal>& heads,
                                  ClauseNotes notes) {
  builder().annotate(builder().add_clause(kind, rule(), body.need, body.members, heads), notes);
}

Literal GroundConditions::add_gate(const Body& body) {
  return builder().add_gate(rule(), body.need, body.members);
}

}  // namespace hornbook
