// The working of a total, a count, a least or a greatest.
#pragma once

#include "consult/letter/sums.hpp"
#include "consult/letter/worked_expression.hpp"

namespace hornbook {

// "£5 (mug) + £3 (tea) = £8". `name` is the total's own, or that of a `let` which repeats it.
std::string total_line(const Proof& proof, const Session& whole, const Step& total, Atom name, bool in_full);

// The parts that have a sum or a reason of their own.
std::vector<Working> worked_parts(const Proof& proof, const Session& whole, const Step& total, Atom name,
                                  bool with_conditions,
                                  const std::function<WorkedExpression(Operations)>& work_out);

}  // namespace hornbook
