// Arithmetic, texts, paths, `if` and contexts.
#include <algorithm>
#include <span>

#include "dmn/translator.hpp"
#include "kb/date.hpp"
#include "kb/number.hpp"
#include "kb/typed_words.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

namespace hornbook::dmn {
namespace {

// The first where the condition holds, and else the second.
Condition either(const Condition& condition, const Condition& first, const Condition& second) {
  // x has a value and x says that already.
  if (second.is(false) && first.text.starts_with(condition.text + " and ") &&
      first.binding == Condition::Binding::And)
    return first;
  if (first.is(true)) return condition || second;
  return second.is(true) ? !condition || first : (condition && first) || (!condition && second);
}

using Binding = Term::Binding;
using Form = Term::Form;

bool is_duration(const Term& term) { return term.is(Kind::Days) || term.is(Kind::Months); }

Term literal_number(const std::string& digits) {
  const std::optional<Number> number = Number::parse(digits);
  if (!number) throw Unfit{"the number " + shortened(digits, 30) + " has too many digits"};
  return number_term(number->text());
}

// Of what a sign makes of two kinds. Null if it takes no such pair.
Kind kind_after(const std::string& sign, const Term& left, const Term& right) {
  if (left.is(Kind::Number) && right.is(Kind::Number)) return Kind::Number;
  if (sign == "+" || sign == "-") {
    if (left.is(Kind::Date))
      return is_duration(right) ? Kind::Date
                                : (right.is(Kind::Date) && sign == "-" ? Kind::Days : Kind::Null);
    return is_duration(left) && left.is(right.kind) ? left.kind : Kind::Null;
  }
  if (sign == "/" && is_duration(left) && left.is(right.kind)) return Kind::Number;
  return sign == "*" && is_duration(left) && right.is(Kind::Number) ? left.kind : Kind::Null;
}

}  // namespace

Term Translator::meaning(const Feel& feel, const Scope& scope, Kind wanted) {
  constexpr std::size_t kMostWork = 2'000'000;
  try {
    if (++depth_ > 2 * kMaxNesting)
      throw Unfit{
          "it rests on more than 400 others in a row, or on a function that calls itself with a list, a "
          "truth or a parameter of no type"};
    if (++work_ > kMostWork) throw Unfit{"written out, its calls come to more than 2,000,000 parts"};
    Term term = meaning_of_part(feel, scope, wanted);
    --depth_;
    return wanted == Kind::Open ? term : settled(term, wanted);
  } catch (Unfit& unfit) {
    if (unfit.element == nullptr) unfit.element = feel.element;
    throw;
  }
}

Term Translator::meaning_of_part(const Feel& feel, const Scope& scope, Kind wanted) {
  const auto part = [&](std::size_t place, Kind kind = Kind::Open) {
    return meaning(feel.parts[place], scope, kind);
  };
  switch (feel.kind) {
    case Feel::Kind::Null: return {};
    case Feel::Kind::Boolean: return truth_term(feel.text == "true");
    case Feel::Kind::Number: return literal_number(feel.text);
    case Feel::Kind::Text: return text_term(feel.text);
    case Feel::Kind::Name: return lookup(feel.text, scope);
    case Feel::Kind::Path: return path(part(0), feel.text);
    case Feel::Kind::Negative: {
      Term term = flattened(part(0), Kind::Number);
      if (term.is(Kind::Null)) return term;
      if (!term.is(Kind::Number) && !is_duration(term))
        throw Unfit{std::string("it takes the negative of ") + kind_name(term.kind)};
      const bool is_literal = term.form == Form::Literal && !term.text.starts_with('-');
      return Term{term.kind, "-" + term.within(Binding::Tight), is_literal ? Form::Literal : Form::Formula,
                  Binding::Sum}
          .from(term);
    }
    case Feel::Kind::Binary: {
      if (feel.text == "and" || feel.text == "or") return logic(feel, scope);
      const bool compares = feel.text.find_first_of("<=>") != std::string::npos;
      const Term left = part(0);
      const Term right = part(1);
      if (compares) return comparison(feel.text, left, right);
      return arithmetic(feel.text,
                        right.is(Kind::Open) && wanted == Kind::Text ? settled(left, wanted) : left, right);
    }
    case Feel::Kind::If: {
      const Term condition = truth(part(0));
      const Term then = part(1, wanted);
      Term chosen = choice(condition.is_true, then, part(2, wanted));
      // A condition that could not be guarded may leave it unknown.
      return condition.waits.empty() ? chosen : waiting(std::move(chosen), condition.waits);
    }
    case Feel::Kind::In: return passes(part(0), feel.parts[1], scope);
    case Feel::Kind::Call: return invocation(feel, scope);
    case Feel::Kind::Filter: return filter(feel, scope);
    case Feel::Kind::List: {
      std::vector<Term> items;
      for (const Feel& each : feel.parts) items.push_back(meaning(each, scope));
      return list_term({.written = std::move(items)});
    }
    case Feel::Kind::Context: return context(feel, scope, nullptr);
    case Feel::Kind::Each: return iteration(feel, scope);
    case Feel::Kind::Function:
      return {.kind = Kind::Function, .closure = std::make_shared<Closure>(Closure{feel, scope})};
    case Feel::Kind::Table:
      return table(script_.helper(script_.part.label + " table"), *feel.element, scope, wanted);
    case Feel::Kind::Tests:
    case Feel::Kind::Limit:
    case Feel::Kind::Range:
    case Feel::Kind::Entry: break;
  }
  throw Unfit{"a range or a test stands where a value is wanted"};
}

// In quotes, a text could still be taken for a name, a number, a date or an answer.
Term Translator::text_term(const std::string& text) const {
  if (printable(text) != text) throw Unfit{"a text in it has a line break or another control character"};
  const bool is_doubtful = script_.may_be_name(text) || Number::parse(text) || Date::parse(text) ||
                           truth_in(text) || means_unknown(text) || text == "none";
  const bool is_template = is_doubtful && text.find_first_of("{}") == std::string::npos;
  return {Kind::Text, (is_template ? "text " : "") + in_quotes(text), Form::Literal, Binding::Tight, text};
}

Term Translator::lookup(const std::string& name, const Scope& scope) {
  if (scope.contains(name)) return scope.at(name);
  if (std::optional<Term> found = named(name)) return *std::move(found);
  // In a filter, a field of the item needs no `item.` before it.
  if (const auto item = scope.find("item"); item != scope.end() && item->second.is(Kind::Open))
    return path(item->second, name);
  if (!model_->is_camundas && model_->root.child("inputData"))
    throw Unfit{"the model has nothing called `" + name + "`"};
  script_.reserve(name);
  return known_[name] = open_input({name}, false);
}

Term Translator::path(const Term& owner, const std::string& field) {
  const bool is_of_date = field == "year" || field == "month" || field == "day" || field == "weekday";
  if (owner.is(Kind::Open) && (owner.input->kind == Kind::Open || owner.input->kind == Kind::Record))
    return field_of_input(owner, field);
  const Term whole = owner.is(Kind::Open) || owner.branches ? flattened(owner, Kind::Date) : owner;
  if (whole.is(Kind::Null)) return {};
  if (whole.is(Kind::Record)) {
    if (const Term* found = whole.field(field)) return *found;
    throw Unfit{"the structure has no field `" + field + "`"};
  }
  if (whole.is(Kind::List)) {
    Items items = *whole.items;
    if (!items.written) items.item = path(items.item, field);
    for (Term& each : items.written ? std::span(*items.written) : std::span<Term>()) each = path(each, field);
    return list_term(std::move(items)).from(whole);
  }
  const auto number = [&](const std::string& text, Binding binding) {
    return Term{Kind::Number, text, Form::Formula, binding}.from(whole);
  };
  if (whole.is(Kind::Date) && is_of_date)
    return number(field + " of " + whole.within(Binding::Tight), Binding::Loose);
  if (whole.is(Kind::Days) && field == "days") return number(whole.text, whole.binding);
  const std::string years = "(" + whole.within(Binding::Product) + " / 12 rounded toward zero)";
  if (whole.is(Kind::Months) && field == "years") return number(years, Binding::Tight);
  if (whole.is(Kind::Months) && field == "months")
    return number(whole.within(Binding::Sum) + " - 12 * " + years, Binding::Sum);
  throw Unfit{std::string("it takes `") + field + "` of " + kind_name(whole.kind)};
}

Term Translator::flattened(const Term& term, Kind wanted) {
  const Term known = settled(term, wanted);
  return known.branches ? kept(known) : known;
}

Term Translator::arithmetic(const std::string& sign, Term left, Term right) {
  if (left.input && left.input->is_guessed && right.input && right.input->is_guessed)
    throw Unfit{"it has `" + sign + "` between two inputs to which the model gives no type"};
  const bool adds_texts = sign == "+" && (left.is(Kind::Text) || right.is(Kind::Text));
  left = flattened(
      left, adds_texts
                ? Kind::Text
                : (is_duration(right) || (sign == "-" && right.is(Kind::Date)) ? Kind::Date : Kind::Number));
  right =
      flattened(right, adds_texts || left.is(Kind::Text) ? Kind::Text
                                                         : (left.is(Kind::Date) ? Kind::Date : Kind::Number));
  if (left.is(Kind::Null) || right.is(Kind::Null)) return {};
  if (sign == "+" && left.is(Kind::Text) && right.is(Kind::Text)) return concatenation(left, right);
  if ((sign == "+" && right.is(Kind::Date)) || (sign == "*" && is_duration(right))) std::swap(left, right);
  Term result{kind_after(sign, left, right)};
  if (result.is(Kind::Null))
    throw Unfit{"it has `" + sign + "` between " + kind_name(left.kind) + " and " + kind_name(right.kind)};
  result.binding = sign == "+" || sign == "-" ? Binding::Sum : Binding::Product;
  if (result.is(Kind::Date)) {
    result.text = left.within(Binding::Sum) + " " + sign + " " + right.within(Binding::Tight) +
                  (right.is(Kind::Days) ? " days" : " months");
  } else if (left.is(Kind::Date)) {
    result.text = "days from " + right.within(Binding::Tight) + " to " + left.within(Binding::Tight);
    result.binding = Binding::Loose;
  } else if (sign == "**") {
    result.text = left.within(Binding::Tight) + " ^ " + right.within(Binding::Tight);
  } else {
    result.text = left.within(result.binding) + " " + sign + " " +
                  right.within(result.binding == Binding::Sum ? Binding::Product : Binding::Tight);
  }
  result.may_fail = sign == "**" || (sign == "/" && (right.form != Form::Literal || right.text == "0"));
  return result.from(left).from(right);
}

Term Translator::concatenation(const Term& left, const Term& right) {
  if (left.form == Form::Literal && right.form == Form::Literal)
    return text_term(left.literal + right.literal);
  std::string whole = in_template(left);
  whole += in_template(right);
  return template_term(whole).from(left).from(right);
}

// Between braces, a name has curly quotes. And a brace that is meant as one can only come from a name.
std::string Translator::in_template(const Term& part) {
  const bool is_text = part.is(Kind::Text) && part.form == Form::Literal;
  if (part.form == Form::Template || (is_text && part.literal.find_first_of("{}") == std::string::npos))
    return part.literal;
  const bool is_plain = !is_text && part.text.find_first_of("{}\\") == std::string::npos;
  std::string text = "{";
  bool is_quoted = false;
  for (const char c : (is_plain ? part : kept(part)).text)
    c != '"' ? text += c : text += (is_quoted = !is_quoted) ? "“" : "”";
  return text + "}";
}

Term Translator::choice(const Condition& condition, Term then, Term otherwise) {
  if (condition.is(true) || condition.is(false)) return condition.is(true) ? then : otherwise;
  otherwise = settled(otherwise, then.is(Kind::Null) || then.is(Kind::Open) ? Kind::Text : then.kind);
  then = settled(then, otherwise.is(Kind::Null) ? Kind::Text : otherwise.kind);
  Term result{then.is(Kind::Null) ? otherwise.kind : then.kind};
  if (result.is(Kind::Null)) return result;
  if ((!otherwise.is(Kind::Null) && !otherwise.is(result.kind)) || result.is(Kind::Function))
    throw Unfit{std::string("it is ") + kind_name(then.kind) + " in one case, and " +
                kind_name(otherwise.kind) + " in another"};
  if (result.is(Kind::Record)) {
    for (const Term* side : {&then, &otherwise}) {
      for (const auto& [name, field] : side->fields) {
        const auto of = [&, &own = name](const Term& record) {
          return record.field(own) != nullptr ? *record.field(own) : Term();
        };
        if (result.field(name) == nullptr)
          result.fields.emplace_back(name, choice(condition, of(then), of(otherwise)));
      }
    }
    return result;
  }
  if (result.is(Kind::List)) {
    const std::string position = script_.variable("position");
    const auto items = [&](const Term& list) {
      const Items own =
          list.is(Kind::Null) ? Items{.variable = position, .length = Term()} : *dense(list).items;
      return replaced(own, own.variable, position);
    };
    const Items one = items(then);
    const Items other = items(otherwise);
    return numbered(
        position,
        kept(choice(condition, one.length.value_or(Term()), other.length.value_or(Term())), "length"),
        choice(condition, one.item, other.item));
  }
  if (result.is(Kind::Truth)) {
    const Term one = truth(then);
    const Term other = truth(otherwise);
    result =
        truth_term(either(condition, one.plain, other.plain), either(condition, one.is_true, other.is_true),
                   either(condition, one.is_false, other.is_false));
  } else {
    result.branches = std::make_shared<Branches>(Branches{condition, then, otherwise});
  }
  return result.from(then).from(otherwise);
}

// With a target, each entry gets a name after it, as the model has one for it too.
Term Translator::context(const Feel& feel, Scope scope, const Target* target) {
  Term record{Kind::Record};
  for (const Feel& entry : feel.parts) {
    const Feel& value = entry.parts.front();
    if (entry.text.empty())
      return target == nullptr ? meaning(value, scope) : meaning_as(*target, value, scope);
    const bool is_named = target != nullptr && value.kind != Feel::Kind::Function;
    scope[entry.text] =
        is_named ? meaning_as(target->part("." + entry.text), value, scope) : meaning(value, scope);
    if (record.field(entry.text) != nullptr) throw Unfit{"it has two entries called `" + entry.text + "`"};
    record.fields.emplace_back(entry.text, scope[entry.text]);
  }
  return record;
}

}  // namespace hornbook::dmn
