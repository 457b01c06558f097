// A knowledge base while its text is read: names are added as they are written, and checked for their types.
#pragma once

#include "kb/builder.hpp"
#include "rules_lang/syntax/constants.hpp"

namespace hornbook {

// A name of the compiler's own: an atom, or a relation with these arguments.
struct InternalName {
  Atom atom = kNone;
  std::uint32_t predicate = kNone;
  std::vector<Node> arguments{};
};

class Draft final : public Builder {
 public:
  Draft(KnowledgeBase& base, Report& diagnostics) : Builder(base), report(diagnostics) {}

  // Each finds the thing, or adds it.
  Atom word(std::string_view text, std::uint32_t hash, Span span);
  Atom word(Node name);
  std::uint32_t predicate(Node applied);
  std::uint32_t constant(Node written);

  Type type_of(Node name) const;  // Undecided for a new name
  void require_type(Node name, Type type);
  std::string key_of(Node name) const;  // alike for all names of one relation
  Method method_of(Node name) const;
  void set_method(Node name, Method method);
  void note_computing(Span span);  // a form that the circuit cannot express

  InternalName add_internal(std::string word, std::vector<Node> arguments, const AtomInfo& like);
  const InternalName* aggregate(Node node) const;  // null until it is named
  void name_aggregate(Node node, InternalName name) { aggregates_[node.span().begin] = std::move(name); }

  RuleId add_rule(Span span, RuleKind kind, bool numbered);
  std::uint32_t next_rule_number() { return ++numbered_rules_; }
  void expect_text(std::size_t bytes);

  Report& report;

 private:
  std::uint32_t add_predicate(const std::string& word, std::uint32_t arity, std::uint32_t mention);
  void note_nestings(std::string_view name);
  void compare_spelling(std::string_view known, std::string_view text, Span span);

  std::unordered_map<std::uint32_t, InternalName> aggregates_;  // by offset
  std::uint32_t numbered_rules_ = 0;
  bool warned_of_spelling_ = false;
};

}  // namespace hornbook
