// The built-in functions of FEEL that rules can say.
#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <span>

#include "dmn/translator.hpp"
#include "kb/date.hpp"
#include "support/text.hpp"

namespace hornbook::dmn {
namespace {

Term formula(Kind kind, const std::string& text, const std::vector<Term>& parts,
             Term::Binding binding = Term::Binding::Loose) {
  Term result{kind, text, Term::Form::Formula, binding};
  for (const Term& part : parts) result.from(part);
  return result;
}

Term failing(Term term) { return term.may_fail = true, term; }
std::string tight(const Term& term) { return term.within(Term::Binding::Tight); }

std::string step_of(const Term& scale) {
  int places = 0;
  const char* const end = scale.text.data() + scale.text.size();
  if (scale.form != Term::Form::Literal || std::from_chars(scale.text.data(), end, places).ptr != end ||
      std::abs(places) > 30)
    throw Unfit{"it rounds to a number of places that is not written out"};
  const std::string zeros(static_cast<std::size_t>(places > 0 ? places - 1 : -places), '0');
  return places == 0 ? "" : " to " + (places > 0 ? "0." + zeros + "1" : "1" + zeros);
}

// P1Y6M or -P30D
Term duration_in(std::string_view text) {
  const std::string whole(text);
  const bool is_negative = text.starts_with('-');
  text.remove_prefix(is_negative ? 1 : 0);
  std::map<char, std::int64_t> parts;
  bool is_sound = text.starts_with('P') && text.size() > 2;
  for (text.remove_prefix(is_sound ? 1 : text.size()); is_sound && !text.empty();) {
    std::uint32_t count = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size() - 1, count);
    is_sound = error == std::errc() && std::string_view("YMD").find(*end) != std::string_view::npos &&
               parts.emplace(*end, count).second;
    text.remove_prefix(static_cast<std::size_t>(end - text.data()) + 1);
  }
  if (!is_sound || (parts.contains('D') && parts.size() > 1))
    throw Unfit{"the duration " + whole + " is not in whole days, or in years and months"};
  const bool is_days = parts.contains('D');
  Term term = number_term((is_negative ? "-" : "") +
                          std::to_string(is_days ? parts['D'] : 12 * parts['Y'] + parts['M']));
  return term.kind = is_days ? Kind::Days : Kind::Months, term;
}

// The names of its parameters, for a call that uses them.
std::vector<std::string> parameters_of(const std::string& name) {
  if (name == "substring") return {"string", "start position", "length"};
  if (name == "modulo") return {"dividend", "divisor"};
  if (name == "years and months duration") return {"from", "to"};
  if (name == "list contains") return {"list", "element"};
  if (name == "sort") return {"list", "precedes"};
  if (name.starts_with("substring ") || name.ends_with(" with") || name == "contains")
    return {"string", "match"};
  return {"n", "scale"};
}

}  // namespace

Term Translator::invocation(const Feel& feel, const Scope& scope) {
  const Feel& callee = feel.parts.front();
  std::vector<std::pair<std::string, Term>> arguments;
  for (const Feel& each : std::span(feel.parts).subspan(1)) {
    const bool is_named = each.kind == Feel::Kind::Entry;
    arguments.emplace_back(is_named ? each.text : "", meaning(is_named ? each.parts[0] : each, scope));
  }
  const std::optional<Term> own =
      callee.kind != Feel::Kind::Name
          ? meaning(callee, scope)
          : (scope.contains(callee.text) ? scope.at(callee.text) : named_function(callee.text));
  if (own && own->is(Kind::Function)) return call(*own->closure, arguments);
  if (callee.kind != Feel::Kind::Name) throw Unfit{"it calls what is no function"};
  std::vector<Term> given(arguments.size());
  const std::vector<std::string> names = parameters_of(callee.text);
  for (std::size_t place = 0; place < arguments.size(); ++place) {
    const auto& [name, value] = arguments[place];
    const auto at = name.empty() || arguments.size() == 1
                        ? place
                        : static_cast<std::size_t>(std::ranges::find(names, name) - names.begin());
    if (at >= given.size() || (at >= names.size() && !name.empty()))
      throw Unfit{"`" + callee.text + "` has no parameter `" + name + "` here"};
    given[at] = value;
  }
  return built_in(callee.text, std::move(given));
}

Term Translator::built_in(const std::string& name, std::vector<Term> given) {
  if (name == "not" && given.size() == 1) return given[0].is(Kind::Null) ? Term() : negation(truth(given[0]));
  if (name == "is defined" && given.size() == 1) return negation(is_null(given[0]));
  if (name == "get or else" && given.size() == 2) {
    const Term lacks =
        is_null(given[0] = flattened(given[0], given[1].is(Kind::Open) ? Kind::Text : given[1].kind));
    return waiting(choice(lacks.is_false, given[0], given[1]), lacks.waits);
  }
  for (const auto attempt :
       {&Translator::on_lists, &Translator::on_numbers, &Translator::on_texts, &Translator::on_dates}) {
    if (std::optional<Term> result = (this->*attempt)(name, given)) return *std::move(result);
  }
  throw Unfit{"Hornbook has no function like `" + name + "` with " + counted(given.size(), "argument")};
}

// Nothing if one is null.
std::optional<std::vector<Term>> Translator::arguments_as(const std::string& name, std::vector<Term> given,
                                                          std::initializer_list<Kind> kinds) {
  for (std::size_t place = 0; place < given.size(); ++place) {
    const Kind kind = kinds.begin()[std::min(place, kinds.size() - 1)];
    given[place] = flattened(given[place], kind);
    if (given[place].is(Kind::Null)) return std::nullopt;
    if (!given[place].is(kind))
      throw Unfit{"it gives `" + name + "` " + kind_name(given[place].kind) + " in place of " +
                  kind_name(kind)};
    // In quotes alone, it would be a name there.
    if (kind == Kind::Text && given[place].form == Term::Form::Literal &&
        !given[place].text.starts_with("text "))
      given[place].text = given[place].literal.find_first_of("{}") == std::string::npos
                              ? "text " + given[place].text
                              : kept(given[place]).text;
  }
  return given;
}

std::optional<Term> Translator::on_numbers(const std::string& name, const std::vector<Term>& given) {
  static const std::map<std::string, std::string> plain{
      {"abs", "abs"}, {"sqrt", "sqrt"}, {"log", "ln"}, {"exp", "exp"}};
  static const std::map<std::string, std::string> roundings{
      {"floor", " down"},    {"ceiling", " up"}, {"decimal", " half even"}, {"round down", " toward zero"},
      {"round half up", ""}, {"round up", " up"}};
  const bool is_parity = name == "odd" || name == "even";
  const bool fits = given.size() == 1
                        ? plain.contains(name) || is_parity || name == "floor" || name == "ceiling"
                        : given.size() == 2 && (roundings.contains(name) || name == "modulo");
  if (!fits) return std::nullopt;
  const std::optional<std::vector<Term>> all = arguments_as(name, given, {Kind::Number});
  if (!all) return Term();
  const Term& first = all->front();
  if (plain.contains(name)) {
    const Term result =
        formula(Kind::Number, plain.at(name) + "(" + first.text + ")", *all, Term::Binding::Tight);
    return name == "abs" ? result : failing(result);
  }
  if (is_parity) {
    const Term guarded = guardable(first);
    return test_of(guarded.within(Term::Binding::Product) + " mod 2 = " + (name == "odd" ? "1" : "0"),
                   {guarded});
  }
  if (name == "modulo")
    return failing(
        formula(Kind::Number, tight(first) + " mod " + tight(all->back()), *all, Term::Binding::Product));
  const std::string step = all->size() == 2 ? step_of(all->back()) : "";
  const auto rounded = [&](const std::string& way) {
    return formula(Kind::Number, first.within(Term::Binding::Sum) + " rounded" + way + step, *all);
  };
  // FEEL's `up` is away from zero.
  return name == "round up"
             ? choice({first.within(Term::Binding::Sum) + " < 0"}, rounded(" down"), rounded(" up"))
             : rounded(roundings.at(name));
}

std::optional<Term> Translator::on_texts(const std::string& name, const std::vector<Term>& given) {
  if (name == "string" && given.size() == 1) {
    const Term value = flattened(given[0], Kind::Number);
    if (value.is(Kind::Null) || value.is(Kind::Text)) return value;
    if (value.is(Kind::Truth))
      return choice(value.is_true, text_term("true"), choice(value.is_false, text_term("false"), {}));
    if (!value.is(Kind::Number) && !value.is(Kind::Date))
      throw Unfit{std::string("it makes a text of ") + kind_name(value.kind)};
    return template_term(in_template(value)).from(value);
  }
  const bool is_test = name == "starts with" || name == "ends with" || name == "contains";
  const bool is_side = name == "substring before" || name == "substring after";
  const bool fits = given.size() == 1 ? name == "string length" || name == "number"
                                      : (given.size() == 2 && (is_test || is_side)) ||
                                            (name == "substring" && given.size() >= 2 && given.size() <= 3);
  if (!fits) return std::nullopt;
  std::optional<std::vector<Term>> all =
      arguments_as(name, given, {Kind::Text, name == "substring" ? Kind::Number : Kind::Text});
  if (!all) return Term();
  for (Term& each : *all) each = guardable(each);
  const std::string text = tight(all->front());
  const std::string other = tight(all->back());
  const Term length = formula(Kind::Number, "length of " + text, {all->front()});
  const auto characters = [&](const Term& first, const Term& last) {
    return formula(Kind::Text, fmt::format("characters {} to {} of {}", tight(first), tight(last), text),
                   {first, last, all->front()});
  };
  if (name == "string length") return length;
  if (name == "number") return failing(formula(Kind::Number, text + " as number", *all));
  if (is_test) return test_of(fmt::format("{} {} {}", text, name, other), *all);
  const Term one = number_term("1");
  if (is_side) {
    const std::string at = script_.variable("at");
    const Term size = formula(Kind::Number, "length of " + other, *all);
    const Term first =
        kept(failing(formula(Kind::Number,
                             fmt::format("least of ({0} where {0} from 1 to {1} + 1 and (characters {0} to "
                                         "({0} + {2} - 1) of {3}) = {4})",
                                         at, tight(length), tight(size), text,
                                         all->back().form == Term::Form::Name ? all->back().value() : other),
                             *all)),
             "match");
    const Term side = name == "substring before" ? characters(one, arithmetic("-", first, one))
                                                 : characters(arithmetic("+", first, size), length);
    const Condition has_it{fmt::format("{} contains {}", text, other)};
    return choice(has_it, side, text_term("")).from(all->front()).from(all->back());
  }
  const Term& start = (*all)[1];
  const Term from_end = arithmetic("+", arithmetic("+", length, one), start);
  const Term first =
      start.form == Term::Form::Literal
          ? (start.text.starts_with('-') ? from_end : start)
          : kept(choice({start.within(Term::Binding::Sum) + " < 0"}, from_end, start), "start");
  return failing(characters(
      first, all->size() == 3 ? arithmetic("-", arithmetic("+", first, all->back()), one) : length));
}

std::optional<Term> Translator::on_dates(const std::string& name, const std::vector<Term>& given) {
  if (name == "today" && given.empty()) return Term{Kind::Date, "today"};
  if (name == "years and months duration" && given.size() == 2) {
    const std::optional<std::vector<Term>> all = arguments_as(name, given, {Kind::Date});
    return all ? formula(Kind::Months, "months from " + tight(all->front()) + " to " + tight(all->back()),
                         *all)
               : Term();
  }
  if (name != "date" && name != "duration" && name != "@") return std::nullopt;
  if (name == "date" && given.size() == 1 && settled(given[0], Kind::Date).is(Kind::Date))
    return settled(given[0]);
  if (given.empty() ||
      !std::ranges::all_of(given, [](const Term& each) { return each.form == Term::Form::Literal; }))
    throw Unfit{"it makes a " + name + " of what is not written out"};
  const std::string text =
      given.size() == 3 ? fmt::format("{:0>4}-{:0>2}-{:0>2}", given[0].text, given[1].text, given[2].text)
                        : given[0].literal;
  if (name == "duration" || (name == "@" && text.find('P') < 2)) return duration_in(text);
  if (!Date::parse(text)) throw Unfit{in_quotes(text) + " is no day, and Hornbook has no times of day"};
  return Term{Kind::Date, text, Term::Form::Literal};
}

std::optional<Term> Translator::on_lists(const std::string& name, const std::vector<Term>& given) {
  const bool is_total = name == "sum" || name == "min" || name == "max" || name == "mean";
  const bool is_logic = name == "all" || name == "any";
  const bool takes_two = name == "list contains" || name == "sort";
  if (given.empty() ||
      (!is_total && !is_logic &&
       (takes_two ? given.size() != 2 : (name != "count" && name != "reverse") || given.size() != 1)))
    return std::nullopt;
  Term list = given.size() > 1 && !takes_two ? list_term({.written = given}) : settled(given[0], Kind::List);
  if (list.is(Kind::Null)) return Term();
  if (!list.is(Kind::List)) list = list_term({.written = {{list}}});
  if (is_total) return aggregate(name, list);
  if (name == "count") return length_of(list);
  if (name == "sort") return sorted(list, given[1]);
  const auto test = [&](const Term& item) {
    return truth(is_logic ? item : comparison("=", given[1], item));
  };
  if (list.items->written && name != "reverse") {
    Term all = truth_term(name == "all");
    for (const Term& each : *list.items->written) all = connected(name == "all", all, test(each));
    return all;
  }
  Items items = items_of(list);
  if (name == "reverse") {
    items.key = "0 - (" + items.key + ")";
    items.length.reset();
    return list_term(std::move(items)).from(list);
  }
  Term each;
  {
    const Script::Block block(script_, items.variable, items.member);
    each = waiting(test(items.item), list.waits);
  }
  if (!is_logic) return quantified(items, each, false);
  // These two are null where a null item leaves it open, as `and` and `or` are.
  const Term decides = quantified(items, name == "all" ? negation(each) : each, false);
  const Term is_clear = quantified(items, name == "all" ? each : negation(each), true);
  const Term some = connected(false, decides, connected(true, negation(is_clear), truth({})));
  return name == "all" ? negation(some) : some;
}

}  // namespace hornbook::dmn
