#include "batch/screening.hpp"

#include <algorithm>

#include <fmt/format.h>
#include "batch/columns/column_answers.hpp"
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
std::vector<Diagnostic> Screening::misspelt_keys(const FileOf& file_of) const {
  constexpr std::size_t kMostCompared = 2'000'000;
  std::vector<Diagnostic> warnings;
  std::size_t compared = 0;
  const auto check = [&](const std::string& file, const char* kind, const std::string& key,
                         const std::vector<std::string>& names) {
    if ((compared += names.size()) > kMostCompared || warnings.size() == kMaxErrors) return;
    // A heading may end with a unit, as in `Income (£)`.
    NearestWord nearest(loose_key(key.substr(0, key.find_first_of("(["))));
    for (const std::string& name : names) nearest.consider(name);
    // Short words such as `id` are one slip from many others.
    if (nearest.is_close() && 3 * nearest.slips() <= key.size() &&
        (key.size() > 5 || lower(key[0]) == lower(nearest.best()[0])))
      warnings.push_back(warning_at({file}, Lint::MisspeltKey,
                                    fmt::format("{} `{}` is no input, so it is not read", kind, key),
                                    nearest.hint()));
  };
  const std::vector<std::string> absent = absent_inputs();
  for (const Column& column : layout.columns_seen()) {
    if (column.role == Column::Role::Copied && !column.has_members)
      check(layout.file, "column", column.header, absent);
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
    check(file_of ? file_of(key) : layout.file, "key", key, alike);
  }
  return warnings;
}

}  // namespace hornbook
