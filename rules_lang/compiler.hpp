// Text to Φ, in stages: parse, declare, check, lower. It runs once for a base, whatever its cases bring.
#pragma once

#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "rules_lang/lower/plain_rules.hpp"
#include "rules_lang/syntax/parser.hpp"

namespace hornbook {

class Compiler {
 public:
  Compiler(Draft& draft, NamedEncoding encoding)
      : draft_(&draft), kb_(&draft.kb), report_(&draft.report), encoding_(std::move(encoding)) {}

  void read(const SourceFile& file);            // with the files that it includes
  void read_query(const std::string& formula);  // in place of the file's ASK
  void finish();                                // throws the errors so far

  const std::vector<Node>& tests() const { return tests_; }  // They hold facts, so they are left as parsed.

 private:
  struct Pending {
    Node statement;
    RuleId rule;
  };

  void keep_case();
  void read(const SourceFile& file, Dialect dialect, std::size_t depth);
  void add(Node statement, PlainRules& plain, std::size_t depth);
  void add_rule(Node statement, PlainRules& plain);
  void annotate(Node label, Node because);
  void include(Node statement, std::size_t depth);
  void add_query();
  std::size_t kept_statements() const {
    return pending_.size() + tests_.size() + queries_.size() + coded_.size();
  }
  void check();
  void lower();

  Draft* draft_;
  KnowledgeBase* kb_;
  Report* report_;
  NamedEncoding encoding_;
  std::vector<std::unique_ptr<SyntaxTree>> trees_;
  std::vector<Pending> pending_;
  std::vector<std::pair<Node, std::uint32_t>> coded_;  // the `ask`s that list codes, and their declarations
  std::vector<Node> tests_;
  std::vector<Node> queries_;
  std::set<std::string> included_;
  std::map<std::string, Span> labels_;
  bool at_start_ = true;
};

}  // namespace hornbook
