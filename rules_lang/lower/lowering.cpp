#include "rules_lang/lower/lowering.hpp"

#include <algorithm>

#include "rules_lang/check/comparisons.hpp"
#include "rules_lang/lower/horn_nc.hpp"

namespace hornbook {

using Ref = Formula::Ref;

void Lowering::lower(Node statement, RuleId rule) {
  conditions_->start(rule);
  Formula& formula = conditions_->formula;
  if (statement.is(Syntax::Always) || statement.is(Syntax::Query)) {
    const Ref ref = conditions_->read(statement.first());
    if (!classical_) return require_horn_nc(ref, *conditions_);
    add_classical(ref, false);
    if (statement.is(Syntax::Query)) {
      conditions_->start(rule + 1);
      add_classical(~conditions_->read(statement.first()), false);
    }
    return;
  }

  const Ref condition = statement.is(Syntax::Fact) ? Formula::kTrue : condition_of(statement);
  const bool never = draft_->kb.rules[rule].kind == RuleKind::Never;
  std::vector<Conclusion> conclusions;
  if (statement.is(Syntax::Fact)) {
    for (const Node fact : statement) add_conclusions(fact, conclusions);
  } else if (!never) {
    add_conclusions(statement.first().next(), conclusions);
  }

  if (classical_) {
    std::vector<Ref> required;
    for (const Conclusion& conclusion : conclusions) {
      if (conclusion.certainty != 1)
        throw Fault{statement.span(), "classical logic has no certainty", "use `hornbook run` for this base"};
      required.push_back(conclusion.what);
    }
    const Ref heads = never ? Formula::kFalse : formula.all(std::move(required), statement.span());
    add_classical(formula.any({~condition, heads}, statement.span()), true);
  } else if (never) {
    add_never(statement, condition);
  } else {
    add_rule(statement.is(Syntax::Fact) ? ClauseKind::Fact : ClauseKind::Rule, conditions_->body(condition),
             conclusions);
  }
}

Ref Lowering::condition_of(Node statement) {
  const Ref condition = conditions_->read(statement.first());
  const Node unless = statement.part(Syntax::Unless);
  return unless ? conditions_->formula.all({condition, ~conditions_->read(unless.first())}, statement.span())
                : condition;
}

void Lowering::add_conclusions(Node node, std::vector<Conclusion>& out) {
  if (node.is(Syntax::And)) {
    for (const Node each : node) add_conclusions(each, out);
    return;
  }
  const bool weighed = node.is(Syntax::Weighed);
  const Ref what = conditions_->read(weighed ? node.first() : node);
  if (what == Formula::kTrue) return;
  if (what == Formula::kFalse) {
    throw Fault{node.span(), "this rule concludes a value that the name cannot have",
                "add the value to the name's `one of`, or narrow the condition"};
  }
  out.push_back({what, weighed ? certainty_of(node.first().next()) : 1});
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
  return (sign == Syntax::Equal || sign == Syntax::Unequal) &&
         Comparison(node, *draft_).kind != Comparison::Kind::Numeric;
}

void Lowering::add_never(Node statement, Ref condition) {
  const std::function<bool(Node)> is_plain_and = [&](Node node) {
    if (!node.is(Syntax::And)) return is_plain(node);
    for (const Node member : node) {
      if (!is_plain_and(member)) return false;
    }
    return true;
  };
  const Node top = statement.first();
  const Node unless = statement.part(Syntax::Unless);
  bool forbids = is_plain_and(top) && (!unless || is_plain(unless.first()));
  if (top.is(Syntax::Threshold) && !unless) {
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
