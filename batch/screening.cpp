#include "batch/screening.hpp"

#include <algorithm>
#include <sstream>

#include <fmt/format.h>
#include "batch/columns/column_answers.hpp"
#include "explain/documents.hpp"
#include "explain/undefined.hpp"
#include "support/limits.hpp"
#include "support/spelling.hpp"
#include "support/text.hpp"

namespace hornbook {

Screening::Screening(Program rules, Layout columns, Options chosen)
    : program(std::move(rules)), layout(std::move(columns)), options(std::move(chosen)) {
  options.common = program.completed(std::move(options.common));  // One batch has one `today`.
  // Instantiated as if every column held, the base has the instances of every row.
  Facts widest = options.common;
  for (const Column& column : layout.columns) {
    if (column.role == Column::Role::Input) widest.push_back({column.name, true});
  }
  base = program.base_for(widest, {}, {.wide = true});
  goals = goal_names(*base);
  for (const Fact& fact : widest) foreseen.insert(fact.name);
  if (options.explain || !options.by_columns || layout.log) {
    obstacle = layout.log ? "each row is a logged decision" : "each row needs a proof";
    return;
  }
  plans.emplace(ColumnPlans::Setting{program, base, std::move(widest), options.common, options.closed_world},
                layout);
  obstacle = plans->with_rooms(std::vector<std::size_t>(plans->fields().all.size())).obstacle;
  if (!obstacle.empty()) plans.reset();
}

// Else the header's goals are all of the row's, and their values are all that is wanted.
bool Screening::needs_own_run(const Facts& facts) const {
  const auto is_foreseen = [&](const Fact& fact) {
    return fact.is_certain() && foreseen.contains(fact.name);
  };
  return options.explain || !base->has_soft_joins || !base->lists.empty() || base->has_value_variables ||
         !base->certainties.empty() || !std::ranges::all_of(facts, is_foreseen);
}

std::string Screening::why_by_engine(const ColumnAnswers* columns, std::size_t lane,
                                     const RowAnswer& answer) const {
  std::string why = columns == nullptr ? obstacle : columns->why_left_over(lane);
  if (!why.empty()) return why;
  return (answer.longest == kNone ? "a step" : rule_at(*base, answer.longest)) +
         " gives a number that is too long for a column";
}

std::vector<std::string> Screening::absent_inputs() const {
  const std::vector<Column> columns = layout.columns_seen();
  std::set<Name> present = foreseen;
  std::vector<std::string> starts;
  for (const Column& column : columns) {
    if (column.role == Column::Role::Input) present.insert(column.name);
    if (column.role == Column::Role::Nested) starts.push_back(folded(column.header) + ".");
  }
  std::vector<std::string> absent;
  for (Atom atom{0}; atom < base->atoms.size(); ++atom) {
    const AtomInfo& info = base->atoms[atom];
    const auto holds_it = [&](const std::string& start) {
      return folded(base->text(atom)).starts_with(start);
    };
    if (info.kind == AtomKind::Name && info.input && !present.contains(base->name(atom)) &&
        std::ranges::none_of(starts, holds_it))
      absent.push_back(base->text(atom));
  }
  return absent;
}

// A misspelt key would leave its input unknown, without a word.
std::vector<Diagnostic> Screening::misspelt_keys() const {
  constexpr std::size_t kMostCompared = 2'000'000;
  std::vector<Diagnostic> warnings;
  std::size_t compared = 0;
  const auto check = [&](const char* kind, const std::string& key, const std::vector<std::string>& names) {
    if ((compared += names.size()) > kMostCompared || warnings.size() == kMaxErrors) return;
    // A heading may end with a unit, as in `Income (£)`.
    NearestWord nearest(loose_key(key.substr(0, key.find_first_of("(["))));
    for (const std::string& name : names) nearest.consider(name);
    // Short words such as `id` are one slip from many others.
    if (nearest.is_close() && 3 * nearest.slips() <= key.size() &&
        (key.size() > 5 || lower(key[0]) == lower(nearest.best()[0])))
      warnings.push_back(warning_at({layout.file}, Lint::MisspeltKey,
                                    fmt::format("{} `{}` is no input, so it is not read", kind, key),
                                    nearest.hint()));
  };
  const std::vector<std::string> absent = absent_inputs();
  for (const Column& column : layout.columns_seen()) {
    if (column.role == Column::Role::Copied && !column.has_members) check("column", column.header, absent);
  }
  std::vector<std::string> nested;
  for (const Predicate& each : base->predicates) {
    if (!each.concluded && each.internal == Internal::No && each.list == kNone) nested.push_back(each.word);
  }
  for (Atom atom{0}; atom < base->atoms.size() && !base->nestings.empty(); ++atom) {
    const AtomInfo& info = base->atoms[atom];
    if (info.is_public() && info.input && !info.relational && base->text(atom).find('.') != std::string::npos)
      nested.push_back(base->text(atom));
  }
  nested.insert(nested.end(), base->nestings.begin(), base->nestings.end());
  for (const std::string& key : layout.unread_keys->keys()) {
    // What stands before a point is right, and must not make the rest look close.
    const std::string start = folded(key.substr(0, key.rfind('.') + 1));
    const std::string_view rest = std::string_view(key).substr(key.rfind('.') + 1);
    std::vector<std::string> alike = nested;
    std::erase_if(alike, [&](const std::string& name) {
      NearestWord nearest(rest);
      if (folded(name).starts_with(start) && name != key)
        nearest.consider(name.substr(std::min(start.size(), name.size())));
      return !nearest.is_close();
    });
    check("key", key, alike);
  }
  return warnings;
}

// An empty cell does not set aside what is given for every row.
Facts RowScreener::facts_of(const CaseRow& row) const {
  const Facts& common = screening_->options.common;
  Facts own = row.facts;
  std::erase_if(own, [&](const Fact& fact) {
    return !is_known(fact.value) && std::ranges::count(common, fact.name, &Fact::name) != 0;
  });
  return changed(common, own);
}

RowAnswer RowScreener::answer(const CaseRow& row) {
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
bool RowScreener::by_change(const Facts& facts, RowAnswer& answer) {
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
  if (consistent) note_undefined(live_->session(), answer);
  live_->apply(reverse_of(edit, replaced));
  return consistent;
}

void RowScreener::note_undefined(const Session& session, RowAnswer& answer) const {
  if (session.kb().computations.empty()) return;
  std::vector<Atom> goals = session.kb().goals;
  for (const Name& goal : screening_->goals) {
    if (const Atom atom = session.kb().find(goal); atom != kNone) goals.push_back(atom);
  }
  if (const auto notes = undefined_notes(session, goals); !notes.empty()) answer.note = notes.front();
  const KnowledgeBase& kb = session.kb();
  for (const Attribute& each : kb.attributes) {
    const auto* number =
        each.computation == kNone ? nullptr : std::get_if<Number>(&session.state().held(each.atom));
    const auto parts =
        number == nullptr ? std::pair<std::int64_t, std::int64_t>(0, 1) : number->small_fraction();
    if (parts || kb.clauses_for(Literal::of(each.atom)).empty()) continue;
    answer.longest = kb.clauses[kb.clauses_for(Literal::of(each.atom))[0]].rule;
    break;
  }
}

void RowScreener::by_own_run(const Facts& facts, bool closed_world, RowAnswer& answer) {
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
    note_undefined(state.session(), answer);
    if (options.explain) write_how(json, How(state, std::nullopt));
  } else {
    const Conflict conflict = find_conflict(state);
    answer.problem = "conflict: " + conflict.summary() +
                     (conflict.facts().empty() ? "" : ", given " + listed(texts_of(conflict.facts())));
    if (options.explain) write_conflict(json, conflict);
  }
  answer.proof = proof.str();
}

void RowScreener::add_further_goals(const Case& state, RowAnswer& answer) const {
  if (state.kb().predicates.empty()) return;
  std::vector<Atom> goals = state.reported(false);
  sort_by_relation(state.kb(), goals);
  for (const Atom goal : goals) {
    const Atom column = screening_->base->find(state.kb().name(goal));
    if (column == kNone || !screening_->base->atoms[column].goal)
      answer.further.emplace_back(state.kb().name(goal), state.session().value(goal));
  }
}

void RowScreener::add_goal(const Case& state, Atom goal, RowAnswer& answer) const {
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
