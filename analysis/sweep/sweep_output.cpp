#include <fmt/format.h>

#include "analysis/sweep/sweep.hpp"
#include "explain/documents.hpp"
#include "support/sorting.hpp"
#include "support/table.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

std::string shown_value(const Value& value, const std::string& unit) {
  const auto* number = std::get_if<Number>(&value);
  return number == nullptr ? value_text(value) : with_unit(*number, unit);
}

std::optional<Number> size_of(const Curves::Jump& jump) {
  const auto* before = std::get_if<Number>(&jump.before);
  const auto* after = std::get_if<Number>(&jump.after);
  return before != nullptr && after != nullptr ? std::optional(*after - *before) : std::nullopt;
}

void write_turn(JsonWriter& json, const std::string& goal, const Value& before, const Value& after) {
  write_value(json.begin_object().string("goal", goal).key("before"), before);
  write_value(json.key("after"), after);
}

void write_change(JsonWriter& json, const Curves& curves, const Curves::Change& change, Type type) {
  write_turn(json, curves.goals[change.goal].name, change.before, change.after);
  write_value(json.key("at"), decoded(change.at, type));
  json.boolean("included", change.is_included);
  if (change.leaves_conflict || change.enters_conflict)
    json.string("conflict", change.enters_conflict ? "after" : "before");
  if (change.rule) write_rule(json.key("rule"), *change.rule);
}

void write_curves(JsonWriter& json, const Curves& curves, Type type) {
  json.string("file", curves.file).begin_array("points");
  for (const Curves::Point& point : curves.points) {
    write_value(json.begin_object().key("at"), decoded(point.at, type));
    json.begin_object("values");
    for (std::size_t goal = 0; goal < curves.goals.size(); ++goal)
      write_value(json.key(curves.goals[goal].name), point.values[goal]);
    json.end();
    if (!point.is_consistent) json.boolean("consistent", false);
    json.end();
  }
  json.end().begin_array("changes");
  for (const Curves::Change& change : curves.changes) {
    write_change(json, curves, change, type);
    json.begin_array("jumps");
    for (const Curves::Jump& jump : change.jumps) {
      write_turn(json, curves.goals[jump.goal].name, jump.before, jump.after);
      if (const std::optional<Number> size = size_of(jump)) json.raw("change", size->text());
      json.end();
    }
    json.end().end();
  }
  json.end().begin_array("cliffs");
  for (const Curves::Change& cliff : curves.cliffs) {
    write_change(json, curves, cliff, type);
    if (const std::optional<Number> size = size_of({cliff.goal, cliff.before, cliff.after}))
      json.raw("change", size->text());
    json.end();
  }
  json.end().boolean("complete", curves.shortfall.empty()).optional("shortfall", curves.shortfall);
}

// The sentence on a change of a yes/no goal has the cliffs at that point.
std::vector<const Curves::Change*> changes_to_tell(const Curves& curves) {
  const auto place = [](const Curves::Change* each) { return std::pair(each->at, !each->is_included); };
  std::vector<const Curves::Change*> told;
  for (const Curves::Change& change : curves.changes) told.push_back(&change);
  for (const Curves::Change& cliff : curves.cliffs) {
    if (std::ranges::none_of(curves.changes,
                             [&](const Curves::Change& each) { return place(&each) == place(&cliff); }))
      told.push_back(&cliff);
  }
  sort_by(told, place);
  return told;
}

std::vector<std::string> sentences_on(const Sweep& sweep) {
  std::vector<std::string> sentences;
  for (const Curves& curves : sweep.curves) {
    const std::string source = sweep.curves.size() == 1 ? "" : curves.file + ": ";
    for (const Curves::Change* change : changes_to_tell(curves))
      sentences.push_back(source + sweep.change_text(curves, *change));
    if (!curves.shortfall.empty())
      sentences.push_back(source + "There may be other changes: " + curves.shortfall + ".");
    const auto is_open = [](const Curves::Point& point) {
      return point.is_consistent && !std::ranges::all_of(point.values, is_known);
    };
    if (std::ranges::all_of(curves.points, is_open))
      sentences.push_back(source + "A goal is unknown at every point. `hornbook next` names a fact to give.");
  }
  return sentences;
}

}  // namespace

std::string Sweep::shown(const Number& at) const { return shown_value(decoded(at, range.type), unit); }

std::string Sweep::place_text(const Curves::Change& change) const {
  return (range.type == Type::Date ? "on " : (change.is_included ? "at " : "above ")) + shown(change.at);
}

std::string Sweep::change_text(const Curves& own, const Curves::Change& change) const {
  const Curves::Goal& turning = own.goals[change.goal];
  const char* verb = "turns";
  if (const std::optional<Number> size = size_of({change.goal, change.before, change.after}))
    verb = *size < Number() ? "falls" : "rises";
  std::string text =
      fmt::format("With {} {}, {} {} from {} to {}", range.name.text(), place_text(change), turning.name,
                  verb, change.leaves_conflict ? "a conflict" : shown_value(change.before, turning.unit),
                  change.enters_conflict ? "a conflict" : shown_value(change.after, turning.unit));
  if (change.rule) text += fmt::format(", by {} (line {})", change.rule->title(), change.rule->line);
  for (const Curves::Jump& jump : change.jumps) {
    const Curves::Goal& goal = own.goals[jump.goal];
    text += fmt::format("; {} goes from {} to {}", goal.name, shown_value(jump.before, goal.unit),
                        shown_value(jump.after, goal.unit));
  }
  return text + ".";
}

std::vector<std::vector<std::string>> Sweep::table(bool for_people) const {
  std::vector<std::vector<std::string>> rows{{range.name.text()}};
  for (const Curves::Point& point : curves.front().points)
    rows.push_back({for_people ? shown(point.at) : constant_text(decoded(point.at, range.type))});
  for (const Curves& own : curves) {
    for (const Curves::Goal& goal : own.goals)
      rows[0].push_back(goal.name + (&own == &curves.front() ? "" : " (against)"));
    for (std::size_t i = 0; i < own.points.size(); ++i) {
      for (std::size_t goal = 0; goal < own.goals.size(); ++goal) {
        const Value& value = own.points[i].values[goal];
        rows[i + 1].push_back(
            !own.points[i].is_consistent
                ? "conflict"
                : (for_people ? shown_value(value, own.goals[goal].unit) : constant_text(value)));
      }
    }
  }
  return rows;
}

void write_text(const Sweep& sweep, std::ostream& out) {
  std::vector<std::vector<std::string>> rows = sweep.table(true);
  std::vector<std::size_t> widths(rows[0].size());
  for (std::vector<std::string>& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i)
      widths[i] = std::max(widths[i], display_width(row[i] = printable(row[i])));
  }
  for (const std::vector<std::string>& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i)
      out << std::string(widths[i] - display_width(row[i]) + (i == 0 ? 0 : 2), ' ') << row[i];
    out << '\n';
  }
  const std::vector<std::string> sentences = sentences_on(sweep);
  if (!sentences.empty()) out << '\n';
  for (const std::string& sentence : sentences) out << printable(sentence) << '\n';
}

void write_csv(const Sweep& sweep, std::ostream& out) {
  for (const std::vector<std::string>& row : sweep.table(false)) {
    std::string line;
    for (const std::string& cell : row) {
      append_cell(line, cell, ',');
      line += &cell == &row.back() ? '\n' : ',';
    }
    out << line;
  }
}

void write_json(const Sweep& sweep, std::ostream& out) {
  JsonWriter json(out);
  begin_document(json, "sweep");
  const Type type = sweep.range.type;
  write_value(json.string("name", sweep.range.name.text()).key("from"), decoded(sweep.range.from, type));
  write_value(json.key("to"), decoded(sweep.range.to, type));
  write_facts(json.raw("step", sweep.range.step.value_or(Number()).text()).key("facts"), sweep.facts);
  write_curves(json, sweep.curves.front(), type);
  if (sweep.curves.size() > 1) {
    write_curves(json.begin_object("against"), sweep.curves.back(), type);
    json.end();
  }
  json.end();
}

void write_html(const Sweep& sweep, std::ostream& out) {
  const std::string title = markup_text("The goals as " + sweep.range.name.text() + " varies");
  out << R"(<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<style>body{font:1rem/1.5 system-ui,sans-serif;max-width:50rem;margin:2rem auto;padding:0 1rem}svg{width:100%;height:auto}
table{border-collapse:collapse}th,td{text-align:right;padding:.1rem .7rem;border-bottom:1px solid #ddd}main{overflow-x:auto}</style>
<title>)"
      << title << "</title>\n<main><h1>" << title << "</h1>\n";
  if (!sweep.facts.empty()) out << "<p>Given: " << markup_text(joined(texts_of(sweep.facts))) << "</p>\n";
  write_svg(sweep, out);
  for (const std::string& sentence : sentences_on(sweep)) out << "<p>" << markup_text(sentence) << "</p>\n";
  out << "<table>\n";
  const char* tag = "th";
  for (const std::vector<std::string>& row : sweep.table(true)) {
    out << "<tr>";
    for (const std::string& cell : row) out << fmt::format("<{0}>{1}</{0}>", tag, markup_text(cell));
    out << "</tr>\n";
    tag = "td";
  }
  out << "</table></main></html>\n";
}

}  // namespace hornbook
