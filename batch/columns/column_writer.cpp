#include "batch/columns/column_writer.hpp"
#include "support/text.hpp"

#include <algorithm>

namespace hornbook {

ColumnWriter::ColumnWriter(const RowWriter& rows)
    : rows_(&rows),
      is_json_(rows.delimiter() == kNoDelimiter),
      mark_(!is_json_ && rows.layout().decimals == Decimals::Comma ? ',' : '.') {
  for (const std::string& goal : rows.goals()) {
    GoalTexts& texts = goals_.emplace_back();
    if (is_json_) append_json_string(texts.before, goal);
    if (is_json_) texts.before += ": ";
    texts.truths = {texts.before + cell_for({}), texts.before + cell_for(false),
                    texts.before + cell_for(true)};
  }
  further_.truths = {cell_for({}), cell_for(false), cell_for(true)};
}

std::string ColumnWriter::cell_for(const Value& value) const {
  std::string cell;
  if (!is_json_) {
    rows_->append_text(value_text(value), cell);
    return cell;
  }
  if (const auto* truth = std::get_if<bool>(&value)) return *truth ? "true, " : "false, ";
  if (!is_known(value)) return "null, ";
  append_json_string(cell, value_text(value));
  return cell + ", ";
}

bool ColumnWriter::append_copied(std::span<const RowGroup::Copied> cells, std::string& out) const {
  if (is_json_) {
    out += '{';
    for (const RowGroup::Copied& cell : cells) {
      append_json_string(out, rows_->is_taken(*cell.header) ? rows_->own_header(*cell.header) : *cell.header);
      out += ": ";
      cell.is_json ? void(out += cell.text) : append_json_string(out, cell.text);
      out += ", ";
    }
    return true;
  }
  if (!rows_->layout().is_json()) {
    for (const RowGroup::Copied& cell : cells) rows_->append_text(cell.text, out);
    return true;
  }
  const auto lacks_column = [&](const RowGroup::Copied& cell) {
    return std::ranges::count(rows_->copied(), *cell.header) == 0;
  };
  if (std::ranges::any_of(cells, lacks_column)) return false;
  for (const std::string& header : rows_->copied()) {
    const auto cell =
        std::ranges::find_if(cells, [&](const RowGroup::Copied& each) { return *each.header == header; });
    rows_->append_text(cell == cells.end() || (cell->is_json && cell->text == "null") ? "" : cell->text, out);
  }
  return true;
}

void ColumnWriter::append_number(const FractionsView& number, std::size_t row, std::string& out) const {
  std::array<char, kLongestFraction + 2> text;  // NOLINT(*-member-init): only what is written is read
  char* end = number.write(text.data(), row, mark_);
  const char delimiter = rows_->delimiter();
  if (!is_json_ && (delimiter == mark_ || kDelimiters.find(delimiter) == std::string_view::npos))
    return rows_->append_text({text.data(), end}, out);
  *end++ = is_json_ ? ',' : delimiter;
  if (is_json_) *end++ = ' ';
  out.append(text.data(), static_cast<std::size_t>(end - text.data()));
}

void ColumnWriter::append_goal(const ColumnAnswers::Goal& goal, GoalTexts& texts, std::size_t row,
                               std::string& out) const {
  if (goal.type == Type::YesNo || !goal.known[row]) {
    out += texts.truths[static_cast<std::size_t>(goal.known[row]) +
                        static_cast<std::size_t>(goal.known[row] && goal.yes[row])];
    return;
  }
  if (is_json_) out += texts.before;
  if (goal.type == Type::Number) return append_number(goal.number, row, out);
  if (is_ordered(goal.type)) return void(out += cell_for(goal.value(row)));
  if (std::exchange(texts.plan, goal.choices) != goal.choices) {
    texts.choices.resize(static_cast<std::size_t>(goal.choices->rbegin()->first) + 1);
    for (const auto& [code, value] : *goal.choices)
      texts.choices[static_cast<std::size_t>(code)] = cell_for(value);
  }
  out += texts.choices[static_cast<std::size_t>(goal.number.above[row])];
}

void ColumnWriter::append_further(const RowGroup& group, const ColumnAnswers& answers, std::size_t row,
                                  std::string& out) {
  constexpr std::size_t kMostKeyBytes = std::size_t{4} << 20U;
  if (key_bytes_ > kMostKeyBytes) {
    member_texts_.clear();
    key_bytes_ = 0;
  }
  // A name puts quotes around some arguments, and JSON escapes those.
  const auto written = [&](const std::string& word, bool is_argument) -> std::string_view {
    if (std::ranges::all_of(
            word, [&](char c) { return is_argument ? is_digit(c) : (c >= 'a' && c <= 'z') || c == '_'; }))
      return word;
    return member_texts_.get((is_argument ? "a" : "w") + word, [&] {
      const std::string text = Name{is_argument ? "x" : word, {is_argument ? word : "1"}}.text();
      std::string json;
      append_json_string(json,
                         is_argument ? text.substr(2, text.size() - 3) : text.substr(0, text.size() - 3));
      return json.substr(1, json.size() - 2);
    });
  };
  const std::vector<ColumnPlan::Further>& further = answers.plan().further;
  for (std::size_t i = 0; i < further.size(); ++i) {
    const ColumnAnswers::Goal& goal = answers.goals()[goals_.size() + i];
    if (!goal.is_listed[row]) continue;
    out.append(1, '"').append(written(further[i].name.word, false));
    for (std::size_t place = 0; place < further[i].slots.size(); ++place) {
      const std::size_t slot = further[i].slots[place];
      out.append(place == 0 ? "(" : ", ")
          .append(written(slot == 0 ? further[i].name.arguments[place] : group.member_name(row, slot), true));
    }
    out += ")\": ";
    goal.type == Type::Choice ? void(out += cell_for(goal.value(row)))
                              : append_goal(goal, further_, row, out);
  }
}

bool ColumnWriter::append(const RowGroup& group, const ColumnAnswers& answers, std::size_t row,
                          std::string& out) {
  const bool has_further = answers.has_further()[row];
  if ((has_further && !is_json_) || !append_copied(group.copied_in(row), out)) return false;
  for (std::size_t i = 0; i < goals_.size(); ++i) append_goal(answers.goals()[i], goals_[i], row, out);
  if (has_further) append_further(group, answers, row, out);
  for (std::size_t i = 0; i < rows_->rankings().size(); ++i) {
    ranking_.clear();
    answers.certainties()->append_ranking(i, row, ranking_);
    if (!is_json_) {
      rows_->append_text(ranking_, out);
      continue;
    }
    append_json_string(out, rows_->rankings()[i]);
    append_json_string(out.append(": "), ranking_);
    out += ", ";
  }
  is_json_ ? out += "\"problem\": \"\"}\n" : out += '\n';
  return true;
}

}  // namespace hornbook
