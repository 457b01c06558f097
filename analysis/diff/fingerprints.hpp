// Tells which names two bases define alike, with all that they rest on. Such a name has the same value in
// both, in a case of any size, and no solver is needed to show it.
//
// Each name is written out with its declarations and its compiled rules, and equal texts get one number. A
// text cites other names by their numbers, so it stands for the whole cone. The names of a cycle are written
// out together. Rule numbers and the words of the compiler's own names are left out, so a rule may be moved
// or added elsewhere.
#pragma once

#include <string>
#include <unordered_map>
#include <vector>
#include "engine/program.hpp"

namespace hornbook {

class Fingerprints {
 public:
  using Numbering = std::unordered_map<std::string, std::uint32_t>;  // shared by the bases to compare

  Fingerprints(const Program& program, Numbering& numbering);
  std::uint32_t of(
      const Name& name) const;  // For a relation, of all its names. kNone if there is no such name.

 private:
  SharedBase base_;
  std::vector<std::uint32_t> numbers_;  // by atom, then by predicate
};

}  // namespace hornbook
