// The working: a few lines for each amount of a proof.
#pragma once

#include <string>
#include <vector>

#include "explain/phrases.hpp"
#include "explain/weights.hpp"

namespace hornbook {

constexpr std::size_t kWorkingLines = 40;

struct Working {
  std::string heading;
  std::vector<std::string> lines;
  std::string note{};   // why this sum applies
  std::string value{};  // in place of the lines, where there is no room for them
  Atom name = kNone;
  std::uint32_t user = kNone;  // the place of one that rests on it
  std::uint32_t rank = 0;      // from 0, and after that of its user
  bool is_main = false;        // It is a goal, or on the way to one.

  std::size_t height() const { return lines.size() + (lines.size() > 1 ? 1 : 0) + (note.empty() ? 0 : 1); }
  std::string text() const;
};

struct Sums {
  std::vector<Working> all{};        // each after those that use it
  bool is_brief = false;             // It was too long, so zeros and steps without wording have gone.
  std::vector<std::string> parts{};  // Then these are the amounts that the answer is made of.
};

// `whole` has every fact, where the proof may have only some.
Sums sums_of(const Proof& proof, const Session& whole, const std::vector<Weight>& weights, bool in_full);

}  // namespace hornbook
