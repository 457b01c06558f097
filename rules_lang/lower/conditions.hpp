// Checked syntax to a Formula, and a Formula to the body of a clause, with helper atoms for nested parts.
#pragma once

#include <vector>

#include "rules_lang/check/scope.hpp"
#include "rules_lang/lower/core_rule.hpp"
#include "rules_lang/lower/formula.hpp"

namespace hornbook {

struct Body {
  std::size_t need = 0;
  std::vector<Literal> members{};
};

// What the literals are about, and where the clauses go, is left to a subclass.
class Conditions {
 public:
  explicit Conditions(Draft& draft) : scope(draft), draft_(&draft) {}
  Conditions(const Conditions&) = delete;
  virtual ~Conditions() = default;

  void start(RuleId rule);
  Formula::Ref read(Node condition);
  Formula::Ref read(const Conjunct& conjunct, Span span);
  Body body(Formula::Ref ref);
  Literal literal(Formula::Ref ref);

  virtual void add_clause(ClauseKind kind, const Body& body, const std::vector<Literal>& heads,
                          ClauseNotes notes) = 0;
  virtual Literal add_gate(const Body& body) = 0;
  virtual Literal name(Node name) = 0;
  virtual Literal name(const InternalName& name) = 0;
  virtual Literal amount(Node sum, Type type) = 0;

  Draft& draft() const { return *draft_; }
  RuleId rule() const { return rule_; }

  Scope scope;
  Formula formula;

 private:
  virtual Formula::Ref holds(Node name, bool positive, Span span) = 0;
  virtual Formula::Ref has_value(Node name, Node value, Span span) = 0;
  virtual Formula::Ref is_same(Node variable, Node other, Span span) = 0;
  virtual Formula::Ref numeric(Node comparison) = 0;

  std::vector<Formula::Ref> read_all(Node first);
  Formula::Ref equivalence(std::span<const Formula::Ref> sides, Span span);
  Formula::Ref threshold(Node node);
  Formula::Ref comparison(Node node);
  void add_members(Formula::Ref ref, bool conjunction, std::vector<Literal>& out);

  Draft* draft_;
  RuleId rule_ = kNone;
};

}  // namespace hornbook
