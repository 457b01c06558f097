#include "workbook/grid.hpp"

#include <algorithm>

namespace hornbook {
namespace {

class GridWriter {
 public:
  explicit GridWriter(const Grid& grid) : grid_(&grid) {
    // Single cells above the first wider row are titles. They neither place the table nor fill a row.
    std::size_t first = 0;
    while (first < grid.rows.size() && end_of(first) - grid.rows[first].first < 2) ++first;
    if (first == grid.rows.size()) first = 0;
    top_ = grid.rows[first].number;
    for (std::size_t row = first; row < grid.rows.size(); ++row) {
      left = std::min(left, grid.cells[grid.rows[row].first].column);
      right_ = std::max(right_, grid.cells[end_of(row) - 1].column);
    }
    for (const Grid::Merge& merge : grid.merges) {
      if (merge.bottom >= top_ && merge.left <= right_ && merge.right >= left) waiting_.push_back(merge);
    }
    std::ranges::sort(waiting_, std::greater(), &Grid::Merge::top);
  }

  void write(const std::string& file, std::string_view texts, TextBuffer& out) {
    constexpr std::size_t kMostBytes = std::size_t{256} << 20U;
    std::vector<Grid::Piece> line(right_ - left + 1);
    for (std::uint32_t number = 1, row = 0; row < grid_->rows.size() || !open_.empty(); ++number) {
      const bool has_cells = row < grid_->rows.size() && grid_->rows[row].number == number;
      if (!has_cells && row == grid_->rows.size() && number - grid_->rows.back().number > kLongestTail) break;
      if (has_cells || !open_.empty()) {
        std::ranges::fill(line, Grid::Piece());
        for (std::size_t cell = has_cells ? grid_->rows[row].first : 0; has_cells && cell < end_of(row);
             ++cell)
          line[std::clamp(grid_->cells[cell].column, left, right_) - left] = grid_->cells[cell].text;
        row += has_cells ? 1 : 0;
        if (fill_merged(number, line) || has_cells) write_line(line, texts, out);
      }
      out += '\n';
      if (out.size() > kMostBytes || work_ > kMostBytes)
        throw LimitError({file}, "a sheet of this workbook is over the limit of 256 MiB as text",
                         "look for a stray cell far from the table, or save the sheet as CSV");
    }
  }

  std::uint32_t left = kColumnsOfSheet;

 private:
  static constexpr std::uint32_t kLongestTail = 1000;  // of rows that only a merge fills

  std::size_t end_of(std::size_t row) const {
    return row + 1 < grid_->rows.size() ? grid_->rows[row + 1].first : grid_->cells.size();
  }

  // Whether any merge reaches this row.
  bool fill_merged(std::uint32_t number, std::vector<Grid::Piece>& line) {
    for (; !waiting_.empty() && waiting_.back().top <= number; waiting_.pop_back()) {
      const Grid::Merge& merge = waiting_.back();
      const Grid::Piece text = merge.top == number ? line[std::max(merge.left, left) - left] : Grid::Piece();
      if (text.size != 0) open_.emplace_back(merge, text);
    }
    for (const auto& [merge, text] : open_) {
      const auto first = line.begin() + static_cast<std::ptrdiff_t>(std::max(merge.left, left) - left);
      const auto last = line.begin() + static_cast<std::ptrdiff_t>(std::min(merge.right, right_) - left);
      work_ += static_cast<std::size_t>(last - first) + 1;
      if (number >= top_) std::fill(first, last + 1, text);
    }
    const bool has_any = !open_.empty();
    std::erase_if(open_, [&](const auto& each) { return each.first.bottom <= number; });
    return has_any;
  }

  static void write_line(const std::vector<Grid::Piece>& line, std::string_view texts, TextBuffer& out) {
    for (const Grid::Piece& piece : line) {
      const std::string_view text = texts.substr(piece.start, piece.size);
      if (std::ranges::none_of(text, [](char c) { return c == ',' || c == '"' || c == '\r'; })) {
        out += text;
      } else {
        out += '"';
        for (const char c : text) out.append(c == '"' ? 2 : 1, c);
        out += '"';
      }
      out += ',';
    }
    out.pop_back();
  }

  const Grid* grid_;
  std::uint32_t top_ = 0;
  std::uint32_t right_ = 0;
  std::vector<Grid::Merge> waiting_;  // the next one last
  std::vector<std::pair<Grid::Merge, Grid::Piece>> open_;
  std::size_t work_ = 0;
};

}  // namespace

TextBuffer Grid::text(const std::string& file, SheetHead head, std::string_view texts) const {
  if (rows.empty()) return TextBuffer(head.text());
  GridWriter writer(*this);
  head.first_column = writer.left;
  TextBuffer out(head.text());
  writer.write(file, texts, out);
  return out;
}

}  // namespace hornbook
