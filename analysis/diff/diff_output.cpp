#include <fmt/format.h>

#include <algorithm>

#include "analysis/diff/diff_cases.hpp"
#include "explain/documents.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

using PairCount = std::pair<std::pair<Value, Value>, std::size_t>;

std::string_view result_words(GoalDiff::Result result) {
  constexpr std::array<std::string_view, 5> kWords{"the same in every case", "differs", "undecided",
                                                   "only in the new base", "only in the old base"};
  return kWords.at(static_cast<std::size_t>(result));
}

std::string example_text(const Facts& facts) {
  return facts.empty() ? "with no facts" : printable(joined(texts_of(facts)));
}

void write_side(std::string_view label, const Parting::Side& side, std::ostream& out) {
  out << "    " << label << ": " << printable(value_text(side.value));
  if (side.rule) {
    const std::string name = side.rule->name.empty() ? "the statement " : "rule " + side.rule->name + " ";
    out << printable(fmt::format(", by {}at {}:{}: {}", name, side.rule->file, side.rule->line,
                                 shortened(side.rule->text, 200)));
  } else {
    out << ", as no rule gives it";
  }
  out << '\n';
}

void write_side(JsonWriter& json, const Parting::Side& side) {
  write_value(json.begin_object().key("value"), side.value);
  if (side.rule) write_rule(json.key("rule"), *side.rule);
  json.end();
}

std::vector<PairCount> commonest_first(const GoalChanges& goal) {
  std::vector<PairCount> pairs(goal.pairs.begin(), goal.pairs.end());
  std::ranges::stable_sort(pairs, std::greater{}, &PairCount::second);
  return pairs;
}

}  // namespace

std::string_view result_name(GoalDiff::Result result) {
  constexpr std::array<std::string_view, 5> kNames{"same", "differs", "undecided", "added", "removed"};
  return kNames.at(static_cast<std::size_t>(result));
}

void write_text(const BaseDiff& diff, std::ostream& out) {
  for (const GoalDiff& goal : diff.goals) {
    out << printable(goal.name) << ": " << result_words(goal.result)
        << (goal.reason.empty() ? "" : ", as " + goal.reason) << '\n';
    if (!goal.parting) continue;
    out << "  example: " << example_text(goal.example) << '\n'
        << printable(fmt::format("  It was {}, and is now {}. The derivations part at {}:",
                                 value_text(goal.old_value), value_text(goal.new_value), goal.parting->name))
        << '\n';
    write_side("old", goal.parting->first, out);
    write_side("new", goal.parting->second, out);
  }
  for (const BaseDiff::OneSided& each : diff.one_sided) {
    out << "A case is consistent only under the " << (each.is_old_consistent ? "old" : "new")
        << " base. Under the other, " << printable(each.conflict)
        << ".\n  example: " << example_text(each.example) << '\n';
  }
  for (const std::string& note : diff.notes) out << printable(note) << '\n';
  if (const auto open = std::ranges::count(diff.goals, GoalDiff::Result::Undecided, &GoalDiff::result);
      open != 0)
    out << "Not settled: " << open << " of " << counted(diff.goals.size(), "goal") << ".\n";
}

void write_json(const BaseDiff& diff, std::ostream& out) {
  JsonWriter json(out);
  begin_document(json, "diff");
  json.boolean("differs", diff.differs()).boolean("complete", diff.is_complete()).begin_array("goals");
  for (const GoalDiff& goal : diff.goals) {
    json.begin_object()
        .string("name", goal.name)
        .string("result", result_name(goal.result))
        .optional("reason", goal.reason);
    if (goal.parting) {
      write_facts(json.key("example"), goal.example);
      write_value(json.key("old"), goal.old_value);
      write_value(json.key("new"), goal.new_value);
      json.begin_object("parts_at").string("name", goal.parting->name);
      write_side(json.key("old"), goal.parting->first);
      write_side(json.key("new"), goal.parting->second);
      json.end();
    }
    json.end();
  }
  json.end().begin_array("one_sided");
  for (const BaseDiff::OneSided& each : diff.one_sided) {
    json.begin_object()
        .string("consistent_under", each.is_old_consistent ? "old" : "new")
        .string("conflict", each.conflict);
    write_facts(json.key("example"), each.example);
    json.end();
  }
  json.end().strings("notes", diff.notes).end();
}

void write_text(const CasesDiff& diff, std::ostream& out) {
  out << diff.changed << " of " << counted(diff.rows, "row") << " changed.\n";
  for (const GoalChanges& goal : diff.goals) {
    out << printable(goal.name) << ": ";
    if (goal.result == GoalDiff::Result::Added || goal.result == GoalDiff::Result::Removed) {
      out << result_words(goal.result) << '\n';
      continue;
    }
    out << (goal.changed == 0 ? "no change" : counted(goal.changed, "change"));
    if (goal.gain + goal.lose != 0)
      out << fmt::format("; {} up, {} down, {}{} in all", goal.gain, goal.lose,
                         goal.total > Number() ? "+" : "", goal.total.display());
    out << '\n';
    for (const auto& [values, rows] : commonest_first(goal))
      out << printable(fmt::format("  {} → {}: {}", value_text(values.first), value_text(values.second),
                                   counted(rows, "row")))
          << '\n';
  }
  if (diff.problems != 0)
    out << "Under one base or both, " << counted(diff.problems, "row")
        << " had a problem. The first: " << printable(diff.first_problem) << '\n';
  for (const std::string& note : diff.notes) out << printable(note) << '\n';
}

void write_json(const CasesDiff& diff, std::ostream& out) {
  JsonWriter json(out);
  begin_document(json, "diff");
  json.boolean("differs", diff.differs())
      .number("rows", diff.rows)
      .number("changed", diff.changed)
      .number("problems", diff.problems);
  json.optional("first_problem", diff.first_problem).begin_array("goals");
  for (const GoalChanges& goal : diff.goals) {
    json.begin_object()
        .string("name", goal.name)
        .string("result", result_name(goal.result))
        .number("changed", goal.changed)
        .begin_array("changes");
    for (const auto& [values, rows] : commonest_first(goal)) {
      write_value(json.begin_object().key("old"), values.first);
      write_value(json.key("new"), values.second);
      json.number("rows", rows).end();
    }
    json.end();
    if (goal.gain + goal.lose != 0)
      json.number("gain", goal.gain).number("lose", goal.lose).raw("total", goal.total.text());
    json.end();
  }
  json.end().strings("notes", diff.notes).end();
}

}  // namespace hornbook
