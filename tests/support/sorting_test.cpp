#include "support/sorting.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <random>

namespace hornbook {
namespace {

TEST(Sorting, GivesTheOrderOfTheStandardStableSort) {
  using Item = std::pair<std::size_t, std::size_t>;
  for (std::size_t count = 0; count < 200; ++count) {
    std::mt19937_64 random(count);
    std::vector<Item> ours;
    for (std::size_t place = 0; place < count; ++place) ours.emplace_back(random() % 9, place);
    std::vector<Item> theirs = ours;
    sort_by(ours, &Item::first, std::greater());
    std::ranges::stable_sort(theirs, std::greater(), &Item::first);
    ASSERT_EQ(ours, theirs);
  }
}

}  // namespace
}  // namespace hornbook
