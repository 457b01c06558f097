// Proofs with one member changed to something false.
#pragma once

#include "tests/helpers/helpers.hpp"

namespace hornbook {

Json& member(Json& object, std::string_view key);               // added as an array if it is missing
std::string reason(const Program& base, const Json& document);  // for which `verify` rejects it

void expect_forgeries_rejected(const Program& base, const Json& proof);

}  // namespace hornbook
