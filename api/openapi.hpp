// The HTTP routes of one base as OpenAPI 3.1, with its own inputs and goals.
#pragma once

#include <map>
#include <ostream>
#include <string_view>

#include "engine/program.hpp"

namespace hornbook {

void write_openapi(const Program& program, std::ostream& out, std::string_view prefix = {});  // of its routes

// openapi.json, built into the program, has the schemas that are the same for every base.
const std::map<std::string_view, std::string_view>& openapi_parts();

}  // namespace hornbook
