#include "analysis/diff/diff.hpp"

#include <algorithm>

#include "analysis/search/case_space.hpp"
#include "explain/conflict.hpp"
#include "io/facts/fact_reader.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

using Result = GoalDiff::Result;
using GoalGroups = std::vector<std::pair<std::string, std::vector<Name>>>;

constexpr std::int64_t kStepsToCompare = 300'000'000;

// The instances of a goal with variables go together.
GoalGroups goals_of(const KnowledgeBase& kb) {
  GoalGroups groups;
  std::map<std::string, std::size_t> places;
  const auto group = [&](const std::string& label) -> std::vector<Name>& {
    const auto [place, is_new] = places.try_emplace(label, groups.size());
    if (is_new) groups.push_back({label, {}});
    return groups[place->second].second;
  };
  for (const Atom goal : kb.goals) {
    Name label = kb.name(goal);
    if (!kb.templates.empty() && !kb.declared.contains(goal)) std::ranges::fill(label.arguments, kAnything);
    group(label.text()).push_back(kb.name(goal));
  }
  for (const Predicate& predicate : kb.predicates) {
    if (std::ranges::any_of(predicate.declarations,
                            [&](std::uint32_t each) { return kb.declarations[each].goal; }) &&
        !kb.templates.empty())
      group(Name{predicate.word, std::vector(predicate.arity, std::string(kAnything))}.text());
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
             const SmallWorld& new_world, std::size_t effort)
      : budget_{kStepsToCompare * static_cast<std::int64_t>(effort)},
        old_(side(old_one, old_world)),
        new_(side(new_one, new_world)),
        fits_both_(graph_.all(
            {space_.within_all_ranges, !old_.meaning.leaves_calendar, !new_.meaning.leaves_calendar})) {}

  void compare(GoalDiff& goal, const std::vector<Name>& names) {
    const Expr is_sound = graph_.all({fits_both_, !old_.meaning.conflict, !new_.meaning.conflict});
    if (names.empty()) leave_open(goal, "it has no instance in a small case");
    for (const Name& name : names) {
      const Expr unlike = differs(name);
      // The case for an earlier goal often serves. And most goals are the same whether or not a case is
      // consistent, which is far easier to show.
      const auto is_at_hand = [&] { return smt_.holds(is_sound) && smt_.holds(unlike); };
      const Outcome at_all = is_at_hand() ? Outcome::Found : smt_.find_tidy(space_.within_all_ranges, unlike);
      const Outcome outcome = at_all == Outcome::None || (at_all == Outcome::Found && is_at_hand())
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
    for (auto& [name, given] : givens_of(graph_, *world.base, version.given)) givens[name] = std::move(given);
    return {&version,
            &world,
            {graph_, *world.base, std::move(givens), {}},
            world.atoms_beyond(),
            evidential_atoms(*world.base)};
  }

  static void leave_open(GoalDiff& goal, const std::string& reason) {
    if (std::exchange(goal.result, Result::Undecided) == Result::Same) goal.reason = reason;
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
    return true;
  }

  Budget budget_;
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

BaseDiff diff_bases(const Version& old_one, const Version& new_one, std::size_t effort) {
  const SmallWorld old_world(old_one.program, old_one.given, true);
  const SmallWorld new_world(new_one.program, new_one.given, true);
  BaseDiff diff{.notes = notes_on_inputs(*old_world.base, *new_world.base)};
  if (!old_one.given.empty() || !new_one.given.empty())
    diff.notes.emplace_back("Only cases with the given facts were compared.");
  GoalGroups groups = goals_of(*old_world.base);
  std::map<std::string, std::size_t> places;
  for (const auto& [label, names] : groups) {
    places[folded(label)] = diff.goals.size();
    diff.goals.push_back({label, Result::Removed});
  }
  for (const auto& [label, names] : goals_of(*new_world.base)) {
    const auto place = places.find(folded(label));
    if (place == places.end()) {
      diff.goals.push_back({label, Result::Added});
      continue;
    }
    diff.goals[place->second].result = Result::Same;
    std::vector<Name>& both = groups[place->second].second;
    std::ranges::copy_if(names, std::back_inserter(both),
                         [&](const Name& name) { return old_world.base->find(name) == kNone; });
  }
  if (are_worded_alike(old_one.program.kb(), new_one.program.kb())) return diff;
  std::size_t done = 0;
  try {
    Comparison comparison(old_one, old_world, new_one, new_world, effort);
    for (; done < groups.size(); ++done) {
      if (diff.goals[done].result == Result::Same) comparison.compare(diff.goals[done], groups[done].second);
    }
    comparison.find_one_sided(diff);
  } catch (const GraphTooLarge& error) {
    diff.notes.push_back(std::string("The comparison was cut short, as ") + error.what() + ".");
    for (; done < groups.size(); ++done) {
      if (diff.goals[done].result == Result::Same)
        diff.goals[done] = {groups[done].first, Result::Undecided, error.what()};
    }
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
