#include "batch/columns/csv_rows.hpp"

#include <algorithm>

#include "analysis/graph/vectors.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

// The places of the set bits, from a given place on. There must be a next one.
class Marks {
 public:
  Marks(const std::uint64_t* words, std::size_t from, std::size_t passed)
      : words_(words),
        word_(from / 64),
        rest_(words[word_] & ~std::uint64_t{0} << (from % 64)),
        passed_(passed) {}

  std::size_t passed() const { return passed_; }

  std::size_t next() {
    while (rest_ == 0) rest_ = words_[++word_];
    const std::size_t place = 64 * word_ + static_cast<std::size_t>(std::countr_zero(rest_));
    rest_ &= rest_ - 1;
    ++passed_;
    return place;
  }

  void skip(unsigned count) {
    passed_ += count;
    for (unsigned here = 0; (here = count_bits(rest_)) <= count; count -= here) rest_ = words_[++word_];
    for (; count != 0; --count) rest_ &= rest_ - 1;
  }

 private:
  // Without a flag for newer processors, std::popcount is a call.
  static unsigned count_bits(std::uint64_t bits) {
    bits -= bits >> 1U & in_every_byte('\x55');
    bits = (bits & in_every_byte('\x33')) + (bits >> 2U & in_every_byte('\x33'));
    return static_cast<unsigned>(((bits + (bits >> 4U)) & in_every_byte('\x0F')) * in_every_byte(1) >> 56U);
  }

  const std::uint64_t* words_;
  std::size_t word_;
  std::uint64_t rest_;
  std::size_t passed_;
};

std::vector<InputColumn*> inputs_by_place(const Layout& layout, const Fields& fields, RowGroup& group) {
  std::vector<InputColumn*> inputs;
  for (const Column& column : layout.columns) {
    const std::optional<std::size_t> field = fields.find(column.name);
    inputs.push_back(field && column.role == Column::Role::Input ? &group.columns[*field] : nullptr);
  }
  return inputs;
}

}  // namespace

CsvRows::CsvRows(const Layout& layout, const Fields& fields, RowGroup& group)
    : group_(&group), delimiter_(layout.delimiter), truths_(inputs_by_place(layout, fields, group)) {
  for (InputColumn* input : inputs_by_place(layout, fields, group)) {
    const Column& column = layout.columns[places_.size()];
    places_.push_back({input, nullptr, column.role == Column::Role::Copied ? &column.header : nullptr,
                       truths_.rest_from(places_.size())});
  }
}

void CsvRows::start(const RowBlock& block) {
  text_ = block.rows();
  at_ = marks_before_ = 0;
  line_ = block.first_line;
  mark_cell_ends(text_, delimiter_, marks_);
  truths_.start(text_, delimiter_, marks_);
}

// Returns where the cell really ends, as the mark may be inside its quotes.
std::size_t CsvRows::take_quoted(std::size_t at, std::size_t mark, std::string_view& cell) {
  if (cell.size() >= 2 && cell.front() == '"' &&
      std::find_if(cell.begin() + 1, cell.end(), [](char c) { return c == '"' || c == '\r'; }) ==
          cell.end() - 1 &&
      cell.back() == '"') {
    cell = cell.substr(1, cell.size() - 2);
    return mark;
  }
  std::string_view rest = text_.substr(at);
  take_cell(rest, delimiter_, cell, unquoted_);
  line_ += count_lines(text_.substr(at, text_.size() - at - rest.size() - 1));
  if (cell.data() == unquoted_.data()) {
    const std::size_t size = cell.size();
    cell = std::string_view(unquoted_.append(2 * kWordBytes, ' ')).substr(0, size);
  }
  return text_.size() - rest.size() - 1;
}

bool CsvRows::may_be_blank(std::string_view row) const {
  return std::ranges::all_of(row,
                             [&](char c) { return c == delimiter_ || c == ' ' || c == '\n' || c == '"'; });
}

// Returns the count of cells read.
unsigned CsvRows::read_runs(const Place* first, std::size_t row, std::size_t mark) {
  unsigned count = 0;
  for (bool goes_on = true; goes_on;) {
    const TruthRuns::Rest rest = first[count].run;
    const unsigned taken = truths_.read(rest, row, mark + count);
    count += taken;
    goes_on = taken == rest.count && first + count != places_.data() + places_.size() &&
              first[count].run.count != 0;
  }
  return count;
}

void CsvRows::copy(const std::string& header, std::string_view cell) {
  group_->copied.push_back({&header, cell.data() == unquoted_.data() ? group_->keep(cell) : cell});
}

void CsvRows::fill() {
  for (Place& place : places_) place.cells = place.input == nullptr ? nullptr : &place.input->cells(0);
  const char* const text = text_.data();
  const Place* const no_place = places_.data() + places_.size();
  Marks marks(marks_.data(), at_, marks_before_);
  for (std::size_t at = at_; at < text_.size() && !group_->is_full(); at_ = at) {
    const std::size_t row = group_->size();
    const std::size_t line = line_++;
    const Place* place = places_.data();
    bool has_more = false;
    for (bool last = false; !last;) {
      const bool is_in_run = place != no_place && place->run.count != 0;
      if (const unsigned count = is_in_run ? read_runs(place, row, marks.passed() - 1) : 0; count != 0) {
        marks.skip(count - 1);
        at = marks.next() + 1;
        last = text[at - 1] == '\n';
        place += count;
        continue;
      }
      std::size_t end = marks.next();
      std::string_view cell(text + at, end - at);
      if (text[at] == '"' || text[at] == ' ') [[unlikely]] {
        for (const std::size_t real_end = take_quoted(at, end, cell); end < real_end;) end = marks.next();
      }
      const bool is_as_written = cell.data() == text + at;
      last = text[end] == '\n';
      at = end + 1;
      if (place == no_place) [[unlikely]] {
        has_more = has_more || !cell.empty();
        continue;
      }
      if (place->input != nullptr) place->input->read(*place->cells, row, cell);
      if (is_in_run && is_as_written) truths_.learn(cell, place->cells->states[row]);
      if (place->copied != nullptr) copy(*place->copied, cell);
      ++place;
    }
    const std::string_view whole(text + at_, at - at_);
    if (place != no_place || has_more || may_be_blank(whole)) group_->refused.set(row);
    group_->add_row(whole, line);
  }
  marks_before_ = marks.passed();
  truths_.finish();
}

}  // namespace hornbook
