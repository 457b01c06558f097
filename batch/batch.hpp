// Tables of cases in, tables of answers out: in order, in constant memory, on all cores.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <ostream>
#include <string>

#include "batch/screening.hpp"

namespace hornbook {

struct BatchOptions {
  TableOptions table{};
  Facts common{};  // given in every row
  bool closed_world = false;
  bool explain = false;
  std::optional<char> output{};  // its delimiter; the input's unless set
  bool for_terminal = false;
  unsigned threads = 1;
  bool bom = false;  // before CSV or TSV
  bool by_columns = true;
};

struct BatchCount {
  std::size_t rows = 0;
  std::size_t problems = 0;
  double done = 0;            // the share of the file read; 0 for a pipe
  std::size_t undefined = 0;  // rows in which a division by zero, or the like, leaves a goal unknown
  std::string first_undefined{};
  std::size_t by_engine = 0;                    // rows that were not answered by columns
  std::map<std::string, std::size_t> causes{};  // of that, each with its rows

  void add(const BatchCount& later);
};

class Batch {
 public:
  Batch(const Program& program, const std::string& path, BatchOptions options);  // reads as far as the header

  // Only `run` shows all the keys of JSON, so the next two are best asked after that.
  bool is_json() const { return screening_.layout.is_json(); }
  std::string summary() const;  // the copied columns, and the inputs that have none
  std::vector<Diagnostic> warnings() const;
  BatchCount run(std::ostream& out, const std::function<void(const BatchCount&)>& progress = {});

 private:
  BatchOptions options_;
  RowStream rows_;
  Screening screening_;
};

// Each row's facts and line. A bad row is an InputError.
void for_each_case(const KnowledgeBase& kb, const std::string& path, const TableOptions& options,
                   const std::function<void(const Facts&, std::size_t)>& take);

}  // namespace hornbook
