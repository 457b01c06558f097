#include "rules_lang/check/comparisons.hpp"

#include "source/text.hpp"

namespace hornbook {
namespace {

bool is_arithmetic(Node node) {
  return node.is(Syntax::Sum) || node.is(Syntax::Product) || is_function(node) ||
         (node.is(Syntax::Negative) && !is_number(node));
}

Operator operator_of(Node node) {
  switch (node.kind()) {
    case Syntax::Plus: return Operator::Add;
    case Syntax::Minus: return Operator::Subtract;
    case Syntax::Times: return Operator::Multiply;
    case Syntax::Divide: return Operator::Divide;
    case Syntax::Less: return Operator::Less;
    case Syntax::AtMost: return Operator::AtMost;
    case Syntax::Greater: return Operator::Greater;
    case Syntax::AtLeast: return Operator::AtLeast;
    case Syntax::Equal: return Operator::Equal;
    default: return Operator::Unequal;
  }
}

void append(Node node, const std::function<Operation(Node)>& leaf, std::vector<Operation>& out);

void append_function(Node node, const std::function<Operation(Node)>& leaf, std::vector<Operation>& out) {
  const Node argument = node.first().next();
  append(argument, leaf, out);
  if (is_word(node.first().source(), "abs")) {
    if (argument.next())
      throw Fault{node.span(), "`abs` takes one number", "write `abs(a - b)` for a distance"};
    out.push_back({Operator::Abs});
  }
  for (Node more = argument.next(); more; ++more) {
    append(more, leaf, out);
    out.push_back({is_word(node.first().source(), "min") ? Operator::Min : Operator::Max});
  }
}

void append(Node node, const std::function<Operation(Node)>& leaf, std::vector<Operation>& out) {
  if (is_number(node)) {
    out.push_back({Operator::Constant, kNone, number_of(node)});
  } else if (is_function(node)) {
    append_function(node, leaf, out);
  } else if (node.is(Syntax::Negative)) {
    append(node.first(), leaf, out);
    out.push_back({Operator::Negate});
  } else if (is_arithmetic(node)) {
    append(node.first(), leaf, out);
    for (Node sign = node.first().next(); sign; sign = sign.next().next()) {
      append(sign.next(), leaf, out);
      out.push_back({operator_of(sign)});
    }
  } else if (node.is_name() || node.is(Syntax::Variable)) {
    out.push_back(leaf(node));
    out.back().span = node.span();
  } else {
    throw Fault{node.span(), quoted_source(node) + " is not a number",
                "use a number, a numeric name or a sum here"};
  }
}

}  // namespace

bool is_function(Node node) {
  if (!node.is(Syntax::Applied)) return false;
  const std::string_view word = node.first().source();
  return is_word(word, "min") || is_word(word, "max") || is_word(word, "abs");
}

Comparison::Comparison(Node node, const Draft& draft) : left(node.first()) {
  const Node sign = left.next();
  if (sign.is(Syntax::In) || sign.is(Syntax::NotIn)) {
    kind = left.is(Syntax::Variable) ? Kind::Identity : Kind::Membership;
    negated = sign.is(Syntax::NotIn);
    for (const Node value : sign) values.push_back(value);
    return;
  }
  Node right = sign.next();
  if (sign.kind() < Syntax::Equal || is_arithmetic(left) || is_arithmetic(right)) return;
  if (is_number(left) || (left.is(Syntax::Variable) && right.is(Syntax::Applied))) std::swap(left, right);
  if (is_number(left) || right.is(Syntax::Applied)) return;
  if (draft.type_of(right) == Type::Number && draft.type_of(left) != Type::Choice) return;
  kind = left.is(Syntax::Variable) ? Kind::Identity : Kind::Membership;
  negated = sign.is(Syntax::Unequal);
  values.push_back(right);
}

Computation computation_of(Node node, const std::function<Operation(Node)>& leaf) {
  Computation computation{{}, node.span()};
  if (node.is(Syntax::Comparison)) {
    append(node.first(), leaf, computation.operations);
    append(node.first().next().next(), leaf, computation.operations);
    computation.operations.push_back({operator_of(node.first().next())});
  } else {
    append(node, leaf, computation.operations);
  }
  return computation;
}

}  // namespace hornbook
