// Writes the clauses of one instance: fills a template's slots, and leaves out what its constants decide.
#pragma once

#include <functional>
#include <map>
#include <span>
#include <vector>

#include "engine/matching/row.hpp"
#include "kb/builder.hpp"

namespace hornbook {

// Unknown when a number is needed, and the variable's constant is none.
Value value_of(const ValueTerm& term, Type type, Bindings bindings, const KnowledgeBase& kb);
Computation with_constants(Computation computation, Bindings bindings, const KnowledgeBase& kb);

class Instancer {
 public:
  // The literal for a tuple of a projection, in an instance of the rule.
  using Some = std::function<Literal(std::span<const std::uint32_t>, RuleId)>;

  Instancer(Builder& builder, Some some) : builder_(&builder), kb_(&builder.kb), some_(std::move(some)) {}

  // With a `demanded` name, the instance concludes nothing else.
  void add(const Template& rule, Bindings bindings, Atom demanded = kNone);
  std::span<const Literal> slots() const { return slots_; }  // as it filled them
  // Starts the cache misses of two instances that are still to come, the first further off.
  void warm_up(const Template& rule, Bindings far, Bindings near);
  // `add`, sooner: the rows that a definite rule matched and made are its clause.
  void add_definite(const Template& rule, std::span<const Row> matched, std::span<const Row> made);

  // Stands for the instances that the list may yet bring, as far as they conclude names without arguments.
  void add_waiting(const Template& rule, Literal unlisted);

  // What must hold of a name for it to count for the projection. It may be kNever.
  Literal is_open(std::size_t list, Atom name);  // That list may yet bring a member that bears on the name.
  Literal member(const Projection& projection, Atom name, Bindings bindings, RuleId rule);
  // Lets a `never` that forbids `some` forbid the member too.
  void pass_on_forbidding(const Projection& projection, Literal some, Literal member);

  void bind_parameters();  // to their keys, once all instances are there

 private:
  // parameters.cpp
  bool has_parameter(const Slot& slot, Bindings bindings) const;
  Atom parameter(std::uint32_t constant);
  Computation with_parameters(const Slot& slot, Bindings bindings);
  Literal fill(const Slot& slot, RuleId rule, Bindings bindings);
  Literal filled(Literal member) const {
    return member.positive() ? slots_[member.atom()] : ~slots_[member.atom()];
  }
  std::size_t fill_body(const ClauseForm& form);
  void fill_gate(const ClauseForm& form, std::size_t need, RuleId rule);
  void fill_plain_heads(const ClauseForm& form, const Template& rule);
  void fill_heads(const ClauseForm& form, const Template& rule, Atom demanded);

  Builder* builder_;
  const KnowledgeBase* kb_;
  Some some_;
  std::map<std::uint32_t, Atom> parameters_;  // by constant
  std::vector<Literal> slots_;
  std::vector<std::uint32_t> tuple_;
  std::vector<Literal> body_;
  std::vector<Literal> heads_;
};

}  // namespace hornbook
