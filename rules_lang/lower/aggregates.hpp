// Turns `count of (…)` and its like into an internal total, with a rule that adds each part to it.
#pragma once

#include <map>
#include <string>
#include <unordered_map>

#include "rules_lang/lower/core_rule.hpp"

namespace hornbook {

using Variables = std::map<std::string, Node>;  // each by its key, with one place where it is written

void add_variables(Node node, const Draft& draft, Variables& variables);

class Aggregates {
 public:
  Aggregates(Draft& draft, std::vector<CoreRule>& out) : draft_(&draft), out_(&out) {}

  // Names each aggregate under the node. The variables that are bound outside one become its arguments.
  void name_all(Node node, const Variables& outside, RuleId rule);

 private:
  void name(Node aggregate, const Variables& outside, RuleId rule);
  void add_arguments(Node node, Variables& unseen, std::vector<Node>& arguments) const;

  Draft* draft_;
  std::vector<CoreRule>* out_;
  std::unordered_map<std::string, InternalName> known_;  // Those that are written alike are worked out once.
};

}  // namespace hornbook
