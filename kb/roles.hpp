// The last step of compiling: which names are inputs and goals, and the index from atoms to clauses.
#pragma once

#include "kb/builder.hpp"

namespace hornbook {

// It can be run again after instances have been added.
void finish_base(Builder& builder, Report& report);

}  // namespace hornbook
