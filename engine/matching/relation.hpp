// The rows of one relation, with an index for each set of columns that a join looks up. An index keeps its
// own copy of the rows that share a key, side by side, so that a lookup is one jump and then a scan.
#pragma once

#include <cstdint>
#include <list>
#include <span>
#include <vector>

#include "engine/matching/bucket.hpp"
#include "engine/matching/row.hpp"
#include "kb/name_table.hpp"
#include "support/platform/large_vector.hpp"

namespace hornbook {

// Rows are stamped in the order they arrive, from 1. A row that leaves and comes back gets a new stamp.
using Stamp = std::uint32_t;
using Stamps = LargeVector<Stamp>;  // by row; 0 while it is in no relation

constexpr std::size_t kRowsAhead = 8;  // how many rows ahead the cache is warmed

// One row as an index holds it.
struct Entry {
  static constexpr std::size_t kHeader = 2;

  const std::uint32_t* words;

  Stamp stamp() const { return words[0]; }
  Row row() const { return words[1]; }
  std::uint32_t argument(std::size_t column) const { return words[kHeader + column]; }
};

// Entries in the order of their stamps.
struct Entries {
  const std::uint32_t* words = nullptr;
  std::size_t count = 0;
  std::size_t width = 0;
  bool has_stale = false;  // Some may be of rows that have left.

  Entry operator[](std::size_t i) const { return {words + i * width}; }
  Entries before(Stamp stamp) const;
  Entries since(Stamp stamp) const;
};

class Index {
 public:
  Index(std::vector<std::uint32_t> columns, std::size_t width)
      : columns_(std::move(columns)), width_(width) {}

  const std::vector<std::uint32_t>& columns() const { return columns_; }

  // `key(i)` is the constant for the i-th of the columns.
  template <class Key>
  Entries find(Key key) const {
    const Bucket& bucket = buckets_[place_of(key, hash_of(key))];
    return {bucket.words(), bucket.size() / static_cast<std::uint32_t>(width_), width_, bucket.stale() != 0};
  }
  template <class Key>
  void prefetch_bucket(Key key) const {
    prefetch(&buckets_[hash_of(key) & mask_]);
  }
  auto key_of(Entry entry) const {
    return [this, entry](std::size_t i) { return entry.argument(columns_[i]); };
  }

  void add(Entry entry);
  // The entry stays until half of its neighbours are stale too, so that leaving costs no search.
  void forget(Entry entry, const Stamps& stamps);

 private:
  template <class Key>
  std::uint32_t hash_of(Key key) const {
    std::uint64_t mixed = 0;
    for (std::size_t i = 0; i < columns_.size(); ++i) mixed = mix(mixed, key(i));
    return static_cast<std::uint32_t>(mixed >> 32U);
  }

  template <class Key>
  std::size_t place_of(Key key, std::uint32_t hash) const {
    const auto has_key = [&](const Bucket& bucket) {
      for (std::size_t i = 0; i < columns_.size(); ++i) {
        if (Entry{bucket.words()}.argument(columns_[i]) != key(i)) return false;
      }
      return true;
    };
    std::size_t at = hash & mask_;
    while (!buckets_[at].empty() && (buckets_[at].hash() != hash || !has_key(buckets_[at])))
      at = (at + 1) & mask_;
    return at;
  }

  void grow();
  void vacate(std::size_t place);

  std::vector<std::uint32_t> columns_;
  std::size_t width_;
  LargeVector<Bucket> buckets_ = LargeVector<Bucket>(2);
  std::size_t mask_ = 1;
  std::size_t keys_ = 0;
};

class Relation {
 public:
  Relation(std::size_t arity, const Stamps& stamps);

  Entries all() const {
    return indexes_.front().find([](std::size_t /*i*/) { return kNone; });
  }
  Stamp newest() const { return newest_; }
  const Index& index(const std::vector<std::uint32_t>& columns);  // made on first use

  void add(Entry entry);
  void forget(Entry entry);

 private:
  std::size_t width_;
  const Stamps* stamps_;
  Stamp newest_ = 0;
  std::list<Index> indexes_;  // The first has no columns.
};

}  // namespace hornbook
