#include "rules_lang/check/comparisons.hpp"

namespace hornbook {

Comparison::Comparison(Node node, const Draft& draft) : left(node.first()) {
  const Node sign = left.next();
  if (sign.is(Syntax::In) || sign.is(Syntax::NotIn)) {
    kind = left.is(Syntax::Variable) ? Kind::Identity : Kind::Membership;
    negated = sign.is(Syntax::NotIn);
    for (const Node value : sign) values.push_back(value);
    return;
  }
  Node right = sign.next();
  if (sign.kind() < Syntax::Equal || is_arithmetic(left, draft) || is_arithmetic(right, draft)) return;
  if (is_number(left) || (is_date(left, draft) && draft.type_of(right) == Type::Date) ||
      (left.is(Syntax::Variable) && right.is(Syntax::Applied)))
    std::swap(left, right);
  if (is_number(left) || right.is(Syntax::Applied)) return;
  if (is_ordered(draft.type_of(right)) && draft.type_of(left) != Type::Choice) return;
  kind = left.is(Syntax::Variable) ? Kind::Identity : Kind::Membership;
  negated = sign.is(Syntax::Unequal);
  values.push_back(right);
}

}  // namespace hornbook
