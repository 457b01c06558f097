#include "rules_lang/lower/lowering.hpp"

#include <algorithm>

#include "rules_lang/check/comparisons.hpp"
#include "rules_lang/lower/horn_nc.hpp"

namespace hornbook {

using Ref = Formula::Ref;

void Lowering::add_formula(Node statement, RuleId rule) {
  const Ref ref = conditions_->read(statement.first());
  if (!classical_) return require_horn_nc(ref, *conditions_);
  add_classical(ref, false);
  if (!statement.is(Syntax::Query)) return;
  conditions_->start(rule + 1);
  add_classical(~conditions_->read(statement.first()), false);
}

void Lowering::lower(const CoreRule& core) {
  conditions_->start(core.rule);
  if (core.written.is(Syntax::Always) || core.written.is(Syntax::Query))
    return add_formula(core.written, core.rule);

  Formula& formula = conditions_->formula;
  const Span span = core.written.span();
  std::vector<Ref> conjuncts;
  for (const Conjunct& each : core.condition) conjuncts.push_back(conditions_->read(each, span));
  const Ref condition = formula.all(std::move(conjuncts), span);
  std::vector<Conclusion> conclusions;
  for (const Head& head : core.heads)
    head.kind <= Head::Kind::Holds ? add_conclusion(head, conclusions) : add_valued(head, condition);

  if (classical_) {
    std::vector<Ref> required;
    for (const Conclusion& conclusion : conclusions) {
      if (conclusion.certainty != 1)
        throw Fault{span, "classical logic has no certainty", "use `hornbook run` for this base"};
      required.push_back(conclusion.what);
    }
    const Ref heads = core.heads.empty() ? Formula::kFalse : formula.all(std::move(required), span);
    add_classical(formula.any({~condition, heads}, span), true);
  } else if (core.heads.empty()) {
    add_never(core, condition);
  } else if (!conclusions.empty()) {
    add_rule(core.written.is(Syntax::Fact) ? ClauseKind::Fact : ClauseKind::Rule,
             conditions_->body(condition), conclusions);
  }
}

void Lowering::add_conclusion(const Head& head, std::vector<Conclusion>& out) {
  if (!head.node) return out.push_back({conditions_->formula.leaf(conditions_->name(head.internal), {})});
  const Node node = head.node;
  const bool weighed = node.is(Syntax::Weighed);
  const Ref what = conditions_->read(weighed ? node.first() : node);
  if (what == Formula::kTrue) return;
  if (what == Formula::kFalse) {
    throw Fault{node.span(), "this rule concludes a value that the name cannot have",
                "add the value to the name's `one of`, or narrow the condition"};
  }
  out.push_back({what, weighed ? certainty_of(node.first().next()) : 1});
}

// The amount comes last, so that the interview asks for it only once the condition holds.
void Lowering::add_valued(const Head& head, Ref condition) {
  if (condition == Formula::kFalse) return;
  Body body = conditions_->body(condition);
  if (body.need != body.members.size()) body = {1, {conditions_->literal(condition)}};
  const Literal name = head.node ? conditions_->name(head.node) : conditions_->name(head.internal);
  if (head.amount) {
    const KnowledgeBase& kb = draft_->kb;
    const InternalName& internal = head.internal;
    const Type type = head.node ? draft_->type_of(head.node)
                                : (internal.atom != kNone ? kb.atoms[internal.atom].type
                                                          : kb.predicates[internal.predicate].type);
    body.members.push_back(conditions_->amount(head.amount, type));
    ++body.need;
  }
  conditions_->add_clause(head.kind == Head::Kind::Part ? ClauseKind::Part : ClauseKind::Assign, body, {name},
                          {});
}

void Lowering::add_rule(ClauseKind kind, Body body, const std::vector<Conclusion>& conclusions) {
  const auto uncertain =
      std::ranges::count_if(conclusions, [](const Conclusion& each) { return each.certainty != 1; });
  if (uncertain != 0 && conclusions.size() > 1 && body.members.size() > 1) {
    body = {1, {conditions_->add_gate(body)}};
  }
  std::vector<Literal> heads;
  for (const auto& [what, certainty] : conclusions) {
    const Literal head = conditions_->formula.literal(what);
    if (certainty == 1) {
      heads.push_back(head);
      continue;
    }
    conditions_->add_clause(ClauseKind::Uncertain, body, {Literal::of(head.atom())},
                            {head.positive() ? certainty : -certainty});
  }
  if (!heads.empty()) conditions_->add_clause(kind, body, heads, {});
}

// A name, `x = v`, or the negation of one.
bool Lowering::is_plain(Node node) const {
  while (node.is(Syntax::Not)) node = node.first();
  if (!node.is(Syntax::Comparison)) return node.is_name();
  const Syntax sign = node.first().next().kind();
  const Comparison comparison(node, *draft_);
  if ((sign != Syntax::Equal && sign != Syntax::Unequal) || comparison.kind == Comparison::Kind::Numeric)
    return false;
  return !comparison.left.is_name() || draft_->method_of(comparison.left) == Method::Stated;
}

bool Lowering::is_plain_and(Node node) const {
  if (!node.is(Syntax::And)) return is_plain(node);
  for (const Node member : node) {
    if (!is_plain_and(member)) return false;
  }
  return true;
}

void Lowering::add_never(const CoreRule& core, Ref condition) {
  bool forbids = std::ranges::all_of(core.condition, [&](const Conjunct& each) {
    return each.node && (each.positive ? is_plain_and(each.node) : is_plain(each.node));
  });
  if (const Node top = core.condition.size() == 1 ? core.condition[0].node : Node();
      top && top.is(Syntax::Threshold)) {
    forbids = true;
    for (Node member = top.first().next(); member; ++member) forbids = forbids && is_plain(member);
  }
  const Body body = conditions_->body(condition);
  forbids = forbids && body.need != 0 && !body.members.empty();
  conditions_->add_clause(forbids ? ClauseKind::Forbidding : ClauseKind::Never, body, {}, {});
}

// A formula outside Horn-NC is kept as a `never` of its negation, which only the SAT solver can use.
void Lowering::add_classical(Ref ref, bool extended) {
  const Formula& formula = conditions_->formula;
  KnowledgeBase& kb = draft_->kb;
  if (formula.shape(ref).horn) {
    if (!is_clausal(ref, formula, extended)) kb.classes.try_emplace(conditions_->rule(), LogicClass::HornNc);
    require_horn_nc(ref, *conditions_);
  } else {
    kb.classes[conditions_->rule()] = LogicClass::General;
    conditions_->add_clause(ClauseKind::Never, conditions_->body(~ref), {}, {});
  }
}

}  // namespace hornbook
