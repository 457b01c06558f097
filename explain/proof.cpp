#include "explain/proof.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "explain/citation.hpp"
#include "support/sorting.hpp"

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
    proof_.targets.push_back(collected([&] { add_roots(atom); }));
  }

  void add_clash(const Clash& clash) {
    const Atom atom = clash.literal.atom();
    proof_.never = clash.never;
    if (clash.never != kNone) return add_members(clash.never, true, kb_->clauses[clash.never].need);
    if (clash.reason.cause == Cause::Excluded) {
      add_premise(Literal::of(clash.reason.atom()), {});
      return add_premise(Literal::of(atom), {});
    }
    // A forbidden name that comes true is best told as the `never` that it completes.
    if (const Reason known = reason_for(atom); known.cause == Cause::Forbidden) {
      proof_.never = known.clause();
      add_members(known.clause(), true, kb_->clauses[known.clause()].need - 1);
      if (kb_->atoms[atom].is_some()) return add_condition(kb_->atoms[atom].clause(), true);
    } else {
      add_premise(kb_->atoms[atom].is_attribute() ? clash.literal : ~clash.literal, {});
    }
    proof_.links.push_back({size32(proof_.steps)});
    proof_.steps.push_back({.literal = clash.literal, .clashes = true});
  }

  Proof finish() && {
    const std::uint32_t roots = size32(proof_.links);
    for (current_ = 0; current_ < proof_.steps.size(); ++current_) {
      const Step step = explained(proof_.steps[current_]);
      proof_.steps[current_] = step;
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

  void add_roots(Atom atom) {
    if (state_->truth(atom) != Truth::Unknown)
      return add_premise(Literal::of(atom, state_->truth(atom) == Truth::True), {});
    for (const Atom each : certainties_->ranked(atom)) add_premise(Literal::of(each), {});
    if (!proof_.subject.session().has_no_value(atom)) return;
    for (const Atom value : kb_->attribute(atom).values) add_premise(Literal::of(value, false), {});
  }

  // A member of a forbidden `?_` is told as forbidden by the same `never`.
  Reason reason_for(Atom atom) const {
    const Reason reason = state_->reason(atom);
    const Atom some = reason.cause == Cause::Forbidden ? kb_->forbidding_passed_on(reason.clause()) : kNone;
    return some == kNone ? reason : state_->reason(some);
  }

  // Many steps may rest on one `?_`, so its many members are gone through only once.
  void add_witness(Atom some) {
    const auto [known, is_new] = witnesses_.try_emplace(some);
    if (is_new) {
      known->second = collected([&] { add_condition(kb_->atoms[some].clause(), true); });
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
    if (info.kind == AtomKind::Helper && !is_large) return add_condition(info.clause(), literal.positive());
    if (reason.cause == Cause::Bounded) {
      for (const Literal operand : kb_->body(info.clause()))
        held_before(operand, atom) ? add_premise(operand, literal) : add_bounds(operand, literal);
    } else if (info.kind == AtomKind::Comparison || info.kind == AtomKind::Amount) {
      for (const Literal operand : kb_->body(info.clause()))
        add_premise(operand, info.kind == AtomKind::Amount ? through : literal);
    } else if (reason.cause == Cause::HasValue || reason.cause == Cause::Excluded) {
      add_premise(Literal::of(reason.atom()), reason.cause == Cause::Excluded ? literal : through);
    } else {
      if (step_of_[atom] == kNone) {
        step_of_[atom] = size32(proof_.steps);
        proof_.steps.push_back({Literal::of(atom, state_->truth(atom) != Truth::False)});
      }
      proof_.links.push_back({step_of_[atom], through});
    }
  }

  // With no `moment`, whether it holds at all.
  bool held_before(Literal literal, Atom moment) const {
    return state_->holds(literal) && (moment == kNone || state_->time(literal.atom()) < state_->time(moment));
  }

  void add_bounds(Literal number, Literal comparison) {
    std::uint32_t& step = step_of_[comparison.atom()];
    if (step == kNone) {
      step = size32(proof_.steps);
      proof_.steps.push_back({.literal = number, .settles = comparison.atom()});
    }
    proof_.links.push_back({step, comparison});
  }

  Step tallied(Step step) {
    step.by = By::Computed;
    const std::uint32_t first = size32(proof_.links);
    Atom total = step.literal.atom();
    while (!kb_->atoms[total].is_tally()) {
      const ClauseId let = kb_->is_computed(total) ? kNone : state_->let_in_force(total);
      for (const Literal member : let == kNone ? std::span<const Literal>() : kb_->condition(let))
        add_premise(member, {});
      total = let == kNone ? kb_->repeated_by(total) : kb_->amount(let);
    }
    for (const ClauseId clause : kb_->clauses_for(Literal::of(total))) {
      Part part;
      const Premises premises = collected([&] { part = add_part(clause, step.settles); });
      proof_.supports.push_back({{clause}, premises, part});
      ++step.supports;
    }
    step.premises = {first, size32(proof_.links) - first};
    return step;
  }

  Part add_part(ClauseId clause, Atom moment) {
    const auto condition = kb_->condition(clause);
    const auto had_held = [&](Literal member) { return held_before(member, moment); };
    if (std::ranges::any_of(condition, [&](Literal member) { return had_held(~member); })) {
      add_condition(clause, false);
      return {};
    }
    const bool is_in = std::ranges::all_of(condition, had_held);
    for (const Literal member : is_in ? condition : condition.first(0)) add_premise(member, {});
    const Atom amount = kb_->amount(clause);
    if (amount != kNone) add_premise(Literal::of(amount), {});
    return {is_in ? Part::State::In : Part::State::Open,
            amount == kNone ? Number(1) : encoded(state_->held(amount)).value_or(Number())};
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
    if (const std::size_t need = kb_->clauses[clause].need;
        need > 1 && need < body.size() && current_ != kNone)
      proof_.counts.push_back({current_, clause});
    if (count < body.size()) {
      sort_by(chosen, [&](std::size_t i) {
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
    if (proof_.has_parts(step)) return tallied(step);
    if (reason.cause == Cause::None) return weighed(step);
    step.premises = collected([&] {
      if (reason.cause == Cause::Assumed) step.by = By::Assumed;
      if (reason.cause == Cause::RuledOut) {
        step.by = By::RuledOut;
        for (const ClauseId clause : kb_->clauses_for(Literal::of(atom))) add_condition(clause, false);
      } else if (reason.cause == Cause::Fired || reason.cause == Cause::Forbidden) {
        const Clause& clause = kb_->clauses[step.clause = reason.clause()];
        step.by = by_of(clause);
        add_members(step.clause, true, clause.need - (step.by == By::Forbidden ? 1 : 0));
      }
    });
    if (all_rules_) add_other_rules(step);
    return step;
  }

  By by_of(const Clause& clause) const {
    if (clause.kind == ClauseKind::Fact) return By::Fact;
    if (kb_->rules[clause.rule].kind == RuleKind::Let && clause.kind != ClauseKind::Rule) return By::Computed;
    return clause.kind == ClauseKind::Forbidding ? By::Forbidden : By::Rule;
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
      if (clause == step.clause || !state_->is_met(clause) || kb_->clauses[clause].kind >= ClauseKind::Waits)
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
        if (components.cyclic[component] && !step.uncertain) step.cycle = first;
      }
    }
    for (Premise& premise : proof_.links) premise.step = place[premise.step];
    for (Proof::Count& count : proof_.counts) count.step = place[count.step];
    sort_by(proof_.counts, &Proof::Count::step);
    proof_.roots.assign(proof_.links.begin(), proof_.links.begin() + static_cast<std::ptrdiff_t>(roots));
    proof_.steps = std::move(ordered);
  }

  // What a step, or all the steps of a cycle, rest on. A step repeats only to show another comparison.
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
  std::uint32_t current_ = kNone;  // the step that is being explained
  LargeVector<std::uint32_t> step_of_;
  LargeVector<std::uint32_t> listed_in_;
  std::unordered_map<Atom, Premises> witnesses_;
};

}  // namespace

std::string_view by_name(By by) {
  constexpr std::array kNames{"given", "assumed", "fact", "computed", "rule", "forbidden", "ruled-out"};
  return kNames.at(static_cast<std::size_t>(by));
}

std::vector<std::uint32_t> Proof::steps_under(Premises range) const {
  std::vector<std::uint32_t> found;
  std::unordered_set<std::uint32_t> seen;
  const auto reach = [&](std::uint32_t step) {
    if (step < steps.size() && seen.insert(step).second) found.push_back(step);
  };
  for (const Premise& root : (*this)[range]) reach(root.step);
  for (std::size_t next = 0; next < found.size(); ++next) {  // NOLINT(*-loop-convert): it grows
    const std::uint32_t index = found[next];
    const std::uint32_t cycle = steps[index].cycle;
    reach(cycle);
    if (cycle != kNone && cycle != index) continue;  // The steps of a cycle share their premises.
    for (const Premise& premise : (*this)[steps[index].premises]) reach(premise.step);
  }
  std::ranges::sort(found);
  return found;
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
  if (step.uncertain || step.settles != kNone) return {};
  if (!step.literal.positive()) return false;
  if (info.kind == AtomKind::Value && step.literal.positive()) return subject.kb().value(atom);
  if (!info.is_attribute()) return true;
  return step.clashes ? subject.session().state().clash().value_or(Clash{}).value
                      : subject.session().value(atom);
}

Bounds Proof::bounds(const Step& step) const {
  Tally tally;
  for (const Backing& support : supports_of(step)) tally.add(support.part);
  return tally.bounds().value_or(Bounds());
}

Atom Proof::sum(const Step& step) const {
  const KnowledgeBase& kb = subject.kb();
  if (step.clause == kNone || !kb.atoms[step.literal.atom()].is_attribute()) return kNone;
  if (kb.is_computed(step.literal.atom())) return step.literal.atom();
  return kb.amount(step.clause);
}

// Those that nothing else stands in the way of.
std::vector<ClauseId> Proof::set_aside(const Step& step) const {
  const KnowledgeBase& kb = subject.kb();
  const Chainer& state = subject.session().state();
  std::vector<ClauseId> found;
  if (step.by != By::Rule || step.clause == kNone || !kb.rules[kb.clauses[step.clause].rule].is_exception)
    return found;
  const auto is_ours = [&](ClauseId id) {
    return kb.clauses[id].rule == kb.clauses[step.clause].rule && state.is_met(id);
  };
  const auto is_guard = [&](Literal member) {
    return kb.atoms[member.atom()].internal == Internal::Exception;
  };
  const auto stops_it = [&](Literal member) {
    return is_guard(member) && std::ranges::any_of(kb.clauses_for(~member), is_ours);
  };
  const auto is_no_bar = [&](Literal member) { return is_guard(member) || !state.holds(~member); };
  for (const ClauseId id : clauses_about(kb, kb.subject(step.literal.atom()))) {
    if (std::ranges::any_of(kb.body(id), stops_it) && std::ranges::all_of(kb.body(id), is_no_bar))
      found.push_back(id);
  }
  return found;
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
