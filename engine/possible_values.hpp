// The values that a name could have in any case, where the declared ranges and choices make those few.
#pragma once

#include <optional>
#include <set>
#include <unordered_map>
#include "engine/session.hpp"

namespace hornbook {

class PossibleValues {
 public:
  static constexpr std::size_t kMost = 1000;
  using Set = std::optional<std::set<Value>>;  // nothing if they are more

  // What the session knows holds in every case.
  explicit PossibleValues(const Session& session) : session_(&session), kb_(&session.kb()) {}
  const Set& of(Atom attribute, int depth = 0);

 private:
  Set declared(Atom input) const;
  Set concluded(Atom name, int depth);
  Set computed(Operations sum, int depth);

  const Session* session_;
  const KnowledgeBase* kb_;
  std::unordered_map<Atom, Set> known_;
};

}  // namespace hornbook
