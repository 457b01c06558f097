#include "engine/fact_store.hpp"

#include <algorithm>
#include <utility>

namespace hornbook {

void FactStore::add(Atom name, Fact fact) {
  if (name >= first_.size()) first_.resize(name + 1, kNone);
  const std::uint32_t at = claim(slots_, spare_);
  slots_[at] = {std::move(fact), ++added_, std::exchange(first_[name], at)};
}

void FactStore::take(Atom name, Facts& out) {
  if (name >= first_.size()) return;
  const auto before = std::ssize(out);
  for (std::uint32_t at = std::exchange(first_[name], kNone); at != kNone; at = slots_[at].next) {
    out.push_back(std::move(slots_[at].fact));
    slots_[at].order = 0;
    spare_.push_back(at);
  }
  std::reverse(out.begin() + before, out.end());
}

Facts FactStore::in_order() const {
  std::vector<const Slot*> used;
  for (const Slot& slot : slots_) {
    if (slot.order != 0) used.push_back(&slot);
  }
  std::ranges::sort(used, {}, &Slot::order);
  Facts facts;
  facts.reserve(used.size());
  for (const Slot* slot : used) facts.push_back(slot->fact);
  return facts;
}

}  // namespace hornbook
