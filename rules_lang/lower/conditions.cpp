#include "rules_lang/lower/conditions.hpp"

#include <algorithm>

#include "rules_lang/check/comparisons.hpp"

namespace hornbook {

using Ref = Formula::Ref;

void Conditions::start(RuleId rule) {
  rule_ = rule;
  formula.clear();
}

std::vector<Ref> Conditions::read_all(Node first) {
  std::vector<Ref> members;
  for (Node member = first; member; ++member) members.push_back(read(member));
  return members;
}

Ref Conditions::read(Node condition) {
  const Span span = condition.span();
  switch (condition.kind()) {
    case Syntax::True: return Formula::kTrue;
    case Syntax::False: return Formula::kFalse;
    case Syntax::Not: return ~read(condition.first());
    case Syntax::And: return formula.all(read_all(condition.first()), span);
    case Syntax::Or: return formula.any(read_all(condition.first()), span);
    case Syntax::Iff: return equivalence(read_all(condition.first()), span);
    case Syntax::Comparison: return comparison(condition);
    case Syntax::Threshold:
    case Syntax::AtMostOf:
    case Syntax::ExactlyOf: return threshold(condition);
    case Syntax::Implies: {
      std::vector<Ref> members = read_all(condition.first());
      for (std::size_t i = 0; i + 1 < members.size(); ++i) members[i] = ~members[i];
      return formula.any(std::move(members), span);
    }
    default: return holds(condition, true, span);
  }
}

Ref Conditions::read(const Conjunct& conjunct, Span span) {
  const Ref ref = conjunct.node ? read(conjunct.node) : formula.leaf(name(conjunct.internal), span);
  return conjunct.positive ? ref : ~ref;
}

Ref Conditions::threshold(Node node) {
  const std::size_t count = std::stoul(number_of(node.first()).text());
  const std::vector<Ref> members = read_all(node.first().next());
  const auto at_least = [&](std::size_t need) { return formula.at_least(need, members, node.span()); };
  if (node.is(Syntax::Threshold)) return at_least(count);
  return node.is(Syntax::AtMostOf) ? ~at_least(count + 1)
                                   : formula.all({at_least(count), ~at_least(count + 1)}, node.span());
}

// `<->` is associative, so a long chain can be folded into a shallow tree.
Ref Conditions::equivalence(std::span<const Ref> sides, Span span) {
  if (sides.size() == 1) return sides.front();
  const Ref left = equivalence(sides.first(sides.size() / 2), span);
  return formula.same(left, equivalence(sides.subspan(sides.size() / 2), span), span);
}

Ref Conditions::comparison(Node node) {
  const Comparison comparison(node, *draft_);
  if (comparison.kind == Comparison::Kind::Numeric) return numeric(node);
  std::vector<Ref> members;
  for (const Node value : comparison.values) {
    if (comparison.kind == Comparison::Kind::Identity) {
      members.push_back(is_same(comparison.left, value, node.span()));
    } else if (draft_->type_of(comparison.left) == Type::YesNo) {
      members.push_back(holds(comparison.left, yes_or_no(value).value_or(false), node.span()));
    } else {
      members.push_back(has_value(comparison.left, value, node.span()));
    }
  }
  const Ref any = formula.any(std::move(members), node.span());
  return comparison.negated ? ~any : any;
}

Body Conditions::body(Ref ref) {
  if (ref == Formula::kTrue) return {};
  if (ref == Formula::kFalse) return {1, {}};
  Body result;
  if (formula.is_leaf(ref) || formula.is_and(ref) || formula.is_or(ref)) {
    add_members(ref, !formula.is_or(ref), result.members);
    result.need = formula.is_or(ref) ? 1 : result.members.size();
  } else {
    for (const Ref member : formula.members(ref)) result.members.push_back(literal(member));
    result.need = formula.need(ref);
  }
  return result;
}

// An `and` inside an `and` needs no helper, nor an `or` inside an `or`.
void Conditions::add_members(Ref ref, bool conjunction, std::vector<Literal>& out) {
  if (conjunction ? formula.is_and(ref) : formula.is_or(ref)) {
    for (const Ref member : formula.members(ref)) add_members(member, conjunction, out);
  } else {
    out.push_back(literal(ref));
  }
}

Literal Conditions::literal(Ref ref) {
  if (formula.is_leaf(ref)) return formula.literal(ref);
  if (!formula.helper(ref).exists()) formula.helper(ref) = add_gate(body(ref));
  return formula.helper(ref);
}

}  // namespace hornbook
