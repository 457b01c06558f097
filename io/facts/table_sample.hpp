// A table of facts needs no header. So its first rows have to show its delimiter, and where the data starts.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <tuple>
#include <vector>

#include "kb/knowledge_base.hpp"

namespace hornbook {

using Cells = std::vector<std::string>;

Cells take_filled_row(std::string_view& text, char delimiter);  // Spreadsheets pad every row to the widest.
std::string_view facts_in_sheet(std::string_view rows);         // without the notes below them
bool is_numeric(const std::string& cell);
bool is_figure(const std::string& cell);  // a number, a percentage or a date

// The first rows, as one delimiter parts them.
struct Sample {
  Sample(std::string_view text, char tried);
  static Sample best(std::string_view text);
  static Sample of_sheet(std::string_view text);  // with or without its head

  // In `a;1,5` the comma parts the row as evenly as the semicolon does, and is the less likely to be meant.
  auto merit() const { return std::tuple(width > 1, regular, delimiter != ','); }
  std::span<const Cells> table() const { return std::span(rows).subspan(titles); }

  char delimiter;
  std::vector<Cells> rows;
  std::size_t width = 0;    // of most rows
  std::size_t regular = 0;  // how many have it
  std::size_t titles = 0;   // narrower rows at the top
};

// Among numbers, `90k` was probably meant as one, and no comparison will hold of it. So too among dates.
struct OddCell {
  std::string message;
  std::string hint;
};
std::optional<OddCell> odd_cell(std::span<const std::string_view> column);  // No cell is empty.

// A word above a column that is mostly numbers, or nothing but names of the rules' variables.
bool looks_like_header(const KnowledgeBase& kb, std::span<const Cells> rows);
// A number, or a word that the base or another row has too.
bool looks_like_data(const KnowledgeBase& kb, std::span<const Cells> rows);

}  // namespace hornbook
