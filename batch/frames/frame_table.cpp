#include "batch/frames/frame_table.hpp"

#include <algorithm>
#include "batch/frames/answer_chunk.hpp"
#include "batch/row_reader.hpp"
#include "support/interruption.hpp"
#include "support/table.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

void require_success(ArrowArrayStream& stream, int status, const std::string& name) {
  if (status == 0) return;
  const char* const message = stream.get_last_error(&stream);
  throw InputError({name},
                   std::string("cannot read this: ") + (message == nullptr ? "its source failed" : message));
}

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
    constexpr std::size_t kMostTitles = 20;
    SheetHead::take(text);
    for (std::size_t seen = 0; seen <= kMostTitles && !text.empty(); ++seen) {
      headers_ = take_row(text, delimiter);
      if (std::ranges::count(headers_, key) != 0) return true;
    }
    return false;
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

FrameTable::FrameTable(ArrowArrayStream& stream, std::string called) : name(std::move(called)) {
  require_success(stream, stream.get_schema(&stream, &schema), name);
  if (std::string_view(schema.format) != "+s")
    throw InputError({name}, "this is one column, and no table",
                     "give a frame whose columns are named after the inputs");
  for (const ArrowSchema* column : std::span(schema.children, static_cast<std::size_t>(schema.n_children)))
    headers.emplace_back(column->name == nullptr ? "" : column->name);
}

bool FrameTable::read(ArrowArrayStream& stream, std::size_t rows) {
  batches.clear();
  starts = {0};
  while (size() < rows) {
    stop_if_interrupted();
    const auto batch = std::make_shared<ArrowOwner<ArrowArray>>();
    require_success(stream, stream.get_next(&stream, batch.get()), name);
    if (batch->release == nullptr) return false;
    if (batch->length == 0) continue;
    starts.push_back(size() + static_cast<std::size_t>(batch->length));
    batches.push_back(batch);
  }
  return true;
}

std::size_t FrameTable::batch_of(std::size_t row) const {
  return static_cast<std::size_t>(std::ranges::upper_bound(starts, row) - starts.begin()) - 1;
}

std::size_t FrameTable::place_of(const std::string& header) const {
  const auto found = std::ranges::find(headers, header);
  if (found == headers.end())
    throw InputError({name}, "there is no column `" + header + "`", "its columns are " + listed(headers));
  return static_cast<std::size_t>(found - headers.begin());
}

FrameColumn FrameTable::column(std::size_t place, std::size_t batch, bool is_surely_read) const {
  FrameColumn cells(*schema.children[place], headers[place], is_surely_read);
  cells.bind(*batches[batch]->children[place], batches[batch]->offset);
  return cells;
}

std::vector<std::string> FrameTable::texts(std::size_t place) const {
  std::vector<std::string> all;
  for (std::size_t batch = 0; batch < batches.size(); ++batch) {
    const FrameColumn cells = column(place, batch);
    for (std::size_t row = 0; row < starts[batch + 1] - starts[batch]; ++row) {
      std::string& text = all.emplace_back();
      cells.append_json(row, text);
      if (text == "null") text.clear();
      if (text.starts_with('"'))
        text = text.find('\\') == std::string::npos ? text.substr(1, text.size() - 2)
                                                    : JsonText{name, text}.parse().text;
    }
  }
  return all;
}

FrameTable read_table_file(const std::string& path, const TableOptions& options, const std::string& key) {
  return TextTable(path, options, key).finished();
}

}  // namespace hornbook
