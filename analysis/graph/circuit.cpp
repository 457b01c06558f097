#include "analysis/graph/circuit.hpp"

#include <algorithm>

namespace hornbook {
namespace {

// The place after the last node of the cycle that starts at `start`.
std::size_t end_of_cycle(const Expressions& graph, std::span<const std::uint32_t> nodes, std::size_t start) {
  std::size_t end = start;
  for (std::uint32_t last = nodes[start]; end < nodes.size() && nodes[end] <= last; ++end) {
    if (const Expressions::Node& node = graph.node(nodes[end]); node.is_fixpoint())
      last = std::max(last, node.parts[0].node());
  }
  return end;
}

}  // namespace

Circuit::Circuit(const Expressions& graph, std::span<const Expr> roots, std::uint32_t first) {
  const auto is_gate = [&](std::uint32_t node) {
    return graph.node(node).is_gate() && (node >= first || node == kTrue.node());
  };
  nodes = graph.cone(roots, is_gate);
  wires.resize(nodes.size());
  if (constexpr std::size_t kMostSparse = 32; !nodes.empty() && nodes.back() < kMostSparse * nodes.size()) {
    wires_by_node_.assign(nodes.back() + 1, kNone);
    for (std::uint32_t wire = 0; wire < nodes.size(); ++wire) wires_by_node_[nodes[wire]] = wire;
  }
  for (std::size_t wire = 0, cycle_end = 0; wire < nodes.size(); ++wire) {
    const Expressions::Node& node = graph.node(nodes[wire]);
    Gate& gate = gates.emplace_back(Gate{is_gate(nodes[wire]) ? node.kind : Expressions::Kind::Flag});
    if (gate.kind == Expressions::Kind::Flag) {
      leaves.push_back({2 * nodes[wire]});
    } else {
      for (const Expr part : node.parts) inputs.add_edge(2 * wire_of(part) + (part.is_negated() ? 1 : 0));
      if (node.is_fixpoint() && wire >= cycle_end)
        gate.cycle_end = static_cast<std::uint32_t>(cycle_end = end_of_cycle(graph, nodes, wire));
    }
    inputs.end_node();
  }
}

std::uint32_t Circuit::wire_of(Expr condition) const {
  if (condition.node() < wires_by_node_.size()) return wires_by_node_[condition.node()];
  const auto found = std::ranges::lower_bound(nodes, condition.node());
  return found != nodes.end() && *found == condition.node()
             ? static_cast<std::uint32_t>(found - nodes.begin())
             : kNone;
}

void for_each_in_order(const Expressions& graph, std::span<const std::uint32_t> nodes,
                       const std::function<void(Expr)>& visit,
                       const std::function<void(std::span<const Expr>, Circuit)>& settle) {
  for (std::size_t at = 0; at < nodes.size();) {
    if (!graph.node(nodes[at]).is_fixpoint()) {
      visit({2 * nodes[at++]});
      continue;
    }
    const auto cycle = nodes.subspan(at, end_of_cycle(graph, nodes, at) - at);
    std::vector<bool> waits(cycle.back() + 1 - cycle.front());
    const auto is_waiting = [&](Expr part) {
      return part.node() >= cycle.front() && waits[part.node() - cycle.front()];
    };
    std::vector<Expr> fixpoints;
    for (const std::uint32_t index : cycle) {
      const Expressions::Node& node = graph.node(index);
      if (node.is_fixpoint()) fixpoints.push_back({2 * index});
      waits[index - cycle.front()] = node.is_fixpoint() || std::ranges::any_of(node.parts, is_waiting);
      if (!is_waiting({2 * index})) visit({2 * index});
    }
    settle(fixpoints, Circuit(graph, fixpoints, cycle.front()));
    for (const std::uint32_t index : cycle) {
      if (is_waiting({2 * index}) && !graph.node(index).is_fixpoint()) visit({2 * index});
    }
    at += cycle.size();
  }
}

}  // namespace hornbook
