#include "kb/graph.hpp"

#include <algorithm>

namespace hornbook {

Components::Components(const Graph& graph) : of(graph.size(), kNone) {
  struct Frame {
    std::uint32_t node;
    std::uint32_t next_edge;
    std::uint32_t lowest;  // the lowest place on `open` that the node reaches
  };
  LargeVector<std::uint32_t> place(graph.size(), kNone);
  std::vector<std::uint32_t> open;
  std::vector<Frame> path;
  const auto enter = [&](std::uint32_t node) {
    place[node] = size32(open);
    path.push_back({node, 0, size32(open)});
    open.push_back(node);
  };
  const auto close = [&](std::uint32_t root) {
    cyclic.push_back(open.back() != root || std::ranges::count(graph[root], root) != 0);
    for (const std::uint32_t node : std::span(open).subspan(place[root])) {
      of[node] = members.size();
      members.add_edge(node);
    }
    members.end_node();
    open.resize(place[root]);
  };

  for (std::uint32_t start = 0; start < graph.size(); ++start) {
    if (place[start] == kNone) enter(start);
    while (!path.empty()) {
      Frame& top = path.back();
      if (const auto edges = graph[top.node]; top.next_edge < edges.size()) {
        const std::uint32_t next = edges[top.next_edge++];
        if (place[next] == kNone) {
          enter(next);
        } else if (of[next] == kNone) {
          top.lowest = std::min(top.lowest, place[next]);
        }
        continue;
      }
      const Frame done = top;
      path.pop_back();
      if (done.lowest == place[done.node]) {
        close(done.node);
      } else {
        path.back().lowest = std::min(path.back().lowest, done.lowest);
      }
    }
  }
}

}  // namespace hornbook
