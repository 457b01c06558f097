// A proof, told to the person whom it is about.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "consult/letter/sums.hpp"
#include "explain/grounds.hpp"

namespace hornbook {

struct Reasons {
  std::vector<Prose> sentences{};  // a short paragraph for each conclusion on the way
  Sums sums{};
  std::vector<Atom> assumed{};
  bool is_cut = false;  // Some are left out.

  std::vector<std::string> texts() const;  // with the sums that fit
};

struct Telling {
  bool in_full = false;
  std::size_t effort = 20'000;  // see explain/weights.hpp
  std::set<Atom> known{};       // goals whose reasons have been given
  bool is_crowded = false;      // The page has room for just the heaviest reason.
};

Reasons reasons_for(const Case& whole, const Proof& proof, Premises roots, const Telling& telling);

}  // namespace hornbook
