// Arithmetic on numbers and dates, from syntax to postfix order.
#pragma once

#include <functional>

#include "rules_lang/check/draft.hpp"

namespace hornbook {

bool is_function(Node node);                  // min, max or abs, applied
bool is_arithmetic(Node node);                // more than a name or a constant
bool is_date(Node node, const Draft& draft);  // 2024-02-29, unless the base has that as a name
bool gives_date(Node sum, const Draft& draft);

// Turns a name, an aggregate or a variable into an operation. It is told whether that must be a date.
using LeafReader = std::function<Operation(Node, bool is_date)>;

// Of a sum or a comparison. A date where a number belongs, or the reverse, is a Fault.
Computation computation_of(Node node, const Draft& draft, const LeafReader& leaf);
Computation computation_of(Node sum, bool as_date, const Draft& draft, const LeafReader& leaf);

}  // namespace hornbook
