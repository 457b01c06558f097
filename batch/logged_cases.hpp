// The log that `serve` keeps, read as a table of cases.
#pragma once

#include <mutex>
#include <set>
#include <string>
#include <vector>

#include "io/facts/relation_table.hpp"
#include "support/json.hpp"
#include "support/table.hpp"

namespace hornbook {

constexpr std::string_view kDecisionStart = R"({"format": "hornbook/1", "kind": "decision")";  // of each line

// All the threads that read one log share it.
class LoggedCases {
 public:
  static bool is_log(std::string_view start);

  // A log may have the decisions of many bases. It takes those of the one that the options name.
  LoggedCases(const RowStream& rows, const TableOptions& options);

  // Nothing for a line of another base, or one that was cut short. Any other fault is an InputError.
  std::optional<Json> read(const JsonText& line);
  std::vector<Diagnostic> warnings() const;  // about the lines so far

 private:
  std::string file_;
  std::string base_;
  mutable std::mutex mutex_;
  std::set<std::size_t> torn_;  // lines
  bool has_other_bases_ = false;
};

}  // namespace hornbook
