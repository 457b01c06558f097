// Sums that no further answer can give a value, as one of their numbers will stay unknown.
#pragma once

#include <unordered_map>

#include "engine/session.hpp"

namespace hornbook {

class StuckExpressions {
 public:
  explicit StuckExpressions(const Session& session) : session_(&session), kb_(&session.kb()) {}

  bool has(Atom sum);  // a comparison, or any number

 private:
  // Whether it is stuck, given those that are known. If any that it needs are not, they are added to `open`.
  bool judge(Atom atom, std::vector<Atom>& open);
  bool is_stuck(Atom inner, std::vector<Atom>& open) const;

  const Session* session_;
  const KnowledgeBase* kb_;
  std::unordered_map<Atom, bool> known_;  // One on a cycle counts as not stuck.
};

}  // namespace hornbook
