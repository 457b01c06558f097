#include "explain/proof.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <unordered_map>
#include <utility>

#include "explain/citation.hpp"

namespace hornbook {
namespace {

// Gathers the steps as they are met, then puts them in order. Nothing recurses but the helpers of one rule.
class Prover {
 public:
  Prover(const Case& subject, bool all_rules)
      : proof_{subject},
        kb_(&subject.kb()),
        state_(&subject.session().state()),
        certainties_(&subject.certainties()),
        all_rules_(all_rules),
        step_of_(kb_->atoms.size(), kNone) {}

  void add_target(Atom atom) {
    if (state_->truth(atom) != Truth::Unknown)
      return add_premise(Literal::of(atom, state_->truth(atom) == Truth::True), {});
    for (const Atom each : certainties_->ranked(atom)) add_premise(Literal::of(each), {});
    if (!proof_.subject.session().has_no_value(atom)) return;
    for (const Atom value : kb_->attribute(atom).values) add_premise(Literal::of(value, false), {});
  }

  void add_clash(const Clash& clash) {
    const Atom atom = clash.literal.atom();
    proof_.never = clash.never;
    if (clash.never != kNone) return add_members(clash.never, true, kb_->clauses[clash.never].need);
    if (clash.reason.cause == Cause::Excluded) {
      add_premise(Literal::of(clash.reason.source), {});
      return add_premise(Literal::of(atom), {});
    }
    // A forbidden name that comes true is best told as the `never` that it completes.
    if (const Reason known = reason_for(atom); known.cause == Cause::Forbidden) {
      proof_.never = known.source;
      add_members(known.source, true, kb_->clauses[known.source].need - 1);
      if (kb_->atoms[atom].is_some()) return add_condition(kb_->atoms[atom].label, true);
    } else {
      add_premise(kb_->atoms[atom].is_attribute() ? clash.literal : ~clash.literal, {});
    }
    proof_.links.push_back({size32(proof_.steps)});
    proof_.steps.push_back({.literal = clash.literal, .clashes = true});
  }

  Proof finish() && {
    const std::uint32_t roots = size32(proof_.links);
    for (std::uint32_t i = 0; i < proof_.steps.size(); ++i) {
      const Step step = explained(proof_.steps[i]);
      proof_.steps[i] = step;
    }
    put_in_order(roots);
    return std::move(proof_);
  }

 private:
  template <class Add>
  Premises collected(Add add) {
    const std::uint32_t first = size32(proof_.links);
    add();
    return {first, size32(proof_.links) - first};
  }

  // A member of a forbidden `?_` is told as forbidden by the same `never`.
  Reason reason_for(Atom atom) const {
    const Reason reason = state_->reason(atom);
    const Atom some = reason.cause == Cause::Forbidden ? kb_->forbidding_passed_on(reason.source) : kNone;
    return some == kNone ? reason : state_->reason(some);
  }

  // Many steps may rest on one `?_`, so its many members are gone through only once.
  void add_witness(Atom some) {
    const auto [known, is_new] = witnesses_.try_emplace(some);
    if (is_new) {
      known->second = collected([&] { add_condition(kb_->atoms[some].label, true); });
      return;
    }
    for (std::uint32_t i = 0; i < known->second.count; ++i)
      proof_.links.push_back(Premise(proof_.links[known->second.first + i]));
  }

  void add_premise(Literal literal, Literal through) {
    const Atom atom = literal.atom();
    const AtomInfo& info = kb_->atoms[atom];
    const Reason reason = state_->reason(atom);
    const bool is_large = is_large_some(*kb_, atom) && state_->holds(literal);
    if (is_large && literal.positive()) return add_witness(atom);
    if (info.kind == AtomKind::Helper && !is_large) return add_condition(info.label, literal.positive());
    if (info.kind == AtomKind::Comparison) {
      for (const Literal operand : kb_->body(info.label)) add_premise(operand, literal);
    } else if (reason.cause == Cause::HasValue || reason.cause == Cause::Excluded) {
      add_premise(Literal::of(reason.source), reason.cause == Cause::Excluded ? literal : through);
    } else {
      if (step_of_[atom] == kNone) {
        step_of_[atom] = size32(proof_.steps);
        proof_.steps.push_back({Literal::of(atom, state_->truth(atom) != Truth::False)});
      }
      proof_.links.push_back({step_of_[atom], through});
    }
  }

  void add_condition(ClauseId clause, bool met) {
    const std::size_t need = kb_->clauses[clause].need;
    add_members(clause, met, met ? need : kb_->body(clause).size() + 1 - need);
  }

  // The first members to be settled are the ones that set the clause off, so they cannot rest on its heads.
  void add_members(ClauseId clause, bool met, std::size_t count) {
    const auto body = kb_->body(clause);
    const auto wanted = [&](std::size_t i) { return met ? body[i] : ~body[i]; };
    std::vector<std::size_t> chosen(body.size());
    std::iota(chosen.begin(), chosen.end(), 0);
    if (count < body.size()) {
      std::ranges::stable_sort(chosen, {}, [&](std::size_t i) {
        const Atom atom = body[i].atom();
        return std::tuple(-certainties_->of(wanted(i)), state_->time(atom), certainties_->time(atom));
      });
      chosen.resize(count);
      std::ranges::sort(chosen);
    }
    for (const std::size_t i : chosen) add_premise(wanted(i), {});
  }

  Step explained(Step step) {
    const Atom atom = step.literal.atom();
    const Reason reason = step.clashes ? state_->clash().value_or(Clash{}).reason : reason_for(atom);
    step.first_support = size32(proof_.supports);
    if (reason.cause == Cause::None) return weighed(step);
    step.premises = collected([&] {
      if (reason.cause == Cause::Assumed) step.by = By::Assumed;
      if (reason.cause == Cause::RuledOut) {
        step.by = By::RuledOut;
        for (const ClauseId clause : kb_->clauses_for(Literal::of(atom))) add_condition(clause, false);
      } else if (reason.cause == Cause::Fired || reason.cause == Cause::Forbidden) {
        const Clause& clause = kb_->clauses[step.clause = reason.source];
        step.by = by_of(clause.kind);
        add_members(step.clause, true, clause.need - (step.by == By::Forbidden ? 1 : 0));
      }
    });
    if (all_rules_) add_other_rules(step);
    return step;
  }

  static By by_of(ClauseKind kind) {
    if (kind == ClauseKind::Fact) return By::Fact;
    if (kind == ClauseKind::Compute) return By::Computed;
    return kind == ClauseKind::Forbidding ? By::Forbidden : By::Rule;
  }

  Step weighed(Step step) {
    step.uncertain = true;
    const std::uint32_t first = size32(proof_.links);
    for (const Share& share : certainties_->shares(step.literal.atom())) {
      if (share.clause != kNone) step.by = By::Rule;
      proof_.supports.push_back({share, collected([&] {
                                   if (share.clause != kNone) add_condition(share.clause, true);
                                 })});
      ++step.supports;
    }
    step.premises = {first, size32(proof_.links) - first};
    return step;
  }

  // Their premises may rest on the step itself, so they are proved too but do not count as its own.
  void add_other_rules(Step& step) {
    for (const ClauseId clause : kb_->clauses_for(step.literal)) {
      if (clause == step.clause || !state_->is_met(clause) ||
          kb_->clauses[clause].kind == ClauseKind::Uncertain)
        continue;
      proof_.supports.push_back({{clause}, collected([&] { add_condition(clause, true); })});
      ++step.supports;
    }
  }

  void put_in_order(std::uint32_t roots) {
    Graph graph;
    for (const Step& step : proof_.steps) {
      for (const Premise& premise : proof_[step.premises]) graph.add_edge(premise.step);
      graph.end_node();
    }
    const Components components(graph);
    LargeVector<Step> ordered;
    ordered.reserve(proof_.steps.size());
    LargeVector<std::uint32_t> place(proof_.steps.size());
    listed_in_.assign(proof_.steps.size(), kNone);
    for (std::uint32_t component = 0; component < components.members.size(); ++component) {
      const auto members = components.members[component];
      const std::uint32_t first = size32(ordered);
      const Premises outside = distinct_premises(members, components);
      for (const std::uint32_t member : members) {
        place[member] = size32(ordered);
        Step& step = ordered.emplace_back(proof_.steps[member]);
        if (!step.uncertain) step.premises = outside;
        if (components.cyclic[component] && !step.uncertain) step.circle = first;
      }
    }
    for (Premise& premise : proof_.links) premise.step = place[premise.step];
    proof_.roots.assign(proof_.links.begin(), proof_.links.begin() + roots);
    proof_.steps = std::move(ordered);
  }

  // What a step, or all the steps of a circle, rest on. A step repeats only to show another comparison.
  Premises distinct_premises(std::span<const std::uint32_t> members, const Components& components) {
    const std::uint32_t component = components.of[members[0]];
    std::vector<Premise> distinct;
    for (const std::uint32_t member : members) {
      for (const Premise& premise : proof_[proof_.steps[member].premises]) {
        const bool again = std::exchange(listed_in_[premise.step], component) == component;
        const auto same = [&](const Premise& other) {
          return other.step == premise.step && other.through == premise.through;
        };
        const bool shown = again && (!premise.through.exists() || distinct.size() > kCompared ||
                                     std::ranges::any_of(distinct, same));
        if (components.of[premise.step] != component && !shown) distinct.push_back(premise);
      }
    }
    if (const Premises own = proof_.steps[members[0]].premises;
        members.size() == 1 && distinct.size() == own.count)
      return own;
    return collected([&] { proof_.links.insert(proof_.links.end(), distinct.begin(), distinct.end()); });
  }

  static constexpr std::size_t kCompared = 100;

  Proof proof_;
  const KnowledgeBase* kb_;
  const Chainer* state_;
  const Certainties* certainties_;
  bool all_rules_;
  LargeVector<std::uint32_t> step_of_;
  LargeVector<std::uint32_t> listed_in_;
  std::unordered_map<Atom, Premises> witnesses_;
};

}  // namespace

std::string_view by_name(By by) {
  constexpr std::array kNames{"given", "assumed", "fact", "computed", "rule", "forbidden", "ruled-out"};
  return kNames.at(static_cast<std::size_t>(by));
}

std::string Proof::name(const Step& step) const {
  const KnowledgeBase& kb = subject.kb();
  const Atom atom = step.literal.atom();
  if (kb.atoms[atom].is_some()) return some_text(kb, atom);
  return kb.text(step.literal.positive() && !step.uncertain ? kb.subject(atom) : atom);
}

Value Proof::value(const Step& step) const {
  const Atom atom = step.literal.atom();
  const AtomInfo& info = subject.kb().atoms[atom];
  if (step.uncertain) return {};
  if (info.kind == AtomKind::Value && step.literal.positive()) return subject.kb().value(atom);
  if (!info.is_attribute()) return step.literal.positive();
  return step.clashes ? subject.session().state().clash().value_or(Clash{}).value
                      : subject.session().value(atom);
}

Proof prove(const Case& subject, std::span<const Atom> targets, bool all_rules) {
  Prover prover(subject, all_rules);
  for (const Atom target : targets) prover.add_target(target);
  return std::move(prover).finish();
}

Proof prove_contradiction(const Case& subject) {
  Prover prover(subject, false);
  if (const auto& clash = subject.session().state().clash()) prover.add_clash(*clash);
  return std::move(prover).finish();
}

}  // namespace hornbook
