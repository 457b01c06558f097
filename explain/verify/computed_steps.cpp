// The steps that do arithmetic: a `let`, a formula, a tally and its bounds. And what an exception sets aside.
#include <algorithm>

#include "explain/citation.hpp"
#include "explain/verify/step_checker.hpp"

namespace hornbook {

void StepChecker::check_sum(Claim& claim, Atom sum, const Json& step, Assumptions& known) const {
  const Value result = known.sum(sum);
  require(same(result, claim.value) && known.all_consulted(), "the sum of its premises is something else");
  require(
      is_missing_or(step["sum"], worked_out(*kb_, sum, [&](Atom operand) { return known.value(operand); })),
      "its `sum` has other numbers than its premises");
  check_compared(step["compared"].items, known);
  claim.value = result;
}

void StepChecker::check_computed(Claim& claim, const Json& step) {
  const Assumptions stated = premises(step["from"], claims_.size());
  std::string_view reason = "it is not the `let` or the formula that it cites";
  for (const ClauseId clause : kb_->clauses_for(Literal::of(claim.atom))) {
    const ClauseKind kind = kb_->clauses[clause].kind;
    const bool is_let = kb_->rules[kb_->clauses[clause].rule].kind == RuleKind::Let;
    if ((kind != ClauseKind::Compute && kind != ClauseKind::Assign) ||
        is_let != (step["by"].text == "computed") || !is_cited(clause, step["rule"]))
      continue;
    Assumptions known = stated;
    if (kind == ClauseKind::Compute) return check_sum(claim, claim.atom, step, known);
    // One rule may give a name two formulas.
    const bool is_met = known.degree(clause) == 1;
    if (is_met && same(known.sum(kb_->amount(clause)), claim.value))
      return check_sum(claim, kb_->amount(clause), step, known);
    reason = is_met ? "the sum of its premises is something else"
                    : "its premises do not make the rule's condition true";
  }
  require(false, reason);
}

void StepChecker::check_tally(Claim& claim, const Json& step) {
  Assumptions known = premises(step["from"], claims_.size());
  const Claim found = known.tally(claim.atom);
  require(step["by"].text == "computed" && step["rule"].is(Json::Kind::Missing) &&
              step["sum"].is(Json::Kind::Missing) && step["circle"].is(Json::Kind::Missing),
          "a total is computed from its parts");
  if (step["at_least"].is(Json::Kind::Missing)) {
    require(is_known(found.value) && same(found.value, claim.value),
            "its parts come to something else, or one of them is open");
    claim.value = found.value;
  } else {
    require(is_known(found.low) && !is_known(claim.value) &&
                written_value(found.low) == step["at_least"].text &&
                written_value(found.high) == step["at_most"].text,
            "its parts give it other bounds");
    claim.low = found.low;
    claim.high = found.high;
  }
  require(known.all_consulted(), "it lists a premise that none of its parts uses");
  check_compared(step["compared"].items, known);
}

void StepChecker::check_set_aside(const Claim& claim, const Json& step) const {
  const auto is_guard = [&](Literal member) {
    return kb_->atoms[member.atom()].internal == Internal::Exception &&
           std::ranges::any_of(kb_->clauses_for(~member),
                               [&](ClauseId id) { return is_cited(id, step["rule"]); });
  };
  for (const Json& rule : step["sets_aside"].items) {
    const auto is_it = [&](ClauseId id) {
      return std::ranges::any_of(kb_->body(id), is_guard) && is_cited(id, rule);
    };
    require(std::ranges::any_of(clauses_about(*kb_, kb_->subject(claim.atom)), is_it),
            "its rule is no exception to one that it says it sets aside");
  }
}

}  // namespace hornbook
