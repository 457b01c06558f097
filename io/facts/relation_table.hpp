// The facts of one relation from a table, one argument a column.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/facts/fact_reader.hpp"
#include "rules_lang/compiler.hpp"
#include "support/sheet.hpp"

namespace hornbook {

struct TableOptions {
  std::optional<char> delimiter{};
  Decimals decimals = Decimals::Unknown;
  std::vector<std::string> ignored{};  // headers, or column numbers from 1
  std::string encoding{};
  DateOrder dates = DateOrder::Unknown;
  // Whose decisions to take from a log: that base's, or else the first of these that it has.
  std::string logged_base{};
  std::vector<std::string> likely_bases{};
  std::string sheet{};

  SheetChoice sheet_that(FitsSheet fits) const {
    return {.name = sheet, .fits = std::move(fits), .decimal_mark = decimals == Decimals::Comma ? ',' : '.'};
  }
};

enum class Header : std::uint8_t { Detect, Present, Absent };

// For an attribute, the last column is the value. A guess about the first row gets a note.
Facts read_relation(const KnowledgeBase& kb, const std::string& relation, const std::string& path,
                    const TableOptions& options, Header header, std::vector<Diagnostic>& notes);

// For `fact price(?sku) = ?p from "prices.csv"`: a text with one `fact` for each row.
const SourceFile& facts_from_table(Node pattern, const OpenTable& open, KnowledgeBase& kb,
                                   Diagnostics& report);

}  // namespace hornbook
