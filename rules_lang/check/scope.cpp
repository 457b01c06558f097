#include "rules_lang/check/scope.hpp"

#include <algorithm>

#include "rules_lang/syntax/habits.hpp"

namespace hornbook {
namespace {

bool is_argument(Node node) { return node.is_word() || is_number(node) || node.is(Syntax::Variable); }

}  // namespace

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
  for (Node argument = applied.first().next(); argument; ++argument) {
    const std::string_view ours = is_argument(argument) ? "" : function_hint(applied.first().source());
    if (!ours.empty())
      throw Fault{applied.span(), "there is no function " + quoted_source(applied.first()),
                  "write " + std::string(ours)};
    result.terms.push_back(term(argument));
  }
  return result;
}

Pattern Scope::pattern(const InternalName& name) {
  Pattern result{name.predicate};
  for (const Node argument : name.arguments) result.terms.push_back(term(argument));
  return result;
}

Atom Scope::atom(const InternalName& name) {
  if (name.atom != kNone) return name.atom;
  std::vector<std::uint32_t> tuple;
  append_tuple(pattern(name), {}, tuple);
  return draft_->instance(tuple, name.arguments.front().span().begin);
}

Atom Scope::atom(Node name) {
  if (name.is_word()) return draft_->word(name);
  if (name.is_aggregate()) return atom(*draft_->aggregate(name));
  std::vector<std::uint32_t> tuple{draft_->predicate(name)};
  for (Node argument = name.first().next(); argument; ++argument) tuple.push_back(term(argument).id);
  return draft_->instance(tuple, name.span().begin);
}

ValueTerm Scope::value(Node value, Type type) {
  if (value.is(Syntax::Variable)) return {term(value).id};
  if (type == Type::Date) return {kNone, date_of(value)};
  if (type != Type::Number) return {kNone, constant_text(value)};
  return {kNone, is_number(value) ? Value(number_of(value)) : Value()};
}

void for_each_variable(Node node, const Draft& draft, const std::function<void(Node)>& use) {
  if (node.is(Syntax::Variable)) return use(node);
  if (!node.is_aggregate()) {
    for (const Node child : node) for_each_variable(child, draft, use);
  } else if (const InternalName* name = draft.aggregate(node)) {
    std::ranges::for_each(name->arguments, use);
  }
}

bool has_variables(Node node, const Draft& draft) {
  bool found = false;
  if (node.contains(Syntax::Variable))
    for_each_variable(node, draft, [&](Node /*variable*/) { found = true; });
  return found;
}

}  // namespace hornbook
