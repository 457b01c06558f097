#include "engine/possible_values.hpp"

namespace hornbook {
namespace {

using ValueSet = PossibleValues::Set;

ValueSet just(const Value& value) { return is_known(value) ? std::set{value} : std::set<Value>(); }

ValueSet combined(const Function& row, const ValueSet& left, const ValueSet& right) {
  constexpr std::size_t kMostPairs = 200'000;
  if (!left || !right || left->size() * right->size() > kMostPairs) return std::nullopt;
  std::set<Value> results;
  for (const Value& x : *left) {
    for (const Value& y : *right) {
      const std::array arguments{x, row.signature.arity == 1 ? x : y};
      if (Value result = row.evaluate(arguments).value; is_known(result)) results.insert(std::move(result));
      if (results.size() > PossibleValues::kMost) return std::nullopt;
    }
  }
  return results;
}

}  // namespace

const ValueSet& PossibleValues::of(Atom attribute, int depth) {
  constexpr int kDeepest = 500;
  const auto [known, is_new] = known_.try_emplace(attribute);
  ValueSet& own = known->second;
  if (!is_new || depth > kDeepest) return own;
  if (session_->truth(attribute) == Truth::True) return own = just(session_->state().held(attribute));
  if (kb_->is_computed(attribute)) return own = computed(kb_->computation(attribute).operations, depth);
  return own = concluded(attribute, depth);
}

ValueSet PossibleValues::declared(Atom input) const {
  const Declaration& asking = kb_->asking(input);
  const Type type = kb_->atoms[input].type;
  if (!asking.choices.empty()) return std::set<Value>(asking.choices.begin(), asking.choices.end());
  if (!is_ordered(type) || (asking.form != Declaration::Form::Whole && !scale_of(type).is_whole) ||
      !asking.least || !asking.most || *asking.most - *asking.least > Number(kMost))
    return std::nullopt;
  std::set<Value> values;
  for (Number next = -(-*asking.least).floor(); next <= *asking.most; next = next + Number(1))
    values.insert(decoded(next, type));
  return values;
}

ValueSet PossibleValues::concluded(Atom name, int depth) {
  const AtomInfo& info = kb_->atoms[name];
  const bool is_data = info.relational && !info.concluded && info.method == Method::Stated;
  ValueSet values = info.input || is_data ? declared(name) : ValueSet(std::in_place);
  if (info.method == Method::Sum) values = just(Number());
  for (const Atom value : kb_->attribute(name).values) {
    if (values && !kb_->clauses_for(Literal::of(value)).empty()) values->insert(kb_->value(value));
  }
  for (const ClauseId id : kb_->clauses_for(Literal::of(name))) {
    const ClauseKind kind = kb_->clauses[id].kind;
    if (!values || (kind != ClauseKind::Assign && kind != ClauseKind::Part) || session_->state().is_dead(id))
      continue;
    ValueSet more = kb_->amount(id) == kNone ? just(Number(1)) : of(kb_->amount(id), depth + 1);
    if (info.method == Method::Sum) more = combined(function(Operator::Add), values, more);
    if (!more) return std::nullopt;
    values->merge(*more);
  }
  return values && values->size() <= kMost ? values : std::nullopt;
}

ValueSet PossibleValues::computed(Operations sum, int depth) {
  std::vector<ValueSet> stack;
  for (const Operation& each : sum) {
    if (each.kind != Operation::Kind::Call) {
      stack.push_back(each.is_operand() ? of(each.atom(), depth + 1) : just(each.constant));
      continue;
    }
    const Function& row = function(each.callee);
    const ValueSet last = row.signature.arity == 2 ? stack.back() : just(Number());
    if (row.signature.arity == 2) stack.pop_back();
    stack.back() = combined(row, stack.back(), last);
  }
  return stack.back();
}

}  // namespace hornbook
