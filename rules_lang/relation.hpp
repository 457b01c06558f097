// The rows of one predicate that may hold, with an index for each set of columns that a join looks up.
#pragma once

#include <cstdint>
#include <deque>
#include <span>
#include <vector>

#include "kb/literal.hpp"
#include "source/large_vector.hpp"

namespace hornbook {

class Relation {
 public:
  class Index {
   public:
    Index(const Relation& relation, std::vector<std::uint32_t> columns)
        : relation_(&relation), columns_(std::move(columns)) {}

    // Rows come newest first, and end with kNone. `key` has a constant for each of the columns.
    std::uint32_t first(std::span<const std::uint32_t> key) const { return slots_[slot(key)]; }
    std::uint32_t next(std::uint32_t row) const { return older_[row]; }

   private:
    friend class Relation;

    std::size_t slot(std::span<const std::uint32_t> key) const;
    std::size_t slot_of_row(std::uint32_t row);
    void catch_up();

    const Relation* relation_;
    std::vector<std::uint32_t> columns_;
    std::vector<std::uint32_t> key_;
    LargeVector<std::uint32_t> slots_ = LargeVector<std::uint32_t>(16, kNone);
    LargeVector<std::uint32_t> older_;
    std::size_t keys_ = 0;
  };

  explicit Relation(std::size_t arity) : width_(arity + 1) {}

  void add(Atom atom, std::span<const std::uint32_t> arguments);
  std::uint32_t size() const { return rows_; }
  Atom atom(std::uint32_t row) const { return cells_[row * width_]; }
  std::uint32_t argument(std::uint32_t row, std::size_t column) const {
    return cells_[row * width_ + 1 + column];
  }

  const Index& index(const std::vector<std::uint32_t>& columns);  // covers every row added so far

 private:
  std::size_t width_;
  std::uint32_t rows_ = 0;
  LargeVector<std::uint32_t> cells_;
  std::deque<Index> indexes_;
};

}  // namespace hornbook
