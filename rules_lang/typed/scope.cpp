#include "rules_lang/typed/scope.hpp"
#include "support/text.hpp"

#include <algorithm>

namespace hornbook {

Term Scope::term(const typed::Argument& argument) {
  if (argument.is_constant()) return {argument.kind, builder_->constant(constant_text(argument.constant))};
  if (argument.kind == Term::Kind::Anything) return {argument.kind};
  const auto place = static_cast<std::uint32_t>(std::ranges::find(ids_, argument.variable) - ids_.begin());
  if (place == ids_.size()) {
    ids_.push_back(argument.variable);
    variables.push_back(one_line(builder_->kb.sources.text(argument.span)));
  }
  return {argument.kind, place};
}

Pattern Scope::pattern(const typed::Name& relation) {
  Pattern result{relation.predicate};
  for (const typed::Argument& argument : relation.arguments) result.terms.push_back(term(argument));
  return result;
}

Atom Scope::atom(const typed::Name& name) {
  if (!name.is_relation()) return name.atom;
  std::vector<std::uint32_t> tuple;
  append_tuple(pattern(name), {}, tuple);
  return builder_->instance(tuple, name.span.begin);
}

ValueTerm Scope::value(const typed::Argument& value) {
  return value.is_constant() ? ValueTerm{kNone, value.constant} : ValueTerm{term(value).id};
}

}  // namespace hornbook
