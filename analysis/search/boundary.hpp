// Where a condition first holds as one number moves, found exactly by bisection.
#pragma once

#include <optional>

#include "analysis/solvers/smt.hpp"

namespace hornbook {

struct Bound {
  Number at;
  bool is_included = true;
};

struct Boundary {
  Outcome outcome = Outcome::None;  // None: it holds nowhere on that side
  Bound bound{};                    // Undecided: it does not hold before this
};

// The nearest value past `start` at which `condition` can hold, going up or down. It is not included where
// the condition holds only just beyond it, as for `x > 5`.
Boundary nearest_where(Smt& smt, Expr condition, Expr variable, const Bound& start, bool upward);

Number simplest_between(const Number& low, const Number& high);  // the fraction with the least denominator

}  // namespace hornbook
