// The cycles of a translation. One of logic alone becomes a cycle of the graph. One that computes numbers on
// the way is written out as often as it can take to settle.
#include <algorithm>

#include "analysis/graph/translation.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kMostUpdates = 5'000'000;  // for one cycle

}  // namespace

// kNone for a literal.
ClauseId Translation::clause_of(std::uint32_t node) const {
  return node < truths_.size() ? kNone : ClauseId((node - size32(truths_)) / 2);
}

bool Translation::is_attribute(std::uint32_t node) const {
  return clause_of(node) == kNone && Literal{node}.positive() &&
         kb_->atoms[Literal{node}.atom()].is_attribute();
}

Expr& Translation::condition_of(std::uint32_t node) {
  if (node < truths_.size()) return truths_[node];
  return node % 2 == 0 ? met_[clause_of(node)] : dead_[clause_of(node)];
}

void Translation::add_cycle(const Graph& graph, std::span<const std::uint32_t> nodes) {
  const std::vector<std::uint32_t> cycle(nodes.rbegin(), nodes.rend());  // Most now come after what they use.
  bool computes = false;
  for (const std::uint32_t node : cycle) {
    if (const ClauseId id = clause_of(node); id != kNone) {
      const ClauseKind kind = kb_->clauses[id].kind;
      computes =
          computes || kind == ClauseKind::Compute || kind == ClauseKind::Assign || kind == ClauseKind::Part;
    } else if (const Literal literal{node}; !literal.positive() && !kb_->cycles().empty() &&
                                            kb_->cycles()[literal.atom()] != kNone &&
                                            !kb_->is_open(literal.atom(), options_.closed_world)) {
      self_supporting_.insert(literal.atom());
    }
  }
  computes ? unroll(graph, cycle) : tie(graph, cycle);
  self_supporting_.clear();
  unfounded_.clear();
}

// An atom that may be unfounded. Only a Least node may stand between its Greatest one and the rest.
bool Translation::waits_for_foundation(std::uint32_t node) const {
  const Literal literal{node};
  return clause_of(node) == kNone && !literal.positive() && self_supporting_.contains(literal.atom());
}

// Much of a cycle may be the same in every case. So each node starts as false, and rises to true or else to a
// new fixpoint, until none rises further. Returns the nodes that are left as fixpoints.
std::vector<std::uint32_t> Translation::fold_constants(const Graph& graph,
                                                       const std::vector<std::uint32_t>& cycle) {
  std::unordered_map<std::uint32_t, std::uint32_t> places;
  for (const std::uint32_t node : cycle) places.emplace(node, size32(places));
  const Graph users(cycle.size(), [&](auto edge) {
    for (std::uint32_t place = 0; place < cycle.size(); ++place) {
      for (const std::uint32_t used : graph[cycle[place]]) {
        if (const auto found = places.find(used); found != places.end()) edge(found->second, place);
      }
    }
  });
  std::vector<Expr> fixpoints;
  for (const std::uint32_t node : cycle) {
    fixpoints.push_back(graph_->fixpoint(Expressions::Kind::Least));
    if (is_attribute(node))
      update(node);  // Its values read what it is given, which comes from outside the cycle.
    condition_of(node) = waits_for_foundation(node) ? fixpoints.back() : kFalse;
  }
  const auto rises = [&](std::uint32_t place) {
    const std::uint32_t node = cycle[place];
    const Expr before = condition_of(node);
    if (before == kTrue || waits_for_foundation(node)) return false;
    update(node);
    if (condition_of(node) != kTrue)
      condition_of(node) = condition_of(node) == kFalse ? before : fixpoints[place];
    return condition_of(node) != before;
  };
  // A node also reads some that it uses only through others, so all are tried again until none rises.
  for (bool has_risen = true; std::exchange(has_risen, false);) {
    std::set<std::uint32_t> due;
    for (std::uint32_t place = 0; place < cycle.size(); ++place) due.insert(due.end(), place);
    for (auto next = due.begin(); !due.empty(); next = due.erase(next)) {
      if (next == due.end()) next = due.begin();
      if (!rises(*next)) continue;
      has_risen = true;
      due.insert(users[*next].begin(), users[*next].end());
    }
  }
  std::vector<std::uint32_t> open;
  std::ranges::copy_if(cycle, std::back_inserter(open),
                       [&](std::uint32_t node) { return !condition_of(node).is_constant(); });
  return open;
}

// Each fixpoint gives way to its definition, so only those stay in use that are read before their turn.
void Translation::tie(const Graph& graph, const std::vector<std::uint32_t>& cycle) {
  const std::vector<std::uint32_t> open = fold_constants(graph, cycle);
  for (const bool is_last : {false, true}) {
    for (const std::uint32_t node : open) {
      if (waits_for_foundation(node) != is_last) continue;
      const Expr fixpoint = condition_of(node);
      update(node);
      graph_->define(fixpoint, condition_of(node));
      if (is_last) condition_of(node) = fixpoint;
    }
  }
  // A constant node has more to it than its condition: the number of an attribute, or a `never` that is
  // nearly met.
  for (const std::uint32_t node : cycle) {
    const Expr condition = condition_of(node);
    if (!condition.is_constant() || waits_for_foundation(node)) continue;
    update(node);
    condition_of(node) = condition;
  }
}

// Each round but the last must settle a node that was read before its turn.
void Translation::unroll(const Graph& graph, const std::vector<std::uint32_t>& cycle) {
  std::set<std::uint32_t> waiting(cycle.begin(), cycle.end());
  std::set<std::uint32_t> early;
  bool has_attribute = false;
  std::size_t nevers = 0;
  for (const std::uint32_t node : cycle) {
    std::ranges::copy_if(graph[node], std::inserter(early, early.end()),
                         [&](std::uint32_t used) { return waiting.contains(used); });
    waiting.erase(node);
    if (clause_of(node) == kNone) {
      has_attribute = has_attribute || is_attribute(node);
    } else if (kb_->clauses[clause_of(node)].kind == ClauseKind::Forbidding) {
      ++nevers;  // It may have to be read twice: once to forbid a member, and once to be broken.
    }
  }
  const auto state = [&] {
    std::vector<Expr> all;
    for (const std::uint32_t node : cycle) all.push_back(condition_of(node));
    return all;
  };
  for (std::size_t round = 0; round < (has_attribute ? cycle.size() : early.size() + 1) + nevers; ++round) {
    if (round * cycle.size() > kMostUpdates) throw GraphTooLarge();
    const std::vector<Expr> before = state();
    const std::size_t size = graph_->size();
    unfounded_.clear();
    for (const std::uint32_t node : cycle)
      is_attribute(node) ? update_keeping_value(Literal{node}.atom()) : update(node);
    if (state() == before && graph_->size() == size) break;
  }
  // A clause that came early in the last round has not seen its result.
  for (const std::uint32_t node : cycle) {
    if (clause_of(node) != kNone) update(node);
  }
}

// The greatest set of atoms whose clauses would all be dead if those atoms were false.
void Translation::find_unfounded() {
  for (const Atom atom : self_supporting_) unfounded_[atom] = graph_->fixpoint(Expressions::Kind::Greatest);
  for (const Atom atom : self_supporting_) {
    std::vector<Expr> needs{!is_spared(atom)};
    for (const ClauseId id : kb_->clauses_for(Literal::of(atom))) {
      std::vector<Expr> lost;
      for (const Literal member : kb_->body(id)) {
        const auto inside = member.positive() ? unfounded_.find(member.atom()) : unfounded_.end();
        lost.push_back(graph_->any({holds(~member), inside != unfounded_.end() ? inside->second : kFalse}));
      }
      needs.push_back(
          options_.inputs_only
              ? dead_[id]
              : graph_->any({is_off(id), graph_->at_least(lost.size() + 1 - kb_->clauses[id].need, lost)}));
    }
    const Expr definition = graph_->all(std::move(needs));
    graph_->define(std::exchange(unfounded_[atom], definition), definition);
  }
}

}  // namespace hornbook
