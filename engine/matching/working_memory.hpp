// The rows that joins see: the relations of every predicate that some plan reads.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "engine/matching/relation.hpp"
#include "kb/builder.hpp"

namespace hornbook {

class WorkingMemory {
 public:
  explicit WorkingMemory(Builder& builder);
  WorkingMemory(const WorkingMemory&) = delete;

  static std::uint32_t relation_id(Rows rows, std::uint32_t predicate) {
    return 3 * predicate + static_cast<std::uint32_t>(rows);
  }
  std::size_t relation_count() const { return relations_.size(); }
  // Only the relations that were asked for before the first row came are kept.
  Relation& relation(const Source& source);
  void keep_numbers() { keeps_numbers_ = true; }

  // Returns the row's relation, or kNone if no plan reads it. `arguments` are then those of the row.
  std::uint32_t add(Row row);
  std::span<const std::uint32_t> arguments() const { return std::span(entry_).subspan(Entry::kHeader); }
  void remove(Row row);

  Stamp stamp(Row row) const { return row < stamps_.size() ? stamps_[row] : 0; }
  void prefetch_stamp(Row row) const {
    if (row < stamps_.size()) prefetch(&stamps_[row]);
  }
  Stamp next_stamp() const { return next_stamp_; }

  // What a constant is as a number. It must be in a row, or have been learnt.
  const Value& number(std::uint32_t constant) const { return numbers_[constant]; }
  void learn_number(std::uint32_t constant);
  // Such as "1.50": then a number may be more than one constant, and cannot be looked up.
  bool has_odd_numerals() const { return has_odd_numerals_; }

  const KnowledgeBase& kb() const { return builder_->kb; }

 private:
  std::uint32_t fill_entry(Row row);

  Builder* builder_;
  std::vector<std::unique_ptr<Relation>> relations_;
  Stamps stamps_;
  Stamp next_stamp_ = 1;
  std::vector<std::uint32_t> entry_;
  std::vector<Value> numbers_;
  bool keeps_numbers_ = false;
  bool has_odd_numerals_ = false;
};

}  // namespace hornbook
