#include "rules_lang/check/comparisons.hpp"

#include "rules_lang/check/expressions.hpp"
#include "rules_lang/syntax/constants.hpp"

namespace hornbook {
namespace {

bool compares_names(Node left, Node right, const Draft& draft, bool is_concluded) {
  const auto type = [&](Node side) { return draft.type_of(without_value_of(side)); };
  if (!left.is_name() || (is_concluded && right.is_word()) || is_ordered(type(left)) ||
      is_ordered(type(right)))
    return false;
  if (right.is(Syntax::ValueOf)) return true;
  if (right.is(Syntax::Applied)) return type(left) == Type::Choice || type(right) == Type::Choice;
  if (!right.is(Syntax::Word)) return false;
  return left.is_word() && type(left) == Type::Choice &&
         draft.kb.are_compared(draft.find_word(left), draft.find_word(right));
}

}  // namespace

Comparison::Comparison(Node node, const Draft& draft, bool is_concluded)
    : left(without_value_of(node.first())) {
  const Node sign = node.first().next();
  if (sign.is(Syntax::In) || sign.is(Syntax::NotIn)) {
    kind = left.is(Syntax::Variable) ? Kind::Identity
                                     : (is_arithmetic(left, draft) ? Kind::AmongConstants : Kind::Membership);
    negated = sign.is(Syntax::NotIn);
    for (const Node value : sign) values.push_back(value);
    return;
  }
  Node right = sign.next();
  if (sign.kind() < Syntax::Equal || is_arithmetic(left, draft) ||
      is_arithmetic(without_value_of(right), draft))
    return;
  const bool is_name = right.is(Syntax::Applied) || right.is(Syntax::ValueOf);
  if (is_number(left) || (is_date(left, draft) && draft.type_of(without_value_of(right)) == Type::Date) ||
      (left.is(Syntax::Variable) && is_name)) {
    right = std::exchange(left, without_value_of(right));
  }
  if (compares_names(left, right, draft, is_concluded)) {
    kind = Kind::Names;
  } else {
    if (is_number(left) || right.is(Syntax::Applied) || right.is(Syntax::ValueOf)) return;
    if (is_ordered(draft.type_of(right)) && draft.type_of(left) != Type::Choice) return;
    kind = left.is(Syntax::Variable) ? Kind::Identity : Kind::Membership;
  }
  negated = sign.is(Syntax::Unequal);
  values.push_back(without_value_of(right));
}

}  // namespace hornbook
