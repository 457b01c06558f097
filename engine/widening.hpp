// A base with the instances that its lookups need in *every* case, so that searches and columns can take it.
//
// A call whose key depends on the case gets one instance of its function, with a *parameter* in place of the
// constant: a name that takes the key's value. So `tax(wages)` is written out once, whatever the wages. A
// range gets a row for each value that it could have, and each row tests the ends. Any other key, and that of
// a recursion, gets a finding for each of its possible values, if those are few. New instances bring new
// lookups, so this too goes in rounds.
#pragma once

#include <functional>
#include "engine/matching/grounder.hpp"

namespace hornbook {

// Adds the instances of the case and of those findings.
using GroundWith = std::function<void(KnowledgeBase&, const Findings&, const std::vector<RangeRows>&)>;

// `blank` has no instances. Null if some key has too many possible values.
SharedBase widened(KnowledgeBase& blank, const Facts& fixed, const GroundWith& ground_with);

}  // namespace hornbook
