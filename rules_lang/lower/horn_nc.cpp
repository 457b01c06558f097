#include "rules_lang/lower/horn_nc.hpp"

#include <algorithm>

namespace hornbook {
namespace {

using Ref = Formula::Ref;

Fault refusal(Ref ref, const Formula& formula) {
  std::vector<Span> not_negative;
  for (const Ref member : formula.members(ref)) {
    if (!formula.shape(member).horn) return refusal(member, formula);
    if (!formula.shape(member).negative) not_negative.push_back(formula.span(member));
  }
  return {not_negative[0],
          "this formula is not Horn-NC, so no least model is guaranteed: this disjunct is not negative",
          "an `or` may have only one part that makes something true; use `if … then …`, or `hornbook solve`",
          not_negative[1], "and neither is this one"};
}

class Requirer {
 public:
  explicit Requirer(Conditions& conditions) : conditions_(&conditions), formula_(&conditions.formula) {}

  // `guards` are the failures of the other disjuncts on the way here. `part` is what an explanation quotes.
  void require(Ref ref, std::vector<Literal> guards, Span part) {
    if (formula_->shape(ref).negative && !(formula_->is_and(ref) && guards.empty())) {
      add(ClauseKind::Never, with(std::move(guards), ~ref), {}, part);
    } else if (formula_->is_leaf(ref)) {
      add(ClauseKind::Rule, guards, {formula_->literal(ref)}, part);
    } else if (formula_->is_and(ref)) {
      require_all(ref, std::move(guards), part);
    } else {
      require_some(ref, guards);
    }
  }

 private:
  void require_all(Ref ref, std::vector<Literal> guards, Span part) {
    std::vector<Literal> heads;
    std::vector<Ref> others;
    for (const Ref member : formula_->members(ref)) {
      if (formula_->is_leaf(member) && !formula_->shape(member).negative) {
        heads.push_back(formula_->literal(member));
      } else {
        others.push_back(member);
      }
    }
    if (guards.size() > 1 && !others.empty()) guards = {conditions_->add_gate({guards.size(), guards})};
    if (!heads.empty()) add(ClauseKind::Rule, guards, heads, part);
    for (const Ref member : others)
      require(member, guards, guards.empty() && !formula_->is_leaf(member) ? formula_->span(member) : part);
  }

  void require_some(Ref ref, const std::vector<Literal>& guards) {
    std::vector<Ref> failures;
    Ref wanted;
    for (const Ref member : formula_->members(ref)) {
      if (formula_->shape(member).negative) {
        failures.push_back(~member);
      } else {
        wanted = member;
      }
    }
    const Span part = formula_->span(ref);
    const std::size_t spare = failures.size() + 1 - formula_->need(ref);
    require(wanted, with(guards, formula_->at_least(spare, failures, part)), part);
    if (spare < failures.size()) {
      add(ClauseKind::Never, with(guards, formula_->at_least(spare + 1, failures, part)), {}, part);
    }
  }

  std::vector<Literal> with(std::vector<Literal> guards, Ref failure) {
    const Body body = conditions_->body(failure);
    if (body.need == body.members.size()) {
      guards.insert(guards.end(), body.members.begin(), body.members.end());
    } else {
      guards.push_back(conditions_->add_gate(body));
    }
    return guards;
  }

  void add(ClauseKind kind, const std::vector<Literal>& body, const std::vector<Literal>& heads, Span part) {
    conditions_->add_clause(kind, {body.size(), body}, heads, {.part = part});
  }

  Conditions* conditions_;
  Formula* formula_;
};

bool is_clause(Ref ref, const Formula& formula, bool extended) {
  if (formula.is_leaf(ref)) return true;
  const std::vector<Ref> members = formula.members(ref);
  if (formula.is_or(ref)) {
    return std::ranges::all_of(members, [&](Ref member) { return is_clause(member, formula, extended); });
  }
  return extended && formula.is_and(ref) && std::ranges::all_of(members, [&](Ref member) {
           return formula.is_leaf(member) && !formula.shape(member).negative;
         });
}

}  // namespace

void require_horn_nc(Ref ref, Conditions& conditions) {
  if (!conditions.formula.shape(ref).horn) throw refusal(ref, conditions.formula);
  Requirer(conditions).require(ref, {}, {});
}

bool is_clausal(Ref ref, const Formula& formula, bool extended) {
  if (!formula.is_and(ref)) return is_clause(ref, formula, extended);
  return std::ranges::all_of(formula.members(ref),
                             [&](Ref member) { return is_clausal(member, formula, extended); });
}

}  // namespace hornbook
