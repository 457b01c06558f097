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

void Index::add(Entry entry) {
  const std::uint32_t hash = hash_of(key_of(entry));
  Bucket& bucket = buckets_[place_of(key_of(entry), hash)];
  const bool is_new = bucket.empty();
  bucket.append(hash, {entry.words, width_});
  if (is_new && ++keys_ * 3 > buckets_.size() * 2) grow();
}

void Index::grow() {
  LargeVector<Bucket> old = std::exchange(buckets_, LargeVector<Bucket>(2 * buckets_.size()));
  mask_ = buckets_.size() - 1;
  for (Bucket& bucket : old) {
    if (bucket.empty()) continue;
    std::size_t at = bucket.hash() & mask_;
    while (!buckets_[at].empty()) at = (at + 1) & mask_;
    buckets_[at] = std::move(bucket);
  }
}

void Index::forget(Entry entry, const Stamps& stamps) {
  const std::size_t place = place_of(key_of(entry), hash_of(key_of(entry)));
  Bucket& bucket = buckets_[place];
  const std::uint32_t stale = bucket.stale() + 1;
  if (stale * width_ == bucket.size()) return vacate(place);
  if (std::size_t{2} * stale * width_ <= bucket.size()) return bucket.set_stale(stale);
  std::uint32_t* kept = bucket.words();
  for (std::size_t at = 0; at < bucket.size(); at += width_) {
    const Entry each{bucket.words() + at};
    if (stamps[each.row()] != each.stamp()) continue;
    kept = kept == each.words ? kept + width_ : std::copy_n(each.words, width_, kept);
  }
  bucket.shorten(static_cast<std::uint32_t>(kept - bucket.words()));
  bucket.set_stale(0);
}

// Later buckets move up, so that no search stops short at the gap (Knuth's algorithm R).
void Index::vacate(std::size_t place) {
  for (std::size_t at = (place + 1) & mask_; !buckets_[at].empty(); at = (at + 1) & mask_) {
    if (((at - buckets_[at].hash()) & mask_) < ((at - place) & mask_)) continue;
    std::swap(buckets_[place], buckets_[at]);
    place = at;
  }
  buckets_[place] = Bucket();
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
    if (i + kRowsAhead < rows.count) index.prefetch_bucket(index.key_of(rows[i + kRowsAhead]));
    if (!rows.has_stale || (*stamps_)[rows[i].row()] == rows[i].stamp()) index.add(rows[i]);
  }
  return index;
}

void Relation::add(Entry entry) {
  newest_ = entry.stamp();
  for (const Index& index : indexes_) index.prefetch_bucket(index.key_of(entry));
  for (Index& index : indexes_) index.add(entry);
}

void Relation::forget(Entry entry) {
  for (const Index& index : indexes_) index.prefetch_bucket(index.key_of(entry));
  for (Index& index : indexes_) index.forget(entry, *stamps_);
}

}  // namespace hornbook
