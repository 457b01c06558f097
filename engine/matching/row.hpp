// A row of a relation says of one atom that it is possible, or that it is wanted.
#pragma once

#include <cstdint>

#include "kb/literal.hpp"

namespace hornbook {

using Row = std::uint32_t;

constexpr Row possible_row(Atom atom) { return 2 * atom; }
constexpr Row wanted_row(Atom atom) { return 2 * atom + 1; }
constexpr Atom atom_of_row(Row row) { return Atom(row / 2); }
constexpr bool is_wanted(Row row) { return row % 2 != 0; }

}  // namespace hornbook
