// A typed condition to a Formula, and a Formula to the body of a clause, with helper atoms for nested parts.
#pragma once

#include <vector>

#include "rules_lang/lower/core_rule.hpp"
#include "rules_lang/lower/formula.hpp"
#include "rules_lang/typed/scope.hpp"

namespace hornbook {

struct Body {
  std::size_t need = 0;
  std::vector<Literal> members{};
};

// What the literals are about, and where the clauses go, is left to a subclass.
class Conditions {
 public:
  explicit Conditions(Builder& builder) : scope(builder), builder_(&builder) {}
  Conditions(const Conditions&) = delete;
  virtual ~Conditions() = default;

  void start(RuleId rule);
  Formula::Ref read(const typed::Condition& condition);
  Formula::Ref read(const typed::Conclusion& stated);
  Body body(Formula::Ref ref);
  Literal literal(Formula::Ref ref);

  virtual void add_clause(ClauseKind kind, const Body& body, const std::vector<Literal>& heads,
                          ClauseNotes notes) = 0;
  virtual Literal add_gate(const Body& body) = 0;
  virtual Literal name(const typed::Name& name) = 0;
  virtual Literal amount(const typed::Expression& expression) = 0;

  Builder& builder() const { return *builder_; }
  RuleId rule() const { return rule_; }

  Scope scope;
  Formula formula;

 protected:
  Computation filled(const typed::Expression& expression);  // with the ids of its names and variables

 private:
  virtual Formula::Ref holds(const typed::Name& name, bool positive, Span span) = 0;
  virtual Formula::Ref has_value(const typed::Name& name, const typed::Argument& value, Span span) = 0;
  virtual Formula::Ref is_same(const typed::Argument& one, const typed::Argument& other, Span span) = 0;
  virtual Formula::Ref comparison(const typed::Expression& sides) = 0;

  Formula::Ref any_value(const typed::Condition& condition);
  Formula::Ref equivalence(std::span<const Formula::Ref> sides, Span span);
  void add_members(Formula::Ref ref, bool conjunction, std::vector<Literal>& out);

  Builder* builder_;
  RuleId rule_ = kNone;
};

}  // namespace hornbook
