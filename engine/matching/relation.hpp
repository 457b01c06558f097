// The rows of one relation, with an index for each set of columns that a join looks up. An index keeps its
// own copy of the rows that share a key, side by side, so that a lookup is one jump and then a scan.
#pragma once

#include <boost/container/small_vector.hpp>
#include <cstdint>
#include <deque>
#include <span>
#include <vector>

#include "engine/matching/row.hpp"
#include "source/large_vector.hpp"

namespace hornbook {

// Rows are stamped in the order they arrive, from 1. A row that leaves and comes back gets a new stamp.
using Stamp = std::uint32_t;
using Stamps = LargeVector<Stamp>;  // by row; 0 while it is in no relation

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
  Entries find(std::span<const std::uint32_t> key) const;  // `key` has a constant for each of the columns

  void prefetch_bucket(Entry entry) const;
  void add(Entry entry);
  // The entry stays until half of its neighbours are stale too, so that leaving costs no search.
  void forget(Entry entry, const Stamps& stamps);

 private:
  struct Bucket {
    std::uint32_t hash = 0;
    std::uint32_t stale = 0;
    boost::container::small_vector<std::uint32_t, 8> words;  // One row fits, and the whole is a cache line.
  };

  template <class Key>
  std::size_t place_of(Key key, std::uint32_t& hash) const;
  std::size_t place_of(Entry entry, std::uint32_t& hash) const;
  void grow();
  void vacate(std::size_t place);

  std::vector<std::uint32_t> columns_;
  std::size_t width_;
  LargeVector<Bucket> buckets_ = LargeVector<Bucket>(2);
  std::size_t keys_ = 0;
};

class Relation {
 public:
  Relation(std::size_t arity, const Stamps& stamps);

  Entries all() const { return indexes_.front().find({}); }
  Stamp newest() const { return newest_; }
  const Index& index(const std::vector<std::uint32_t>& columns);  // made on first use

  void add(Entry entry);
  void forget(Entry entry);

 private:
  std::size_t width_;
  const Stamps* stamps_;
  Stamp newest_ = 0;
  std::deque<Index> indexes_;  // The first has no columns.
};

}  // namespace hornbook
