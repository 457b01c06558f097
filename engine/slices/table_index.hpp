// Finds the rows of a decision table by one of its columns, the key. It tests for equality or for a range.
#pragma once

#include <optional>
#include <unordered_map>

#include "engine/session.hpp"
#include "engine/slices/name_graph.hpp"

namespace hornbook {

std::string lookup_key(const KnowledgeBase& kb, std::string_view constant);  // alike for all spellings of it

// The parts of a row's condition that must all hold.
std::vector<const typed::Condition*> cells_of(const typed::Rule& row);

class TableIndex {
 public:
  // The key is the column that tells most rows apart, unless it rests on what the table concludes.
  TableIndex(Selection rows, const NameGraph& names, const KnowledgeBase& kb);

  // The rows that every slice needs: those without a key, and one of each kind. Rows differ in kind where a
  // join goes by the values that they conclude, which `joined` tells.
  Selection stand_ins(const std::function<bool(const typed::Name&)>& joined) const;

  void add_rows_for(const std::string& key, Selection& out) const;
  // Those for the values that the key has in a slice. False if it lacks one, and the rows left out could
  // matter.
  bool add_rows_for(const Session& slice, Selection& out) const;

  void add_rows_for(const KnowledgeBase& kb, const Value& key, Selection& out) const;  // that have a key

  const Selection& rows() const { return rows_; }
  bool has_key(std::size_t row) const { return has_key_[row]; }
  const std::optional<typed::Name>& key() const { return key_; }
  bool is_keyed_by_variable() const { return !key_ && !by_value_.empty(); }
  const typed::Rule& first_row() const { return *rows_.front(); }

 private:
  struct Interval {
    std::optional<Number> low{};  // Both ends count as included.
    std::optional<Number> high{};
    const typed::Rule* row = nullptr;
    std::optional<Number> reach{};  // the highest end so far, in order of the low ones
  };

  std::string_view column_of(const typed::Condition& cell) const;
  std::string_view choose_key();
  bool index(const typed::Rule& row);
  std::string kind_of(const typed::Rule& row, const std::function<bool(const typed::Name&)>& joined) const;
  bool add_rows_for(const Session& slice, Atom key, Selection& out) const;

  Selection rows_;
  const NameGraph* names_;
  const KnowledgeBase* kb_;
  std::string_view heading_;
  std::optional<typed::Name> key_;  // nothing for a variable
  std::vector<bool> has_key_;       // by row
  std::unordered_map<std::string, Selection> by_value_;
  std::vector<Interval> intervals_;
};

}  // namespace hornbook
