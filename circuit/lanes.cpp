#include "circuit/lanes.hpp"

// Highway compiles what follows once for each instruction set, by including this file again.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "circuit/lanes.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace hornbook::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// Whether the wire changed.
HWY_INLINE bool update(const Circuit& circuit, Wire wire, Lanes* wires) {
  const hn::CappedTag<std::uint64_t, Lanes::kCount / 64> tag;
  const bool conjunction = is_and(circuit.gates[wire]);
  bool changed = false;
  for (std::size_t at = 0; at < Lanes::kCount / 64; at += hn::Lanes(tag)) {
    auto value = hn::Set(tag, conjunction ? ~std::uint64_t{0} : 0);
    for (const Wire input : circuit.inputs[wire]) {
      const auto next = hn::Load(tag, &wires[input].words[at]);
      value = conjunction ? hn::And(value, next) : hn::Or(value, next);
    }
    changed |= !hn::AllTrue(tag, hn::Eq(value, hn::Load(tag, &wires[wire].words[at])));
    hn::Store(value, tag, &wires[wire].words[at]);
  }
  return changed;
}

// Takes the least or the greatest wires of a cycle to their fixpoint. Whether any changed.
bool settle(const Circuit& circuit, std::span<const Wire> cycle, bool greatest, Lanes* wires) {
  for (bool any = false;; any = true) {
    bool changed = false;
    // They were found from the outputs down, so backwards most inputs come first.
    for (std::size_t i = cycle.size(); i-- != 0;) {
      if ((circuit.gates[cycle[i]] >= Gate::GreatestAnd) == greatest)
        changed |= update(circuit, cycle[i], wires);
    }
    if (!changed) return any;
  }
}

void evaluate_all(const Circuit& circuit, const Components& order, Lanes* wires) {
  for (std::uint32_t component = 0; component < order.members.size(); ++component) {
    const auto members = order.members[component];
    if (!order.cyclic[component]) {
      if (circuit.gates[members[0]] != Gate::Leaf) update(circuit, members[0], wires);
      continue;
    }
    for (const Wire wire : members) wires[wire] = {};
    do {
      for (const Wire wire : members) {
        if (circuit.gates[wire] >= Gate::GreatestAnd) wires[wire] = ~Lanes{};
      }
      settle(circuit, members, true, wires);
    } while (settle(circuit, members, false, wires));
  }
}

}  // namespace hornbook::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace hornbook {

HWY_EXPORT(evaluate_all);

void evaluate(const Circuit& circuit, std::vector<Lanes>& wires) {
  HWY_DYNAMIC_DISPATCH(evaluate_all)(circuit, circuit.order, wires.data());
}

}  // namespace hornbook
#endif
