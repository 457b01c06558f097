// One core rule to extended Horn clauses. A classical reading takes every statement as a formula, for
// `solve`.
#pragma once

#include <vector>

#include "rules_lang/lower/conditions.hpp"

namespace hornbook {

class Lowering {
 public:
  explicit Lowering(Conditions& conditions) : kb_(&conditions.builder().kb), conditions_(&conditions) {}

  void lower(const CoreRule& core);  // any but a plain `let`

 private:
  struct Conclusion {
    Formula::Ref what;
    double certainty = 1;
  };

  void add_formula(const typed::Condition& formula, RuleId rule);
  void add_conclusion(const typed::Conclusion& stated, std::vector<Conclusion>& out);
  void add_waiting(const typed::Conclusion& head, Formula::Ref condition);
  void add_valued(const typed::Conclusion& head, Formula::Ref condition);
  void add_rule(ClauseKind kind, Body body, const std::vector<Conclusion>& conclusions);
  void add_never(const CoreRule& core, Formula::Ref condition);
  void add_classical(Formula::Ref ref, bool extended);

  KnowledgeBase* kb_;
  Conditions* conditions_;
};

}  // namespace hornbook
