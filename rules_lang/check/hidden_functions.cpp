#include "rules_lang/check/hidden_functions.hpp"

#include "rules_lang/check/expressions.hpp"
#include "rules_lang/check/structure.hpp"

namespace hornbook {
namespace {

// Calls `hides(call, parent, concludes)` for each call of a function that may be hidden.
template <class Hides>
void hide_where(Node parent, bool is_in_conclusion, Draft& draft, const Hides& hides) {
  for (const Node child : parent) {
    const bool concludes = parent.is(Syntax::Given) || is_conclusion(child, parent, is_in_conclusion);
    const Function* callee = child.is(Syntax::Applied) ? callee_of(child, draft) : nullptr;
    if (callee != nullptr && !callee->is_reserved && hides(child, parent, concludes))
      draft.hidden_functions.insert(callee->id);
    hide_where(child, concludes, draft, hides);
  }
}

bool stands_as_number(Node call, Node parent, bool concludes) {
  if (parent.is(Syntax::Comparison)) return !concludes || call != parent.first();
  if (parent.is(Syntax::Add) || parent.is(Syntax::Item)) return call == parent.first();
  return parent.is(Syntax::Let) || parent.is(Syntax::Interval) || parent.is(Syntax::Present) ||
         parent.kind() < Syntax::Count;
}

}  // namespace

void hide_stated_functions(std::span<const Node> statements, Draft& draft) {
  for (const Function& row : functions()) {
    if (!row.is_reserved && row.notation == Notation::Call &&
        draft.kb.find_predicate(row.spelling, row.signature.arity) != kNone)
      draft.hidden_functions.insert(row.id);
  }
  for (const Node statement : statements) hide_where(statement, false, draft, std::not_fn(stands_as_number));
}

bool hide_functions_of_constants(std::span<const Node> statements, Draft& draft) {
  const std::size_t before = draft.hidden_functions.size();
  const auto takes_a_constant = [&](Node call, Node /*parent*/, bool /*concludes*/) {
    return call.last().is(Syntax::Variable) && draft.held_by(call.last()) != Type::Number;
  };
  for (const Node statement : statements) hide_where(statement, false, draft, takes_a_constant);
  return draft.hidden_functions.size() != before;
}

}  // namespace hornbook
