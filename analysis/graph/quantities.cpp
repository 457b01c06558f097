// The translation of attributes, sums, comparisons and tallies.
#include <algorithm>

#include "analysis/graph/exclusion.hpp"
#include "analysis/graph/translation.hpp"

namespace hornbook {

// Each source is a condition and a number. Their order is that of the graph, so that it is the same however
// the rules are ordered. `clash` becomes true where two of them disagree.
Expr Translation::first_of(std::vector<std::pair<Expr, Expr>> sources, Expr* clash) const {
  std::erase_if(sources, [](const auto& source) { return source.first == kFalse; });
  std::ranges::sort(sources);
  std::vector<Expr> rivals;
  std::map<Expr, Expr> by_constant;
  const bool are_constant = std::ranges::all_of(
      sources, [&](const auto& source) { return graph_->value(source.second) != nullptr; });
  for (const auto& [condition, number] : sources) {
    if (are_constant) by_constant[number] = graph_->any({by_constant[number], condition});
  }
  if (are_constant) {
    sources.clear();
    for (const auto& [number, condition] : by_constant) sources.emplace_back(condition, number);
  }
  Expr value = sources.empty() ? graph_->constant(0) : sources[0].second;
  Expr known = kFalse;
  for (const auto& [condition, number] : sources) {
    if (clash != nullptr)
      rivals.push_back(graph_->all(
          {known, condition, are_constant ? kTrue : graph_->compare(Comparator::Unequal, value, number)}));
    value = graph_->choose(condition, number, value);
    known = graph_->any({known, condition});
  }
  if (clash != nullptr) *clash = graph_->any(std::move(rivals));
  return value;
}

std::vector<std::pair<Expr, Expr>> Translation::unlisted_sources(Atom name) {
  std::vector<std::pair<Expr, Expr>> sources{{given(name).known, given(name).value}};
  if (kb_->atoms[name].is_tally()) return {tally(name)};
  for (const ClauseId id : kb_->clauses_for(Literal::of(name))) {
    if (kb_->clauses[id].kind == ClauseKind::Assign) sources.emplace_back(fires(id), number(kb_->amount(id)));
    if (kb_->clauses[id].kind != ClauseKind::Compute) continue;
    const Evaluated sum = evaluate(kb_->computation(name).operations);
    sources.emplace_back(graph_->all({met_[id], sum.is_sound, sum.is_in_calendar}), sum.value);
  }
  return sources;
}

void Translation::update_attribute(Atom name) {
  Quantity& own = quantities_[kb_->atoms[name].attribute_index()];
  std::vector<std::pair<Expr, Expr>> sources =
      is_settled(name) ? std::vector{std::pair(kTrue, given(name).value)} : unlisted_sources(name);
  const auto any_applies = [&] {
    std::vector<Expr> conditions;
    for (const auto& source : sources) conditions.push_back(source.first);
    return graph_->any(std::move(conditions));
  };
  own.unlisted = any_applies();
  own.value = own.unlisted_value = first_of(sources);
  if (own.unlisted != kTrue && !kb_->attribute(name).values.empty()) {
    sources = {{own.unlisted, own.value}};
    for (const Atom value : kb_->attribute(name).values)
      sources.emplace_back(concluded(Literal::of(value)), constant_for(*graph_, *kb_, kb_->value(value)));
    own.value = first_of(sources);
  }
  truths_[Literal::of(name).code] = any_applies();
  if (kb_->has_tallies && !kb_->atoms[name].is_tally()) own.limits = limits_passed_on(name);
}

// The first value stays, as in the engine. A rival must not take back the comparison that brought it about.
void Translation::update_keeping_value(Atom name) {
  Quantity& own = quantities_[kb_->atoms[name].attribute_index()];
  const Quantity before = own;
  const Expr had_value = holds(name);
  update_attribute(name);
  own.value = graph_->choose(had_value, before.value, own.value);
  own.unlisted_value = graph_->choose(before.unlisted, before.unlisted_value, own.unlisted_value);
}

std::pair<Expr, Expr> Translation::tally(Atom total) {
  Expressions& g = *graph_;
  const Expr zero = g.constant(0);
  const Method method = kb_->atoms[total].method;
  std::vector<Expr> closed;
  std::vector<Expr> bounded;
  std::vector<std::array<Expr, 3>> parts;  // in, amount, out
  for (const ClauseId id : kb_->clauses_for(Literal::of(total))) {
    const bool is_part = kb_->clauses[id].kind == ClauseKind::Part;
    const Atom amount = is_part ? kb_->amount(id) : kNone;
    closed.push_back(g.any({dead_[id], is_part ? met_[id] : kFalse}));
    bounded.push_back(g.any({dead_[id], is_part ? (amount == kNone ? kTrue : holds(amount)) : kFalse}));
    if (!is_part) continue;
    const Expr own = amount == kNone ? g.constant(1) : number(amount);
    const bool is_weighed = options_.weight && method == Method::Sum;
    parts.push_back(
        {met_[id], is_weighed ? g.apply(Primitive::Multiply, own, options_.weight(id)) : own, dead_[id]});
  }
  std::ranges::sort(parts);
  const Expr is_complete = g.all(std::move(closed));
  Limits limits{method == Method::Sum && is_complete != kTrue ? g.all(std::move(bounded)) : kFalse, zero,
                zero};
  Expr value = zero;
  Expr has_part = kFalse;
  for (const auto& [in, amount, out] : parts) {
    if (method != Method::Sum) {
      value = g.choose(
          in,
          g.choose(has_part,
                   g.apply(method == Method::Least ? Primitive::Min : Primitive::Max, value, amount), amount),
          value);
      has_part = g.any({has_part, in});
      continue;
    }
    value = g.apply(Primitive::Add, value, g.choose(in, amount, zero));
    if (limits.exist == kFalse) continue;
    limits.low = g.apply(Primitive::Add, limits.low,
                         g.choose(in, amount, g.choose(out, zero, g.apply(Primitive::Min, amount, zero))));
    limits.high = g.apply(Primitive::Add, limits.high,
                          g.choose(in, amount, g.choose(out, zero, g.apply(Primitive::Max, amount, zero))));
  }
  quantities_[kb_->atoms[total].attribute_index()].limits = limits;
  return {g.all({is_complete, method == Method::Sum ? kTrue : has_part}), value};
}

// Through a `let` that only names a total.
Translation::Limits Translation::limits_passed_on(Atom name) const {
  if (const Atom repeated = kb_->repeated_by(name); repeated != kNone) return quantity(repeated).limits;
  Limits found;
  for (const ClauseId id : kb_->clauses_for(Literal::of(name))) {
    if (kb_->clauses[id].kind != ClauseKind::Assign ||
        kb_->rules[kb_->clauses[id].rule].kind != RuleKind::Let)
      continue;
    Limits own = quantity(kb_->amount(id)).limits;
    for (const Literal member : kb_->condition(id)) own.exist = graph_->all({own.exist, holds(member)});
    if (own.exist == kFalse) continue;
    found = found.exist == kFalse
                ? own
                : Limits{graph_->any({found.exist, own.exist}), graph_->choose(own.exist, own.low, found.low),
                         graph_->choose(own.exist, own.high, found.high)};
  }
  return found;
}

Translation::Evaluated Translation::evaluate(Operations operations) const {
  Expressions& g = *graph_;
  std::vector<Expr> stack;
  std::vector<Expr> needs;
  std::vector<Expr> calendar;
  for (const Operation& next : operations) {
    if (next.kind != Operation::Kind::Call) {
      const Type actual = next.is_operand() ? kb_->atoms[next.operand].type : type_of(next.constant);
      if (actual != next.type) needs.push_back(kFalse);
      stack.push_back(next.is_operand() ? number(next.atom()) : constant_for(g, *kb_, next.constant));
      continue;
    }
    const Function::Signature& signature = function(next.callee).signature;
    const Expr right = stack.back();
    if (signature.arity == 2) stack.pop_back();
    Expr& left = stack.back();
    needs.push_back(g.is_defined(next.callee, left, right));
    left = g.call(next.callee, left, right);
    if (const Scale* scale = descriptor(signature.result).scale; scale != nullptr && scale->ends) {
      calendar.push_back(g.all({g.compare(Comparator::AtLeast, left, g.constant(scale->ends->front())),
                                g.compare(Comparator::AtMost, left, g.constant(scale->ends->back()))}));
    }
  }
  return {stack.back(), g.all(std::move(needs)), g.all(std::move(calendar))};
}

Expr Translation::comparison(Literal literal) const {
  const Computation& computation = kb_->computation(literal.atom());
  const Evaluated left = evaluate(computation.left());
  const Evaluated right = evaluate(computation.right());
  const Comparator what = literal.positive() ? computation.compares_by() : negated(computation.compares_by());
  const Expr in_full =
      graph_->all({met_[kb_->atoms[literal.atom()].clause()], left.is_sound, left.is_in_calendar,
                   right.is_sound, right.is_in_calendar, graph_->compare(what, left.value, right.value)});
  const Expr early = graph_->any({settled_early(what, computation.left(), computation.right()),
                                  settled_early(mirrored(what), computation.right(), computation.left())});
  // It is never both true and false. Saying so spares a solver the arithmetic that would show it.
  if (early == kFalse || literal.positive()) return graph_->any({in_full, early});
  return graph_->all({graph_->any({in_full, early}), !comparison(~literal)});
}

// Whether `open what known` holds for every value that a total may still come to.
Expr Translation::settled_early(Comparator what, Operations open, Operations known) const {
  if (lone_operand(open) == kNone) return kFalse;
  const auto [exist, low, high] = quantity(open[0].atom()).limits;
  if (exist == kFalse) return kFalse;
  const Evaluated other = evaluate(known);
  std::vector<Expr> needs{exist, other.is_sound, other.is_in_calendar,
                          graph_->compare(what, low, other.value), graph_->compare(what, high, other.value)};
  if (what == Comparator::Unequal)
    needs.push_back(graph_->any({graph_->compare(Comparator::Less, other.value, low),
                                 graph_->compare(Comparator::Greater, other.value, high)}));
  for (const Operation& each : known) needs.push_back(each.is_operand() ? holds(each.atom()) : kTrue);
  return graph_->all(std::move(needs));
}

void Translation::add_failures_and_rivals() {
  std::vector<Expr> outside;
  for (ClauseId id{0}; id < kb_->clause_count(); ++id) {
    const Atom sum = kb_->clauses[id].kind == ClauseKind::Compute ? kb_->heads(id)[0].atom() : kNone;
    if (sum == kNone || !kb_->computation(sum).may_be_undefined()) continue;
    const Evaluated result = evaluate(kb_->computation(sum).operations);
    if (result.is_sound != kTrue) failures.push_back({sum, graph_->all({met_[id], !result.is_sound})});
    outside.push_back(graph_->all({met_[id], result.is_sound, !result.is_in_calendar}));
    if (outside.back() != kFalse) calendar_exits.push_back({sum, outside.back()});
  }
  leaves_calendar = graph_->any(std::move(outside));
  for (const Attribute& attribute : kb_->attributes) {
    if (!kb_->is_computed(attribute.atom) && !kb_->atoms[attribute.atom].is_tally()) add_rivals(attribute);
  }
}

void Translation::add_rivals(const Attribute& attribute) {
  std::vector<std::pair<Expr, Expr>> sources = unlisted_sources(attribute.atom);
  std::size_t rules = 0;
  for (const Atom value : attribute.values) rules += kb_->clauses_for(Literal::of(value)).size();
  for (const Atom value : attribute.values) {
    const Expr constant = constant_for(*graph_, *kb_, kb_->value(value));
    if (rules < kManyRivals) sources.emplace_back(concluded(Literal::of(value)), constant);
    for (const ClauseId id :
         rules < kManyRivals ? std::span<const ClauseId>() : kb_->clauses_for(Literal::of(value))) {
      if (kb_->clauses[id].kind <= ClauseKind::Gate) sources.emplace_back(fires(id), constant);
    }
  }
  std::vector<Expr> conditions;
  for (const auto& source : sources) conditions.push_back(source.first);
  for (const std::vector<std::size_t>& group : groups_that_may_meet(*graph_, conditions)) {
    std::vector<std::pair<Expr, Expr>> rivals;
    for (const std::size_t place : group) rivals.push_back(sources[place]);
    first_of(std::move(rivals), &clashes.emplace_back());
  }
}

}  // namespace hornbook
