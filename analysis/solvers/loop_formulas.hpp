// A solver sees each fixpoint as equal to its definition, which lets a cycle hold itself up. So its model is
// compared with the true values, and a cycle that differs gets a loop formula (Lin and Zhao 2004): "one of
// these holds only if something outside them does". The formula is true in every case, and false in that
// model.
#pragma once

#include <map>

#include "analysis/graph/circuit.hpp"

namespace hornbook {

class LoopFormulas {
 public:
  LoopFormulas(Expressions& graph, Expr condition, std::span<const std::uint32_t> cone);

  std::vector<Expr> against(const std::map<Expr, Number>& model);  // which has the fixpoints too
  bool may_hold() const { return may_hold_; }  // the condition, in truth, for that model's inputs

 private:
  std::vector<bool> claimed_by(const std::map<Expr, Number>& model, Circuit& circuit) const;

  Expressions* graph_;
  Expr condition_;
  std::optional<Circuit> circuit_;
  bool may_hold_ = true;
};

}  // namespace hornbook
