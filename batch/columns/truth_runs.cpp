#include "batch/columns/truth_runs.hpp"

#include <algorithm>

#include "analysis/graph/vectors.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kShortestRun = 8;  // Fewer are as soon read one by one.

}  // namespace

TruthRuns::TruthRuns(std::span<InputColumn* const> columns) : rests_(columns.size()) {
  const auto is_truth = [](const InputColumn* column) {
    return column != nullptr && column->field().kind == Field::Kind::Single &&
           column->field().type == Type::YesNo;
  };
  // The first cell of a row follows no delimiter.
  for (std::size_t first = 1; first < columns.size();) {
    unsigned count = 0;
    while (count < 64 && first + count < columns.size() && is_truth(columns[first + count])) ++count;
    if (count >= kShortestRun) {
      for (unsigned i = 0; i < count; ++i) rests_[first + i] = {runs_.size(), i, count - i};
      const auto own = columns.subspan(first, count);
      runs_.emplace_back().columns = {own.begin(), own.end()};
    }
    first += std::max(count, 1U);
  }
}

void TruthRuns::start(std::string_view text, char delimiter, const std::vector<std::uint64_t>& marks) {
  if (runs_.empty()) return;
  for (const Word word : {kEmpty, kNo, kYes}) {
    if (word == kEmpty || !words_[word].empty()) {
      mark_cells_with(words_[word], text, delimiter, marks, cells_[word]);
    } else {
      cells_[word].assign(marks.size() + 1, 0);
    }
  }
}

void TruthRuns::learn(std::string_view cell, unsigned state) {
  std::string& word = words_[(state & CellValue::Yes) != 0 ? kYes : kNo];
  if (word.empty() && (state & CellValue::Known) != 0 && cell.size() < 2 * kWordBytes) word = cell;
}

void TruthRuns::finish() {
  for (Run& run : runs_) {
    transpose(run.yes);
    transpose(run.known);
    for (std::size_t i = 0; i < run.columns.size(); ++i) {
      run.columns[i]->cells(0).yes = std::exchange(run.yes[i], {});
      run.columns[i]->cells(0).known = std::exchange(run.known[i], {});
    }
  }
}

}  // namespace hornbook
