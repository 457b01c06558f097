#include "rules_lang/check/scope.hpp"

#include <algorithm>

namespace hornbook {

Term Scope::term(Node argument) {
  if (argument.is_word() || is_number(argument)) {
    return {Term::Kind::Constant, draft_->constant(argument)};
  }
  if (!argument.is(Syntax::Variable)) {
    throw Fault{
        argument.span(), quoted_source(argument) + " cannot be an argument",
        "arguments are names, numbers or variables; only the functions `min`, `max` and `abs` take sums"};
  }
  if (argument.source() == "?_") return {Term::Kind::Anything};
  const NameTable& names = draft_->kb.names;
  const std::string key = names.key(argument.source());
  const auto known =
      std::ranges::find_if(variables, [&](const std::string& each) { return names.key(each) == key; });
  const Term variable{Term::Kind::Variable, static_cast<std::uint32_t>(known - variables.begin())};
  if (known == variables.end()) variables.emplace_back(argument.source());
  return variable;
}

Pattern Scope::pattern(Node applied) {
  Pattern result{draft_->predicate(applied)};
  for (Node argument = applied.first().next(); argument; ++argument) result.terms.push_back(term(argument));
  return result;
}

Atom Scope::atom(Node name) {
  if (name.is_word()) return draft_->word(name);
  std::vector<std::uint32_t> tuple{draft_->predicate(name)};
  for (Node argument = name.first().next(); argument; ++argument) tuple.push_back(term(argument).id);
  return draft_->instance(tuple, name.span().begin);
}

ValueTerm Scope::value(Node value, Type type) {
  if (value.is(Syntax::Variable)) return {term(value).id};
  if (type != Type::Number) return {kNone, constant_text(value)};
  return {kNone, is_number(value) ? Value(number_of(value)) : Value()};
}

}  // namespace hornbook
