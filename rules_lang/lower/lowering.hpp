// Checked statements to extended Horn clauses.
#pragma once

#include <vector>

#include "rules_lang/lower/conditions.hpp"

namespace hornbook {

class Lowering {
 public:
  // A `classical` reading takes every statement as a formula, for `solve`.
  Lowering(Conditions& conditions, bool classical)
      : draft_(&conditions.draft()), conditions_(&conditions), classical_(classical) {}

  void lower(const CoreRule& core);  // any but a plain `let`

 private:
  struct Conclusion {
    Formula::Ref what;
    double certainty = 1;
  };

  void add_formula(Node statement, RuleId rule);
  void add_conclusion(const Head& head, std::vector<Conclusion>& out);
  void add_valued(const Head& head, Formula::Ref condition);
  void add_rule(ClauseKind kind, Body body, const std::vector<Conclusion>& conclusions);
  void add_never(const CoreRule& core, Formula::Ref condition);
  void add_classical(Formula::Ref ref, bool extended);
  bool is_plain(Node node) const;
  bool is_plain_and(Node node) const;

  Draft* draft_;
  Conditions* conditions_;
  bool classical_;
};

}  // namespace hornbook
