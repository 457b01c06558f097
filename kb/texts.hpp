// The evaluators of the functions of texts. They count characters, not bytes, and from 1.
#pragma once

#include <span>

#include "kb/functions.hpp"

namespace hornbook::texts {

using Arguments = std::span<const Value>;

Evaluation length(Arguments given);
Evaluation from(Arguments given);  // a place, and a text
Evaluation up_to(Arguments given);
Evaluation without(Arguments given);
Evaluation as_number(Arguments given);
Evaluation starts_with(Arguments given);
Evaluation ends_with(Arguments given);
Evaluation contains(Arguments given);
Evaluation in_one_case(Arguments given);
Evaluation shown(Arguments given);
Evaluation join(Arguments given);

}  // namespace hornbook::texts
