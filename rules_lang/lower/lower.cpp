#include "rules_lang/lower/lower.hpp"

#include "rules_lang/lower/ground_conditions.hpp"
#include "rules_lang/lower/lowering.hpp"
#include "rules_lang/lower/templates.hpp"
#include "support/interruption.hpp"

namespace hornbook {

void lower(const CoreRules& core, Builder& builder, Diagnostics& report) {
  KnowledgeBase& kb = builder.kb;

  // A rule may test a `let` that stands after it, and must know that it is one.
  GroundConditions conditions(builder);
  for (const CoreRule& rule : core.rules) {
    if (!rule.is_plain_let()) continue;
    kb.attributes[kb.atoms[conditions.scope.atom(rule.heads[0]->name)].attribute_index()].computation =
        size32(kb.computations);
    kb.computations.emplace_back();
  }

  Templates templates(builder);
  for (const CoreRule& rule : core.rules) {
    stop_if_interrupted();
    reporting(report, [&] {
      if (rule.is_plain_let()) return conditions.add_let(*rule.heads[0], rule.id);
      rule.variables().empty() && !rule.is_on_demand() ? Lowering(conditions).lower(rule)
                                                       : templates.add(rule);
    });
  }
  if (report.errors() == 0) templates.finish(report);
}

}  // namespace hornbook
