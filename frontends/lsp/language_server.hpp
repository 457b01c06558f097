// A server for the Language Server Protocol, version 3.17.
#pragma once

#include <ostream>
#include <string_view>

namespace hornbook {

// Reads from a descriptor until `exit` or its end. Whether `shutdown` came first, as it should.
bool serve_editor(int input, std::ostream& output, std::string_view version);

}  // namespace hornbook
