#include "engine/scout.hpp"

namespace hornbook {

bool Scout::follow(const KnowledgeBase& kb, Literal literal) {
  // By then, the misses have cost about as much as making the table will.
  constexpr std::size_t kClausesPerStep = 64;
  if (successors_.empty()) {
    if (++narrow_steps_ * kClausesPerStep < kb.clause_count()) return false;
    successors_.assign(kb.atoms.size(), literal);
    for (ClauseId id{0}; id < kb.clause_count(); ++id) {
      if (kb.heads(id).empty()) continue;
      for (const Literal member : kb.body(id)) successors_[member.atom()] = kb.heads(id)[0];
    }
  }
  const bool was_foreseen = known_ > 1 && ahead(1) == literal;
  known_ = was_foreseen ? known_ - 1 : 1;
  path_[++now_ % path_.size()] = literal;
  // It gains one step at a time, so that wrong guesses cost little.
  for (int i = 0; i < 2 && known_ <= 3 * kLead; ++i, ++known_)
    path_[(now_ + known_) % path_.size()] = successors_[ahead(known_ - 1).atom()];
  return known_ > 3 * kLead;
}

}  // namespace hornbook
