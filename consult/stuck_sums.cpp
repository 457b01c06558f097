#include "consult/stuck_sums.hpp"

#include <algorithm>

namespace hornbook {

bool StuckSums::stays_unknown(Atom number) const {
  if (kb_->atoms[number].input && !session_->is_answered(number)) return false;
  const auto can_be_concluded = [&](Atom value) {
    return session_->truth(value) == Truth::Unknown && kb_->atoms[value].concluded;
  };
  return std::ranges::none_of(kb_->attribute(number).values, can_be_concluded);
}

bool StuckSums::has(Atom sum) {
  // A chain of `let`s may be too long to recurse on.
  for (std::vector<Atom> path{sum}; !path.empty();) {
    const Atom top = path.back();
    const std::size_t height = path.size();
    bool is_stuck = false;
    bool waits = false;
    for (const Operation& operation : kb_->computation(top).operations) {
      if (operation.what != Operator::Operand || session_->truth(operation.operand) == Truth::True) continue;
      waits = true;
      if (!kb_->is_computed(operation.operand)) {
        is_stuck = is_stuck || stays_unknown(operation.operand);
      } else if (const auto inner = known_.find(operation.operand); inner != known_.end()) {
        is_stuck = is_stuck || inner->second;
      } else {
        path.push_back(operation.operand);
      }
    }
    if (path.size() > height) continue;
    known_[top] = session_->truth(top) == Truth::Unknown && (is_stuck || !waits);
    path.pop_back();
  }
  return known_[sum];
}

}  // namespace hornbook
