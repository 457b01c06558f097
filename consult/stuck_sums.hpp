// Sums that no further answer can give a value, as one of their numbers will stay unknown.
#pragma once

#include <unordered_map>

#include "engine/session.hpp"

namespace hornbook {

class StuckSums {
 public:
  explicit StuckSums(const Session& session) : session_(&session), kb_(&session.kb()) {}

  bool has(Atom sum);  // a comparison or a `let`

 private:
  bool stays_unknown(Atom number) const;

  const Session* session_;
  const KnowledgeBase* kb_;
  std::unordered_map<Atom, bool> known_;
};

}  // namespace hornbook
