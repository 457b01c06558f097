#include "engine/matching/instancer.hpp"

#include <algorithm>
#include <array>

namespace hornbook {

Value value_of(const ValueTerm& term, Type type, Bindings bindings, const KnowledgeBase& kb) {
  if (term.variable == kNone) return term.constant;
  return descriptor(type).read(kb.constant(bindings[term.variable]));
}

Computation with_constants(Computation computation, Bindings bindings, const KnowledgeBase& kb) {
  Type shared = kAnyOrdered;  // The first constant decides it.
  for (Operation& operation : computation.operations) {
    if (operation.is_variable() && operation.type == kAnyOrdered && shared == kAnyOrdered)
      shared = type_of(read_ordered(kb.constant(bindings[operation.operand])));
    if (operation.type == kAnyOrdered) operation.type = shared;
    if (!operation.is_variable()) continue;
    operation.kind = Operation::Kind::Constant;
    operation.constant = value_of({operation.operand}, operation.type, bindings, kb);
  }
  return computation;
}

void Instancer::add(const Template& rule, Bindings bindings, Atom demanded) {
  slots_.clear();
  for (const Slot& slot : rule.slots) slots_.push_back(fill(slot, rule.rule, bindings));
  for (const ClauseForm& form : rule.forms) {
    const std::size_t need = fill_body(form);
    if (form.kind == ClauseKind::Gate) {
      fill_gate(form, need, rule.rule);
      continue;
    }
    if ((form.kind == ClauseKind::Assign || form.kind == ClauseKind::Part) && need > body_.size()) continue;
    fill_heads(form, rule, demanded);
    if (heads_.empty() && !form.heads.empty()) continue;
    const ClauseKind kind =
        form.kind == ClauseKind::Forbidding && body_.empty() ? ClauseKind::Never : form.kind;
    builder_->annotate(builder_->add_clause(kind, rule.rule, need, body_, heads_), form.notes);
  }
}

void Instancer::warm_up(const Template& rule, Bindings far, Bindings near) {
  const auto hash = [&](const Slot& slot, Bindings bindings) {
    tuple_.clear();
    append_tuple(slot.pattern, bindings, tuple_);
    return NameTable::hash_words(tuple_);
  };
  for (const Slot& slot : rule.slots) {
    if (slot.kind != Slot::Kind::Name) continue;
    kb_->tuples.prefetch_slot(hash(slot, far));
    kb_->tuples.prefetch_record(hash(slot, near));
  }
}

void Instancer::fill_gate(const ClauseForm& form, std::size_t need, RuleId rule) {
  Literal& helper = slots_[form.heads[0].atom()];
  helper = body_.empty() ? constant_literal(need == 0) : body_.front();
  if (body_.size() > 1) helper = builder_->add_gate(rule, need, body_);
}

void Instancer::add_waiting(const Template& rule, Literal unlisted) {
  const auto is_plain = [&](std::uint32_t slot) { return rule.slots[slot].kind == Slot::Kind::Plain; };
  const auto is_fixed = [&](const Operation& each) {
    return each.is_operand() ? is_plain(each.operand) : !each.is_variable();
  };
  slots_.clear();
  for (const Slot& slot : rule.slots) {
    const bool is_ground =
        slot.kind == Slot::Kind::Plain ||
        (slot.kind == Slot::Kind::Value && is_plain(slot.of) && slot.pattern.value.variable == kNone) ||
        (slot.kind == Slot::Kind::Comparison && std::ranges::all_of(slot.computation.operations, is_fixed));
    slots_.push_back(is_ground ? fill(slot, rule.rule, {}) : unlisted);
  }
  for (const ClauseForm& form : rule.forms) {
    const std::size_t need = fill_body(form);
    if (form.kind == ClauseKind::Gate) fill_gate(form, need, rule.rule);
    if (form.kind == ClauseKind::Gate || need > body_.size()) continue;
    fill_plain_heads(form, rule);
    if (heads_.empty()) continue;
    if (need < body_.size()) body_ = {builder_->add_gate(rule.rule, need, body_)};
    std::erase(body_, unlisted);
    body_.push_back(unlisted);
    builder_->add_clause(ClauseKind::Waits, rule.rule, body_.size(), body_, heads_);
  }
}

Literal Instancer::is_open(std::size_t list, Atom name) {
  const Vocabulary::Awaited& awaited = kb_->awaited[list];
  if (awaited.by_owner == kNone) return awaited.is_open;
  const auto tuple = kb_->tuple(name);
  const Pattern* member = kb_->atoms[name].is_some() ? &kb_->projection(tuple[0]).member : nullptr;
  const auto& owners = kb_->predicates[member != nullptr ? member->predicate : tuple[0]].owners;
  std::vector<std::uint32_t> owner{awaited.by_owner};
  for (const std::uint32_t place : owners.at(list)) {
    if (member != nullptr && member->terms[place].kind == Term::Kind::Anything) return awaited.is_open;
    owner.push_back(member != nullptr ? constant_of(member->terms[place], tuple.subspan(1))
                                      : tuple[place + 1]);
  }
  if (owner.size() == 1) return awaited.is_open;
  return Literal::of(builder_->instance(owner, kb_->atoms[name].mention), awaited.positive);
}

// With a variable for its value, an attribute may get any.
void Instancer::fill_plain_heads(const ClauseForm& form, const Template& rule) {
  heads_.clear();
  for (const Literal head : form.heads) {
    const Slot& slot = rule.slots[head.atom()];
    const Slot& name = slot.kind == Slot::Kind::Value ? rule.slots[slot.of] : slot;
    if (!head.positive() || name.kind != Slot::Kind::Plain || filled(head) == kNever) continue;
    const bool is_any = slot.kind == Slot::Kind::Value && slot.pattern.value.variable != kNone;
    heads_.push_back(is_any ? Literal::of(name.atom()) : filled(head));
    for (const Atom value : is_any ? kb_->attribute(name.atom()).values : std::vector<Atom>())
      heads_.push_back(Literal::of(value));
  }
}

void Instancer::add_definite(const Template& rule, std::span<const Row> matched, std::span<const Row> made) {
  body_.clear();
  heads_.clear();
  for (const Row row : matched) body_.push_back(Literal::of(atom_of_row(row)));
  for (const Row row : made) heads_.push_back(Literal::of(atom_of_row(row)));
  builder_->add_clause(ClauseKind::Rule, rule.rule, body_.size(), body_, heads_);
}

Literal Instancer::fill(const Slot& slot, RuleId rule, Bindings bindings) {
  tuple_.clear();
  if (kb_->has_late_lookups && has_parameter(slot, bindings)) {
    Computation computation = with_parameters(slot, bindings);
    return slot.kind == Slot::Kind::Amount ? Literal::of(builder_->amount(std::move(computation), rule))
                                           : builder_->comparison(std::move(computation), rule);
  }
  switch (slot.kind) {
    case Slot::Kind::Plain: return Literal::of(slot.atom());
    case Slot::Kind::Helper: return {};
    case Slot::Kind::Identity:
      append_tuple(slot.pattern, bindings, tuple_);
      return constant_literal(tuple_[1] == tuple_[2]);
    case Slot::Kind::Name:
      append_tuple(slot.pattern, bindings, tuple_);
      return tuple_[0] < kb_->predicates.size() ? Literal::of(builder_->instance(tuple_, slot.span.begin))
                                                : some_(tuple_, rule);
    case Slot::Kind::Value: {
      const Atom attribute = slots_[slot.of].atom();
      return builder_->has_value(attribute,
                                 value_of(slot.pattern.value, kb_->atoms[attribute].type, bindings, *kb_),
                                 slot.span, rule);
    }
    case Slot::Kind::Amount:
    case Slot::Kind::Comparison: break;
  }
  Computation computation = with_constants(slot.computation, bindings, *kb_);
  for (Operation& operation : computation.operations) {
    if (operation.is_operand()) operation.operand = slots_[operation.operand].atom();
    if (operation.kind == Operation::Kind::Constant && !is_known(operation.constant) &&
        slot.kind == Slot::Kind::Comparison)
      return kNever;
  }
  if (computation.operations.back().type == kAnyOrdered) computation.operations.back().type = Type::Number;
  return slot.kind == Slot::Kind::Amount ? Literal::of(builder_->amount(std::move(computation), rule))
                                         : builder_->comparison(std::move(computation), rule);
}

// Returns how many members must be true. A body that is decided has none, and needs 0 or 1.
std::size_t Instancer::fill_body(const ClauseForm& form) {
  body_.clear();
  std::size_t need = form.need;
  for (const Literal slot : form.body) {
    const Literal member = filled(slot);
    if (member == kAlways && need != 0) --need;
    if (member.atom() != kAlways.atom()) body_.push_back(member);
  }
  if (need != 0 && need <= body_.size()) return need;
  body_.clear();
  return need == 0 ? 0 : 1;
}

void Instancer::fill_heads(const ClauseForm& form, const Template& rule, Atom demanded) {
  heads_.clear();
  for (const Literal slot : form.heads) {
    const Literal head = filled(slot);
    if (head == kNever && demanded == kNone && form.notes.certainty >= 0) {
      throw InputError(kb_->sources.place(rule.slots[slot.atom()].span),
                       "an instance of this rule concludes a value that the name cannot have",
                       "add the value to the name's `one of`, or narrow the condition");
    }
    if (head.atom() != kAlways.atom() && (demanded == kNone || kb_->subject(head.atom()) == demanded))
      heads_.push_back(head);
  }
}

Literal Instancer::member(const Projection& projection, Atom name, Bindings bindings, RuleId rule) {
  const ValueTerm& value = projection.member.value;
  if (!value.exists()) return Literal::of(name, projection.positive);
  return builder_->has_value(name, value_of(value, kb_->atoms[name].type, bindings, *kb_),
                             kb_->rules[projection.rule].span, rule);
}

void Instancer::pass_on_forbidding(const Projection& projection, Literal some, Literal member) {
  if (projection.forbids)
    builder_->add_clause(ClauseKind::Forbidding, projection.rule, 2, std::array{~some, member}, {});
}

}  // namespace hornbook
