// Expressions, from syntax to postfix order. The table of functions says what each form takes and gives.
#pragma once

#include <functional>

#include "rules_lang/check/draft.hpp"

namespace hornbook {

bool is_arithmetic(Node node, const Draft& draft);  // more than a name or a constant
bool is_date(Node node, const Draft& draft);        // 2024-02-29, unless the base has that as a name
Comparator comparator_of(Node sign);
bool is_text(Node node, const Draft& draft);  // a form that gives one, or the name of a text or a choice
bool is_literal_text(Node node, const Draft& draft);  // where a text must stand
bool compares_texts(Node comparison, const Draft& draft);

// The function of `abs(x)`, `year of d` or `days from a to b`, whose arguments follow the first child. Else
// null.
const Function* callee_of(Node node, const Draft& draft);
bool picks_one(Node node, const Draft& draft);  // as `min(…)` and `least of (…)` do, whatever the type

// A number, unless something in it shows another type. Undecided where it has nothing but variables.
Type expression_type(Node expression, const Draft& draft);

Type argument_type(Node argument,
                   const Draft& draft);  // Here a name by itself has its own type, whichever it is.
const List* list_named(Node name, const Draft& draft);  // `member`, `member(?_)` or `job(?p)`; else null

// `?n from A to B by C`
struct Interval {
  Interval(Node node, const Draft& draft);

  Node variable;
  Node first;
  Node last;
  Node step;  // without its unit; there may be none
  Operator unit = Operator::Add;
  Type type = Type::Undecided;
};

// Turns a name, an aggregate or a variable into an operation. It is told the type that must stand there.
using LeafReader = std::function<Operation(Node, Type)>;

// A date where a number belongs, or the reverse, is a Fault.
Computation comparison_of(Node comparison, const Draft& draft, const LeafReader& leaf);
Computation equality_of(Node left, Node value, const Draft& draft,
                        const LeafReader& leaf);  // one value of an `in`
Computation expression_of(Node expression, Type type, const Draft& draft, const LeafReader& leaf);

}  // namespace hornbook
