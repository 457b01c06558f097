#include "rules_lang/lower/lowering.hpp"

#include <algorithm>

#include "rules_lang/lower/horn_nc.hpp"

namespace hornbook {

using Ref = Formula::Ref;

namespace {

using ConditionKind = typed::Condition::Kind;

// A name, `x = v`, or the negation of one.
bool is_literal(const typed::Condition& condition) {
  if (condition.kind == ConditionKind::Not) return is_literal(condition.members[0]);
  if (condition.kind == ConditionKind::Holds) return condition.name.internal == Internal::No;
  return (condition.kind == ConditionKind::HasValue || condition.kind == ConditionKind::Identity) &&
         !condition.is_in_list && condition.name.method == Method::Stated;
}

bool is_conjunction_of_literals(const typed::Condition& condition) {
  return condition.kind == ConditionKind::All
             ? std::ranges::all_of(condition.members, is_conjunction_of_literals)
             : is_literal(condition);
}

}  // namespace

void Lowering::add_formula(const typed::Condition& formula, RuleId rule) {
  const Ref ref = conditions_->read(formula);
  if (!kb_->classical) return require_horn_nc(ref, *conditions_);
  add_classical(ref, false);
  if (rule != kb_->query) return;
  conditions_->start(rule.next());
  add_classical(~conditions_->read(formula), false);
}

void Lowering::lower(const CoreRule& core) {
  conditions_->start(core.id);
  if (core.kind == typed::Rule::Kind::Formula) return add_formula(*core.condition[0].condition, core.id);
  Formula& formula = conditions_->formula;
  const Span span = core.span;
  std::vector<Ref> conjuncts;
  for (const Conjunct& each : core.condition) {
    const Ref ref = conditions_->read(*each.condition);
    conjuncts.push_back(each.positive ? ref : ~ref);
  }
  const Ref condition = formula.all(std::move(conjuncts), span);
  if (core.waits) return add_waiting(*core.heads[0], condition);
  std::vector<Conclusion> conclusions;
  for (const typed::Conclusion* head : core.heads)
    head->kind == typed::Conclusion::Kind::Stated ? add_conclusion(*head, conclusions)
                                                  : add_valued(*head, condition);

  if (kb_->classical) {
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
    add_rule(
        core.kind == typed::Rule::Kind::Fact && core.condition.empty() ? ClauseKind::Fact : ClauseKind::Rule,
        conditions_->body(condition), conclusions);
  }
}

void Lowering::add_conclusion(const typed::Conclusion& stated, std::vector<Conclusion>& out) {
  const Ref what = conditions_->read(stated);
  if (what == Formula::kTrue) return;
  if (what == Formula::kFalse) {
    throw Fault{stated.span, "this rule concludes a value that the name cannot have",
                "add the value to the name's `one of`, or narrow the condition"};
  }
  out.push_back({what, stated.certainty});
}

void Lowering::add_waiting(const typed::Conclusion& head, Ref condition) {
  const Literal name = head.value.empty() ? conditions_->name(head.name)
                                          : conditions_->formula.literal(conditions_->read(head));
  conditions_->add_clause(ClauseKind::Waits, conditions_->body(condition), {name}, {});
}

// The amount comes last, so that the interview asks for it only once the condition holds.
void Lowering::add_valued(const typed::Conclusion& head, Ref condition) {
  if (condition == Formula::kFalse) return;
  Body body = conditions_->body(condition);
  if (body.need != body.members.size()) body = {1, {conditions_->literal(condition)}};
  const Literal name = conditions_->name(head.name);
  if (head.amount) {
    body.members.push_back(conditions_->amount(*head.amount));
    ++body.need;
  }
  conditions_->add_clause(head.kind == typed::Conclusion::Kind::Part ? ClauseKind::Part : ClauseKind::Assign,
                          body, {name}, {});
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

void Lowering::add_never(const CoreRule& core, Ref condition) {
  bool forbids = std::ranges::all_of(core.condition, [&](const Conjunct& each) {
    return each.positive ? is_conjunction_of_literals(*each.condition) : is_literal(*each.condition);
  });
  if (core.condition.size() == 1 && core.condition[0].condition->kind == ConditionKind::AtLeast)
    forbids = std::ranges::all_of(core.condition[0].condition->members, is_literal);
  const Body body = conditions_->body(condition);
  forbids = forbids && body.need != 0 && !body.members.empty();
  conditions_->add_clause(forbids ? ClauseKind::Forbidding : ClauseKind::Never, body, {}, {});
}

// A formula outside Horn-NC is kept as a `never` of its negation, which only the SAT solver can use.
void Lowering::add_classical(Ref ref, bool extended) {
  const Formula& formula = conditions_->formula;
  if (formula.shape(ref).horn) {
    if (!is_clausal(ref, formula, extended))
      kb_->classes.try_emplace(conditions_->rule(), LogicClass::HornNc);
    require_horn_nc(ref, *conditions_);
  } else {
    kb_->classes[conditions_->rule()] = LogicClass::General;
    conditions_->add_clause(ClauseKind::Never, conditions_->body(~ref), {}, {});
  }
}

}  // namespace hornbook
