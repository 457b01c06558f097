#include "analysis/diff/diff.hpp"

#include <algorithm>
#include <bit>
#include <set>

#include "analysis/diff/fingerprints.hpp"
#include "analysis/search/case_space.hpp"
#include "explain/conflict.hpp"
#include "explain/proof.hpp"
#include "io/facts/fact_reader.hpp"
#include "support/sorting.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

using Result = GoalDiff::Result;
struct GoalGroup {
  Name label;
  std::vector<Name> names{};
};
using GoalGroups = std::vector<GoalGroup>;

constexpr std::size_t kRoundsOfTrials = 6;
constexpr std::size_t kMostTrials = 400;  // Each takes a share of what is left of the budget.
constexpr std::int64_t kStepsToCompare = 300'000'000;

// The instances of a goal with variables go together.
GoalGroups goals_of(const KnowledgeBase& kb) {
  GoalGroups groups;
  std::map<std::string, std::size_t> places;
  const auto group = [&](const Name& label) -> std::vector<Name>& {
    const auto [place, is_new] = places.try_emplace(label.text(), groups.size());
    if (is_new) groups.push_back({label});
    return groups[place->second].names;
  };
  for (const Atom goal : kb.goals) {
    Name label = kb.name(goal);
    if (!kb.templates.empty() && !kb.declared.contains(goal)) std::ranges::fill(label.arguments, kAnything);
    group(label).push_back(kb.name(goal));
  }
  for (const Predicate& predicate : kb.predicates) {
    if (std::ranges::any_of(predicate.declarations,
                            [&](std::uint32_t each) { return kb.declarations[each].goal; }) &&
        !kb.templates.empty())
      group(Name{predicate.word, std::vector(predicate.arity, std::string(kAnything))});
  }
  return groups;
}

bool are_worded_alike(const KnowledgeBase& one, const KnowledgeBase& other) {
  const auto words = [](const auto& file) { return one_line(file->text); };
  return std::ranges::equal(one.sources.files(), other.sources.files(), {}, words, words);
}

std::vector<std::string> notes_on_inputs(const KnowledgeBase& old_kb, const KnowledgeBase& new_kb) {
  std::vector<std::string> notes;
  for (Atom atom{0}; atom < new_kb.atoms.size(); ++atom) {
    const AtomInfo& info = new_kb.atoms[atom];
    if (!info.is_public() || !info.input) continue;
    const Atom earlier = old_kb.find(new_kb.name(atom));
    if (earlier == kNone || !old_kb.atoms[earlier].input) continue;
    const std::string name = "`" + new_kb.text(atom) + "`";
    if (old_kb.atoms[earlier].type != info.type) {
      throw InputError(new_kb.sources.place({info.mention, info.mention}),
                       name + " has another type in the old base, so no case fits both",
                       "give it one type in both, or a new name in this one");
    }
    const Declaration& was = old_kb.asking(earlier);
    const Declaration& now = new_kb.asking(atom);
    if (was.least != now.least || was.most != now.most || was.form != now.form ||
        !std::ranges::is_permutation(was.choices, now.choices))
      notes.push_back(name + " allows other values now. Only those that both bases allow were compared.");
    if (was.fallback != now.fallback)
      notes.push_back(name + " has another default now. That shows only in a case that leaves it out.");
  }
  return notes;
}

class Comparison {
 public:
  Comparison(const Version& old_one, const SmallWorld& old_world, const Version& new_one,
             const SmallWorld& new_world, Budget budget, bool with_copies)
      : budget_(budget),
        first_steps_(budget.steps),
        with_copies_(with_copies),
        old_(side(old_one, old_world)),
        new_(side(new_one, new_world)),
        fits_both_(graph_.all(
            {space_.within_all_ranges, !old_.meaning.leaves_calendar, !new_.meaning.leaves_calendar})) {}

  void compare(GoalDiff& goal, const std::vector<Name>& names) {
    const Expr is_sound = graph_.all({fits_both_, !old_.meaning.conflict, !new_.meaning.conflict});
    if (names.empty()) leave_open(goal, "it has no instance in a small case");
    for (const Name& name : names) {
      // Two values make a better example than one that is missing, and trials reach them sooner.
      if (const Expr both = has_two_values(name);
          is_large() && smt_.try_cases(graph_.all({is_sound, both})) && take_example(goal, name))
        return;
      const Expr unlike = differs(name);
      // The case for an earlier goal often serves. And most goals are the same whether or not a case is
      // consistent, which is far easier to show.
      const auto is_at_hand = [&] { return smt_.holds(is_sound) && smt_.holds(unlike); };
      const Outcome at_all = is_at_hand() ? Outcome::Found : smt_.find_tidy(space_.within_all_ranges, unlike);
      const Outcome outcome = at_all == Outcome::None || (at_all == Outcome::Undecided && is_large()) ||
                                      (at_all == Outcome::Found && is_at_hand())
                                  ? at_all
                                  : smt_.find_tidy(is_sound, unlike);
      if (outcome == Outcome::Found) smt_.make_plain(graph_.all({is_sound, unlike}));
      if (outcome == Outcome::Found && take_example(goal, name)) return;
      if (outcome != Outcome::None)
        leave_open(goal, outcome == Outcome::Found ? kUnconfirmed : smt_.obstacle());
      for (const Side* each : {&old_, &new_}) {
        const Atom atom = each->kb().find(name);
        if (atom != kNone && each->evidential[atom]) leave_open(goal, "certainties are not compared");
        if (!each->world->limit.empty() && (atom == kNone || each->beyond[atom] || at_all != Outcome::None))
          leave_open(goal, "no difference was found, but " + each->world->limit);
      }
    }
  }

  bool is_large() const { return graph_.size() > 4 * kLargeCone; }

  // Trials alone, for the goals that are still open. Until one differs, it spends most of its budget, and
  // half of that on the goal that is nearest to the amendment.
  void try_again(std::vector<std::pair<GoalDiff*, Name>> open, bool has_difference,
                 const SearchOptions& search) {
    const Expr is_sound = graph_.all({fits_both_, !old_.meaning.conflict, !new_.meaning.conflict});
    const auto finds = [&](GoalDiff* goal, const Name& name) {
      return goal->result == Result::Undecided &&
             smt_.try_cases(graph_.all({is_sound, has_two_values(name)})) && take_example(*goal, name);
    };
    const auto percent_spent = [&] {
      return static_cast<std::size_t>(100 - std::max<std::int64_t>(budget_.steps, 0) / (first_steps_ / 100));
    };
    std::map<Name, std::size_t> sizes;
    for (const auto& each : open)
      sizes[each.second] = graph_.cone(std::array{has_two_values(each.second)}).size();
    sort_by(open, [&](const auto& each) { return sizes[each.second]; });
    for (std::size_t turn = 1; !has_difference && turn <= kMostTrials && !budget_.is_overdue(); ++turn) {
      search.progress("trying more cases", percent_spent(), 100);
      const auto& [goal, name] = open[static_cast<std::size_t>(std::countr_zero(turn)) % open.size()];
      has_difference = finds(goal, name);
    }
    for (std::size_t round = 0; has_difference && round < kRoundsOfTrials; ++round) {
      search.progress("trying more cases", percent_spent(), 100);
      for (const auto& [goal, name] : open) finds(goal, name);
    }
  }

  void find_one_sided(BaseDiff& diff) {
    for (const bool is_old : {true, false}) {
      const Side& sound = is_old ? old_ : new_;
      const Side& broken = is_old ? new_ : old_;
      const Outcome outcome =
          smt_.find_tidy(graph_.all({fits_both_, !sound.meaning.conflict, broken.meaning.conflict}));
      if (outcome == Outcome::None) continue;
      const Case state = found_case(broken, {});
      if (outcome == Outcome::Found && !state.consistent() && found_case(sound, {}).consistent()) {
        diff.one_sided.push_back({is_old, example(), find_conflict(state).summary()});
      } else {
        diff.is_one_sided_open = true;
        diff.notes.push_back(std::string("Whether a case is consistent only under the ") +
                             (is_old ? "old" : "new") + " base is undecided, as " +
                             (outcome == Outcome::Found ? kUnconfirmed : smt_.obstacle()) + ".");
      }
    }
  }

 private:
  struct Side {
    const Version* version;
    const SmallWorld* world;
    Translation meaning;
    std::vector<bool> beyond;
    std::vector<bool> evidential;

    const KnowledgeBase& kb() const { return *world->base; }
  };

  Side side(const Version& version, const SmallWorld& world) {
    Givens givens = space_.all_cases(world, false);
    space_.note_given(version.given);
    for (auto& [name, given] : givens_of(graph_, *world.base, version.given)) givens[name] = std::move(given);
    return {&version,
            &world,
            {graph_,
             *world.base,
             std::move(givens),
             {.weight = with_copies_ ? space_.copies_in(world) : nullptr}},
            world.atoms_beyond(),
            evidential_atoms(*world.base)};
  }

  static void leave_open(GoalDiff& goal, const std::string& reason) {
    if (std::exchange(goal.result, Result::Undecided) == Result::Same) goal.reason = reason;
  }

  Expr has_two_values(const Name& name) {
    const Atom was = old_.kb().find(name);
    const Atom now = new_.kb().find(name);
    if (was == kNone || now == kNone || !old_.kb().atoms[was].is_attribute() ||
        old_.kb().atoms[was].type != new_.kb().atoms[now].type)
      return differs(name);
    return graph_.all(
        {old_.meaning.holds(was), new_.meaning.holds(now),
         graph_.compare(Comparator::Unequal, old_.meaning.number(was), new_.meaning.number(now))});
  }

  Expr differs(const Name& name) {
    const Atom was = old_.kb().find(name);
    const Atom now = new_.kb().find(name);
    if (was == kNone || now == kNone) return was == kNone ? new_.meaning.holds(now) : old_.meaning.holds(was);
    if (old_.kb().atoms[was].type == new_.kb().atoms[now].type)
      return old_.meaning.differs(was, new_.meaning, now);
    return graph_.any({!old_.meaning.is_unknown(was), !new_.meaning.is_unknown(now)});
  }

  Facts example() { return changed(changed(space_.facts(smt_), old_.version->given), new_.version->given); }

  Case found_case(const Side& side, std::vector<Name> mentioned) {
    std::erase_if(mentioned, [&](const Name& name) {
      return side.kb().find_predicate(name.word, name.arguments.size()) == kNone;
    });
    return {side.version->program, changed(space_.facts(smt_, &side.kb()), side.version->given), false,
            mentioned};
  }

  bool take_example(GoalDiff& goal, const Name& name) {
    const Case was = found_case(old_, {name});
    const Case now = found_case(new_, {name});
    if (!was.consistent() || !now.consistent() || value_in(was, name) == value_in(now, name)) return false;
    goal = {name.text(),
            Result::Differs,
            "",
            example(),
            value_in(was, name),
            value_in(now, name),
            parting_of(was, now, name, true)};
    shorten_example(goal, name, was, now);
    return true;
  }

  // A whole law has a thousand inputs, and two proofs rest on few of them.
  static void shorten_example(GoalDiff& goal, const Name& name, const Case& was, const Case& now) {
    if (goal.example.size() <= kFactsToRead || !is_known(goal.old_value) || !is_known(goal.new_value)) return;
    std::set<Name> used;
    for (const Case* state : {&was, &now}) {
      const Atom atom = state->kb().find(name);
      for (const Step& step : prove(*state, {&atom, 1}).steps) {
        const Atom each = state->kb().subject(step.literal.atom());
        if (state->kb().atoms[each].is_public()) used.insert(state->kb().name(each));
      }
    }
    Facts fewer = without_defaults(was.kb(), goal.example);
    std::erase_if(fewer, [&](const Fact& fact) {
      return !used.contains(fact.name) && was.kb().list_of(fact.name) == nullptr;
    });
    const auto still_gives = [&](const Case& whole) {
      Facts own = fewer;
      std::erase_if(own, [&](const Fact& fact) { return !takes(whole.kb(), fact); });
      const Case state(whole.program(), std::move(own), false, {name});
      return state.consistent() && value_in(state, name) == value_in(whole, name);
    };
    if (still_gives(was) && still_gives(now)) goal.example = std::move(fewer);
  }

  Budget budget_;
  std::int64_t first_steps_;
  bool with_copies_;
  Expressions graph_;
  CaseSpace space_{graph_, true};
  Smt smt_{graph_, budget_};
  Side old_;
  Side new_;
  Expr fits_both_;
};

}  // namespace

bool BaseDiff::differs() const {
  return !one_sided.empty() || std::ranges::any_of(goals, [](const GoalDiff& goal) {
    return goal.result != Result::Same && goal.result != Result::Undecided;
  });
}

bool BaseDiff::is_complete() const {
  return !is_one_sided_open && std::ranges::count(goals, Result::Undecided, &GoalDiff::result) == 0;
}

BaseDiff diff_bases(const Version& old_one, const Version& new_one, const SearchOptions& search) {
  const SmallWorld old_world(old_one.program, old_one.given, true, search.members);
  const SmallWorld new_world(new_one.program, new_one.given, true, search.members);
  BaseDiff diff{.notes = notes_on_inputs(*old_world.base, *new_world.base)};
  if (!old_one.given.empty() || !new_one.given.empty())
    diff.notes.emplace_back("Only cases with the given facts were compared.");
  GoalGroups groups = goals_of(*old_world.base);
  std::map<std::string, std::size_t> places;
  for (const auto& [label, names] : groups) {
    places[folded(label.text())] = diff.goals.size();
    diff.goals.push_back({label.text(), Result::Removed});
  }
  for (const auto& [label, names] : goals_of(*new_world.base)) {
    const auto place = places.find(folded(label.text()));
    if (place == places.end()) {
      diff.goals.push_back({label.text(), Result::Added});
      continue;
    }
    diff.goals[place->second].result = Result::Same;
    std::vector<Name>& both = groups[place->second].names;
    std::ranges::copy_if(names, std::back_inserter(both),
                         [&](const Name& name) { return old_world.base->find(name) == kNone; });
  }
  if (are_worded_alike(old_one.program.kb(), new_one.program.kb())) return diff;
  Fingerprints::Numbering numbering;
  const Fingerprints was(old_one.program, numbering);
  const Fingerprints now(new_one.program, numbering);
  std::vector<std::size_t> touched;
  for (std::size_t i = 0; i < groups.size(); ++i) {
    if (diff.goals[i].result == Result::Same && was.of(groups[i].label) != now.of(groups[i].label))
      touched.push_back(i);
  }
  std::size_t done = 0;
  try {
    Comparison comparison(old_one, old_world, new_one, new_world, search.budget(kStepsToCompare), false);
    for (; done < touched.size(); ++done) {
      search.progress("comparing goals", done, touched.size());
      comparison.compare(diff.goals[touched[done]], groups[touched[done]].names);
    }
    comparison.find_one_sided(diff);
    const auto is_settled = [&](std::size_t i) {
      return diff.goals[i].result != Result::Undecided || groups[i].names.empty();
    };
    std::vector<std::pair<GoalDiff*, Name>> open;
    for (const std::size_t i : touched) {
      if (!is_settled(i)) open.emplace_back(&diff.goals[i], groups[i].names.front());
    }
    if (comparison.is_large() && !open.empty()) comparison.try_again(std::move(open), diff.differs(), search);
    if (std::ranges::all_of(touched, is_settled) || !new_world.counts_members() || comparison.is_large())
      return diff;
    Comparison larger(old_one, old_world, new_one, new_world, search.budget(kStepsToCompare / 10), true);
    for (const std::size_t i : touched) {
      if (!is_settled(i)) larger.compare(diff.goals[i], groups[i].names);
    }
  } catch (const GraphTooLarge& error) {
    diff.notes.push_back(std::string("The comparison was cut short, as ") + error.what() + ".");
    diff.is_one_sided_open = true;
    for (; done < touched.size(); ++done)
      diff.goals[touched[done]] = {groups[touched[done]].label.text(), Result::Undecided, error.what()};
  }
  return diff;
}

void give_to_all(std::vector<Version>& versions, const std::function<Facts(const KnowledgeBase&)>& read_for) {
  std::vector<std::optional<Facts>> read;
  std::exception_ptr failure;
  for (const Version& version : versions) {
    try {
      read.emplace_back(read_for(version.program.kb()));
    } catch (const InputError&) {
      read.emplace_back();
      failure = std::current_exception();
    }
  }
  const Facts any = read.front().value_or(read.back().value_or(Facts()));
  for (std::size_t i = 0; i < versions.size(); ++i) {
    const KnowledgeBase& kb = versions[i].program.kb();
    if (!read[i] && std::ranges::all_of(any, [&](const Fact& fact) { return takes(kb, fact); }))
      std::rethrow_exception(failure);
    for (const Fact& fact : read[i].value_or(any)) {
      if (!read[i] && !takes(kb, fact)) continue;
      if (!read[i])
        FactReader(kb).from_text("--given", fact.text());  // for its error, if the value does not fit
      versions[i].given.push_back(fact);
    }
  }
}

}  // namespace hornbook
