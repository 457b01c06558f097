// Gives a name, a value or a rule's label another word, wherever a base has it.
#pragma once

#include "engine/program.hpp"
#include "rules_lang/editing/index.hpp"

namespace hornbook {

// The spans to replace with `word`. `index` is of the same texts as `base`. It is an InputError if the base
// would then mean anything else.
std::vector<Span> spans_to_rename(const Program& base, const WordIndex& index, const Symbol& symbol,
                                  const std::string& word);

}  // namespace hornbook
