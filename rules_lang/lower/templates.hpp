// Rules with variables to templates. Each is lowered once, with slots where a plain rule has atoms.
#pragma once

#include <vector>

#include "rules_lang/lower/disjuncts.hpp"
#include "rules_lang/lower/projections.hpp"

namespace hornbook {

class Templates {
 public:
  explicit Templates(Builder& builder) : builder_(&builder), projections_(builder.kb) {}

  void add(const CoreRule& core);
  void finish(Diagnostics& report);  // A rule's joins depend on the other rules.

 private:
  Builder* builder_;
  Projections projections_;
  std::vector<std::vector<Disjunct>> disjuncts_;
};

}  // namespace hornbook
