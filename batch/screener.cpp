#include "batch/screener.hpp"

#include "batch/columns/column_writer.hpp"
#include "batch/columns/csv_rows.hpp"
#include "batch/columns/json_rows.hpp"

namespace hornbook {

struct Screener::Columns {
  Columns(const Screening& screening, const ColumnPlans& plans, const RowWriter* rows)
      : group(*screening.base, screening.layout, plans.fields()), answers(plans, group) {
    if (screening.layout.is_json()) {
      json.emplace(*screening.base, screening.layout, plans.fields(), group);
    } else {
      csv.emplace(screening.layout, plans.fields(), group);
    }
    if (rows != nullptr) writer.emplace(*rows);
  }

  bool next_group() {
    answers.start_group();
    if (json) json->fill();
    if (csv) csv->fill();
    if (group.size() != 0) answers.evaluate();
    return group.size() != 0;
  }

  RowGroup group;
  ColumnAnswers answers;
  std::optional<CsvRows> csv;
  std::optional<JsonRows> json;
  std::optional<ColumnWriter> writer;
};

Screener::Screener(const Screening& screening, const RowWriter* writer)
    : screening_(&screening),
      writer_(writer),
      reader_(*screening.base, screening.layout),
      engine_(screening) {
  if (screening.plans) columns_ = std::make_unique<Columns>(screening, *screening.plans, writer);
}

Screener::~Screener() = default;

void Screener::start(const RowBlock& block) {
  unread_ = {block.rows(), block.first_line};
  if (!columns_) return;
  if (columns_->json) columns_->json->start(block);
  if (columns_->csv) columns_->csv->start(block);
  lane_ = Lanes::kCount;
}

bool Screener::next() {
  while (columns_) {
    if (++lane_ >= columns_->group.size()) {
      if (!columns_->next_group()) return false;
      lane_ = 0;
    }
    is_by_columns_ = columns_->answers.is_answered(lane_);
    if (is_by_columns_ || leave_to_engine()) return true;
  }
  while (!unread_.text.empty()) {
    if (ask_engine(unread_)) return true;
  }
  return false;
}

// Both are false for a blank row.
bool Screener::ask_engine(UnreadRows& rows) {
  if (!reader_.take(rows, row_)) return false;
  answer_ = engine_.answer(row_);
  return true;
}

bool Screener::leave_to_engine() {
  is_by_columns_ = false;
  UnreadRows only{columns_->group.row(lane_).text, columns_->group.row(lane_).line};
  return ask_engine(only);
}

const CaseRow& Screener::row() {
  if (is_by_columns_) row_ = {columns_->group.row(lane_).line, columns_->group.row(lane_).text};
  return row_;
}

const RowAnswer& Screener::answer() {
  if (!is_by_columns_) return answer_;
  answer_ = {.values = std::move(answer_.values)};
  answer_.values.clear();
  const std::span<const ColumnAnswers::Goal> goals = columns_->answers.goals();
  const std::size_t of_table = screening_->goals.size();
  for (std::size_t i = 0; i < goals.size(); ++i) {
    if (i < of_table) answer_.values.push_back(goals[i].value(lane_));
    if (i >= of_table && goals[i].is_listed[lane_])
      answer_.further.emplace_back(columns_->answers.further_name(i - of_table, lane_),
                                   goals[i].value(lane_));
  }
  return answer_;
}

std::string Screener::why_by_engine() const {
  return screening_->why_by_engine(columns_ ? &columns_->answers : nullptr, lane_, answer_);
}

bool Screener::append(std::string& out) {
  if (is_by_columns_) {
    if (columns_->writer && columns_->writer->append(columns_->group, columns_->answers, lane_, out))
      return false;
    leave_to_engine();
  }
  return writer_->append(row_, answer_, out);
}

}  // namespace hornbook
