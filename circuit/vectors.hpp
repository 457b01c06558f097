// The instruction sets that the loops over columns are compiled for.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace hornbook {

// Highway's codes for those that this processor has, best first. The first is used unless a test picks
// another.
std::vector<std::int64_t> vector_targets();
void use_vector_target(std::int64_t target);

// Sets a bit for each byte of the text that is the delimiter or a line end.
void mark_cell_ends(std::string_view text, char delimiter, std::vector<std::uint64_t>& marks);

}  // namespace hornbook
