#include "batch/row_writer.hpp"

#include <algorithm>
#include <sstream>

#include "explain/documents.hpp"
#include "support/sorting.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

std::string cell_text(const Json& cell) {
  return cell.is(Json::Kind::String) || cell.is(Json::Kind::Null) ? cell.text : json_text(cell);
}

}  // namespace

std::vector<Name> goal_names(const KnowledgeBase& kb) {
  std::vector<Name> names;
  for (const Atom goal : kb.goals) names.push_back(kb.name(goal));
  return names;
}

void sort_by_relation(const KnowledgeBase& kb, std::vector<Atom>& goals) {
  const auto tuple = [&](Atom goal) {
    return kb.atoms[goal].relational ? kb.tuple(goal) : std::span<const std::uint32_t>();
  };
  sort_by(goals, tuple, std::ranges::lexicographical_compare);
}

std::string goal_header(const KnowledgeBase& kb, Atom goal) {
  const std::string name = kb.text(goal);
  return name == "problem" ? name + " (goal)" : name;
}

std::string cell_text(const Value& value, Decimals decimals) {
  const auto* number = std::get_if<Number>(&value);
  std::string text = number == nullptr ? value_text(value) : number->text();
  if (number != nullptr && decimals == Decimals::Comma) std::ranges::replace(text, '.', ',');
  return text;
}

std::vector<std::string> cells_of(const CaseRow& row, const Layout& layout) {
  std::string_view text = row.text;
  std::vector<std::string> cells;
  if (layout.is_json() && row.problem.empty()) {
    const Json object = JsonText{layout.file, text, row.line}.parse();
    for (const Column& column : layout.columns)
      cells.push_back(object[column.header].is(Json::Kind::Missing) ? "" : cell_text(object[column.header]));
  }
  if (!layout.is_json()) cells = take_row(text, layout.delimiter);
  cells.resize(layout.columns.size());
  return cells;
}

RowWriter::RowWriter(const KnowledgeBase& kb, const Layout& layout, char delimiter, bool for_terminal)
    : layout_(&layout),
      delimiter_(delimiter),
      for_terminal_(for_terminal),
      copied_(layout.headers(Column::Role::Copied)) {
  for (const Atom goal : kb.goals) {
    goals_.push_back(goal_header(kb, goal));
    if (!kb.certainties.empty()) rankings_.push_back(kb.text(goal) + " certainty");
  }
}

// Screening an earlier output again must not give two columns one name.
bool RowWriter::is_taken(const std::string& header) const {
  return header == "problem" || header == "proof" || std::ranges::count(rankings_, header) != 0;
}

void RowWriter::append_text(std::string_view cell, std::string& out) const {
  append_cell(out, for_terminal_ ? printable(cell) : cell, delimiter_);
  out += delimiter_;
}

std::string RowWriter::header() const {
  std::string out;
  if (delimiter_ == kNoDelimiter) return out;
  for (const std::string& header : copied_) append_text(own_header(header), out);
  for (const std::string& header : goals_) append_text(header, out);
  for (const std::string& header : rankings_) append_text(header, out);
  return out + "problem\n";
}

bool RowWriter::append(const CaseRow& row, const RowAnswer& answer, std::string& out) const {
  if (delimiter_ == kNoDelimiter) {
    append_json(row, answer, out);
    return !answer.problem.empty();
  }
  std::string problem = answer.problem;
  for (std::size_t i = 0; i < copied_.size(); ++i) {
    const auto cell = layout_->is_json()
                          ? std::ranges::find(row.copied, copied_[i], &Json::key)
                          : row.copied.begin() + static_cast<std::ptrdiff_t>(std::min(i, row.copied.size()));
    append_text(cell == row.copied.end() ? "" : cell_text(*cell), out);
  }
  for (const Json& cell : row.copied) {
    if (!layout_->is_json() || !problem.empty() || std::ranges::count(copied_, cell.key) != 0) continue;
    problem = layout_->where(row.line) + ": `" + cell.key +
              "` has no column, as the first row lacks it; use --format jsonl or --ignore";
  }
  if (problem.empty() && !answer.further.empty()) {
    problem =
        layout_->where(row.line) + ": the goal `" + answer.further.front().first.text() +
        (layout_->log
             ? "` has no column, as it is about a member; use --format jsonl, or choose others with --goal"
             : "` has no column, as the header does not foresee it; use --format jsonl or --members");
  }
  for (const Value& value : answer.values) {
    if (std::holds_alternative<std::string>(value)) {
      append_text(std::get<std::string>(value), out);
    } else if (std::holds_alternative<Number>(value)) {
      append_text(cell_text(value, layout_->decimals), out);
    } else {
      out.append(value_text(value)).push_back(delimiter_);
    }
  }
  for (const std::string& ranking : answer.rankings) append_text(ranking, out);
  out.append(goals_.size() + rankings_.size() - answer.values.size() - answer.rankings.size(), delimiter_);
  append_text(problem, out);
  out.back() = '\n';
  return !problem.empty();
}

void RowWriter::append_json(const CaseRow& row, const RowAnswer& answer, std::string& out) const {
  std::ostringstream text;
  JsonWriter json(text, 0);
  json.begin_object();
  for (const Json& cell : row.copied) json.key(own_header(cell.key)).copy(cell);
  for (std::size_t i = 0; i < goals_.size(); ++i)
    write_value(json.key(goals_[i]), answer.values.empty() ? Value() : answer.values[i]);
  for (const auto& [goal, value] : answer.further) write_value(json.key(goal.text()), value);
  for (std::size_t i = 0; i < answer.rankings.size(); ++i) json.string(rankings_[i], answer.rankings[i]);
  json.string("problem", answer.problem);
  if (!answer.proof.empty()) json.raw("proof", trimmed(answer.proof));
  json.end();
  out += text.view();
}

}  // namespace hornbook
