// The parts of a tally, with those for like days of a range taken together: "7 to 11 April: 5 × £23.75".
#pragma once

#include <vector>

#include "explain/proof.hpp"

namespace hornbook {

struct Run {
  const Backing* first;
  std::size_t count = 1;
  // Where there are several:
  std::size_t variable = 0;  // among the bindings of their rule, the one in which they differ
  Value last{};              // its value in the last
};

std::vector<Run> runs_of(const Proof& proof, const Step& tally);
// Without those that add nothing. Of the least or the greatest over a range, only the one that it is.
std::vector<Run> runs_that_count(const Proof& proof, const Step& tally);
// As `Proof::steps_under`, but of each of those runs only the first day.
std::vector<std::uint32_t> steps_told(const Proof& proof, Premises roots);

}  // namespace hornbook
