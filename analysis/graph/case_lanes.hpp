// Tries 512 cases at once, each with its own flags and its own values for the variables.
#pragma once

#include <map>

#include "analysis/graph/circuit.hpp"
#include "analysis/graph/range.hpp"

namespace hornbook {

class CaseLanes {
 public:
  CaseLanes(const Expressions& graph, std::span<const Expr> roots);

  // One from each set of values that the limits on the variable do not tell apart, in ascending order.
  std::vector<Number> values_worth_trying(Expr variable) const;
  std::vector<Expr> limits_on(Expr variable) const;
  // The comparisons that take arithmetic. They are leaves, for the caller to set like flags.
  const std::vector<Expr>& opaque() const { return opaque_; }

  void set(Expr leaf, bool holds, const Lanes& lanes);
  void set(Expr variable, const Number& value, const Lanes& lanes);

  void set(Expr variable, std::span<const Number> ascending,
           std::span<const Lanes> picks);  // each value in its lanes

  Circuit circuit;

 private:
  const Expressions* graph_;
  std::multimap<Expr, std::pair<Expr, VariableLimit>> limits_;  // by variable, each with its leaf
  std::vector<Expr> opaque_;
};

}  // namespace hornbook
