// One row of a table as facts, or as the problem that it has.
#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "batch/layout.hpp"

namespace hornbook {

struct CaseRow {
  std::size_t line = 0;     // 0 in a frame
  std::string_view text{};  // in its block
  std::vector<Json> copied{};
  // Those that are known. A name with arguments stays even when it is unknown, as it mentions its constants.
  Facts facts{};
  std::string problem{};
  bool closed_world = false;  // as a logged decision may have been
  std::size_t column = 0;     // of the problem
};

// The rows of a block that are not read yet.
struct UnreadRows {
  std::string_view text{};
  std::size_t line = 1;

  CaseRow take_json(char delimiter);  // Its text is empty for a blank line.
};

Origin origin_of(const Layout& layout);
// The facts in one member of a row of JSON.
void add_json_cell(const FactReader& reader, const Column& column, const Json& member, Facts& out);

class RowReader {
 public:
  RowReader(const KnowledgeBase& kb, const Layout& layout)
      : reader_(kb, origin_of(layout)), stored_(kb, {Origin::Kind::Stored}), layout_(&layout) {}

  bool take(UnreadRows& rows, CaseRow& row);  // false if that row is blank

 private:
  bool take_delimited(UnreadRows& rows, CaseRow& row);
  void read_json(CaseRow& row);
  bool read_logged(CaseRow& row);
  const Column& json_column(const std::string& key);
  bool is_blank(const CaseRow& row, bool is_misshapen) const;

  FactReader reader_;
  FactReader stored_;
  const Layout* layout_;
  std::unordered_map<std::string, Column> json_columns_;
};

}  // namespace hornbook
