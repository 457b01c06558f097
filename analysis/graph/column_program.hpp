// Expressions over exact numbers, worked out for 512 cases at once in integers of 64 bits, or of 128.
//
// A number is a column of numerators over one constant: cents, say, or twelfths of a cent. Dividing by a
// column gives it a column of denominators as well. Nothing is approximated. A lane that does not fit is
// *lost*, and so is each result that depends on it there.
#pragma once

#include "analysis/graph/expressions.hpp"
#include "analysis/graph/step_builder.hpp"

namespace hornbook {

class ColumnProgram {
 public:
  // Where a flag or a variable is read from, at each run.
  struct Input {
    Expr expr{};
    const Lanes* bits = nullptr;
    WholesView numerators{};
    Int128 denominator = 1;
    Int128 most = 0;  // of the numerators' absolute values
  };

  // Throws GraphTooLarge.
  ColumnProgram(const Expressions& graph, std::span<const Input> inputs, std::span<const Expr> roots,
                bool may_be_wide);
  ColumnProgram(const ColumnProgram&) = delete;
  ColumnProgram& operator=(const ColumnProgram&) = delete;
  ColumnProgram(ColumnProgram&&) = default;
  ColumnProgram& operator=(ColumnProgram&&) = default;
  ~ColumnProgram() = default;

  void run() { run_steps(list_.steps); }
  Lanes holds(std::size_t root) const { return *results_[root].bits; }
  // Its denominators are a power of ten where that is possible for the whole column.
  const FractionsView& number(std::size_t root) const { return results_[root].number; }
  Lanes lost() const { return *lost_; }  // in any root

 private:
  struct Result {
    LanesView bits{};
    FractionsView number{};
  };

  StepList list_;
  std::vector<Result> results_;
  LanesView lost_;
};

}  // namespace hornbook
