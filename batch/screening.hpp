// One base, made ready for the columns of one table.
#pragma once

#include <functional>
#include <optional>
#include <set>

#include "batch/columns/column_plan.hpp"
#include "batch/row_writer.hpp"
#include "engine/case.hpp"

namespace hornbook {

class ColumnAnswers;

struct Screening {
  struct Options {
    Facts common{};  // given in every row
    bool closed_world = false;
    bool explain = false;
    bool by_columns = true;  // Tests compare the two ways.
  };

  Screening(Program rules, Layout columns, Options chosen);

  // Both go by the rows that have been read so far.
  std::vector<std::string> absent_inputs() const;  // that have no column
  using FileOf = std::function<std::string(const std::string& nested_key)>;
  std::vector<Diagnostic> misspelt_keys(const FileOf& file_of = {}) const;
  std::string why_by_engine(const ColumnAnswers* columns, std::size_t lane, const RowAnswer& answer) const;
  bool needs_own_run(const Facts& facts) const;

  Program program;
  Layout layout;
  Options options;
  std::set<Name> foreseen;  // the columns, and what is given for every row
  std::vector<Name> goals;
  SharedBase base;
  std::optional<ColumnPlans> plans;  // none where every row needs the engine
  std::string obstacle;              // then, why
};

}  // namespace hornbook
