// Which literals may rest on themselves. The others can be taken back by counting what still settles them.
#pragma once

#include <vector>

#include "kb/literal.hpp"

namespace hornbook {

struct KnowledgeBase;

// All names of one predicate count as one, so the answer also holds for instances that come later.
class Recursion {
 public:
  Recursion() = default;
  // A lookup with keys mostly leads to another instance, as from one month to the one before.
  enum class Lookups : std::uint8_t { Followed, Ignored };
  explicit Recursion(const KnowledgeBase& kb, Lookups lookups = Lookups::Followed);

  bool has(const KnowledgeBase& kb, Literal literal) const;
  bool has_predicate(std::uint32_t predicate, bool positive = true) const {
    return recursive_[Literal::of_place(predicate, positive).code];
  }

 private:
  std::vector<bool> recursive_;  // by the literals of predicates, and then of atoms
};

}  // namespace hornbook
