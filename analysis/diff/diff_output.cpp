#include <fmt/format.h>

#include <algorithm>

#include "analysis/diff/diff_cases.hpp"
#include "analysis/graph/expressions.hpp"
#include "explain/documents.hpp"
#include "support/sorting.hpp"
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
  sort_by(pairs, &PairCount::second, std::greater());
  return pairs;
}

std::string signed_text(const Number& number) { return (number > Number() ? "+" : "") + number.display(); }

// "3 changes; 1 up, 2 down, -950 in all"
std::string counts_text(const GoalChanges& goal) {
  const std::string changes = goal.changed == 0 ? "no change" : counted(goal.changed, "change");
  return goal.gain + goal.lose == 0 ? changes
                                    : fmt::format("{}; {} up, {} down, {} in all", changes, goal.gain,
                                                  goal.lose, signed_text(goal.total));
}

// To the hundredth, as a weight may have many more digits.
std::string weighted_text(const GoalChanges& goal) {
  const auto rounded = [](const Number& number) {
    return applied(Primitive::Round, number, Number(1) / Number(100));
  };
  const GoalChanges::Weighted& own = goal.weighted;
  if (goal.gain + goal.lose == 0) return rounded(own.changed).text() + " changed";
  return fmt::format("{} up, {} down, {} in all", rounded(own.gain).text(), rounded(own.lose).text(),
                     signed_text(rounded(own.total)));
}

void write_counts(JsonWriter& json, const GoalChanges& goal, bool is_weighted) {
  if (goal.gain + goal.lose != 0)
    json.number("gain", goal.gain).number("lose", goal.lose).raw("total", goal.total.text());
  if (!is_weighted) return;
  const GoalChanges::Weighted& own = goal.weighted;
  json.begin_object("weighted")
      .raw("changed", own.changed.text())
      .raw("gain", own.gain.text())
      .raw("lose", own.lose.text())
      .raw("total", own.total.text())
      .end();
}

void write_groups(JsonWriter& json, const CasesDiff& diff) {
  json.string("by", diff.by).begin_array("groups");
  for (const CasesDiff::Group& group : diff.groups) {
    json.begin_object().string("group", group.name).number("rows", group.rows);
    if (!diff.weights.empty()) json.raw("weight", group.weight.text());
    json.begin_array("goals");
    for (const GoalChanges& goal : group.goals) {
      write_counts(json.begin_object().string("name", goal.name).number("changed", goal.changed), goal,
                   !diff.weights.empty());
      json.end();
    }
    json.end().end();
  }
  json.end();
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
    out << counts_text(goal) << '\n';
    if (goal.changed == 0) continue;
    if (!diff.weights.empty()) out << "  weighted: " << weighted_text(goal) << '\n';
    for (const CasesDiff::Group& group : diff.groups) {
      const GoalChanges& own = group.goals[static_cast<std::size_t>(&goal - diff.goals.data())];
      out << printable(fmt::format(
                 "  {} {}: {}", diff.by, group.name.empty() ? "(empty)" : group.name,
                 own.changed == 0 || diff.weights.empty() ? counts_text(own) : weighted_text(own)))
          << '\n';
    }
    if (!diff.weights.empty() || !diff.by.empty()) continue;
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
    write_counts(json, goal, !diff.weights.empty());
    json.end();
  }
  json.end();
  if (!diff.weights.empty()) json.string("weights", diff.weights).raw("weight", diff.weight.text());
  if (!diff.by.empty()) write_groups(json, diff);
  json.strings("notes", diff.notes).end();
}

}  // namespace hornbook
