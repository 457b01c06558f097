// Answers as rows of CSV, TSV or JSON Lines.
#pragma once

#include <string>
#include <vector>

#include "batch/row_reader.hpp"

namespace hornbook {

struct RowAnswer {
  std::vector<Value> values{};                    // for each goal; none when there is a problem
  std::vector<std::string> rankings{};            // for each goal, in a base with certainty
  std::vector<std::pair<Name, Value>> further{};  // the goals that only this row has
  std::string problem{};
  std::string proof{};     // JSON
  std::string note{};      // on a sum with no result that leaves a goal unknown
  RuleId longest = kNone;  // the first rule that gave a fraction of more than 64 bits
};

std::vector<Name> goal_names(const KnowledgeBase& kb);
void sort_by_relation(const KnowledgeBase& kb, std::vector<Atom>& goals);  // the order of the further ones
std::string goal_header(const KnowledgeBase& kb, Atom goal);               // never that of the problems
std::string cell_text(const Value& value, Decimals decimals);
std::vector<std::string> cells_of(const CaseRow& row,
                                  const Layout& layout);  // as they came in, one for each column

class RowWriter {
 public:
  // `kNoDelimiter` writes JSON Lines. With `for_terminal`, control characters in cells are made harmless.
  RowWriter(const KnowledgeBase& kb, const Layout& layout, char delimiter, bool for_terminal);

  std::string header() const;
  // Returns whether the row has a problem.
  bool append(const CaseRow& row, const RowAnswer& answer, std::string& out) const;

  // For the writer of columns.
  const Layout& layout() const { return *layout_; }
  char delimiter() const { return delimiter_; }
  const std::vector<std::string>& copied() const { return copied_; }
  const std::vector<std::string>& goals() const { return goals_; }
  const std::vector<std::string>& rankings() const { return rankings_; }
  void append_text(std::string_view cell, std::string& out) const;  // and the delimiter
  bool is_taken(const std::string& header) const;
  std::string own_header(const std::string& copied) const {
    return is_taken(copied) ? copied + " (input)" : copied;
  }

 private:
  void append_json(const CaseRow& row, const RowAnswer& answer, std::string& out) const;

  const Layout* layout_;
  char delimiter_;
  bool for_terminal_;
  std::vector<std::string> copied_;
  std::vector<std::string> goals_;
  std::vector<std::string> rankings_;
};

}  // namespace hornbook
