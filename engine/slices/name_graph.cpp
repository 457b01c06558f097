#include "engine/slices/name_graph.hpp"

#include <set>

namespace hornbook {

void for_each_leaf(const typed::Condition& condition,
                   const std::function<void(const typed::Condition&)>& visit) {
  if (condition.is_leaf()) visit(condition);
  for (const typed::Condition& member : condition.members) for_each_leaf(member, visit);
}

NameGraph::NameGraph(const typed::Rules& rules, const KnowledgeBase& kb)
    : rules_(&rules),
      kb_(&kb),
      first_predicate_(kb.atoms.next_id()),
      first_chain_(first_predicate_ + size32(kb.predicates)),
      is_tested_(first_chain_) {
  std::set<std::pair<std::uint32_t, std::uint32_t>> edges;
  for (const typed::Rule& rule : rules.rules) {
    if (rule.kind == typed::Rule::Kind::Fact && rule.parts.empty() &&
        std::ranges::all_of(rule.conclusions, &typed::Conclusion::is_constant))
      continue;
    const std::uint32_t own = node(rule);
    const auto reads = [&](const typed::Name& name) {
      edges.emplace(own, node(name));
      if (rule.kind == typed::Rule::Kind::Never || rule.kind == typed::Rule::Kind::Formula)
        edges.emplace(node(name), own);
    };
    const auto add_leaf = [&](const typed::Condition& leaf) {
      if (leaf.kind == typed::Condition::Kind::HasValue) is_tested_[node(leaf.name)] = true;
      if (leaf.kind == typed::Condition::Kind::HasValue || leaf.kind == typed::Condition::Kind::Holds)
        reads(leaf.name);
      if (leaf.comparison) std::ranges::for_each(leaf.comparison->names, reads);
    };
    const auto add_conclusion = [&](const typed::Conclusion& conclusion) {
      edges.emplace(node(conclusion.name), own);
      if (conclusion.amount) std::ranges::for_each(conclusion.amount->names, reads);
      if (conclusion.only_if) for_each_leaf(*conclusion.only_if, add_leaf);
    };
    const auto add_part = [&](const typed::Part& part) {
      if (part.condition) for_each_leaf(*part.condition, add_leaf);
      add_conclusion(part.conclusion);
    };
    if (rule.condition) for_each_leaf(*rule.condition, add_leaf);
    if (rule.unless) for_each_leaf(*rule.unless, add_leaf);
    std::ranges::for_each(rule.conclusions, add_conclusion);
    std::ranges::for_each(rule.parts, add_part);
    for (std::uint32_t block = rule.block; block != kNone; block = rules.blocks[block].outer) {
      for_each_leaf(rules.blocks[block].condition, add_leaf);
      std::ranges::for_each(rules.blocks[block].parts, add_part);
    }
  }
  rests_on_ = Graph(first_chain_ + rules.chains.size() + rules.rules.size(), [&](auto edge) {
    for (const auto& [from, to] : edges) edge(from, to);
  });
}

std::uint32_t NameGraph::node(const Name& name) const {
  return name.arguments.empty() ? kb_->find(name)
                                : first_predicate_ + kb_->find_predicate(name.word, name.arguments.size());
}

std::uint32_t NameGraph::node(const typed::Rule& rule) const {
  return first_chain_ + (rule.chain != kNone ? rule.chain
                                             : size32(rules_->chains) +
                                                   static_cast<std::uint32_t>(&rule - rules_->rules.data()));
}

std::vector<bool> NameGraph::under(std::vector<std::uint32_t> nodes) const {
  std::vector<bool> is_reached(rests_on_.size());
  while (!nodes.empty()) {
    const std::uint32_t next = nodes.back();
    nodes.pop_back();
    if (is_reached[next]) continue;
    is_reached[next] = true;
    nodes.insert(nodes.end(), rests_on_[next].begin(), rests_on_[next].end());
  }
  return is_reached;
}

}  // namespace hornbook
