#include "engine/tally.hpp"

namespace hornbook {

std::optional<bool> Bounds::settle(Comparator what, const Number& other) const {
  const bool at_low = holds(what, low <=> other);
  const bool is_inside = is_equality(what) && low < other && other < high;
  return at_low == holds(what, high <=> other) && !is_inside ? std::optional(at_low) : std::nullopt;
}

void Tally::count(const Part& part, int sign) {
  if (part.state >= Part::State::Open) open_ += sign;
  if (part.state == Part::State::Unbounded) unbounded_ += sign;
  if (part.state == Part::State::Out || part.state == Part::State::Unbounded || has_overflowed_) return;
  const Number step = sign > 0 ? part.amount : -part.amount;
  if (part.state == Part::State::In || part.amount < Number()) bounds_.low = bounds_.low + step;
  if (part.state == Part::State::In || part.amount > Number()) bounds_.high = bounds_.high + step;
  has_overflowed_ = bounds_.low.is_too_large() || bounds_.high.is_too_large();
}

}  // namespace hornbook
