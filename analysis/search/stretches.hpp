// The stretches of one number or date in which a goal holds, as a letter tells them.
#pragma once

#include <optional>
#include <vector>

#include "analysis/graph/range.hpp"
#include "analysis/search/walk.hpp"
#include "engine/case.hpp"

namespace hornbook {

struct Stretch {
  Range range;  // An end that the input cannot pass anyway is left open.
  Range hull;   // The same, with the slivers that a rounding leaves just beyond an end.
  Truth outcome;
  Value example;  // near the input's own value
};

struct Stretches {
  std::vector<Stretch> all{};  // ascending; none is False
  bool complete = true;
};

// From the input's value, in each direction up to the end of the first stretch in which the goal holds. It
// moves by whole numbers or days where it must, by hundredths if it is money, and else by millionths.
Stretches follow_input(const Case& subject, const Name& input, const Target& goal, std::int64_t& budget);

}  // namespace hornbook
