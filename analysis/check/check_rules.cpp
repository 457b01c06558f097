#include "analysis/check/check_rules.hpp"
#include <bit>
#include "analysis/check/trials.hpp"
#include "analysis/graph/range.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kFewRivals = 16;

// Inputs may be unknown here, since a rule that answers sooner than the others is not redundant.
class RuleChecker {
 public:
  RuleChecker(const SmallWorld& world, bool is_always_consistent, CaseFindings& findings, Budget& budget)
      : world_(&world),
        kb_(world.base.get()),
        findings_(&findings),
        smt_(graph_, budget),
        givens_(space_.all_cases(world, true)),
        meaning_(graph_, *kb_, givens_, {}),
        beyond_(world.atoms_beyond()),
        rules_(rules_to_try(*kb_)),
        fires_(kb_->rules.size()),
        is_needed_(kb_->rules.size()),
        is_always_consistent_(is_always_consistent),
        has_local_conflicts_(graph_.cone({&meaning_.conflict, 1}).size() < graph_.size() / 10) {}

  std::vector<std::string> run() {
    std::vector<std::string> idle;
    // Where no case is consistent, every rule would be reported for the one conflict.
    if (Valuation(graph_).holds(meaning_.conflict) && smt_.find(!meaning_.conflict) == Outcome::None)
      return idle;
    clear_by_trials();
    std::map<RuleId, std::string> obstacles;
    // The last rules tend to rest on the others, so a case for one clears many.
    for (std::size_t i = rules_.size(); i-- != 0;) {
      findings_->progress("rules", rules_.size() - 1 - i, rules_.size());
      const TriedRule& tried = rules_[i];
      const Outcome outcome = fires_[tried.rule] ? Outcome::Found : find_firing(tried);
      if (outcome == Outcome::None && !is_proved(tried)) {
        idle.insert(idle.begin(), "rule " + kb_->rule_name(tried.rule));
        continue;
      }
      if (outcome == Outcome::None) findings_->firing(tried, outcome, {});
      if (outcome == Outcome::Undecided) obstacles[tried.rule] = smt_.obstacle();
      fires_[tried.rule] = outcome == Outcome::Found;
    }
    // By now, the case for one rule may have settled what the search for another could not.
    for (std::size_t i = 0; i < rules_.size(); ++i) {
      findings_->progress("for redundant rules", i, rules_.size());
      const TriedRule& tried = rules_[i];
      if (!fires_[tried.rule] && obstacles.contains(tried.rule)) {
        findings_->firing(tried, Outcome::Undecided, obstacles[tried.rule]);
      } else if (fires_[tried.rule] && !is_needed_[tried.rule] && findings_->wants("redundant") &&
                 may_be_redundant(tried)) {
        const Outcome outcome = find_need_for(tried);
        findings_->being_needed(tried, outcome, smt_.obstacle());
      }
    }
    return idle;
  }

 private:
  // With a flag for each rule that leaves it out, one translation serves for all. But less is folded away in
  // it.
  struct Switched {
    std::map<RuleId, Expr> is_off;
    Translation meaning;
    Expr is_one_off_at_most;
  };

  void clear_by_trials() {
    std::vector<Expr> roots{meaning_.conflict};
    for (const TriedRule& tried : rules_) roots.push_back(is_met(tried));
    if (!kb_->templates.empty() || has_arithmetic(graph_, graph_.cone(roots))) return;

    std::map<RuleId, Expr> flags;
    std::vector<Expr> all;
    for (const TriedRule& tried : rules_) flags[tried.rule] = all.emplace_back(graph_.flag());
    const auto is_off = [flags](RuleId rule) { return flags.contains(rule) ? flags.at(rule) : kFalse; };
    const Switched& switched = switched_.emplace(
        Switched{flags, {graph_, *kb_, givens_, {.is_off = is_off}}, !graph_.at_least(2, all)});

    std::vector<Suspect> suspects;
    for (const TriedRule& tried : rules_) {
      const Expr missed = may_be_redundant(tried)
                              ? is_missed(tried, [&]() -> const Translation& { return switched.meaning; })
                              : kTrue;
      suspects.push_back(
          {tried.clauses.front(), flags[tried.rule],
           graph_.all({is_met(tried, switched.meaning), !switched.meaning.conflict}),
           graph_.all({missed, graph_.any({!meaning_.conflict, !switched.meaning.conflict})})});
      suspects.back().is_needed = missed == kTrue || missed == is_met(tried);
    }
    run_trials(*kb_, graph_, givens_, suspects);
    for (std::size_t i = 0; i < rules_.size(); ++i) {
      fires_[rules_[i].rule] = suspects[i].has_fired;
      is_needed_[rules_[i].rule] = suspects[i].is_needed;
    }
  }

  // A case that is inconsistent both with the rule and without it shows no need. Few are, so that is left to
  // last.
  Outcome find_need_for(const TriedRule& tried) {
    std::optional<Translation> muted;
    Expr only_this_off = kTrue;
    const auto without = [&]() -> const Translation& {
      if (switched_) {
        only_this_off = switched_->is_off.at(tried.rule);
        return switched_->meaning;
      }
      const auto is_off = [&](RuleId rule) { return rule == tried.rule ? kTrue : kFalse; };
      return muted ? *muted : muted.emplace(graph_, *kb_, givens_, Translation::Options{.is_off = is_off});
    };
    const auto find = [&](Expr condition) {
      return only_this_off == kTrue
                 ? smt_.find(condition)
                 : smt_.find(switched_->is_one_off_at_most, graph_.all({only_this_off, condition}));
    };
    const Expr missed = is_missed(tried, without);
    if (missed == is_met(tried)) return Outcome::Found;
    const Outcome outcome = find(missed);
    if (outcome != Outcome::Found || !smt_.holds(meaning_.conflict)) return outcome;
    return find(graph_.all({missed, graph_.any({!meaning_.conflict, !without().conflict})}));
  }

  Expr is_met(const TriedRule& tried) { return is_met(tried, meaning_); }
  Expr is_met(const TriedRule& tried, const Translation& meaning) {
    std::vector<Expr> disjuncts;
    for (const ClauseId id : tried.clauses) disjuncts.push_back(meaning.met(id));
    return graph_.any(std::move(disjuncts));
  }

  // Most rules need no thought for the rest of the base.
  Outcome find_firing(const TriedRule& tried) {
    const Expr met = is_met(tried);
    const Outcome alone = smt_.find(met);
    if (alone != Outcome::Found || learn_from_case()) return alone;
    const Outcome outcome = smt_.find(!meaning_.conflict, met);
    if (outcome == Outcome::Found) learn_from_case();
    return outcome;
  }

  // False if the case is inconsistent.
  bool learn_from_case() {
    // A run costs the whole base, so while runs teach nothing they come ever more seldom.
    if ((is_always_consistent_ || has_local_conflicts_) && !std::has_single_bit(++barren_runs_))
      return is_always_consistent_ || !smt_.holds(meaning_.conflict);
    // The engine is faster, but it would not know which of the made-up members the case has.
    std::optional<Session> session;
    if (kb_->templates.empty()) session.emplace(world_->base, space_.facts(smt_));
    if (session ? !session->consistent() : !is_always_consistent_ && smt_.holds(meaning_.conflict))
      return false;
    const auto is_met = [&](ClauseId id) {
      return session ? session->state().is_met(id) : smt_.holds(meaning_.met(id));
    };
    const auto is_given = [&](Atom name) {
      return givens_.contains(name) && smt_.holds(givens_.at(name).known);
    };
    const auto cleared = std::ranges::count(fires_, true);
    std::unordered_map<std::uint32_t, RuleId> sole_support;  // by literal
    for (const TriedRule& tried : rules_) {
      for (const ClauseId id : tried.clauses) {
        if (!is_met(id)) continue;
        fires_[tried.rule] = true;
        for (const Literal head : kb_->heads(id)) {
          const Atom name = kb_->subject(head.atom());
          if (!head.positive() || is_given(name) || kb_->atoms[name].has_default) continue;
          sole_support.try_emplace(Literal::of(name).code, tried.rule);
        }
      }
    }
    if (std::ranges::count(fires_, true) > cleared + 1) barren_runs_ = 0;
    for (const auto& [code, rule] : sole_support) {
      const std::vector<ClauseId> rivals = clauses_about(*kb_, Literal{code}.atom());
      const auto is_rival = [&, own = rule](ClauseId id) {
        return kb_->clauses[id].rule != own && is_met(id);
      };
      if (std::ranges::none_of(rivals, is_rival)) is_needed_[rule] = true;
    }
    return true;
  }

  bool is_local(const TriedRule& tried) const {
    const auto is_beyond = [&](Literal member) { return beyond_[member.atom()]; };
    return !tried.clauses.empty() && world_->stands_for_all_instances(tried.rule) &&
           std::ranges::none_of(tried.clauses,
                                [&](ClauseId id) { return std::ranges::any_of(kb_->body(id), is_beyond); });
  }

  // That it cannot fire in a case of any size.
  bool is_proved(const TriedRule& tried) {
    return world_->limit.empty() || (is_local(tried) && smt_.find(is_met(tried)) == Outcome::None);
  }

  // A row is kept for the reader's sake, and a part of a total always counts.
  bool may_be_redundant(const TriedRule& tried) const {
    const auto concludes = [&](ClauseId id) {
      return kb_->clauses[id].kind == ClauseKind::Rule || kb_->clauses[id].kind == ClauseKind::Assign;
    };
    const auto is_plain = [&](ClauseId id) {
      return std::ranges::none_of(kb_->heads(id), [&](Literal head) { return beyond_[head.atom()]; });
    };
    return !tried.is_ranked && kb_->table_of(tried.rule) == nullptr && is_local(tried) &&
           std::ranges::all_of(tried.clauses, concludes) && std::ranges::all_of(tried.clauses, is_plain);
  }

  // By a `never` or by another value, even if a rule makes it true as well.
  Expr is_excluded(const Translation& meaning, Atom atom) {
    std::vector<Expr> disjuncts{kb_->subject(atom) == atom ? kFalse : meaning.has_other_value(atom)};
    for (const ClauseId id : kb_->watchers[Literal::of(atom).code]) {
      if (kb_->clauses[id].kind == ClauseKind::Forbidding) disjuncts.push_back(meaning.met(id));
    }
    return graph_.any(std::move(disjuncts));
  }

  // Its condition holds, and without it a conclusion would not.
  Expr is_missed(const TriedRule& tried, const std::function<const Translation&()>& translation_without) {
    const Translation* muted = nullptr;
    const auto without = [&]() -> const Translation& { return *(muted = &translation_without()); };
    std::vector<Expr> disjuncts;
    for (const ClauseId id : tried.clauses) {
      std::vector<Expr> kept;
      for (const Literal head : kb_->heads(id)) {
        const bool assigns = kb_->clauses[id].kind == ClauseKind::Assign;
        // Writing out all its rivals for each rule would take their number squared.
        const bool has_many_rivals = switched_ && kb_->clauses_for(head).size() > kFewRivals;
        const std::optional<Expr> quick =
            assigns || has_many_rivals ? std::nullopt : meaning_.holds_without(head, tried.rule);
        kept.push_back(quick ? *quick : without().holds(head));
        if (!head.positive()) kept.back() = graph_.any({kept.back(), is_excluded(without(), head.atom())});
        if (assigns)
          kept.push_back(graph_.compare(Comparator::Equal, without().number(head.atom()),
                                        meaning_.number(kb_->amount(id))));
      }
      disjuncts.push_back(
          graph_.all({(muted != nullptr ? *muted : meaning_).met(id), !graph_.all(std::move(kept))}));
    }
    return graph_.any(std::move(disjuncts));
  }

  const SmallWorld* world_;
  const KnowledgeBase* kb_;
  CaseFindings* findings_;
  Expressions graph_;
  CaseSpace space_{graph_};
  Smt smt_;
  Givens givens_;
  Translation meaning_;
  std::optional<Switched> switched_;
  std::vector<bool> beyond_;
  std::vector<TriedRule> rules_;
  std::vector<bool> fires_;  // by rule, as is the next
  std::vector<bool> is_needed_;
  bool is_always_consistent_;
  bool has_local_conflicts_;     // They rest on a small part of the base.
  std::size_t barren_runs_ = 0;  // chances in a row that cleared no second rule
};

}  // namespace

std::vector<std::string> check_rules(const SmallWorld& world, bool is_always_consistent,
                                     CaseFindings& findings, Budget& budget) {
  return RuleChecker(world, is_always_consistent, findings, budget).run();
}

}  // namespace hornbook
