// The batches of an Arrow stream, held so that any row can be reached.
#pragma once

#include <memory>
#include <string>
#include <vector>
#include "batch/frames/frame_column.hpp"
#include "io/facts/relation_table.hpp"

namespace hornbook {

struct FrameTable {
  FrameTable(ArrowArrayStream& stream, std::string called);  // takes only its schema

  // Replaces the batches with the next ones, of at least so many rows. Returns whether the stream goes on.
  bool read(ArrowArrayStream& stream, std::size_t rows = SIZE_MAX);

  std::size_t size() const { return starts.back(); }
  std::size_t batch_of(std::size_t row) const;
  std::size_t place_of(const std::string& header) const;  // An InputError if there is none.
  FrameColumn column(std::size_t place, std::size_t batch, bool is_surely_read = true) const;
  std::vector<std::string> texts(std::size_t place) const;  // as JSON without quotes; empty for null

  std::string name;  // for messages
  ArrowOwner<ArrowSchema> schema;
  std::vector<std::string> headers;
  std::vector<std::shared_ptr<const ArrowOwner<ArrowArray>>> batches;
  std::vector<std::size_t> starts{0};  // the first row of each batch, and then the count of all
};

// A whole file of CSV, TSV or JSON, whose header has the column `key`.
FrameTable read_table_file(const std::string& path, const TableOptions& options, const std::string& key);

}  // namespace hornbook
