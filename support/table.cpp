#include "support/table.hpp"

#include <algorithm>
#include <utility>

#include <cstring>
#include "support/diagnostic.hpp"
#include "support/json.hpp"
#include "support/limits.hpp"
#include "support/platform/system.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kPadding = 16;
constexpr std::size_t kNowhere = std::string_view::npos;

bool starts_cell(std::string_view text, std::size_t at, char delimiter) {
  while (at != 0 && text[at - 1] == ' ' && delimiter != ' ') --at;
  return at == 0 || text[at - 1] == delimiter || text[at - 1] == '\n';
}

bool is_unsigned_number(std::string_view text) {
  const std::size_t end = std::min(text.find_first_not_of("0123456789.,"), text.size());
  if (end == text.size()) return true;
  if (end == 0 || lower(text[end]) != 'e') return false;
  text.remove_prefix(end + 1);
  if (text.starts_with('+') || text.starts_with('-')) text.remove_prefix(1);
  return !text.empty() && std::ranges::all_of(text, is_digit);
}

}  // namespace

// A quote counts only at the start of a cell: 5" is a size.
std::size_t whole_rows(std::string_view text, char delimiter) {
  if (delimiter == kItemEnd) return text.rfind(kItemEnd) + 1;
  if (delimiter == kNoDelimiter) return text.rfind('\n') + 1;
  std::size_t end = 0;
  for (std::size_t at = 0;;) {
    std::size_t open = text.find('"', at);
    while (open != kNowhere && !starts_cell(text, open, delimiter)) open = text.find('"', open + 1);
    if (const std::size_t line_end = text.substr(0, open).substr(at).rfind('\n'); line_end != kNowhere)
      end = at + line_end + 1;
    if (open == kNowhere) return end;
    for (at = open; at < text.size() && text[at] == '"'; ++at) {
      at = text.find('"', at + 1);
      if (at == kNowhere) return end;
    }
  }
}

bool take_cell(std::string_view& text, char delimiter, std::string_view& cell, std::string& storage) {
  const auto end_from = [&](std::size_t at) {
    while (at < text.size() && text[at] != delimiter && text[at] != '\n') ++at;
    return at;
  };
  std::size_t at = text.find_first_not_of(' ');
  std::size_t end = 0;
  if (at == kNowhere || text[at] != '"') {
    end = end_from(0);
    cell = text.substr(0, end);
  } else {
    storage.clear();
    for (; at < text.size() && text[at] == '"';) {
      const std::size_t close = std::min(text.find('"', at + 1), text.size());
      storage += text.substr(at + 1, close - at - 1);
      at = std::min(close + 1, text.size());
      if (at < text.size() && text[at] == '"') storage += '"';
    }
    end = end_from(at);
    if (!trimmed(text.substr(at, end - at)).empty()) storage += text.substr(at, end - at);
    std::ranges::replace(storage, '\r', '\n');  // of a sheet
    cell = storage;
  }
  const bool last = end == text.size() || text[end] == '\n';
  text.remove_prefix(std::min(end + 1, text.size()));
  return last;
}

std::vector<std::string> take_row(std::string_view& text, char delimiter) {
  std::vector<std::string> cells;
  std::string storage;
  for (bool last = false; !last;) {
    std::string_view cell;
    last = take_cell(text, delimiter, cell, storage);
    cells.emplace_back(trimmed(cell));
  }
  return cells;
}

std::optional<char> take_separator_line(std::string_view& text) {
  if (SheetHead::take(text)) return ',';
  const std::string_view line = text.substr(text.starts_with('"') ? 1 : 0);
  if (line.size() < 5 || !is_word(line.substr(0, 4), "sep=") || line[4] == '\n' || line[4] == '"' ||
      !is_ascii(line[4]))
    return std::nullopt;
  text.remove_prefix(std::min(text.find('\n'), text.size() - 1) + 1);
  return line[4];
}

bool take_titles(std::string_view& text, char delimiter, const IsHeadings& is_headings) {
  std::string_view rest = text;
  for (std::size_t seen = 0; seen <= kMostTitles && !rest.empty(); ++seen) {
    const std::string_view row = rest;
    if (!is_headings(take_row(rest, delimiter))) continue;
    text = row;
    return true;
  }
  return false;
}

std::string_view without_notes(std::string_view rows, char delimiter, std::ptrdiff_t words) {
  const auto first_filled = [](const std::vector<std::string>& cells) {
    return static_cast<std::size_t>(std::ranges::find_if_not(cells, &std::string::empty) - cells.begin());
  };
  std::string_view body = rows;
  const std::size_t margin = first_filled(take_row(body, delimiter));
  std::size_t end = rows.size();
  for (bool has_prose = false; !body.empty();) {
    std::string_view line = body.substr(body.substr(0, body.size() - 1).rfind('\n') + 1);
    body.remove_suffix(line.size());
    const bool is_whole_row = std::ranges::count(line, '"') % 2 == 0;
    const std::vector<std::string> cells = take_row(line, delimiter);
    if (first_filled(cells) == cells.size()) {
      if (has_prose) end = static_cast<std::size_t>(body.end() - rows.begin());
      continue;
    }
    const std::string& note = cells[first_filled(cells)];
    // A merged cell repeats its text.
    const auto says_more = [&](const std::string& cell) { return !cell.empty() && cell != note; };
    if (!is_whole_row || first_filled(cells) != margin || is_digit(note.front()) ||
        std::ranges::any_of(cells, says_more))
      return rows.substr(0, end);
    has_prose |= note.find_first_of("<>\"") != 0 &&
                 (note.find(':') != kNowhere || std::ranges::count(note, ' ') + 1 >= words);
  }
  return rows;  // One column of texts, any of which may be data.
}

void append_cell(std::string& out, std::string_view cell, char delimiter) {
  if (cell.starts_with(kFaultyCell)) cell.remove_prefix(1);
  const std::string_view start = cell.substr(std::min(cell.find_first_not_of(" \t\n\r"), cell.size()));
  const bool is_signed = start.starts_with('+') || start.starts_with('-');
  const bool is_formula = delimiter != kCellEnd && (start.starts_with('=') || start.starts_with('@') ||
                                                    (is_signed && !is_unsigned_number(start.substr(1))));
  if (!is_formula && std::ranges::none_of(cell, [&](char c) {
        return c == delimiter || c == '"' || c == '\n' || c == '\r';
      })) {
    out += cell;
    return;
  }
  const bool quoted = cell.find_first_of(std::string{delimiter, '"', '\n', '\r'}) != kNowhere;
  out.append(quoted ? "\"" : "").append(is_formula ? "'" : "");
  for (const char c : cell) out.append(c == '"' ? 2 : 1, c);
  out.append(quoted ? "\"" : "");
}

std::string without_sheet(const std::string& path) {
  for (std::size_t mark = path.find('#'); mark != kNowhere && !path_exists(path);
       mark = path.find('#', mark + 1)) {
    if (extension_of(path.substr(0, mark)).starts_with("xls")) return path.substr(0, mark);
  }
  return path;
}

RowStream::RowStream(const std::string& path, const std::string& encoding, SheetChoice choice)
    : file_(without_sheet(path), {encoding}) {
  if (const std::optional<std::string> workbook = file_.take_workbook()) {
    if (const std::size_t end = without_sheet(path).size(); end < path.size())
      choice.name = path.substr(end + 1);
    TextBuffer text = chosen_sheet(file_.name(), *workbook, choice);
    std::string_view rows = text;
    sheet_ = SheetHead::take(rows);
    file_.become(std::move(text));
  }
  while (held_.find('\n', kPiece / 2) == kNowhere && held_.size() <= kMaxRowBytes && read_more()) {
  }
}

Place RowStream::place(std::string_view rows, std::size_t offset, std::size_t first_line) const {
  return sheet_ ? sheet_->place(file_.name(), rows, offset, first_line)
                : place_in(file_.name(), rows, offset, 0, first_line);
}

// A long row doubles the piece, so it is scanned only a few times.
bool RowStream::read_more() {
  const std::size_t before = held_.size();
  if (!file_.read(held_, std::max(piece_, before))) return false;
  mark_items(before);
  return true;
}

void RowStream::split_json_items(bool are_bare) {
  array_ = ArrayScan{are_bare, are_bare ? 1U : 0U};
  mark_items(0);
  while (held_.find(kItemEnd) == kNowhere && held_.size() <= kMaxRowBytes && read_more()) {
  }
}

// It only tells where items end. Whether each is valid shows when it is parsed.
void RowStream::mark_items(std::size_t from) {
  if (!array_) return;
  ArrayScan& scan = *array_;
  std::vector<std::size_t> ends;  // of bare objects
  for (std::size_t at = from; at < held_.size(); ++at) {
    char& c = held_[at];
    if (scan.closed && c != ' ' && c != '\t' && c != '\n') {
      throw InputError({file_.name(), line_ + count_lines(start().substr(0, at))},
                       "there is more after the end of the JSON array",
                       "put all cases in one array, or write one object on each line");
    }
    if (c == kItemEnd) c = '\x1F';  // no less wrong in JSON
    if (scan.quoted) {
      scan.quoted = c != '\n' && (std::exchange(scan.escaped, !scan.escaped && c == '\\') || c != '"');
    } else if (c == '"') {
      scan = {scan.is_bare, scan.depth, true};
    } else if (c == '[' || c == '{') {
      if (scan.depth++ == 0) c = ' ';
    } else if (scan.depth == 1 && !scan.is_bare && (c == ',' || c == ']')) {
      scan.closed = std::exchange(c, kItemEnd) == ']';
    } else if (scan.depth > 1 && (c == ']' || c == '}')) {
      if (--scan.depth == 1 && scan.is_bare) ends.push_back(at + 1);
    }
  }
  std::size_t end = held_.size();
  held_.resize(end + ends.size());
  for (; !ends.empty(); end = ends.back(), ends.pop_back()) {
    std::memmove(held_.data() + ends.back() + ends.size(), held_.data() + ends.back(), end - ends.back());
    held_[ends.back() + ends.size() - 1] = kItemEnd;
  }
}

void RowStream::skip(std::size_t bytes) {
  line_ += count_lines(start().substr(0, bytes));
  held_.erase(0, bytes);
}

bool RowStream::read(char delimiter, RowBlock& block) {
  bool more = held_.size() >= piece_ / 2 || read_more();
  std::size_t end = 0;
  while ((end = whole_rows(held_, delimiter)) == 0 && more && held_.size() <= kMaxRowBytes)
    more = read_more();
  if (held_.size() > kMaxRowBytes && whole_rows(start().substr(0, kMaxRowBytes + 1), delimiter) == 0) {
    throw InputError({file_.name(), line_}, "this row is over the limit of 16 MiB",
                     "look for a quote that is never closed");
  }
  if (array_ && end == 0) {
    if (array_->is_bare ? trimmed(held_).empty() : array_->closed) return false;
    if (array_->is_bare) JsonText{file_.name(), held_, line_}.parse();  // for its error
    throw InputError({file_.name(), line_ + count_lines(held_)}, "this JSON array is never closed",
                     "end it with `]`; the file may be cut short");
  }
  if (held_.empty()) return false;
  if (end == 0) {
    held_ += '\n';
    end = whole_rows(held_, delimiter);
    if (end == 0) {
      throw InputError(place_in(file_.name(), held_, held_.find('"'), 1, line_),
                       "a quote in this row is never closed",
                       "close it; a quote inside a quoted cell is written twice");
    }
  }
  std::swap(block.text, held_);
  held_.assign(std::string_view(block.text).substr(end));
  block.text.resize(end);
  block.text.append(kPadding, '\n');
  block.size = end;
  block.first_line = line_;
  line_ = file_.has_ended() ? line_ + count_lines(block.rows()) : file_.line() - count_lines(held_);
  // Long rows need larger blocks, or the columns that they are read into stay half empty.
  constexpr std::size_t kRowsWanted = 480;
  constexpr std::size_t kLargestPiece = std::size_t{1} << 23U;
  piece_ = std::clamp(end / std::max<std::size_t>(line_ - block.first_line, 1) * kRowsWanted, kPiece,
                      kLargestPiece);
  return true;
}

std::string as_csv_cell(std::string_view text) {
  if (text.find_first_of(kDelimiters) == std::string_view::npos && text.find('"') == std::string_view::npos)
    return std::string(text);
  std::string cell = "\"";
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  return cell + '"';
}

}  // namespace hornbook
