#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace hornbook {

// Runs a program from the PATH on `input`, without a shell. Its output, or nothing if it is absent, fails or
// runs past the limit.
std::optional<std::string> run_filter(std::vector<std::string> command, std::string_view input,
                                      std::chrono::milliseconds limit);

}  // namespace hornbook
