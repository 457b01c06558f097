// Puts a condition of logic and limits to the SAT solver.
//
// Each gate gets a variable (Tseitin 1968). A number gets one for each constant that it is compared with,
// which says "at most that" and implies the next (the order encoding). Nodes are encoded when a search first
// has them, and what the solver learns is kept.
#pragma once

#include <map>
#include <memory>

#include "analysis/graph/expressions.hpp"
#include "analysis/solvers/solver.hpp"

namespace hornbook {

class SatSearch {
 public:
  SatSearch(const Expressions& graph, Budget& budget);
  SatSearch(const SatSearch&) = delete;
  ~SatSearch();

  // `cone` is that of both. Found fills in `values` for its flags, variables and fixpoints. A comparison that
  // takes arithmetic
  // counts as true or false at will, so with one of those only None is sure.
  Outcome find(Expr condition, Expr also, const std::vector<std::uint32_t>& cone,
               std::map<Expr, Number>& values);
  void require(Expr lemma);  // It holds in every case, and is about the cone of the last search.

 private:
  class Encoding;

  const Expressions* graph_;
  Budget* budget_;
  std::unique_ptr<Encoding> lasting_;
};

}  // namespace hornbook
