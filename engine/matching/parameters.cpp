// The instances in which a variable stands for the key of a lookup, whatever its value: see
// engine/widening.hpp.
#include <algorithm>
#include "engine/matching/instancer.hpp"
#include "engine/matching/lookups.hpp"

namespace hornbook {

bool Instancer::has_parameter(const Slot& slot, Bindings bindings) const {
  const auto is_one = [&](std::uint32_t variable) {
    return variable < bindings.size() && is_parameter(kb_->constant(bindings[variable]));
  };
  if (slot.kind == Slot::Kind::Value) return is_one(slot.pattern.value.variable);
  if (slot.kind == Slot::Kind::Identity)
    return std::ranges::any_of(slot.pattern.terms, [&](const Term& term) {
      return term.kind == Term::Kind::Variable && is_one(term.id);
    });
  return std::ranges::any_of(slot.computation.operations, [&](const Operation& each) {
    return each.is_variable() && is_one(each.operand);
  });
}

// It gets its formula last, as its key may not have an atom yet.
Atom Instancer::parameter(std::uint32_t constant) {
  const auto [known, is_new] = parameters_.try_emplace(constant);
  if (!is_new) return known->second;
  known->second = builder_->add_atom({.kind = AtomKind::Amount, .type = Type::Undecided});
  builder_->decide_type(known->second, type_of_parameter(kb_->constant(constant)));
  return known->second;
}

// An identity and a test for a value become comparisons.
Computation Instancer::with_parameters(const Slot& slot, Bindings bindings) {
  const auto operand = [&](Atom atom) {
    return Operation{
        .kind = Operation::Kind::Operand, .type = kb_->atoms[atom].type, .operand = atom, .span = slot.span};
  };
  const auto argument = [&](std::uint32_t constant, Type type) {
    const std::string text(kb_->constant(constant));
    if (is_parameter(text)) return operand(parameter(constant));
    return Operation::of(type == kAnyOrdered ? read_ordered(text) : descriptor(type).read(text));
  };
  if (slot.kind == Slot::Kind::Value)
    return {{operand(slots_[slot.of].atom()), argument(bindings[slot.pattern.value.variable], kAnyOrdered)},
            slot.span,
            Comparator::Equal,
            1};
  if (slot.kind == Slot::Kind::Identity) {
    const auto side = [&](std::size_t place) {
      return argument(constant_of(slot.pattern.terms[place], bindings), kAnyOrdered);
    };
    return {{side(0), side(1)}, slot.span, Comparator::Equal, 1};
  }
  Computation computation = slot.computation;
  Type shared = Type::Number;
  for (Operation& each : computation.operations) {
    const bool is_untyped = each.type == kAnyOrdered;
    if (each.is_operand()) {
      each.operand = slots_[each.operand].atom();
    } else if (each.is_variable()) {
      each = argument(bindings[each.operand], each.type);
      if (is_untyped) shared = each.type;
    } else if (is_untyped) {
      each.type = shared;
    }
  }
  return computation;
}

void Instancer::bind_parameters() {
  const ClauseId end = parameters_.empty() ? ClauseId(0) : kb_->clause_count();
  for (ClauseId id{0}; id < end; ++id) {
    const Atom lookup = is_demand(*kb_, id) ? kb_->heads(id)[0].atom() : kNone;
    for (std::size_t place = 0; lookup != kNone && place < kb_->lookup(lookup).keys; ++place) {
      const Atom key = kb_->body(id).last(kb_->lookup(lookup).keys)[place].atom();
      const auto own = parameters_.find(
          kb_->constant_ids.id_of(parameter_for(kb_->name(lookup), place, kb_->atoms[key].type)));
      if (own == parameters_.end()) continue;
      const Span span = kb_->computation(key).span;
      builder_->define_amount(own->second,
                              {{{Operation::Kind::Operand, {}, kb_->atoms[key].type, key, {}, span}}, span},
                              kb_->clauses[id].rule);
      parameters_.erase(own);
    }
  }
}

}  // namespace hornbook
