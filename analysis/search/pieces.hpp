// What a goal comes to as one number or date moves, with all other facts as they are. It needs no solver.
//
// The engine answers the case at one value. That answer stands for as long as each comparison that it rests
// on comes out the same, and search/enclosure.hpp shows that for a whole stretch at once. The stretch grows
// until one of them turns, and there the engine is asked again. So the cost follows the number of pieces,
// and not the number of values or the steps of a rounding.
#pragma once

#include <optional>
#include <vector>

#include "analysis/graph/range.hpp"
#include "engine/case.hpp"

namespace hornbook {

// The same case with other answers. It spends from `budget` about as much as the case has literals.
Case with_answers(const Case& subject, const Facts& answers, const Name& mentioned, std::int64_t& budget);
Truth outcome_of(const Case& subject, const Target& goal);  // False if the facts contradict one another.

struct Stretch {
  Range range;  // An end that the input cannot pass anyway is left open.
  Range hull;   // The same, with the slivers that a rounding leaves just beyond an end.
  Truth outcome;
  Value example;  // near the input's own value
};

struct Pieces {
  std::vector<Stretch> stretches{};  // ascending; none is False
  bool complete = true;
};

// From the input's value, in each direction up to the end of the first stretch in which the goal holds. It
// moves by whole numbers or days where it must, by hundredths if it is money, and else by millionths.
Pieces follow_input(const Case& subject, const Name& input, const Target& goal, std::int64_t& budget);

}  // namespace hornbook
