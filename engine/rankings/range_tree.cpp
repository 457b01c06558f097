#include "engine/rankings/range_tree.hpp"

#include <algorithm>
#include <numeric>

namespace hornbook {

RangeTree::RangeTree(std::vector<Column> columns, const std::vector<Total>& amounts, Method method)
    : columns_(std::move(columns)),
      method_(method),
      size_(size32(amounts)),
      totals_(2 * amounts.size()),
      extremes_(totals_.size() * columns_.size()) {
  std::vector<std::uint32_t> order(size_);
  std::iota(order.begin(), order.end(), 0U);
  std::ranges::sort(order, [&](std::uint32_t one, std::uint32_t other) {
    const auto differing = std::ranges::find_if(
        columns_, [&](const Column& each) { return each.keys[one] != each.keys[other]; });
    return differing != columns_.end() && differing->keys[one] < differing->keys[other];
  });
  for (const Column& column : columns_) {
    auto& places = places_.emplace_back();
    for (std::uint32_t place = 0; place < size_; ++place)
      places.emplace_back(column.keys[order[place]], place);
    std::ranges::sort(places);
  }
  if (size_ != 0) summarise({0, size_}, amounts, order);
}

void RangeTree::summarise(Half half, const std::vector<Total>& amounts,
                          const std::vector<std::uint32_t>& order) {
  const auto extremes = [&](Half of, std::size_t column) -> Extremes& {
    return extremes_[of.node * columns_.size() + column];
  };
  if (half.end - half.begin == 1) {
    const std::uint32_t member = order[half.begin];
    totals_[half.node] = amounts[member];
    for (std::size_t i = 0; i < columns_.size(); ++i)
      extremes(half, i) = {columns_[i].keys[member], columns_[i].keys[member]};
    return;
  }
  for (const Half part : {half.left(), half.right()}) {
    summarise(part, amounts, order);
    add(totals_[half.node], totals_[part.node]);
  }
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    extremes(half, i) = {std::min(extremes(half.left(), i).least, extremes(half.right(), i).least),
                         std::max(extremes(half.left(), i).greatest, extremes(half.right(), i).greatest)};
  }
}

void RangeTree::add(Total& total, const Total& more) const {
  total.is_known = total.is_known && more.is_known;
  if (!total.is_known || !more.value) return;
  if (total.value && method_ == Method::Sum) {
    total.value = *total.value + *more.value;
    total.is_known = !total.value->is_too_large();
  } else if (!total.value || (*more.value < *total.value) == (method_ == Method::Least)) {
    total.value = more.value;
  }
}

// Unknown also where the members of the half differ.
Truth RangeTree::compare(Half half, std::size_t column, Key limit) const {
  const auto [least, greatest] = extremes_[half.node * columns_.size() + column];
  if (limit == kUnknown || least == kUnknown) return Truth::Unknown;
  const Comparator comparator = columns_[column].comparator;
  const bool at_least = holds(comparator, least <=> limit);
  if (at_least != holds(comparator, greatest <=> limit)) return Truth::Unknown;
  if (!is_equality(comparator) || limit <= least || limit >= greatest) return truth_of(at_least);
  const auto same = std::ranges::lower_bound(places_[column], std::pair(limit, half.begin));
  return same->first == limit && same->second < half.end ? Truth::Unknown : truth_of(at_least);
}

RangeTree::Total RangeTree::total(std::span<const Key> limits, const Condition& condition) const {
  Total found;
  std::vector<Truth> truths(columns_.size());
  for (std::vector<Half> open(size_ == 0 ? 0 : 1, {0, size_}); !open.empty() && found.is_known;) {
    const Half half = open.back();
    open.pop_back();
    for (std::size_t i = 0; i < truths.size(); ++i) truths[i] = compare(half, i, limits[i]);
    const Truth truth = condition(truths);
    if (truth == Truth::True) add(found, totals_[half.node]);
    if (truth != Truth::Unknown) continue;
    if (half.end - half.begin == 1) return {.is_known = false};
    open.insert(open.end(), {half.right(), half.left()});
  }
  return found;
}

}  // namespace hornbook
