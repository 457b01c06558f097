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

// Gives a bit for each of those marks, in their order: whether it is a delimiter, and the cell after it is
// this word. The word has fewer than 16 bytes, and so many more must be readable after the text. A spare
// number ends the result.
void mark_cells_with(std::string_view word, std::string_view text, char delimiter,
                     const std::vector<std::uint64_t>& marks, std::vector<std::uint64_t>& found);

}  // namespace hornbook
