// Which names rest on which, by the typed rules. All names of one relation count as one.
#pragma once

#include <functional>

#include "kb/graph.hpp"
#include "rules_lang/lower/core_rule.hpp"

namespace hornbook {

void for_each_leaf(const typed::Condition& condition,
                   const std::function<void(const typed::Condition&)>& visit);

// The nodes are the atoms, the predicates, the chains and then the rules. The rules of a chain share its
// node.
class NameGraph {
 public:
  NameGraph(const typed::Rules& rules, const KnowledgeBase& kb);

  std::uint32_t node(const typed::Name& name) const {
    return name.is_relation() ? first_predicate_ + name.predicate : name.atom;
  }
  std::uint32_t node(const Name& name) const;
  std::uint32_t node(const typed::Rule& rule) const;

  std::vector<bool> under(std::vector<std::uint32_t> nodes) const;  // by node, themselves included
  bool is_tested_for_a_value(const typed::Name& name) const { return is_tested_[node(name)]; }

 private:
  const typed::Rules* rules_;
  const KnowledgeBase* kb_;
  std::uint32_t first_predicate_;
  std::uint32_t first_chain_;
  Graph rests_on_;
  std::vector<bool> is_tested_;
};

}  // namespace hornbook
