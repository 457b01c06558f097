#include "analysis/solvers/loop_formulas.hpp"

#include <algorithm>

#include "analysis/graph/valuation.hpp"

namespace hornbook {

LoopFormulas::LoopFormulas(Expressions& graph, Expr condition, std::span<const std::uint32_t> cone)
    : graph_(&graph), condition_(condition) {
  std::vector<Expr> roots{condition};
  for (const std::uint32_t index : cone) {
    if (graph.node(index).is_fixpoint()) roots.push_back({2 * index});
  }
  if (roots.size() > 1) circuit_.emplace(graph, roots);
}

// By wire. It also sets the leaves.
std::vector<bool> LoopFormulas::claimed_by(const std::map<Expr, Number>& model, Circuit& circuit) const {
  Valuation valuation(*graph_, model);
  std::vector<bool> claimed(circuit.nodes.size());
  for (std::uint32_t wire = 0; wire < claimed.size(); ++wire) {
    const auto holds = [&](std::uint32_t input) { return claimed[input / 2] == (input % 2 == 0); };
    const bool is_and = circuit.gates[wire].kind == Expressions::Kind::All;
    claimed[wire] = is_and ? std::ranges::all_of(circuit.inputs[wire], holds)
                           : valuation.holds({2 * circuit.nodes[wire]});
    circuit.wires[wire] = claimed[wire] ? ~Lanes{} : Lanes{};
  }
  return claimed;
}

std::vector<Expr> LoopFormulas::against(const std::map<Expr, Number>& model) {
  if (!circuit_) return {};
  Circuit& circuit = *circuit_;
  const std::vector<bool> claimed = claimed_by(model, circuit);
  circuit.evaluate();
  may_hold_ = circuit[condition_][0];

  // Each wrong wire leads to those that its wrong value rests on.
  const auto is_wrong = [&](std::uint32_t wire) { return claimed[wire] != circuit.wires[wire][0]; };
  const auto agrees = [&](std::uint32_t wire, std::uint32_t input) {
    return claimed[wire] == (claimed[input / 2] == (input % 2 == 0));
  };
  Graph rests_on;
  for (std::uint32_t wire = 0; wire < claimed.size(); ++wire) {
    for (const std::uint32_t input :
         is_wrong(wire) ? circuit.inputs[wire] : std::span<const std::uint32_t>()) {
      if (is_wrong(input / 2) && agrees(wire, input)) rests_on.add_edge(input / 2);
    }
    rests_on.end_node();
  }

  const Components loops(rests_on);
  std::vector<Expr> formulas;
  for (std::uint32_t loop = 0; loop < loops.members.size(); ++loop) {
    const auto is_inside = [&](std::uint32_t wire) { return loops.of[wire] == loop; };
    const auto stays_inside = [&](std::uint32_t wire) {
      return std::ranges::all_of(rests_on[wire], is_inside);
    };
    if (!loops.cyclic[loop] || !std::ranges::all_of(loops.members[loop], stays_inside)) continue;
    std::vector<Expr> claims;
    std::vector<Expr> support;
    for (const std::uint32_t wire : loops.members[loop]) {
      const Expr own{2 * circuit.nodes[wire]};
      claims.push_back(claimed[wire] ? own : !own);
      // An `and` that is claimed false is an `or` of its parts' failing.
      for (const Expr part : claimed[wire] ? std::vector<Expr>() : (*graph_)[own].parts) {
        if (!is_inside(circuit.wire_of(part))) support.push_back(!part);
      }
    }
    formulas.push_back(graph_->any({!graph_->any(std::move(claims)), graph_->any(std::move(support))}));
  }
  return formulas;
}

}  // namespace hornbook
