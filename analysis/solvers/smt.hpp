// Finds a case in which a condition holds. The condition picks the solver: CaDiCaL where it has only logic
// and limits on single variables, and else Z3, which takes longer to load than most searches do. A large
// condition is first tried on concrete cases, and so is any that Z3 gives up on.
#pragma once

#include <memory>
#include <string>

#include "analysis/graph/valuation.hpp"
#include "analysis/solvers/local_search.hpp"
#include "analysis/solvers/sat_search.hpp"
#include "analysis/solvers/solver.hpp"
#include "analysis/solvers/z3_search.hpp"

namespace hornbook {

class Smt {
 public:
  Smt(Expressions& graph, Budget& budget);

  // Both must hold. What was learnt about `condition` is kept while that stays the same.
  Outcome find(Expr condition, Expr also = kTrue);
  // The same, with numbers that a person would type: whole ones if they will do, and else few decimals.
  Outcome find_tidy(Expr condition, Expr also = kTrue);
  // By trials alone, so false proves nothing.
  bool try_cases(Expr condition) {
    return !condition.is_constant() &&
           find_by_trial(condition, graph_->cone({&condition, 1}), budget_->share());
  }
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
  std::optional<Outcome> find_in_halves(Expr condition, const std::vector<std::uint32_t>& cone,
                                        std::size_t few_limits);
  Outcome find_founded(Expr condition, Expr also, const std::vector<std::uint32_t>& cone, bool by_sat);
  Outcome find_with_arithmetic(Expr condition, Expr also, const std::vector<std::uint32_t>& cone);
  bool find_by_trial(Expr condition, const std::vector<std::uint32_t>& cone, std::int64_t steps);
  Outcome take(std::map<Expr, Number> values);
  void round_where_harmless(Expr condition, Expr variable);

  Expressions* graph_;
  Budget* budget_;
  SatSearch sat_;
  Z3Search z3_;
  LocalSearch local_;
  std::map<Expr, Number> found_;  // for each variable
  Valuation case_;
  std::string obstacle_;
  bool was_linear_ = true;
};

bool is_decimal(const Number& number);  // Its digits end, so it can be typed.

}  // namespace hornbook
