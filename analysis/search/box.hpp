// From one solution of a condition to the nearest, and to a range for each of its numbers.
#pragma once

#include <vector>

#include <set>
#include "analysis/graph/range.hpp"
#include "analysis/search/boundary.hpp"

namespace hornbook {

// The condition holds for any values within the ranges of all its sides.
class Box {
 public:
  struct Side {
    Expr variable;
    Number origin;  // where it is now
    Number example;
    std::optional<Range> range{};  // none: only the example
  };

  Box(Smt& smt, Expr condition, std::vector<Side> sides)
      : smt_(&smt), graph_(&smt.graph()), condition_(condition), sides_(std::move(sides)) {}

  void move_nearer();
  void widen(const std::set<Expr>& except = {});

  const std::vector<Side>& sides() const { return sides_; }
  bool is_exact() const { return is_exact_; }  // No search was left undecided.
  // The numbers that meet another in a sum or a comparison. With none, a few boxes cover all solutions.
  std::set<Expr> entangled() const;

 private:
  std::optional<Bound> nearest(Expr condition, Expr variable, const Bound& start, bool upward);
  void move_nearer(Side& side);
  void widen(Side& side);
  void set_range(Side& side, const std::optional<Bound>& low, const std::optional<Bound>& high) const;

  Smt* smt_;
  Expressions* graph_;
  Expr condition_;
  std::vector<Side> sides_;
  bool is_exact_ = true;
};

// The end itself if it can be typed, and else the next whole number, the next hundredth, and so on.
std::optional<Number> typed_near(const Range& range, const Number& end, bool upward);
Expr within(Expressions& graph, Expr variable, const Range& range);

}  // namespace hornbook
