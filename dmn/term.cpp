#include "dmn/term.hpp"

#include <algorithm>
#include <array>
#include <span>

#include "dmn/feel.hpp"
#include "support/text.hpp"

namespace hornbook::dmn {
namespace {

// A truth has three conditions, each made of all three of its parts', so some expressions would never end.
Condition joined_by(const Condition& one, const char* word, const Condition& other,
                    Condition::Binding binding) {
  constexpr std::size_t kLongest = 200'000;
  if (one.text.size() + other.text.size() > kLongest)
    throw Unfit{"as one condition, it would be too long; split it into several decisions"};
  return {one.within(binding) + word + other.within(binding), binding};
}

}  // namespace

Condition operator&&(const Condition& one, const Condition& other) {
  if (one.is(true) || other.is(false) || one.text == other.text) return other;
  return other.is(true) || one.is(false) ? one : joined_by(one, " and ", other, Condition::Binding::And);
}

Condition operator||(const Condition& one, const Condition& other) {
  if (one.is(false) || other.is(true) || one.text == other.text) return other;
  return other.is(false) || one.is(true) ? one : joined_by(one, " or ", other, Condition::Binding::Or);
}

Condition operator!(const Condition& one) {
  if (one.is(true) || one.is(false)) return {one.is(true) ? "false" : "true"};
  if (one.binding != Condition::Binding::Tight) return {"not (" + one.text + ")"};
  if (one.text.starts_with("not ") && !one.text.starts_with("not (")) return {one.text.substr(4)};
  for (const auto& [has, lacks] :
       {std::pair(" has a value", " has no value"), std::pair(" has no value", " has a value")}) {
    if (one.text.ends_with(has)) return {one.text.substr(0, one.text.rfind(has)) + lacks};
  }
  return {"not " + one.text};
}

const Term* Term::field(const std::string& name) const {
  const auto found = std::ranges::find(fields, name, &std::pair<std::string, Term>::first);
  return found == fields.end() ? nullptr : &found->second;
}

Term& Term::from(const Term& part) {
  may_lack.insert(part.may_lack.begin(), part.may_lack.end());
  waits.insert(part.waits.begin(), part.waits.end());
  may_fail = may_fail || part.may_fail;
  null_is_no = null_is_no || part.null_is_no;
  return *this;
}

Term number_term(const std::string& digits) {
  return {Term::Kind::Number, digits, Term::Form::Literal,
          digits.starts_with('-') ? Term::Binding::Sum : Term::Binding::Tight};
}

Term template_term(const std::string& inside) {
  return {Term::Kind::Text, "text " + in_quotes(inside), Term::Form::Template, Term::Binding::Tight, inside};
}

Term truth_term(bool truth) {
  const Condition itself{truth ? "true" : "false"};
  Term term = truth_term(itself, itself, !itself);
  term.form = Term::Form::Literal;
  term.text = truth ? "yes" : "no";
  return term;
}

Term truth_term(Condition plain, Condition is_true, Condition is_false) {
  return {.kind = Term::Kind::Truth,
          .plain = std::move(plain),
          .is_true = std::move(is_true),
          .is_false = std::move(is_false)};
}

Term name_term(Term::Kind kind, const std::string& text, std::set<std::string> waits) {
  const Condition known{waits.empty() ? text + " has a value" : "true"};
  return {.kind = kind,
          .text = text,
          .form = Term::Form::Name,
          .may_lack = {text},
          .waits = std::move(waits),
          .plain = {text},
          .is_true = known && Condition{text},
          .is_false = known && !Condition{text}};
}

Term with_given(Term name, const std::string& given) {
  name.given = given;
  name.null_is_no = name.is(Term::Kind::Truth) && !given.empty();
  if (!given.empty()) name.is_false = Condition{given} && name.is_false;
  return name;
}

Term list_term(Items items) {
  return {.kind = Term::Kind::List, .items = std::make_shared<Items>(std::move(items))};
}

Term numbered(const std::string& position, const Term& length, Term item) {
  if (length.is(Term::Kind::Null)) return {};
  return list_term({position,
                    {position + " from 1 to " + length.within(Term::Binding::Sum)},
                    std::move(item),
                    position,
                    length})
      .from(length);
}

Term waiting(Term term, const std::set<std::string>& waits) {
  for (auto& [name, field] : term.fields) field = waiting(std::move(field), waits);
  term.waits.insert(waits.begin(), waits.end());
  return term;
}

const char* kind_name(Term::Kind kind) {
  constexpr std::array kNames{
      "null",    "a number",    "a text", "a date",     "a duration in days",       "a duration in months",
      "a truth", "a structure", "a list", "a function", "an input of no known type"};
  return kNames.at(static_cast<std::size_t>(kind));
}

std::string replaced(std::string text, const std::string& variable, const std::string& by) {
  for (std::size_t at = 0; (at = text.find(variable, at)) != std::string::npos; at += by.size())
    text.replace(at, variable.size(), by);
  return text;
}

Term replaced(Term term, const std::string& variable, const std::string& by) {
  for (std::string* text :
       {&term.text, &term.literal, &term.given, &term.plain.text, &term.is_true.text, &term.is_false.text})
    *text = replaced(std::move(*text), variable, by);
  for (std::set<std::string>* texts : {&term.may_lack, &term.waits}) {
    std::set<std::string> now;
    for (const std::string& each : *texts) now.insert(replaced(each, variable, by));
    *texts = std::move(now);
  }
  for (std::string& each : term.arguments) each = replaced(std::move(each), variable, by);
  for (auto& [name, field] : term.fields) field = replaced(std::move(field), variable, by);
  if (const Branches* old = term.branches.get())
    term.branches = std::make_shared<Branches>(
        Branches{{replaced(old->condition.text, variable, by), old->condition.binding},
                 replaced(old->then, variable, by),
                 replaced(old->otherwise, variable, by)});
  if (term.items) term.items = std::make_shared<Items>(replaced(*term.items, variable, by));
  return term;
}

Items replaced(Items items, const std::string& variable, const std::string& by) {
  for (std::string* text : {&items.variable, &items.member.text, &items.key})
    *text = replaced(std::move(*text), variable, by);
  items.item = replaced(std::move(items.item), variable, by);
  if (items.length) items.length = replaced(*items.length, variable, by);
  for (Term& each : items.written ? std::span(*items.written) : std::span<Term>())
    each = replaced(std::move(each), variable, by);
  return items;
}

}  // namespace hornbook::dmn
