// The logic of an expression graph, evaluated on 512 cases at once. This is also where cycles are settled.
#pragma once

#include <functional>

#include "analysis/graph/expressions.hpp"
#include "analysis/graph/lanes.hpp"
#include "kb/graph.hpp"

namespace hornbook {

class Circuit {
 public:
  struct Gate {
    Expressions::Kind kind;       // Flag for any leaf
    std::uint32_t cycle_end = 0;  // at the first gate of a cycle: the gate after its last
  };

  // It has the gates under the roots, from the node `first` on. Any other condition that they use is a leaf.
  Circuit(const Expressions& graph, std::span<const Expr> roots, std::uint32_t first = 0);

  std::uint32_t wire_of(Expr condition) const;  // kNone if it has none
  Lanes& at(Expr leaf) { return wires[wire_of(leaf)]; }
  Lanes operator[](Expr condition) const {
    return condition.is_negated() ? ~wires[wire_of(condition)] : wires[wire_of(condition)];
  }

  void evaluate();  // once the leaves are set

  std::vector<std::uint32_t> nodes;  // by wire, in order
  std::vector<Gate> gates;
  Graph inputs;  // twice a wire, plus one where it is negated
  std::vector<Expr> leaves;
  std::vector<Lanes> wires;

 private:
  std::vector<std::uint32_t> wires_by_node_;  // empty where the circuit is a small part of its graph
};

// Goes through sorted nodes, each after its parts. For a cycle, `settle` gets its fixpoints and their
// circuit, once the leaves of that have been visited.
void for_each_in_order(const Expressions& graph, std::span<const std::uint32_t> nodes,
                       const std::function<void(Expr)>& visit,
                       const std::function<void(std::span<const Expr>, Circuit)>& settle);

}  // namespace hornbook
