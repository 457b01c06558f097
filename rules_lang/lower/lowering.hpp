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

  void lower(Node statement, RuleId rule);  // any but a `let`

 private:
  struct Conclusion {
    Formula::Ref what;
    double certainty = 1;
  };

  Formula::Ref condition_of(Node statement);
  void add_conclusions(Node node, std::vector<Conclusion>& out);
  void add_rule(ClauseKind kind, Body body, const std::vector<Conclusion>& conclusions);
  void add_never(Node statement, Formula::Ref condition);
  void add_classical(Formula::Ref ref, bool extended);
  bool is_plain(Node node) const;

  Draft* draft_;
  Conditions* conditions_;
  bool classical_;
};

}  // namespace hornbook
