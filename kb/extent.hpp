// Instances are only ever appended to a base. So Φ is the start of any base that has them, and need not be
// kept a second time.
#pragma once

#include "kb/knowledge_base.hpp"

namespace hornbook {

class Extent {
 public:
  explicit Extent(const KnowledgeBase& kb);

  // Removes all that was added since. Its lists of watchers are then out of date.
  void cut_back(KnowledgeBase& kb) const;

 private:
  Atom atoms_;
  ClauseId clauses_;
  std::size_t constants_;
  std::size_t attributes_;
  std::size_t values_;
  std::size_t computations_;
  NameTable::Entry constant_ids_;
  NameTable::Entry tuples_;
  NameTable::Entry value_ids_;
};

}  // namespace hornbook
