// Rules with variables to templates. Each is lowered once, with slots where a plain rule has atoms.
#pragma once

#include <vector>

#include "rules_lang/lower/projections.hpp"
#include "rules_lang/lower/ways.hpp"

namespace hornbook {

class Templates {
 public:
  Templates(Draft& draft, bool classical) : draft_(&draft), classical_(classical), projections_(draft.kb) {}

  void add(const CoreRule& core);
  void finish();  // A rule's joins depend on the other rules.

 private:
  Draft* draft_;
  bool classical_;
  Projections projections_;
  std::vector<std::vector<Way>> ways_;
};

}  // namespace hornbook
