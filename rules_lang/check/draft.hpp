// A knowledge base while its text is read: names are added as they are written, and checked for their types.
#pragma once

#include "kb/builder.hpp"
#include "rules_lang/syntax/constants.hpp"

namespace hornbook {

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

  RuleId add_rule(Span span, RuleKind kind, bool numbered);
  void expect_text(std::size_t bytes);

  Report& report;

 private:
  void compare_spelling(std::string_view known, std::string_view text, Span span);

  std::uint32_t numbered_rules_ = 0;
  bool warned_of_spelling_ = false;
};

}  // namespace hornbook
