// The parts of an .xlsx workbook, as ECMA-376 lays them out.
#include <charconv>
#include <map>
#include <utility>

#include "support/limits.hpp"
#include "support/text.hpp"
#include "workbook/archive.hpp"
#include "workbook/cells.hpp"
#include "workbook/grid.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kRowsOfPreview = 60;

bool is_set(std::string_view flag) { return flag == "1" || flag == "true"; }

std::uint32_t count_in(std::string_view digits, std::uint32_t otherwise = 0) {
  std::from_chars(digits.data(), digits.data() + digits.size(), otherwise);
  return otherwise;
}

// Takes the letters off the front of B7. A is 1.
std::uint32_t take_column(std::string_view& reference) {
  std::uint32_t column = 0;
  for (; !reference.empty() && reference.front() >= 'A' && column <= kColumnsOfSheet;
       reference.remove_prefix(1))
    column = 26 * column + static_cast<std::uint32_t>(lower(reference.front()) - 'a' + 1);
  return column;
}

// What all its sheets share.
struct Book {
  Grid::Piece since(std::size_t start) const {
    return {static_cast<std::uint32_t>(start), static_cast<std::uint32_t>(texts.size() - start)};
  }

  Archive archive;
  NumberStyle style{};
  bool is_unworked = false;  // Its writer left the formulas to whoever opens it.
  std::string texts{};
  std::vector<Grid::Piece> shared{};
  std::vector<CellFormat> formats{};
};

// Gathers the runs of a text, without the hints for pronouncing it.
class TextHandler : public XmlHandler {
 public:
  void add_text(std::string_view text) override {
    if (is_wanted_) gathered_ += text;
    if (gathered_.size() > kMaxRowBytes)
      throw LimitError(here(), "a cell is over the limit of 16 MiB", "shorten it");
  }

 protected:
  void note(std::string_view name, bool opens) {
    if (name == "rPh") is_hint_ = opens;
    is_wanted_ = opens && !is_hint_ && (name == "t" || name == "v");
  }

  std::string gathered_;

 private:
  bool is_wanted_ = false;
  bool is_hint_ = false;
};

class SharedTexts : public TextHandler {
 public:
  explicit SharedTexts(Book& book) : book_(&book) {}

  void open(std::string_view name, XmlAttributes /*attributes*/) override { note(name, true); }

  void close(std::string_view name) override {
    note(name, false);
    if (name != "si") return;
    const std::size_t start = book_->texts.size();
    append_stored_text(std::exchange(gathered_, {}), book_->texts);
    book_->shared.push_back(book_->since(start));
  }

 private:
  Book* book_;
};

class SheetCells : public TextHandler {
 public:
  SheetCells(Book& book, SheetHead start, std::size_t most_rows)
      : head(std::move(start)), book_(&book), most_rows_(most_rows) {}

  void open(std::string_view name, XmlAttributes attributes) override {
    note(name, true);
    if (name == "c") return open_cell(attributes);
    has_formula_ |= name == "f";
    has_value_ |= name == "v" || name == "is";
    if (name == "mergeCell") return add_merge(attributes["ref"]);
    if (name != "row") return;
    const std::uint32_t number = count_in(attributes["r"], row_ + 1);
    if (number <= row_ || number > kRowsOfSheet)
      book_->archive.refuse_damaged("the rows of " + in_quotes(head.name) + " are out of order");
    row_ = number;
    column_ = 0;
    is_hidden_ = is_set(attributes["hidden"]);
    is_done = grid.rows.size() == most_rows_;
  }

  void close(std::string_view name) override {
    note(name, false);
    if (name != "c") return;
    const Grid::Piece text = text_of_cell();
    if (text.size == 0) return;
    if (grid.rows.empty() || grid.rows.back().number != row_)
      grid.rows.push_back({row_, static_cast<std::uint32_t>(grid.cells.size())});
    grid.cells.push_back({text, column_ - 1});
    if (is_hidden_ && head.first_hidden_row == 0) head.first_hidden_row = row_;
  }

  SheetHead head;
  Grid grid;

 private:
  void open_cell(XmlAttributes attributes) {
    std::string_view reference = attributes["r"];
    const std::uint32_t column = reference.empty() ? column_ + 1 : take_column(reference);
    if (column <= column_ || column > kColumnsOfSheet || row_ == 0)
      book_->archive.refuse_damaged("the cells of " + in_quotes(head.name) + " are out of order");
    column_ = column;
    type_ = attributes["t"];
    style_ = count_in(attributes["s"]);
    has_formula_ = has_value_ = false;
    gathered_.clear();
  }

  Grid::Piece text_of_cell() {
    std::string& texts = book_->texts;
    const std::size_t start = texts.size();
    const bool is_text = type_ == "str" || type_ == "inlineStr";
    if (gathered_.empty()) {
      if (has_formula_ && !(is_text && has_value_)) texts += kFaultyCell;
    } else if (type_ == "s") {
      const std::uint32_t index = count_in(trimmed(gathered_), UINT32_MAX);
      return index < book_->shared.size() ? book_->shared[index] : refuse_cell();
    } else if (type_ == "b") {
      texts += is_set(gathered_) ? "TRUE" : "FALSE";
    } else if (type_ == "d") {
      append_stored_text(gathered_.substr(0, gathered_.find("T00:00:00")), texts);
    } else if (is_text || type_ == "e") {
      append_stored_text(gathered_, texts.append(is_text ? 0 : 1, kFaultyCell));
    } else {
      const CellFormat format = style_ < book_->formats.size() ? book_->formats[style_] : CellFormat();
      if (!append_stored_number(trimmed(gathered_), format, book_->style, texts)) refuse_cell();
      if (has_formula_ && book_->is_unworked && gathered_ == "0" && head.first_unworked_row == 0)
        head.first_unworked_row = row_;
    }
    if (texts.size() > kMaxFileBytes)
      throw LimitError(here(), "the cells are over the limit of 1 GiB as text", "split the workbook");
    return book_->since(start);
  }

  Grid::Piece refuse_cell() const {
    book_->archive.refuse_damaged(head.cell(row_, column_ - 1) + " holds what no cell can");
  }

  void add_merge(std::string_view range) {
    std::string_view last = range.substr(range.find(':') + 1);
    const std::uint32_t left = take_column(range);
    const std::uint32_t right = take_column(last);
    if (left != 0 && left <= right)
      grid.merges.push_back({count_in(range), left - 1, count_in(last), right - 1});
  }

  Book* book_;
  std::size_t most_rows_;
  std::uint32_t row_ = 0;
  bool is_hidden_ = false;
  // Of the cell at hand
  std::uint32_t column_ = 0;  // from 1
  std::string type_;
  std::uint32_t style_ = 0;
  bool has_formula_ = false;
  bool has_value_ = false;
};

std::vector<CellFormat> formats_in(const XmlElement& styles) {
  std::map<std::uint32_t, CellFormat> own;
  for (const XmlElement& each : styles.child("numFmts").children)
    own[count_in(each["numFmtId"])] = CellFormat::of(each["formatCode"]);
  std::vector<CellFormat> formats;
  for (const XmlElement* style : styles.child("cellXfs").all("xf")) {
    const std::uint32_t number = count_in((*style)["numFmtId"]);
    formats.push_back(own.contains(number) ? own[number] : CellFormat::built_in(number));
  }
  return formats;
}

}  // namespace

std::vector<TextBuffer> sheets_in(const std::string& file, std::string_view workbook, const std::string& name,
                                  char decimal_mark) {
  Book book{{file, workbook}};
  const XmlElement root = book.archive.tree("xl/workbook.xml");
  book.style = {is_set(root.child("workbookPr")["date1904"]), decimal_mark};
  book.is_unworked = is_set(root.child("calcPr")["fullCalcOnLoad"]);
  std::map<std::string, std::string> parts;  // of the sheets, by their ids
  for (const XmlElement& link : book.archive.tree("xl/_rels/workbook.xml.rels").children) {
    const std::string part =
        link["Target"].starts_with('/') ? link["Target"].substr(1) : "xl/" + link["Target"];
    if (link["Type"].ends_with("/worksheet")) parts[link["Id"]] = part;
    if (link["Type"].ends_with("/styles")) book.formats = formats_in(book.archive.tree(part));
    // Some writers promise this part, and leave it out when it would be empty.
    if (SharedTexts handler(book); link["Type"].ends_with("/sharedStrings") && book.archive.has(part))
      book.archive.read(part, handler);
  }
  std::vector<const XmlElement*> listed = root.child("sheets").all("sheet");
  std::erase_if(listed,
                [&](const XmlElement* each) { return !parts.contains((*each)["id"]); });  // such as charts
  const auto named = std::ranges::find(
      listed, folded(name), [](const XmlElement* each) { return folded(printable((*each)["name"])); });
  if (named != listed.end() && !name.empty()) listed = {*named};
  if (listed.empty()) book.archive.refuse_damaged("it has no sheet");
  std::vector<TextBuffer> sheets;
  for (const XmlElement* each : listed) {
    SheetCells cells(book, {printable((*each)["name"]), (*each)["state"].ends_with("idden")},
                     listed.size() == 1 ? SIZE_MAX : kRowsOfPreview);
    book.archive.read(parts[(*each)["id"]], cells);
    sheets.push_back(cells.grid.text(file, cells.head, book.texts));
  }
  return sheets;
}

}  // namespace hornbook
