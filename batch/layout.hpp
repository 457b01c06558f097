// What the columns of a table of cases mean.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include <memory>
#include "batch/key_log.hpp"
#include "batch/logged_cases.hpp"
#include "engine/program.hpp"
#include "io/facts/fact_reader.hpp"
#include "io/facts/relation_table.hpp"
#include "support/table.hpp"

namespace hornbook {

struct Column {
  // Nested: a JSON object of inputs
  enum class Role : std::uint8_t { Copied, Input, Concluded, Ignored, Nested };

  std::string header;
  Role role = Role::Copied;
  Name name{};
  bool has_members = false;  // It is copied, but an array in it also gives the members of a relation.

  bool is_read() const { return role == Role::Input || role == Role::Nested || has_members; }
};

// Tells what a header means, in whatever case and with spaces for `_` or `-`.
class HeaderReader {
 public:
  HeaderReader(const KnowledgeBase& kb, const TableOptions& options);

  Column column(const std::string& header, std::size_t number = 0) const;  // 0 for a JSON key
  bool ignores(const Column& column, std::size_t number = 0) const;

 private:
  std::optional<Name> name_of(const std::string& header) const;

  const KnowledgeBase* kb_;
  std::vector<std::string> ignored_;
  std::multimap<std::string, Atom> loosely_;
};

SheetChoice sheet_of_cases(const KnowledgeBase& kb, const TableOptions& options);

struct Layout {
  // Finds the header, and leaves `rows` at the first case. JSON Lines has the keys of its first row.
  Layout(const KnowledgeBase& kb, RowStream& rows, const TableOptions& options);
  Layout(const KnowledgeBase& kb, const Layout& like,
         const TableOptions& options);  // its columns, for another base

  // Of a frame, whose cells are read as the members of a JSON object are.
  Layout(const KnowledgeBase& kb, const std::vector<std::string>& headers, const TableOptions& options,
         std::string name, bool has_members);

  bool is_json() const { return delimiter == kNoDelimiter || delimiter == kItemEnd; }
  std::vector<std::string> headers(Column::Role role) const;
  Column json_column(const std::string& key) const;  // for any row; it is noted among the `outer_keys`
  std::vector<Column> columns_seen() const;          // in the header, and in the rows so far

  std::string file;
  HeaderReader reader;
  Decimals decimals;
  DateOrder dates;
  char delimiter = ',';
  std::vector<Column> columns;
  std::size_t title_lines = 0;
  std::shared_ptr<LoggedCases> log{};  // null for any other table
  std::shared_ptr<KeyLog> outer_keys = std::make_shared<KeyLog>();
  std::shared_ptr<KeyLog> unread_keys = std::make_shared<KeyLog>();  // nested ones that the base lacks

  std::optional<SheetHead> sheet{};

  std::string where(std::size_t line, std::size_t column = 0) const {
    return sheet ? sheet->cell(line, column) : "line " + std::to_string(line);
  }
  std::vector<Diagnostic> warnings() const {
    return log ? log->warnings() : (sheet ? sheet->warnings(file) : std::vector<Diagnostic>());
  }

 private:
  void find_header(RowStream& rows, std::optional<char> chosen);
  void check_columns(const Place& place, bool has_flags = true) const;
};

}  // namespace hornbook
