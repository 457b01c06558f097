// The answers and comparisons that one step of a proof rests on directly, in words.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "explain/phrases.hpp"
#include "explain/proof.hpp"

namespace hornbook {

struct BasisItem {
  std::string sentence;  // How old are you? 50, which is less than 67.
  std::string aside;     // age: 50, which is less than 67
};

struct Basis {
  std::vector<std::string> notes{};  // the `because` of each exception that applies
  std::vector<BasisItem> items{};
};

// `whole` has every fact, where the proof may have only some. The operands of `sum` are left to it, and a
// limit that `said` has is not said again. `owner` is the step that they are for, or kNone.
Basis basis_of(const Proof& proof, const Session& whole, std::span<const Premise> premises,
               std::uint32_t owner, Atom sum, const std::string& said);

// Why a sum applies: its `because`, the exceptions that apply, and perhaps its conditions.
std::string note_for(const Proof& proof, const Session& whole, ClauseId clause,
                     std::span<const Premise> premises, std::uint32_t owner, Atom sum, bool with_conditions);

}  // namespace hornbook
