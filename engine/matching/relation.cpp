#include "engine/matching/relation.hpp"

#include <algorithm>
#include <utility>

namespace hornbook {

// The newest entries are few, so the search gallops from the end.
Entries Entries::before(Stamp stamp) const {
  std::size_t high = count;
  std::size_t low = count;
  for (std::size_t leap = 1; low != 0 && (*this)[low - 1].stamp() >= stamp; leap *= 2) {
    high = low - 1;
    low -= std::min(low, leap);
  }
  while (low < high) {
    const std::size_t middle = (low + high) / 2;
    if ((*this)[middle].stamp() < stamp) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return {words, low, width, has_stale};
}

Entries Entries::since(Stamp stamp) const {
  const std::size_t older = stamp <= 1 ? 0 : before(stamp).count;
  return {words + older * width, count - older, width, has_stale};
}

template <class Key>
std::size_t Index::place_of(Key key, std::uint32_t& hash) const {
  std::uint64_t mixed = 0;
  for (std::size_t i = 0; i < columns_.size(); ++i) mixed = mix(mixed, key(i));
  hash = static_cast<std::uint32_t>(mixed >> 32U);
  const auto has_key = [&](const Bucket& bucket) {
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      if (Entry{bucket.words.data()}.argument(columns_[i]) != key(i)) return false;
    }
    return true;
  };
  const std::size_t mask = buckets_.size() - 1;
  std::size_t at = hash & mask;
  while (!buckets_[at].words.empty() && (buckets_[at].hash != hash || !has_key(buckets_[at])))
    at = (at + 1) & mask;
  return at;
}

std::size_t Index::place_of(Entry entry, std::uint32_t& hash) const {
  return place_of([&](std::size_t i) { return entry.argument(columns_[i]); }, hash);
}

void Index::prefetch_bucket(Entry entry) const {
  std::uint64_t mixed = 0;
  for (const std::uint32_t column : columns_) mixed = mix(mixed, entry.argument(column));
  prefetch(&buckets_[(mixed >> 32U) & (buckets_.size() - 1)]);
}

Entries Index::find(std::span<const std::uint32_t> key) const {
  std::uint32_t hash = 0;
  const Bucket& bucket = buckets_[place_of([&](std::size_t i) { return key[i]; }, hash)];
  return {bucket.words.data(), size32(bucket.words) / static_cast<std::uint32_t>(width_), width_,
          bucket.stale != 0};
}

void Index::add(Entry entry) {
  std::uint32_t hash = 0;
  Bucket& bucket = buckets_[place_of(entry, hash)];
  const bool is_new = bucket.words.empty();
  bucket.hash = hash;
  bucket.words.insert(bucket.words.end(), entry.words, entry.words + width_);
  if (is_new && ++keys_ * 3 > buckets_.size() * 2) grow();
}

void Index::grow() {
  LargeVector<Bucket> old = std::exchange(buckets_, LargeVector<Bucket>(2 * buckets_.size()));
  const std::size_t mask = buckets_.size() - 1;
  for (Bucket& bucket : old) {
    if (bucket.words.empty()) continue;
    std::size_t at = bucket.hash & mask;
    while (!buckets_[at].words.empty()) at = (at + 1) & mask;
    buckets_[at] = std::move(bucket);
  }
}

void Index::forget(Entry entry, const Stamps& stamps) {
  std::uint32_t hash = 0;
  const std::size_t place = place_of(entry, hash);
  Bucket& bucket = buckets_[place];
  const std::size_t stale_words = ++bucket.stale * width_;
  if (stale_words == bucket.words.size()) return vacate(place);
  if (2 * stale_words <= bucket.words.size()) return;
  std::uint32_t* kept = bucket.words.data();
  for (std::size_t at = 0; at < bucket.words.size(); at += width_) {
    const Entry each{&bucket.words[at]};
    if (stamps[each.row()] != each.stamp()) continue;
    kept = kept == each.words ? kept + width_ : std::copy_n(each.words, width_, kept);
  }
  bucket.words.resize(static_cast<std::size_t>(kept - bucket.words.data()));
  bucket.stale = 0;
}

// Later buckets move up, so that no search stops short at the gap (Knuth's algorithm R).
void Index::vacate(std::size_t place) {
  const std::size_t mask = buckets_.size() - 1;
  for (std::size_t at = (place + 1) & mask; !buckets_[at].words.empty(); at = (at + 1) & mask) {
    if (((at - buckets_[at].hash) & mask) < ((at - place) & mask)) continue;
    std::swap(buckets_[place], buckets_[at]);
    place = at;
  }
  // Made anew, since clearing would keep the memory of the largest bucket that ever stood here.
  std::destroy_at(&buckets_[place]);
  std::construct_at(&buckets_[place]);
  --keys_;
}

Relation::Relation(std::size_t arity, const Stamps& stamps)
    : width_(Entry::kHeader + arity), stamps_(&stamps) {
  indexes_.emplace_back(std::vector<std::uint32_t>(), width_);
}

const Index& Relation::index(const std::vector<std::uint32_t>& columns) {
  if (const auto known = std::ranges::find(indexes_, columns, &Index::columns); known != indexes_.end())
    return *known;
  Index& index = indexes_.emplace_back(columns, width_);
  const Entries rows = all();
  for (std::size_t i = 0; i < rows.count; ++i) {
    if (!rows.has_stale || (*stamps_)[rows[i].row()] == rows[i].stamp()) index.add(rows[i]);
  }
  return index;
}

void Relation::add(Entry entry) {
  newest_ = entry.stamp();
  for (const Index& index : indexes_) index.prefetch_bucket(entry);
  for (Index& index : indexes_) index.add(entry);
}

void Relation::forget(Entry entry) {
  for (const Index& index : indexes_) index.prefetch_bucket(entry);
  for (Index& index : indexes_) index.forget(entry, *stamps_);
}

}  // namespace hornbook
