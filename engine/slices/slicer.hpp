// A base may hold far more data than rules, such as a catalogue of 50,000 products. A case then runs on a
// slice: a small base, lowered for that case from the rules and from just the facts and rows that it looks
// up.
//
// The first slice has the data that the case's facts name. Its run shows which keys came up. Their data is
// added, until a run looks up nothing new. What is still left out is dead, so the values are those of the
// whole base. Where that cannot be shown, or the case is inconsistent, there is no slice. Explanations and
// searches never use one, as they speak of the rows that did not apply.
#pragma once

#include "engine/program.hpp"
#include "rules_lang/typed/typed_form.hpp"

namespace hornbook {

bool has_much_data(const KnowledgeBase& kb);  // so that it is worth a second reading, for the next

// `vocabulary` is the same base, checked but not lowered, and without the names that only its data has. Null
// if too little can be left out.
std::shared_ptr<const Slicer> make_slicer(const Program& whole,
                                          std::shared_ptr<const KnowledgeBase> vocabulary,
                                          typed::Rules rules);

}  // namespace hornbook
