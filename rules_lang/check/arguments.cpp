// What may stand in the brackets after a name.
#include <fmt/format.h>

#include "rules_lang/check/checker.hpp"
#include "rules_lang/check/comparisons.hpp"
#include "rules_lang/check/expressions.hpp"
#include "rules_lang/syntax/syntax_hints.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

void refuse_other_count(Node name, const Draft& draft) {
  const std::string start = draft.key_of(name.first()) + "(";
  const auto other = draft.callees.lower_bound(start);
  if (other == draft.callees.end() || !other->first.starts_with(start) || !other->second.is_result) return;
  std::vector<std::string> spellings;
  for (const Parameter& each : draft.parameters.at(other->second.function))
    spellings.push_back(each.variable.text());
  throw Fault{name.span(),
              fmt::format("{} takes {}, not {}", quoted_source(name.first()),
                          counted(spellings.size(), "argument"), name.size() - 1),
              fmt::format("it is `{}({})`", name.first().source(), joined(spellings))};
}

void refuse_foreign_function(Node name, const Draft& draft) {
  const std::string_view ours = function_hint(name.first().source());
  const std::uint32_t id = draft.kb.find_predicate(name.first().text(), name.size() - 1);
  bool has_sum = false;
  for (const Node each : name)
    has_sum = has_sum || (draft.is_computed(each) && !each.is_word() && !each.is(Syntax::ValueOf));
  if (has_sum && !ours.empty() && (id == kNone || draft.kb.predicates[id].declarations.empty()))
    throw Fault{name.span(), "there is no function " + quoted_source(name.first()),
                "write " + std::string(ours)};
}

Type type_as_written(Node argument, const Draft& draft) {
  if (argument.is(Syntax::Variable))
    return is_ordered(draft.held_by(argument)) ? draft.held_by(argument) : Type::Undecided;
  if (draft.is_computed(argument)) return argument_type(argument, draft);
  if (Date::has_shape(argument.source())) return type_of(date_of(argument));
  return is_number(argument) ? Type::Number : Type::Choice;
}

}  // namespace

void Checker::arguments(Node name) {
  const Callee* callee = draft_->callee(name);
  if (callee == nullptr) {
    if (!draft_->callees.empty()) refuse_other_count(name, *draft_);
    if (draft_->has_computed_arguments(name)) refuse_foreign_function(name, *draft_);
  }
  draft_->name(name);
  if (const Type day = draft_->is_over_time(name) ? type_as_written(name.last(), *draft_) : Type::Date;
      day != Type::Date && day != Type::Undecided)
    throw Fault{
        name.last().span(),
        quoted_source(name.first()) + " changes over time, and " + quoted_source(name.last()) + " is no day",
        "put a date last, such as 2024-04-01"};
  std::size_t place = 0;
  for (Node each = name.first().next(); each; ++each, ++place) {
    if (callee != nullptr || draft_->is_computed(each))
      argument(name, each, callee == nullptr ? nullptr : &draft_->parameters[callee->function][place]);
  }
}

void Checker::argument(Node name, Node argument, const Parameter* parameter) {
  const Type wanted = parameter == nullptr ? Type::Undecided : parameter->type;
  const Type own = type_as_written(argument, *draft_);
  const bool is_unlisted = parameter != nullptr && parameter->stated && parameter->stated.is(Syntax::OneOf) &&
                           argument.is_word() && !draft_->is_computed(argument) &&
                           !parameter->words.contains(draft_->key_of(argument));
  if (is_unlisted || (is_ordered(wanted) && own != Type::Undecided && own != wanted)) {
    throw Fault{argument.span(),
                fmt::format("{} takes {} for {}, and {} is {}", quoted_source(name.first()),
                            is_unlisted ? parameter->stated.source() : descriptor(wanted).noun,
                            quoted_source(parameter->variable), quoted_source(argument),
                            is_unlisted ? "none of those" : descriptor(own).noun),
                "check the order of the arguments", parameter->variable.span(), "the parameter is here"};
  }
  if (!draft_->is_computed(argument)) return;
  draft_->note_computing(argument.span());
  const Node named = without_value_of(argument);
  if (!named.is_name() || is_arithmetic(named, *draft_))
    return arithmetic(argument, own == Type::Undecided && is_ordered(wanted) ? wanted : own);
  this->name(named, is_ordered(wanted) ? wanted : Type::Undecided);
  untyped_.emplace_back(named, parameter != nullptr && parameter->is_ordered ? Type::Number : Type::Choice);
}

}  // namespace hornbook
