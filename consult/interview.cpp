#include "consult/interview.hpp"

#include <algorithm>
#include <map>
#include <unordered_set>

#include "consult/lists.hpp"
#include "consult/relevance.hpp"
#include "consult/sections.hpp"
#include "consult/timelines.hpp"
#include "explain/open_inputs.hpp"
#include "kb/lists.hpp"
#include "support/sorting.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kStepsToJudge = 10'000'000;

}  // namespace

Interview::Interview(Program program, Facts facts, bool closed_world, std::vector<Target> goals,
                     RunFor purpose)
    : goals_(std::move(goals)),
      actual_(std::move(program), std::move(facts), closed_world, names_of(goals_), purpose) {
  constexpr std::ptrdiff_t kMany = 500;
  has_many_inputs_ = std::ranges::count_if(session().kb().atoms, [](const AtomInfo& info) {
                       return info.input && info.is_public();
                     }) > kMany;
}

const Session& Interview::planning() const {
  if (planning_) return *planning_;
  const auto has_atom = [&](const Target& goal) { return session().kb().find(goal.name) != kNone; };
  const bool is_grounding = actual_.is_grounded_in_full() && std::ranges::all_of(goals_, has_atom);
  if (is_grounding && session().kb().defaulted.empty() && session().kb().lists.empty() &&
      !session().kb().has_presence_tests)
    return session();
  return planning_.emplace(
      is_grounding ? session().base()
                   : program().base_for(facts(), names_of(goals_),
                                        {.closed_world = session().semantics().closed_world}),
      facts(), Semantics{.closed_world = session().semantics().closed_world, .defaults_wait = true});
}

Facts Interview::apply(const Edit& edit) {
  Facts replaced = actual_.apply(edit);
  if (planning_ && keeps_instances(planning_->kb(), edit)) {
    apply_in_place(*planning_, edit);
  } else {
    planning_.reset();
  }
  return replaced;
}

// Not knowing a name's value takes back none of its exclusions.
Facts Interview::exclusions_kept(const Edit& edit) const {
  Facts kept;
  for (const Fact& fact : edit.facts) {
    const Atom name = is_known(fact.value) ? kNone : session().kb().find(fact.name);
    if (name == kNone || !session().kb().atoms[name].is_attribute()) continue;
    const auto is_about_it = [&](const Fact& other) { return &other != &fact && other.name == fact.name; };
    Facts earlier = session().facts_about(name);
    std::erase_if(earlier, [](const Fact& each) { return !each.excludes; });
    if (!earlier.empty() && std::ranges::none_of(edit.facts, is_about_it) &&
        std::ranges::count(edit.dropped, fact.name) == 0)
      kept.insert(kept.end(), earlier.begin(), earlier.end());
  }
  return kept;
}

// With all that it takes along or leaves standing.
Edit Interview::completed(Edit edit) const {
  const Facts kept = exclusions_kept(edit);
  edit.facts.insert(edit.facts.begin(), kept.begin(), kept.end());
  const KnowledgeBase& known = session().kb();
  if (!known.timelines.empty()) drop_whole_timelines(session(), edit);
  if (!known.lists.empty()) drop_replaced_members(session(), edit);
  const Name today = known.today == kNone ? Name() : known.name(known.today);
  if (std::ranges::count(edit.dropped, today) + std::ranges::count(edit.facts, today, &Fact::name) != 0)
    edit.facts = program().completed(std::move(edit.facts));
  if (!known.lists.empty()) settle_lists(known, edit.facts);
  if (!known.has_only_plain_lists()) complete_lists(session(), edit);
  return edit;
}

std::optional<Facts> Interview::attempt(const Edit& edit) {
  const KnowledgeBase& known = session().kb();
  const bool is_whole = known.lists.empty() && known.timelines.empty() && known.today == kNone &&
                        std::ranges::all_of(edit.facts, is_known, &Fact::value);
  return is_whole ? attempt_as_it_is(edit) : attempt_as_it_is(completed(edit));
}

std::optional<Facts> Interview::attempt_as_it_is(const Edit& edit) {
  Facts replaced = apply(edit);
  if (session().consistent()) return replaced;
  apply(reverse_of(edit, std::move(replaced)));
  return std::nullopt;
}

Conflict Interview::conflict_of(const Edit& edit) const {
  return find_conflict(
      {program(), edited_facts(session(), completed(edit)).first, session().semantics().closed_world});
}

std::optional<Conflict> Interview::set(const Facts& facts, const std::vector<Name>& dropped) {
  const Edit edit = completed({dropped, facts});
  std::optional<Facts> replaced = attempt_as_it_is(edit);
  if (!replaced) return conflict_of(edit);
  history_.push_back(reverse_of(edit, *std::move(replaced)));
  return std::nullopt;
}

std::optional<Conflict> Interview::answer(const Edit& edit) {
  const auto question_of = [&](const Fact& fact) {
    return kb().list_of(fact.name) != nullptr ? fact.name.whole_list() : fact.name;
  };
  const auto is_answered = [&](const Fact& fact) {
    return planning().is_answered(kb().find(question_of(fact)));
  };
  if (std::ranges::none_of(edit.facts, is_answered)) return set(edit.facts, edit.dropped);
  std::map<Name, std::size_t> places;
  for (const Fact& fact : facts()) places.try_emplace(question_of(fact), places.size());
  if (std::optional<Conflict> conflict = set(edit.facts, edit.dropped)) return conflict;
  Facts ordered = facts();
  sort_by(ordered,
          [&](const Fact& fact) { return places.try_emplace(question_of(fact), SIZE_MAX).first->second; });
  actual_ = LiveSession(program(), std::move(ordered), session().semantics().closed_world, names_of(goals_));
  planning_.reset();
  return std::nullopt;
}

bool Interview::undo() {
  if (history_.empty()) return false;
  apply(history_.back());
  history_.pop_back();
  return true;
}

std::vector<Question> Interview::questions_ahead() const {
  if (kb().sections.empty() || !session().consistent()) return {};
  std::vector<Atom> atoms;
  const std::span<const Atom> goals = planned_goals(atoms);
  std::vector<Question> all = all_questions(planning(), goals);
  put_in_authors_order(planning(), all);
  std::optional<Relevance> relevance;
  if (!has_many_inputs_ && Relevance::can_judge(planning()))
    relevance.emplace(wiring_, planning(), kStepsToJudge);
  std::vector<Question> ahead;
  for (Question& each : all) {
    const std::uint32_t section = kb().section_of(each.input);
    const bool is_new_section = ahead.empty() || section != kb().section_of(ahead.back().input);
    const bool shares_screen = !is_new_section && section != kNone && kb().sections[section].is_together &&
                               section == kb().section_of(ahead[0].input) &&
                               kb().timeline(each.input) == nullptr;
    if ((is_new_section || shares_screen) && (!relevance || relevance->matters(each.input, goals)))
      ahead.push_back(std::move(each));
  }
  if (ahead.empty()) return ahead;
  ahead[0] = last_member_first(planning(), ahead[0], goals).value_or(ahead[0]);
  ahead[0].input = first_day_that_matters(planning(), ahead[0].input, goals);
  const auto is_first = [&](const Question& each) { return each.input == ahead[0].input; };
  ahead.erase(std::remove_if(ahead.begin() + 1, ahead.end(), is_first), ahead.end());
  return ahead;
}

std::optional<Question> Interview::relevant_question(std::span<const Atom> goals) const {
  if (std::vector<Question> ahead = questions_ahead(); !ahead.empty()) return std::move(ahead[0]);
  std::optional<Question> question = next_question(planning(), goals);
  question = last_member_first(planning(), std::move(question), goals);
  if (question) question->input = first_day_that_matters(planning(), question->input, goals);
  if (!question || has_many_inputs_ || !Relevance::can_judge(planning())) return question;
  Relevance relevance(wiring_, planning(), kStepsToJudge);
  std::optional<Question> with_default;
  for (std::vector<Atom> needless; question; question = next_question(planning(), goals, needless)) {
    if (relevance.matters(question->input, goals)) return question;
    needless.push_back(question->input);
    if (!with_default && kb().atoms[question->input].has_default) with_default = question;
  }
  const auto can_change = [&](Atom goal) { return relevance.can_change(goal); };
  return with_default && std::ranges::any_of(goals, can_change) ? with_default : std::nullopt;
}

// The base's own may be a million, so they are not copied.
std::span<const Atom> Interview::planned_goals(std::vector<Atom>& atoms) const {
  for (const Target& goal : goals_) atoms.push_back(target_atom(kb(), goal));
  const auto is_left_out = [&](Atom goal) { return planning().is_left_out(goal); };
  if (!goals_.empty()) return atoms;
  const bool has_open_blocks =
      !kb().templates.empty() && (!kb().goal_lists.empty() || std::ranges::any_of(kb().goals, is_left_out));
  if (!kb().has_goal_conditions && !has_open_blocks) return kb().goals;
  for (const Atom goal : kb().goals) {
    const Truth is_shown = is_left_out(goal) ? Truth::False : planning().is_shown(goal);
    if (is_shown != Truth::False)
      atoms.push_back(is_shown == Truth::True ? goal : kb().shown_when(goal).value_or(goal));
  }
  atoms.insert(atoms.end(), kb().goal_lists.begin(), kb().goal_lists.end());
  return atoms;
}

std::optional<std::size_t> Interview::most_left() const {
  // An answer may bring new instances, and their questions with them.
  const auto is_given = [&](const List& list) {
    return list.is_plain() && planning().is_answered(list.atom);
  };
  const auto has_values = [](const Predicate& predicate) { return predicate.keyed || predicate.ranged_over; };
  if (!kb().templates.empty() && (kb().lists.empty() || !std::ranges::all_of(kb().lists, is_given) ||
                                  std::ranges::any_of(kb().predicates, has_values)))
    return std::nullopt;
  if (has_many_inputs_ || kb().has_late_lookups) return std::nullopt;
  std::size_t budget = 20'000;
  std::vector<Atom> atoms;
  std::span<const Atom> goals = planned_goals(atoms);
  if (goals_.empty() && kb().has_goal_conditions) {
    // A goal that waits for its `when` may yet bring questions.
    std::ranges::copy_if(kb().goals, std::back_inserter(atoms),
                         [&](Atom goal) { return planning().is_shown(goal) == Truth::Unknown; });
    goals = atoms;
  }
  const auto inputs = planning().consistent() ? open_inputs(planning(), goals, budget) : std::nullopt;
  if (!inputs) return std::nullopt;
  return std::ranges::count_if(*inputs, [&](Atom input) { return !planning().is_answered(input); });
}

std::optional<Question> Interview::question() const {
  if (!session().consistent()) return std::nullopt;
  std::vector<Atom> atoms;
  const std::span<const Atom> goals = planned_goals(atoms);
  std::optional<Question> question = planning().consistent() ? relevant_question(goals) : std::nullopt;
  // An input that is never asked may hold up a test for a missing value, and so hide the questions behind it.
  if (question || (planning().consistent() && !kb().has_presence_tests)) return question;
  return next_question(Session(planning().base(), facts(), session().semantics()), goals);
}

Case Interview::snapshot(const std::vector<Name>& mentioned) const {
  std::vector<Name> names = names_of(goals_);
  names.insert(names.end(), mentioned.begin(), mentioned.end());
  return {program(), facts(), session().semantics().closed_world, names};
}

std::vector<Atom> Interview::goals(const Case& state) const {
  if (goals_.empty()) return state.reported(false);
  std::vector<Atom> atoms;
  for (const Target& goal : goals_) atoms.push_back(state.atom_of(goal));
  return atoms;
}

}  // namespace hornbook
