// What decided. Each amount in a proof is set to zero in turn, and the sums above it are worked out again by
// the same rules. How far the answer then moves is the amount's weight. A condition weighs as much as the
// heaviest step that needs it, since that step would fall without it.
#pragma once

#include <optional>
#include <set>
#include <vector>

#include "explain/proof.hpp"

namespace hornbook {

// A cap or a floor that changed an amount.
struct Bite {
  bool is_cap;
  Number otherwise;  // the amount without it
  Operations own;    // the sum for that
};

struct Weight {
  std::uint32_t step = 0;
  std::uint32_t user = kNone;  // the place of the step through which it best reaches the answer
  std::uint32_t depth = 0;
  double difference = 0;  // It only ranks.
  bool is_amount = false;
  bool is_zero = false;
  bool is_incidental = false;  // a zero that is not why the answer is zero, or no
  bool is_idle = false;        // It reaches the answer only through such an amount, or beside a zero.
  bool only_tests = false;     // or only through a condition
  std::optional<Bite> bite{};
};

// For each step under the roots, every one after all that use it. Nothing under a `known` name is taken.
// `effort` is how many sums may be worked out again. Past it, an amount weighs as much as its user.
std::vector<Weight> weigh(const Proof& proof, Premises roots, const std::set<Atom>& known,
                          std::size_t effort);

}  // namespace hornbook
