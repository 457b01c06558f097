// Finds a case in which a condition holds by trying concrete ones, one change at a time. It proves nothing,
// but it does not mind products, roundings or size, which stop a solver on a whole law.
//
// It keeps a value for every node. Each *move* starts at the condition, and asks which part would have to
// change, and to what. It goes on down until it reaches a variable, sets that, and evaluates what depends on
// it. This is propagation-based local search (Niemetz, Preiner and Biere 2017). Where a node offers several
// ways, it keeps to the same one from move to move, so that a way of many steps gets finished. After each
// move, one node on the path may choose anew. A move that spoils what its own path relied on is mostly taken
// back.
//
// After many moves it starts again. A case in which some wish came true for the first time is kept, as a
// fuzzer keeps its corpus, and most starts are from one of those.
//
// To part two numbers that are built alike, it goes down both until their parts differ, and then removes what
// masks that difference, as a test generator for circuits does.
#pragma once

#include <deque>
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
  bool holds(Expr condition) const {
    return (number(condition).small_whole() == 1) != condition.is_negated();
  }
  Wish flipped(Expr condition) const { return {Wish::Kind::Hold, holds(condition) ? !condition : condition}; }
  bool is_fixed(Expr expr) const { return graph_->value(expr) != nullptr; }

  void prepare(std::span<const std::uint32_t> cone);
  void start(std::span<const std::uint32_t> cone, const std::vector<Number>& leaves);
  const std::vector<Number>& next_start();
  std::vector<Number> case_now() const;
  void keep_if_new();
  bool are_alike(Expr one, Expr other) const;
  bool has_broken_path() const;
  Number random_value(Expr variable, std::uint32_t reluctance);
  std::size_t set(Expr variable, const Number& value);  // returns the count of nodes that it evaluated
  struct Move {
    bool is_made;
    std::size_t evaluations;
  };
  Move move(Expr condition);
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
  std::vector<std::uint64_t> due_;       // a bit for each node
  Graph users_;
  std::vector<Expr> leaves_;         // the flags and variables
  std::vector<bool> is_leaf_known_;  // by node
  // Each case has values for those.
  std::vector<Number> last_found_;
  std::deque<std::vector<Number>> corpus_;
  std::vector<Number> drawn_;
  std::vector<bool> was_granted_;  // by code: a wish about it has come true
  std::vector<Expr> wished_;       // in the last move
  bool is_new_ = false;
  // What the path relied on: conditions that hold, and pairs that differ.
  std::vector<Expr> relied_on_;
  std::vector<std::pair<Expr, Expr>> parted_;
  std::vector<std::uint32_t> path_;  // of the last move
  std::mt19937 random_{1};           // NOLINT(cert-*): the same base must give the same findings
};

}  // namespace hornbook
