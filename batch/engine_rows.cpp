#include "batch/engine_rows.hpp"

#include <algorithm>
#include <sstream>

#include "explain/documents.hpp"
#include "explain/undefined.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

// The first rule that gave a fraction of more than 64 bits.
RuleId rule_with_long_number(const Session& session) {
  const KnowledgeBase& kb = session.kb();
  for (const Attribute& each : kb.attributes) {
    const auto* number =
        each.computation == kNone ? nullptr : std::get_if<Number>(&session.state().held(each.atom));
    if (number != nullptr && !number->small_fraction() && !kb.clauses_for(Literal::of(each.atom)).empty())
      return kb.clauses[kb.clauses_for(Literal::of(each.atom))[0]].rule;
  }
  return kNone;
}

}  // namespace

// An empty cell does not set aside what is given for every row.
Facts EngineRows::facts_of(const CaseRow& row) const {
  const Facts& common = screening_->options.common;
  Facts own = row.facts;
  std::erase_if(own, [&](const Fact& fact) {
    return !is_known(fact.value) && std::ranges::count(common, fact.name, &Fact::name) != 0;
  });
  return changed(common, own);
}

RowAnswer EngineRows::answer(const CaseRow& row) {
  const auto refused = [&](const std::string& problem) {
    return RowAnswer{.problem = (row.line == 0 ? "" : screening_->layout.where(row.line, row.column) + ": ") +
                                printable(problem)};
  };
  if (!row.problem.empty()) return refused(row.problem);
  RowAnswer answer;
  const Facts facts = facts_of(row);
  try {
    if (!row.closed_world && !screening_->needs_own_run(facts) && by_change(facts, answer)) return answer;
    by_own_run(facts, row.closed_world || screening_->options.closed_world, answer);
  } catch (const InputError& error) {
    live_.reset();
    return refused(error.diagnostics().front().message);
  }
  return answer;
}

// The row takes the place of the one before, so the base's own facts are matched only once.
bool EngineRows::by_change(const Facts& facts, RowAnswer& answer) {
  if (!live_)
    live_.emplace(screening_->program, screening_->options.common, screening_->options.closed_world);
  Edit edit;
  for (const Fact& fact : facts) {
    if (std::ranges::count(screening_->options.common, fact) == 0 ||
        std::ranges::count(facts, fact.name, &Fact::name) > 1)
      edit.facts.push_back(fact);
  }
  const Facts replaced = live_->apply(edit);
  const bool consistent = live_->session().consistent();
  for (std::size_t i = 0; consistent && i < screening_->goals.size(); ++i)
    answer.values.push_back(live_->value({screening_->goals[i]}));
  if (consistent) add_notes(live_->session(), answer);
  live_->apply(reverse_of(edit, replaced));
  return consistent;
}

void EngineRows::add_notes(const Session& session, RowAnswer& answer) const {
  if (session.kb().computations.empty()) return;
  std::vector<Atom> goals = session.kb().goals;
  for (const Name& goal : screening_->goals) {
    if (const Atom atom = session.kb().find(goal); atom != kNone) goals.push_back(atom);
  }
  if (const auto notes = undefined_notes(session, goals); !notes.empty()) answer.note = notes.front();
  answer.longest = rule_with_long_number(session);
}

void EngineRows::by_own_run(const Facts& facts, bool closed_world, RowAnswer& answer) {
  const Screening::Options& options = screening_->options;
  const auto in_full = [&] { return Case(screening_->program, facts, closed_world, screening_->goals); };
  const auto for_values = [&] {
    std::optional<Case> shared =
        options.by_columns ? shapes_.run(screening_->program, facts, closed_world, screening_->goals)
                           : std::nullopt;
    return shared ? *std::move(shared)
                  : Case::for_values(screening_->program, facts, closed_world, screening_->goals);
  };
  Case state = options.explain ? in_full() : for_values();
  if (!state.consistent() && !options.explain) state = in_full();
  std::ostringstream proof;
  JsonWriter json(proof, 0);
  if (state.consistent()) {
    for (const Name& goal : screening_->goals) add_goal(state, state.kb().find(goal), answer);
    add_further_goals(state, answer);
    add_notes(state.session(), answer);
    if (options.explain) write_how(json, How(state, std::nullopt));
  } else {
    const Conflict conflict = find_conflict(state);
    answer.problem = "conflict: " + conflict.summary() +
                     (conflict.facts().empty() ? "" : ", given " + listed(texts_of(conflict.facts())));
    if (options.explain) write_conflict(json, conflict);
  }
  answer.proof = proof.str();
}

void EngineRows::add_further_goals(const Case& state, RowAnswer& answer) const {
  if (state.kb().predicates.empty()) return;
  std::vector<Atom> goals = state.reported(false);
  sort_by_relation(state.kb(), goals);
  for (const Atom goal : goals) {
    const Atom column = screening_->base->find(state.kb().name(goal));
    if (column == kNone || !screening_->base->atoms[column].goal)
      answer.further.emplace_back(state.kb().name(goal), state.session().value(goal));
  }
}

void EngineRows::add_goal(const Case& state, Atom goal, RowAnswer& answer) const {
  const KnowledgeBase& kb = state.kb();
  answer.values.push_back(state.session().value(goal));
  if (screening_->base->certainties.empty()) return;
  std::vector<std::string> ranked;
  for (const Atom atom : state.certainties().ranked(goal)) {
    ranked.push_back((atom == goal ? "" : value_text(kb.value(atom)) + " ") +
                     rounded_certainty(state.certainties().of(Literal::of(atom))));
  }
  answer.rankings.push_back(joined(ranked, "; "));
}

}  // namespace hornbook
