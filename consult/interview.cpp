#include "consult/interview.hpp"

#include <algorithm>
#include <set>

namespace hornbook {
namespace {

constexpr std::size_t kManyNames = 50;  // Past this, one new run is cheaper than a change for each.

}  // namespace

Interview::Interview(Program program, Facts facts, bool closed_world, std::vector<Target> goals)
    : program_(std::move(program)), goals_(std::move(goals)), actual_(start(std::move(facts), closed_world)) {
  plan_afresh();
}

Session Interview::start(Facts facts, bool closed_world) const {
  SharedBase base = program_.base_for(facts, names_of(goals_));
  return {std::move(base), std::move(facts), {.closed_world = closed_world}};
}

void Interview::plan_afresh() {
  planning_.reset();
  if (kb().defaulted.empty()) return;
  planning_.emplace(actual_.base(), facts(),
                    Semantics{.closed_world = actual_.semantics().closed_world, .defaults_wait = true});
}

Interview::Edit Interview::apply(const Edit& edit) {
  const std::set<Name> names(edit.names.begin(), edit.names.end());
  const auto is_edited = [&](const Fact& fact) { return names.contains(fact.name); };
  Edit reverse{edit.names, {}};
  std::ranges::copy_if(facts(), std::back_inserter(reverse.facts), is_edited);
  const auto changes_instances = [&](const Name& name) {
    const Atom atom = kb().find(name);
    return atom == kNone ||
           (!kb().templates.empty() && kb().atoms[atom].relational && !kb().atoms[atom].input);
  };
  if (names.size() > kManyNames || std::ranges::any_of(names, changes_instances)) {
    Facts all = facts();
    std::erase_if(all, is_edited);
    all.insert(all.end(), edit.facts.begin(), edit.facts.end());
    actual_ = start(std::move(all), actual_.semantics().closed_world);
    plan_afresh();
    return reverse;
  }
  for (Session* session : {&actual_, planning_ ? &*planning_ : nullptr}) {
    if (session == nullptr) continue;
    for (const Fact& old : reverse.facts) session->retract(old.name);
    for (const Fact& fact : edit.facts) session->give(fact);
  }
  return reverse;
}

std::optional<Conflict> Interview::set(const Facts& facts, const std::vector<Name>& dropped) {
  Edit edit{dropped, facts};
  for (const Fact& fact : facts) edit.names.push_back(fact.name);
  Edit reverse = apply(edit);
  if (actual_.consistent()) {
    history_.push_back(std::move(reverse));
    return std::nullopt;
  }
  Conflict conflict = find_conflict(snapshot());
  apply(reverse);
  return conflict;
}

bool Interview::undo() {
  if (history_.empty()) return false;
  apply(history_.back());
  history_.pop_back();
  return true;
}

std::optional<Question> Interview::question() const {
  if (!actual_.consistent()) return std::nullopt;
  const Session& session = planning_ && planning_->consistent() ? *planning_ : actual_;
  if (goals_.empty()) return next_question(session, kb().goals);
  std::vector<Atom> atoms;
  for (const Target& goal : goals_) atoms.push_back(target_atom(kb(), goal));
  return next_question(session, atoms);
}

Case Interview::snapshot(const std::vector<Name>& mentioned) const {
  std::vector<Name> names = names_of(goals_);
  names.insert(names.end(), mentioned.begin(), mentioned.end());
  return {program_, facts(), actual_.semantics().closed_world, names};
}

std::vector<Atom> Interview::goals(const Case& state) const {
  if (goals_.empty()) return state.reported(false);
  std::vector<Atom> atoms;
  for (const Target& goal : goals_) atoms.push_back(state.atom_of(goal));
  return atoms;
}

}  // namespace hornbook
