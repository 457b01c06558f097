// Checked syntax to a Formula, and a Formula to the body of a clause, with helper atoms for nested parts.
#pragma once

#include <functional>
#include <map>
#include <vector>

#include "rules_lang/check/scope.hpp"
#include "rules_lang/lower/formula.hpp"

namespace hornbook {

struct Body {
  std::size_t need = 0;
  std::vector<Literal> members{};
};

class Conditions {
 public:
  // The atoms that may hold and fit a tuple, in which kNone stands for `?_`.
  using Matches = std::function<std::vector<Atom>(const std::vector<std::uint32_t>&)>;

  Conditions(Draft& draft, Matches matches) : scope(draft), draft_(&draft), matches_(std::move(matches)) {}

  void start(RuleId rule);
  Formula::Ref read(Node condition);
  void add_let(Node statement);

  Body body(Formula::Ref ref);
  Literal literal(Formula::Ref ref);

  Scope scope;
  Formula formula;

 private:
  std::vector<Formula::Ref> read_all(Node first);
  Formula::Ref equivalence(std::span<const Formula::Ref> sides, Span span);
  Formula::Ref for_some(Node name, const std::function<Formula::Ref(Atom)>& test, Node whole);
  Formula::Ref comparison(Node node);
  Formula::Ref has_value(Atom atom, Node value, Span span);
  Formula::Ref numeric(Node node);
  Formula::Ref leaf(Literal literal, Span span);
  void add_members(Formula::Ref ref, bool conjunction, std::vector<Literal>& out);

  Draft* draft_;
  Matches matches_;
  RuleId rule_ = kNone;
  std::map<std::vector<std::uint32_t>, Literal> some_;  // "there is a …", shared by the instances that ask it
};

}  // namespace hornbook
