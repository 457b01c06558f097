#include "rules_lang/check/methods.hpp"

#include <fmt/format.h>
#include <algorithm>

#include "kb/misfit.hpp"
#include "rules_lang/check/comparisons.hpp"
#include "rules_lang/check/expressions.hpp"

namespace hornbook {
namespace {

using Role = Declaration::Role;

// One with that role that may cover the name, or null.
const Declaration* declared_as(Role role, Node name, Draft& draft) {
  const KnowledgeBase& kb = draft.kb;
  std::vector<std::uint32_t> indexes;
  if (name.is(Syntax::Applied)) indexes = kb.predicates[draft.predicate(name)].declarations;
  if (const auto own = kb.declared.empty() ? kb.declared.end() : kb.declared.find(draft.ground_atom(name));
      own != kb.declared.end())
    indexes.push_back(own->second);
  const auto found =
      std::ranges::find(indexes, role, [&](std::uint32_t each) { return kb.declarations[each].role; });
  return found == indexes.end() ? nullptr : &kb.declarations[*found];
}

void make_total(Node name, Draft& draft) {
  for (const Role role : {Role::Ask, Role::Let}) {
    if (const Declaration* other = declared_as(role, name, draft)) {
      throw Fault{name.span(),
                  quoted_source(name) + " is a total, so it cannot also be " +
                      (role == Role::Ask ? "asked" : "a `let`"),
                  "give that amount another name, and add it to the total", other->span,
                  "it is declared here"};
    }
  }
  draft.set_method(name, Method::Sum);
}

void find_formula(const ValuedNames::Equation& equation, Draft& draft) {
  const Comparison comparison(equation.node, draft, true);
  const bool is_sum =
      comparison.kind == Comparison::Kind::Ordered || comparison.kind == Comparison::Kind::Names;
  const Node name = is_sum ? equation.node.first() : comparison.left;
  if (!name.is_name() || callee_of(name, draft) != nullptr || (is_sum && !equation.is_plain)) {
    throw Fault{equation.node.span(), quoted_source(equation.node) + " cannot be concluded",
                "conclude a name, `not NAME`, `NAME = VALUE` or `NAME = SUM`; a sum has no certainty"};
  }
  if (draft.method_of(name) == Method::Sum)
    throw Fault{equation.node.span(), quoted_source(name) + " is a total, so no rule can conclude it",
                "write `add … to " + std::string(name.source()) + "`"};
  const bool is_let = declared_as(Role::Let, name, draft) != nullptr;
  if (is_let && !equation.is_exception)
    throw Fault{equation.node.span(), quoted_source(name) + " is computed by a `let`",
                "conclude another name, or start the rule with `exception`"};
  if ((is_sum || is_let) && draft.type_of(name) != Type::YesNo) draft.set_method(name, Method::Formula);
}

void check_formula(const ValuedNames::Equation& equation, Draft& draft) {
  const Node name =
      without_value_of(equation.node.first().is_name() ? equation.node.first() : equation.node.last());
  if (!name.is_name()) return;
  if (draft.method_of(name) != Method::Formula) return;
  if (!equation.is_plain || name != equation.node.first()) {
    throw Fault{equation.node.span(),
                "a formula gives " + quoted_source(name) + " its value, so this cannot be concluded of it",
                "conclude `NAME = VALUE` with no certainty, or forbid a value with `never`"};
  }
  if (const Declaration* asking = declared_as(Role::Ask, name, draft);
      asking != nullptr && !asking->choices.empty())
    throw Fault{equation.node.span(),
                quoted_source(name) + " has a list of values, so a formula cannot give it one",
                "declare it as a `number` or a `text`"};
}

}  // namespace

void decide_methods(const ValuedNames& names, Draft& draft) {
  for (const Node name : names.conditional_lets) draft.set_method(name, Method::Formula);
  for (const Node name : names.totals) reporting(draft.report, [&] { make_total(name, draft); });
  for (const auto& equation : names.equations)
    reporting(draft.report, [&] { find_formula(equation, draft); });
  if (draft.kb.computes.empty() || draft.report.errors() != 0) return;
  for (const auto& equation : names.equations)
    reporting(draft.report, [&] { check_formula(equation, draft); });
  for (Atom atom{0}; atom < draft.kb.atoms.size(); ++atom) {
    AtomInfo& info = draft.kb.atoms[atom];
    if (info.relational) info.method = draft.kb.predicates[draft.kb.tuple(atom)[0]].method;
  }
}

}  // namespace hornbook
