#include "engine/matching/instancer.hpp"

#include <array>

namespace hornbook {

Value value_of(const ValueTerm& term, Type type, Bindings bindings, const KnowledgeBase& kb) {
  if (term.variable == kNone) return term.constant;
  const std::string_view text = kb.constant(bindings[term.variable]);
  if (type != Type::Number) return std::string(text);
  const std::optional<Number> number = Number::parse(text);
  return number ? Value(*number) : Value();
}

void Instancer::add(const Template& rule, Bindings bindings, Atom demanded) {
  slots_.clear();
  for (const Slot& slot : rule.slots) slots_.push_back(fill(slot, rule.rule, bindings));
  for (const ClauseForm& form : rule.forms) {
    const std::size_t need = fill_body(form);
    if (form.kind == ClauseKind::Gate) {
      Literal& helper = slots_[form.heads[0].atom()];
      helper = body_.empty() ? constant_literal(need == 0) : body_.front();
      if (body_.size() > 1) helper = builder_->add_gate(rule.rule, need, body_);
      continue;
    }
    fill_heads(form, rule, demanded);
    if (heads_.empty() && !form.heads.empty()) continue;
    const ClauseKind kind =
        form.kind == ClauseKind::Forbidding && body_.empty() ? ClauseKind::Never : form.kind;
    builder_->annotate(builder_->add_clause(kind, rule.rule, need, body_, heads_), form.notes);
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
  switch (slot.kind) {
    case Slot::Kind::Plain: return Literal::of(slot.of);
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
    case Slot::Kind::Comparison: break;
  }
  Computation computation = slot.computation;
  for (Operation& operation : computation.operations) {
    if (operation.what == Operator::Operand) {
      operation.operand = slots_[operation.operand].atom();
    } else if (operation.operand != kNone) {
      const Value number = value_of({std::exchange(operation.operand, kNone)}, Type::Number, bindings, *kb_);
      if (!is_known(number)) return kNever;
      operation.constant = std::get<Number>(number);
    }
  }
  return builder_->comparison(std::move(computation), rule);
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
