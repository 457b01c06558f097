// Where the rows of `batch` and `diff` go: out as they are, or into a workbook.
#pragma once

#include <optional>

#include "batch/batch.hpp"
#include "frontends/cli/options.hpp"
#include "kb/knowledge_base.hpp"
#include "workbook/writer.hpp"

namespace hornbook {

bool wants_workbook(const std::string& path, const std::string& format = {});

void tell_count(const BatchCount& count);  // of the rows that did not go smoothly

class TableOutput {
 public:
  TableOutput(bool is_workbook, const std::string& path, const KnowledgeBase& kb, const Options& options,
              std::ostream& out);

  std::ostream& rows() { return workbook_ ? workbook_->rows() : *out_; }
  void finish() {
    if (workbook_) workbook_->finish(*out_);
  }

 private:
  std::ostream* out_;
  std::optional<WorkbookWriter> workbook_;
};

}  // namespace hornbook
