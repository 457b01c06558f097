// A knowledge base while its text is read: names are added as they are written, and checked for their types.
#pragma once

#include <set>
#include "kb/builder.hpp"
#include "rules_lang/syntax/constants.hpp"
#include "rules_lang/typed/scope.hpp"

namespace hornbook {

struct Parameter {
  Node variable;
  Node stated{};  // its type
  Type type = Type::Undecided;
  bool is_ordered = false;        // It enters a sum, or is compared with one.
  bool is_matched = false;        // It may be a word that is compared with others, whatever its case.
  std::set<std::string> words{};  // that it is tested for
};

// A result of a function, or a local name that has no arguments but the parameters.
struct Callee {
  std::uint32_t function = kNone;  // its block
  bool is_result = false;
  bool is_guarded = false;  // It leads to a cycle of calls, so a call waits until it is needed.
};

class Draft final : public Builder {
 public:
  Draft(KnowledgeBase& base, Diagnostics& diagnostics) : Builder(base), report(diagnostics) {}

  Atom find_word(Node name) const;  // or kNone
  std::uint32_t find_predicate(Node applied) const;

  // Each finds the thing, or adds it.
  Atom word(std::string_view text, std::uint32_t hash, Span span);
  Atom word(Node name);
  std::uint32_t predicate(Node applied);
  std::uint32_t constant(Node written);
  typed::Name name(Node node);
  typed::Argument argument(Node node);  // One that is computed is left for the caller to fill in.
  typed::Argument value_for(Node name, Node node, Type type);  // unknown if it is no number, and should be
  std::string word_for(Node name, Node value) const;           // For a text, 1.10 is not 1.1.
  Atom atom(Node ground) { return Scope(*this).atom(name(ground)); }
  // A predicate that goes with a declared one, such as `salary-changes-after`.
  std::uint32_t add_companion(Node name, std::string_view suffix, Type type, Declaration::Role role,
                              const Declaration& like);

  Atom ground_atom(Node name) {
    const bool is_open = name.contains(Syntax::Variable) || has_computed_arguments(name);
    return is_open || (!names_its_data && !name.is_word()) ? kNone : atom(name);
  }
  bool is_computed(Node argument) const;
  bool has_computed_arguments(Node name) const;
  const Callee* callee(Node name) const;  // null for any other name
  bool is_over_time(Node name) const;
  typed::Argument variable_spelt(std::string_view spelling, Span span, Type type);
  Type type_of(Node name) const;  // Undecided for a new name
  Type held_by(Node variable) const;
  void require_type(Node name, Type type);
  std::string key_of(Node name) const;  // alike for all names of one relation
  Method method_of(Node name) const;
  void set_method(Node name, Method method);
  void note_computing(Span span);  // a formula, a tally, a date or a list

  RuleId add_rule(Span span, RuleKind kind, bool numbered);
  std::uint32_t next_rule_number() { return ++numbered_rules_; }
  void expect_text(std::size_t bytes);

  Diagnostics& report;
  bool names_its_data = true;  // Else the constants and instances of rules are left for lowering to add.
  std::map<std::pair<std::uint32_t, bool>, Span> declared_at;  // each declaration, as a goal and otherwise
  std::set<Operator> hidden_functions;                         // by relations of their names
  std::unordered_map<std::uint32_t, Type> variable_types;      // by the offset of each mention
  std::map<std::uint32_t, std::vector<Parameter>> parameters;  // by function
  std::map<std::string, Callee> callees;                       // by `key_of`
  std::set<std::uint32_t> value_words;  // the offsets of the bare arguments that mean the value of a name

  void note_heading(std::string_view text) { headings_.emplace(text); }

 private:
  void note_nestings(std::string_view name);
  void compare_spelling(std::string_view known, std::string_view text, Span span);

  std::unordered_map<std::string, std::uint32_t> variables_;
  std::uint32_t numbered_rules_ = 0;
  std::set<std::string, std::less<>> headings_;  // of the tables in files
  bool warned_of_spelling_ = false;
};

}  // namespace hornbook
