#pragma once

#include <ostream>

#include "consult/interview.hpp"

namespace hornbook {

// The conclusions that other answers would change, goals first.
void write_what_if(const Interview& interview, const Facts& changes, std::ostream& out);

}  // namespace hornbook
