#include "rules_lang/check/codes.hpp"

#include <algorithm>

#include "rules_lang/check/comparisons.hpp"
#include "rules_lang/check/expressions.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

bool has_numeric_use(Node node, const std::string& key, bool numeric, const Draft& draft) {
  if (node.is_name() && callee_of(node, draft) == nullptr) return numeric && draft.key_of(node) == key;
  if (node.is(Syntax::Comparison)) {
    const Node right = node.first().next().next();
    numeric = Comparison(node, draft).kind == Comparison::Kind::Ordered ||
              (right && right.is_word() && draft.type_of(node.first()) == Type::Number);
  }
  for (const Node child : node) {
    if (has_numeric_use(child, key, numeric || node.is(Syntax::Let) || node.is(Syntax::Add), draft))
      return true;
  }
  return false;
}

}  // namespace

bool lists_codes(Node declaration) {
  const Node list = declaration.part(Syntax::OneOf);
  bool has_code = false;
  for (Node choice = list ? list.first() : Node(); choice; ++choice) {
    if (!is_number(choice)) return false;
    has_code = has_code || is_code(choice.source());
  }
  return has_code;
}

bool is_used_as_number(Node name, const std::vector<Node>& statements, const Draft& draft) {
  const std::string key = draft.key_of(name);
  return std::ranges::any_of(statements,
                             [&](Node statement) { return has_numeric_use(statement, key, false, draft); });
}

}  // namespace hornbook
