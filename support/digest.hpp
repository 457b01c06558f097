#pragma once

#include <string>

#include "support/sources.hpp"

namespace hornbook {

// 32 hexadecimal digits, from the texts of the files and not from where they are. It tells versions apart,
// and is no signature.
std::string digest_of(const Sources& sources);

}  // namespace hornbook
