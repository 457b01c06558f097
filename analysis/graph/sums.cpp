#include "analysis/graph/sums.hpp"

#include <algorithm>
#include <unordered_set>

namespace hornbook {

Sums::Sums(const KnowledgeBase& kb) : kb_(&kb), numbers_(kb.attributes.size()) {
  const Components order(let_graph(kb));
  for (std::uint32_t component = 0; component < order.members.size(); ++component) {
    const Atom name = kb.attributes[order.members[component][0]].atom;
    if (kb.is_computed(name)) lets_.push_back(name);
    set(name, {});
  }
}

Value Sums::value(const Computation& computation) const {
  return computation.evaluate([&](Atom operand) -> const Value& { return number(operand); }).value;
}

void Sums::compute_lets() {
  for (const Atom name : lets_) numbers_[kb_->atoms[name].detail] = value(kb_->computation(name));
}

Sums::Sources Sums::sources(Atom computed) const {
  Sources found;
  std::vector<Atom> open{computed};
  std::unordered_set<Atom> seen;
  while (!open.empty()) {
    const Computation& computation = kb_->computation(open.back());
    open.pop_back();
    found.divides = found.divides || computation.may_be_undefined();
    for (const Operation& operation : computation.operations) {
      if (!operation.is_operand() || !seen.insert(operation.operand).second) continue;
      (kb_->is_computed(operation.operand) ? open : found.names).push_back(operation.operand);
    }
  }
  return found;
}

bool Sums::covers(const std::vector<Atom>& computed) const {
  const auto is_plain = [&](Atom atom) {
    return std::ranges::none_of(kb_->computation(atom).operations, [&](const Operation& each) {
      return each.is_operand() && kb_->atoms[each.operand].concluded && !kb_->is_computed(each.operand);
    });
  };
  return std::ranges::all_of(computed, is_plain) && std::ranges::all_of(lets_, is_plain);
}

}  // namespace hornbook
