// A stable sort that is compiled once. Each use of the standard one adds about 12 KB of code, so that is kept
// for where a profile asks for it.
#pragma once

#include <functional>
#include <utility>
#include <vector>

namespace hornbook {

// The places from 0 up to `count`, in that order.
std::vector<std::size_t> stable_order(std::size_t count,
                                      const std::function<bool(std::size_t, std::size_t)>& is_before);

template <class Items, class Key, class Less = std::less<>>
void sort_by(Items& items, Key key, Less less = {}) {
  if (items.size() < 2) return;
  std::vector<std::size_t> sources = stable_order(items.size(), [&](std::size_t one, std::size_t other) {
    return less(std::invoke(key, items[one]), std::invoke(key, items[other]));
  });
  // Each cycle of the permutation is followed once.
  for (std::size_t start = 0; start < sources.size(); ++start) {
    std::size_t place = start;
    for (; sources[place] != start; place = std::exchange(sources[place], place))
      std::swap(items[place], items[sources[place]]);
    sources[place] = place;
  }
}

}  // namespace hornbook
