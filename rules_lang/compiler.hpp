// Text to Φ, in stages: parse, declare, check, lower. It runs once for a base, whatever its cases bring.
#pragma once

#include <memory>
#include <set>
#include <string>
#include <vector>

#include "rules_lang/check/calls.hpp"
#include "rules_lang/check/definitions.hpp"
#include "rules_lang/lower/core_rule.hpp"
#include "rules_lang/rule_reader.hpp"
#include "rules_lang/syntax/parser.hpp"

namespace hornbook {

using OpenTable = std::function<const SourceFile&(const FitsSheet&)>;

class Compiler {
 public:
  // The rows of a table as the text of `fact` statements. People type those, so the reader of facts does
  // that.
  using TableReader = const SourceFile& (*)(Node pattern, const OpenTable& open, KnowledgeBase& kb,
                                            Diagnostics& report);

  // Reading and finishing may throw better Foresight, with which to start again.
  Compiler(Draft& draft, const NamedEncoding& encoding, const Foresight& foresight, TableReader read_table)
      : read_table_(read_table),
        draft_(&draft),
        kb_(&draft.kb),
        report_(&draft.report),
        encoding_(encoding),
        rules_(draft, encoding, foresight),
        definitions_(draft) {}

  void read(const SourceFile& file);            // with the files that it includes
  void read_query(const std::string& formula);  // in place of the file's ASK
  void read_condition(const std::string& source,
                      const std::string& text);  // A name spelt like it holds when it does.
  // Throws the errors so far. `watch` is shown the forms on the way, which lack the plain rules unless they
  // are whole.
  using Watch = std::function<void(const typed::Rules&, const CoreRules&, const KnowledgeBase&)>;
  void finish(const Watch& watch = {});
  typed::Rules typed_rules();  // in place of that, to stop before lowering

  const std::vector<Node>& tests() const { return tests_; }  // They hold facts, so they are left as parsed.

 private:
  void keep_case();
  void read(const SourceFile& file, Dialect dialect, std::size_t depth);
  void add(Node statement, PlainRules& plain, std::size_t depth);
  void include(Node statement, std::size_t depth);
  void add_facts_from(Node statement, std::size_t depth);
  void set_language(Node named, std::size_t depth);
  void add_query();
  std::size_t kept_statements() const {
    return rules_.kept() + tests_.size() + queries_.size() + coded_.size() + value_terms_.size();
  }
  std::vector<Node> statements() const { return rules_.structure().statements(); }
  void infer_types(BareArguments& bare);
  void decide_types();
  void check();

  TableReader read_table_;
  Draft* draft_;
  KnowledgeBase* kb_;
  Diagnostics* report_;
  NamedEncoding encoding_;
  RuleReader rules_;
  Definitions definitions_;
  std::vector<std::unique_ptr<SyntaxTree>> trees_;
  std::vector<std::pair<Node, std::uint32_t>> coded_;  // the `ask`s that list codes, and their declarations
  std::vector<Node> value_terms_;
  std::vector<Node> tests_;
  std::vector<Node> queries_;
  std::set<std::string> included_;
  bool at_start_ = true;
};

}  // namespace hornbook
