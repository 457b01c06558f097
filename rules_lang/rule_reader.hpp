// Takes in rules, `let`s and blocks in the order that they are written, and notes how they belong together.
#pragma once

#include <memory>
#include <vector>

#include "rules_lang/check/structure.hpp"
#include "rules_lang/plain_rules.hpp"
#include "rules_lang/syntax/table_names.hpp"
#include "support/decoder.hpp"
#include "support/sheet.hpp"

namespace hornbook {

// What an earlier reading of the base found out too late.
struct Foresight {
  // A plain rule becomes a clause as soon as it is read, unless a later statement bears on it.
  bool whole_rules = false;
  // All its names, where a table needs a declaration that comes later.
  std::shared_ptr<const Vocabulary> names{};
};

class RuleReader {
 public:
  RuleReader(Draft& draft, NamedEncoding encoding, Foresight foresight)
      : draft_(&draft),
        kb_(&draft.kb),
        encoding_(std::move(encoding)),
        foresight_(std::move(foresight)),
        table_names_(foresight_.names ? *foresight_.names : draft.kb) {}

  void add(Node statement, PlainRules& plain);
  void add_query(Node query, RuleId rule) { structure_.rules.push_back({query, rule}); }
  void add_when(Node declaration);  // if it is a goal that has one
  void interrupt(Node statement);   // any other. It ends a chain, and only a goal can stand in a block.
  void end_file();
  void check_foresight() const;      // once the names have their types
  void require_whole_rules() const;  // in place of the clauses of plain ones

  const Structure& structure() const { return structure_; }
  Structure& structure() { return structure_; }
  // It grows whenever the tree that is being read is still needed.
  std::size_t kept() const { return kept_; }
  const std::vector<std::unique_ptr<SyntaxTree>>& tables() const { return tables_; }

 private:
  struct Notes {
    Node label{};
    Node because{};
  };

  void open_block(Node statement);
  void close_block(Node statement);
  void add_rule(Node statement, const Notes& notes, PlainRules& plain);
  void join_chain(Node statement, Node body);
  void add_table(Node table, const Notes& notes);
  void keep(Node statement, RuleId rule);
  RuleRange* add_label(Node label);

  Draft* draft_;
  KnowledgeBase* kb_;
  NamedEncoding encoding_;
  Foresight foresight_;
  TableNames table_names_;
  Structure structure_;
  std::vector<std::unique_ptr<SyntaxTree>> tables_;
  std::size_t kept_ = 0;
  std::vector<std::uint32_t> open_blocks_;
  bool has_plain_rules_ = false;

  // What an `otherwise` would follow
  enum class Before : std::uint8_t { Nothing, PlainRule, Link, LastLink };
  Before before_ = Before::Nothing;
  std::uint32_t link_ = 0;
};

// A file that a base names, by a path relative to the file that names it.
std::string path_named(Node text, const Sources& sources);
const SourceFile& read_named_file(Node text, Sources& sources, const NamedEncoding& encoding,
                                  const SheetChoice* sheet = nullptr);
// `from` has the file's name, and perhaps a sheet's.
const SourceFile& read_named_table(Node from, const FitsSheet& fits, Sources& sources,
                                   const NamedEncoding& encoding, Diagnostics& report);

}  // namespace hornbook
