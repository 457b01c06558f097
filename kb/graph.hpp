// Directed graphs in flat arrays.
#pragma once

#include <cstdint>
#include <numeric>
#include <span>

#include "kb/literal.hpp"
#include "support/platform/large_vector.hpp"

namespace hornbook {

template <class Target>
class GraphOf {
 public:
  GraphOf() = default;

  // `each_edge(edge)` calls `edge(from, to)` for every edge. It runs twice; a node's edges keep their order.
  template <class EachEdge>
  GraphOf(std::size_t nodes, EachEdge each_edge) {
    reserve_pages(starts_, nodes + 2);
    starts_.resize(nodes + 2);
    each_edge([&](std::uint32_t from, Target /*to*/) { ++starts_[from + 2]; });
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    reserve_pages(targets_, starts_.back());
    targets_.resize(starts_.back());
    each_edge([&](std::uint32_t from, Target to) { targets_[starts_[from + 1]++] = to; });
    starts_.pop_back();
  }

  // Another way to build: the edges of one node after another.
  void add_edge(Target to) { targets_.push_back(to); }
  void end_node() { starts_.push_back(size32(targets_)); }

  std::uint32_t size() const { return size32(starts_) - 1; }
  std::size_t edges() const { return targets_.size(); }
  std::span<const Target> operator[](std::uint32_t node) const {
    return {targets_.data() + starts_[node], targets_.data() + starts_[node + 1]};
  }
  void prefetch(std::uint32_t node) const { hornbook::prefetch(&starts_[node]); }

 private:
  LargeVector<std::uint32_t> starts_{0};
  LargeVector<Target> targets_;
};

using Graph = GraphOf<std::uint32_t>;
using ClauseLists = GraphOf<ClauseId>;

// The strongly connected components, each after all that it has edges to (Tarjan 1972, without recursion).
struct Components {
  explicit Components(const Graph& graph);

  Graph members;                  // component to nodes
  LargeVector<std::uint32_t> of;  // node to component
  std::vector<bool> cyclic;       // by component: it has an edge to itself

  bool on_cycle(std::uint32_t node) const { return cyclic[of[node]]; }
};

}  // namespace hornbook
