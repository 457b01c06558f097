#include "batch/columns/sheet.hpp"

namespace hornbook {

Sheet::Sheet(const KnowledgeBase& kb, const Layout& layout, const Fields& fields) {
  for (std::size_t field = 0; field < fields.all.size(); ++field)
    columns.emplace_back(CellReader(kb, layout, fields, field, *cached_bytes_));
}

void Sheet::start() {
  constexpr std::size_t kMostCachedBytes = std::size_t{8} << 20U;  // a column may have ever new texts
  if (*cached_bytes_ > kMostCachedBytes) {
    for (InputColumn& column : columns) column.forget_texts();
    *cached_bytes_ = 0;
  }
  for (InputColumn& column : columns) column.start();
  copied.clear();
  texts_.clear();
  refused = {};
  members = size_ = 0;
}

void Sheet::finish() {
  for (InputColumn& column : columns) column.finish(refused);
}

}  // namespace hornbook
