// Asks Z3 whether a condition can hold, within a budget of steps. Its optimiser gives wrong answers, and is
// not used.
#pragma once

#include <map>
#include <memory>

#include "analysis/graph/expressions.hpp"
#include "analysis/solvers/solver.hpp"

namespace hornbook {

class Z3Search {
 public:
  Z3Search(const Expressions& graph, Budget& budget);
  Z3Search(const Z3Search&) = delete;
  ~Z3Search();

  // What was learnt about `condition` is kept while that stays the same. `cone` is that of both. Found fills
  // in `values` for its flags, variables and fixpoints.
  Outcome find(Expr condition, Expr also, const std::vector<std::uint32_t>& cone,
               std::map<Expr, Number>& values);

  // Of the last search
  std::string obstacle;  // why it was Undecided
  bool was_linear = true;
  bool was_exact = true;  // Else a case that it found may be none.

 private:
  struct Context;

  Outcome undecided(std::string why);

  const Expressions* graph_;
  Budget* budget_;
  std::unique_ptr<Context> context_;
};

}  // namespace hornbook
