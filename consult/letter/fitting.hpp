// Which sums go on the page, and in what order.
#pragma once

#include "consult/letter/sums.hpp"

namespace hornbook {

struct Nested {
  std::uint32_t place;
  std::size_t depth;
};

std::vector<Nested> from_the_top(const Sums& sums);  // each followed by those that it rests on

// Those that fit in so many lines, by rank. `is_cut` is set if any did not.
std::vector<Working> fitted(const std::vector<Sums>& decisions, std::size_t lines, bool& is_cut);

}  // namespace hornbook
