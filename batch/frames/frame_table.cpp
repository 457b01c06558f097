#include "batch/frames/frame_table.hpp"

#include <algorithm>

#include "support/interruption.hpp"
#include "support/json.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

void require_success(ArrowArrayStream& stream, int status, const std::string& name) {
  if (status == 0) return;
  const char* const message = stream.get_last_error(&stream);
  throw InputError({name},
                   std::string("cannot read this: ") + (message == nullptr ? "its source failed" : message));
}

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

}  // namespace hornbook
