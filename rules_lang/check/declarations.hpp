// `ask`, `term`, `goal` and the name of a `let`.
#pragma once

#include "rules_lang/check/draft.hpp"

namespace hornbook {

void declare(Node statement, Draft& draft);

}  // namespace hornbook
