// Finds a case in which a condition holds by trying concrete ones, one change at a time. It proves nothing,
// but it does not mind products, roundings or size, which stop a solver on a whole law.
//
// It keeps a value for every node. Each *move* starts at the condition, and asks which part would have to
// change, and to what. It goes on down until it reaches a variable, sets that, and evaluates what depends on
// it. This is propagation-based local search (Niemetz, Preiner and Biere 2017). Where a node offers several
// ways, it keeps to the same one from move to move, so that a way of many steps gets finished. After each
// move, one node on the path may choose anew. After many, the search starts again, perhaps from a random
// case.
//
// To part two numbers that are built alike, it goes down both until their parts differ, and then removes what
// masks that difference, as a test generator for circuits does.
#pragma once

#include <map>
#include <random>
#include <span>
#include <vector>
#include "analysis/graph/expressions.hpp"
#include "analysis/solvers/budget.hpp"
#include "kb/graph.hpp"

namespace hornbook {

class LocalSearch {
 public:
  explicit LocalSearch(const Expressions& graph) : graph_(&graph) {}

  // `cone` is that of the condition, and has no cycle. It starts from the case that it last found. If it
  // finds one, `values` gets its flags and variables.
  bool find(Expr condition, std::span<const std::uint32_t> cone, Budget& budget,
            std::map<Expr, Number>& values);

 private:  // A condition should come to hold, a number to equal `target`, or `expr` to differ from `rival`.
  struct Wish {
    enum class Kind : std::uint8_t { Hold, Equal, Differ };
    Kind kind = Kind::Hold;
    Expr expr{};
    Number target{};
    Expr rival{};
  };
  using Next = std::optional<Wish>;  // nothing at a dead end
  using Dice = std::minstd_rand;

  const Number& number(Expr expr) const { return values_[expr.node()]; }
  bool holds(Expr condition) const { return (number(condition) != Number()) != condition.is_negated(); }
  Wish flipped(Expr condition) const { return {Wish::Kind::Hold, holds(condition) ? !condition : condition}; }
  bool is_fixed(Expr expr) const { return graph_->value(expr) != nullptr; }

  void start(std::span<const std::uint32_t> cone, bool at_random);
  Number random_value(Expr variable, std::uint32_t reluctance);
  std::size_t set(Expr variable, const Number& value);  // returns the count of nodes that it evaluated
  std::size_t move(Expr condition);
  Number allowed_near(Expr variable, const Number& target) const;

  // wishes.cpp
  Next toward_truth(Expr condition, Dice& dice);
  Next toward_comparison(Expr condition, Dice& dice);
  Next toward_number(Expr expr, const Number& target, Dice& dice);
  Next toward_operand(Expr expr, const Number& target, std::size_t side);
  Next toward_difference(Expr one, Expr other, Dice& dice);
  Next unmasking(Expr expr, Expr part, Dice& dice);
  Wish shifted(Expr expr, const Number& from, bool upward, Dice& dice);

  const Expressions* graph_;
  std::vector<Number> values_;           // by node; 1 is true
  std::vector<std::uint32_t> leanings_;  // by node: the seed of its choices
  std::vector<std::uint8_t> is_due_;     // by node
  Graph users_;
  std::vector<std::uint32_t> path_;  // of the last move
  std::map<Expr, Number> last_found_;
  std::mt19937 random_{1};  // NOLINT(cert-*): the same base must give the same findings
};

}  // namespace hornbook
