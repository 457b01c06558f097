// Which rows of a table apply, given the values of its columns.
#pragma once

#include "engine/slices/table_index.hpp"

namespace hornbook {

class RowFinder {
 public:
  // Nothing unless each cell tests a name against constants, and no such name rests on the table itself.
  static std::optional<RowFinder> of(const TableIndex& table, const NameGraph& names,
                                     const KnowledgeBase& kb);

  const std::vector<typed::Name>& columns() const { return columns_; }
  // By their places in the table, ascending. Each value is known.
  std::vector<std::size_t> rows_for(const std::vector<Value>& values) const;

 private:
  struct Test {
    enum class Kind : std::uint8_t { Among, Limit, All, Any };

    Kind kind = Kind::All;
    bool is_negated = false;
    std::size_t column = 0;
    Comparator comparator = Comparator::Equal;
    std::vector<Value> values{};  // as `comparable` has them
    std::vector<Test> parts{};
  };

  RowFinder(const TableIndex& table, const KnowledgeBase& kb) : table_(&table), kb_(&kb) {}

  std::optional<Test> test_for(const typed::Condition& cell);
  std::size_t column_of(const typed::Name& name);
  bool has_choices(const typed::Name& name) const;
  Value comparable(const Value& value) const;
  static bool passes(const Test& test, const std::vector<Value>& values);

  const TableIndex* table_;
  const KnowledgeBase* kb_;
  std::vector<typed::Name> columns_;
  std::optional<std::size_t> key_column_;
  std::vector<Test> tests_;  // by row
  std::vector<std::size_t> without_key_;
};

}  // namespace hornbook
