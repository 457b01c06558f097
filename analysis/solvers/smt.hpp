// Z3, with a budget of steps. It is asked only whether a condition can hold, as its optimiser gives wrong
// answers.
#pragma once

#include <memory>
#include <string>

#include "analysis/graph/valuation.hpp"
#include "analysis/solvers/solver.hpp"

namespace hornbook {

class Smt {
 public:
  Smt(Expressions& graph, Budget& budget);
  Smt(const Smt&) = delete;
  Smt& operator=(const Smt&) = delete;
  ~Smt();

  // Both must hold. What was learnt about `condition` is kept while that stays the same.
  Outcome find(Expr condition, Expr also = kTrue);
  // The same, with numbers that a person would type: whole ones if they will do, and else few decimals.
  Outcome find_tidy(Expr condition, Expr also = kTrue);
  // Trades the case last found for one that looks more like a real one, in which the condition still holds.
  void make_plain(Expr condition);

  // In the case last found. A variable that the search did not have is false, or as near to zero as it can
  // be.
  bool holds(Expr condition) { return case_.holds(condition); }
  const Number& number(Expr expr) { return case_.number(expr); }

  bool was_linear() const { return was_linear_; }
  Expressions& graph() const { return *graph_; }
  const std::string& obstacle() const { return obstacle_; }  // why the last Undecided was
  Outcome undecided(std::string why);

 private:
  struct Backend;

  Outcome ask_z3(Expr condition, Expr also);
  Outcome take(std::map<Expr, Number> values);
  void round_where_harmless(Expr condition, Expr variable);

  Expressions* graph_;
  Budget* budget_;
  std::unique_ptr<Backend> backend_;
  std::map<Expr, Number> found_;  // for each variable
  Valuation case_;
  std::string obstacle_;
  bool was_linear_ = true;
};

bool is_decimal(const Number& number);  // Its digits end, so it can be typed.

}  // namespace hornbook
