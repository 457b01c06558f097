// A knowledge base under construction: the one place where atoms and clauses are added.
#pragma once

#include <span>

#include "kb/knowledge_base.hpp"
#include "rules_lang/syntax/constants.hpp"

namespace hornbook {

class Draft {
 public:
  Draft(KnowledgeBase& base, Report& diagnostics) : kb(base), report(diagnostics) {}

  // Each finds the thing, or adds it.
  Atom word(std::string_view text, std::uint32_t hash, Span span);
  Atom word(Node name);
  std::uint32_t predicate(Node applied);
  std::uint32_t constant(std::string_view text, Span span);
  Atom instance(std::span<const std::uint32_t> tuple, std::uint32_t mention);
  Atom value(Atom attribute, const Value& value);

  Type type_of(Node name) const;  // Undecided for a new name
  void require_type(Node name, Type type);
  void decide_type(Atom atom, Type type);

  Atom add_atom(const AtomInfo& info);
  RuleId add_rule(Span span, RuleKind kind, bool numbered);
  ClauseId add_clause(ClauseKind kind, RuleId rule, std::size_t need, std::span<const Literal> body,
                      std::span<const Literal> heads);
  Literal add_gate(RuleId rule, std::size_t need, std::span<const Literal> members);
  void mark_concluded(Atom atom);
  void mark_conclusions();  // of the clauses so far; in one pass, since the cache misses then overlap
  void expect_text(std::size_t bytes);

  KnowledgeBase& kb;
  Report& report;

 private:
  void compare_spelling(std::string_view known, std::string_view text, Span span);

  std::uint32_t numbered_rules_ = 0;
  ClauseId marked_clauses_ = 0;
  bool warned_of_spelling_ = false;
};

}  // namespace hornbook
