// The instances of one case whose facts will not change, laid out rule by rule for chaining and explaining.
#pragma once

#include <vector>

#include "engine/matching/lookups.hpp"

namespace hornbook {

class Rankings;

// A name that comes from outside the base, in a fact or in a question.
struct Seed {
  const Name* name;
  const Fact* fact = nullptr;
};

struct GroundingOptions {
  // Each fact only says that its name may be given, with any value or with none.
  bool wide = false;
  // Also the instances that merely repeat what the base's own facts settle.
  bool all_rules = false;
  bool closed_world = false;  // for the values of the keys of lookups
  // With `wide` and these, which hold in every case, it tries to foresee the lookups: see
  // engine/widening.hpp.
  const Facts* fixed = nullptr;
  Rankings* rankings = nullptr;  // which then stand for the pairs of their members
};

// Adds the instances that the base and the seeds set off. Too many are an InputError.
void ground(KnowledgeBase& kb, const std::vector<Seed>& seeds, GroundingOptions grounding,
            std::size_t max_instances, const Findings& findings = {},
            const std::vector<RangeRows>& ranges = {});

}  // namespace hornbook
