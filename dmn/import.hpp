// A DMN model as a base. docs/dmn.md says what becomes of each part.
#pragma once

#include <string>
#include <vector>

namespace hornbook {

// Formatted, and known to load. What cannot be carried over is an InputError.
std::string import_dmn(const std::string& path, const std::vector<std::string>& test_paths);

}  // namespace hornbook
