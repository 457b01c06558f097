#include "rules_lang/relation.hpp"

#include <algorithm>
#include <utility>

namespace hornbook {

void Relation::add(Atom atom, std::span<const std::uint32_t> arguments) {
  cells_.push_back(atom);
  for (const std::uint32_t argument : arguments) cells_.push_back(argument);
  ++rows_;
}

const Relation::Index& Relation::index(const std::vector<std::uint32_t>& columns) {
  const auto known = std::ranges::find(indexes_, columns, &Index::columns_);
  Index& index = known != indexes_.end() ? *known : indexes_.emplace_back(*this, columns);
  index.catch_up();
  return index;
}

std::size_t Relation::Index::slot(std::span<const std::uint32_t> key) const {
  constexpr std::uint64_t kGoldenRatio = 0x9E3779B97F4A7C15;
  std::uint64_t hash = 0;
  for (const std::uint32_t constant : key) hash = (hash + constant) * kGoldenRatio;
  const auto has_key = [&](std::uint32_t row) {
    return std::ranges::equal(columns_, key, {},
                              [&](std::uint32_t column) { return relation_->argument(row, column); });
  };
  const std::size_t mask = slots_.size() - 1;
  std::size_t at = (hash >> 32U) & mask;
  while (slots_[at] != kNone && !has_key(slots_[at])) at = (at + 1) & mask;
  return at;
}

std::size_t Relation::Index::slot_of_row(std::uint32_t row) {
  key_.clear();
  for (const std::uint32_t column : columns_) key_.push_back(relation_->argument(row, column));
  return slot(key_);
}

void Relation::Index::catch_up() {
  for (std::uint32_t row = size32(older_); row < relation_->size(); ++row) {
    older_.push_back(std::exchange(slots_[slot_of_row(row)], row));
    if (older_.back() != kNone || ++keys_ * 2 <= slots_.size()) continue;
    const auto old = std::exchange(slots_, LargeVector<std::uint32_t>(slots_.size() * 4, kNone));
    for (const std::uint32_t newest : old) {
      if (newest != kNone) slots_[slot_of_row(newest)] = newest;
    }
  }
}

}  // namespace hornbook
