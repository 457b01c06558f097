// A file of cases or members, read whole into a frame.
#include <algorithm>

#include "batch/frames/answer_chunk.hpp"
#include "batch/frames/frame_table.hpp"
#include "batch/row_reader.hpp"
#include "support/table.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

// Its cells are texts, or pieces of JSON, which the readers of frames know both.
class TextTable {
 public:
  TextTable(const std::string& path, const TableOptions& options, const std::string& key)
      : rows_(path, options.encoding,
              options.sheet_that([&](std::string_view text) { return take_header(text, ',', key); })) {
    const std::string_view start = trimmed(rows_.start());
    is_json_ = start.starts_with('{') || start.starts_with('[');
    delimiter_ = is_json_ ? (start.starts_with('[') ? kItemEnd : kNoDelimiter) : read_header(options, key);
    if (delimiter_ == kItemEnd) rows_.split_json_items(false);
    for (RowBlock block; rows_.read(delimiter_, block);) {
      for (UnreadRows unread{block.rows(), block.first_line}; !unread.text.empty();)
        is_json_ ? add_json(unread) : add_delimited(unread);
    }
  }

  FrameTable finished() {
    FrameAnswers all;
    for (const std::string& header : headers_) all.headings.push_back({.name = header, .is_json = is_json_});
    const auto chunk = std::make_shared<AnswerChunk>(all.headings, count_);
    for (std::size_t place = 0; place < headers_.size(); ++place) {
      AnswerColumn& column = chunk->columns[place];
      cells_[place].resize(count_);
      for (const std::string& cell : std::exchange(cells_[place], {})) column.add_text(cell);
    }
    all.chunks = {chunk};
    ArrowArrayStream made = as_stream(all);
    ArrowOwner<ArrowArrayStream> stream(made);
    FrameTable table(stream, rows_.file().name());
    table.read(stream);
    return table;
  }

 private:
  // It is the first row that has the key. A sheet may have titles above it.
  bool take_header(std::string_view& text, char delimiter, const std::string& key) {
    SheetHead::take(text);
    if (!take_titles(text, delimiter, [&](const auto& cells) { return std::ranges::count(cells, key) != 0; }))
      return false;
    headers_ = take_row(text, delimiter);
    return true;
  }

  char read_header(const TableOptions& options, const std::string& key) {
    std::string_view text = rows_.start();
    const std::optional<char> stated =
        options.delimiter && !rows_.sheet() ? options.delimiter : take_separator_line(text);
    for (const char delimiter : stated ? std::string(1, *stated) : std::string(kDelimiters)) {
      std::string_view rest = text;
      if (!take_header(rest, delimiter, key)) continue;
      cells_.resize(headers_.size());
      rows_.skip(rows_.start().size() - rest.size());
      return delimiter;
    }
    throw InputError(rows_.place(1), "the header has no column `" + key + "`",
                     "it must name the columns, and this one among them");
  }

  void add_delimited(UnreadRows& unread) {
    const std::string_view before = unread.text;
    std::vector<std::string> cells = take_row(unread.text, delimiter_);
    const std::size_t line = unread.line;
    unread.line += count_lines(before.substr(0, before.size() - unread.text.size()));
    if (std::ranges::all_of(cells, &std::string::empty)) return;
    while (cells.size() > headers_.size() && cells.back().empty()) cells.pop_back();
    if (cells.size() != headers_.size())
      throw InputError(rows_.place(line),
                       "the row has " + counted(cells.size(), "cell") + ", and the header has " +
                           std::to_string(headers_.size()),
                       "put quotes around a cell that holds the delimiter");
    for (std::size_t place = 0; place < cells.size(); ++place)
      cells_[place].push_back(std::move(cells[place]));
    ++count_;
  }

  void add_json(UnreadRows& unread) {
    const CaseRow row = unread.take_json(delimiter_);
    if (row.text.empty()) return;
    const Json object = JsonText{rows_.file().name(), row.text, row.line}.parse();
    if (!object.is(Json::Kind::Object))
      throw InputError({rows_.file().name(), row.line}, "a row must be a JSON object",
                       "put it in curly brackets");
    for (const Json& member : object.items) {
      const auto [place, is_new] = places_.try_emplace(member.key, headers_.size());
      if (is_new) headers_.push_back(member.key);
      cells_.resize(headers_.size());
      cells_[place->second].resize(count_ + 1);
      cells_[place->second].back() = json_text(member);
    }
    ++count_;
  }

  std::vector<std::string> headers_;
  RowStream rows_;
  bool is_json_ = false;
  char delimiter_ = ',';
  std::unordered_map<std::string, std::size_t> places_;
  std::vector<std::vector<std::string>> cells_;  // by column
  std::size_t count_ = 0;
};

}  // namespace

FrameTable read_table_file(const std::string& path, const TableOptions& options, const std::string& key) {
  return TextTable(path, options, key).finished();
}

}  // namespace hornbook
