// The one place where constants, atoms and clauses are added to a base, by the compiler and by the matcher.
#pragma once

#include <span>
#include <vector>

#include "kb/knowledge_base.hpp"

namespace hornbook {

class Builder {
 public:
  explicit Builder(KnowledgeBase& base) : kb(base) {}
  Builder(const Builder&) = delete;
  virtual ~Builder() = default;

  // Each finds the thing, or adds it.
  std::uint32_t constant(std::string_view text);
  std::uint32_t constant_as_spelt(std::string_view text);
  ListSet add_awaited(Vocabulary::Awaited awaited, Span span);  // Returns its bit.
  Atom instance(std::span<const std::uint32_t> tuple, std::uint32_t mention);
  Atom instance(const Name& name);  // a name that the base has, or one of its predicates
  Atom value(Atom attribute, const Value& value);

  // The conditions `attribute = value` and `a < b`. Either may be kAlways or kNever.
  Literal has_value(Atom attribute, const Value& value, Span span, RuleId rule);
  Literal comparison(Computation computation, RuleId rule);

  Atom amount(Computation computation, RuleId rule);
  void define_amount(Atom amount, Computation computation, RuleId rule);  // one that has only its type yet

  void decide_type(Atom atom, Type type);
  std::uint32_t add_predicate(const std::string& word, std::uint32_t arity, std::uint32_t mention);
  virtual Atom next_atom() const { return kb.atoms.next_id(); }
  virtual Atom add_atom(const AtomInfo& info);
  virtual ClauseId add_clause(ClauseKind kind, RuleId rule, std::size_t need, std::span<const Literal> body,
                              std::span<const Literal> heads);
  Literal add_gate(RuleId rule, std::size_t need, std::span<const Literal> members);
  ClauseId add_compute(const Computation& computation, Atom result, RuleId rule);
  void annotate(ClauseId clause, ClauseNotes notes);
  void mark_concluded(Atom atom);
  void mark_conclusions();  // of the clauses so far; in one pass, since the cache misses then overlap

  KnowledgeBase& kb;

 protected:
  // Places in the base's arrays that were given up.
  struct Spares {
    std::vector<std::uint32_t> constants;
    std::vector<std::uint32_t> attributes;
    std::vector<std::uint32_t> values;
    std::vector<std::uint32_t> computations;
  };

  Spares& spares() { return spares_; }

 private:
  void note_list(Atom added);
  Spares spares_;
  std::vector<std::uint32_t> tuple_;
  ClauseId marked_clauses_{0};
};

}  // namespace hornbook
