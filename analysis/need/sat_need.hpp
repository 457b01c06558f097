// `need` over yes/no names, choices, and numbers that are only compared with constants.
#pragma once

#include "analysis/need/need.hpp"

namespace hornbook {

// False if the base has sums. They are tried at sampled numbers, which is quick and finds round ones.
bool search_by_sat(Need& need, const NeedLimits& limits);

}  // namespace hornbook
