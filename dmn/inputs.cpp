// The `ask`s. A structure gives names with dots, and the items of a list a name for each field, as JSON facts
// do.
#include <algorithm>

#include "dmn/translator.hpp"
#include "support/text.hpp"

namespace hornbook::dmn {
namespace {

Target field_target(const Target& owner, bool is_item, const std::string& field) {
  return is_item ? Target{field, owner.arguments} : owner.part("." + field);
}

// An item that is no structure has one field, called after its list.
Target value_target(const Input& input) { return input.is_item ? input.target.part(" value") : input.target; }

// An input inside a list is declared with one variable, and used with others.
Term as_used(Term term, const Term& use) {
  for (std::size_t place = 0; place < use.arguments.size(); ++place)
    term = replaced(std::move(term), use.input->target.arguments[place], use.arguments[place]);
  return term;
}

}  // namespace

Kind Translator::kind_of(const ItemType& type) {
  static const std::map<std::string, Kind> kinds{
      {"number", Kind::Number}, {"integer", Kind::Number}, {"long", Kind::Number}, {"double", Kind::Number},
      {"string", Kind::Text},   {"boolean", Kind::Truth},  {"date", Kind::Date}};
  if (type.lists != 0) return Kind::List;
  return kinds.contains(folded(type.simple)) ? kinds.at(folded(type.simple)) : Kind::Open;
}

Term Translator::open_input(const Target& target, bool is_item) {
  inputs_.push_back(std::make_shared<Input>(Input{.target = target, .is_item = is_item}));
  return {.kind = Kind::Open,
          .text = value_target(*inputs_.back()).text(),
          .input = inputs_.back(),
          .arguments = target.arguments};
}

Term Translator::input(const Target& target, ItemType type, bool is_item, std::size_t depth) {
  constexpr std::size_t kDeepest = 8;
  constexpr std::size_t kMostInputs = 20'000;
  Term open = open_input(target, is_item);
  Input& own = *open.input;
  const std::string simple = folded(type.simple);
  if (depth == kDeepest || inputs_.size() > kMostInputs)
    own.obstacle = "its type holds itself, or is nested more than 8 deep";
  if (simple.find("time") != std::string::npos || simple.find("duration") != std::string::npos)
    own.obstacle = "Hornbook has no input of the type " + type.simple;
  if (!own.obstacle.empty()) return open;
  if (type.lists != 0) {
    --type.lists;
    return as_list(open, [&](const Target& of_item) { return input(of_item, type, true, depth + 1); });
  }
  for (const XmlElement* each : type.components) {
    const std::string name = tidy_name((*each)["name"]);
    own.kind = Kind::Record;
    own.fields.emplace_back(
        name, input(field_target(target, is_item, name), model_->type_of(*each), false, depth + 1));
    own.fields.back().second.input->notes = model_->notes_on(*each);
  }
  if (own.kind == Kind::Open && kind_of(type) == Kind::Open) return open;
  Term known = settled(open, kind_of(type));
  if (simple == "integer" || simple == "long") own.type = "whole number";
  if (type.allowed != nullptr && known.is_scalar()) restrict(known, *type.allowed);
  return known;
}

Term Translator::as_list(const Term& open, const std::function<Term(const Target&)>& item) {
  Input& own = *open.input;
  own.kind = Kind::List;
  own.target = value_target(own);
  own.is_item = false;
  const std::string variable =
      script_.variable(folded(own.target.name.substr(own.target.name.rfind('.') + 1, 1)));
  own.target.arguments.push_back(variable);
  script_.reserve(own.target.name);
  const std::string member = own.target.text();
  own.items = std::make_shared<Items>(Items{variable, {member}, item(own.target), "position of " + member});
  return settled(open);
}

Term Translator::settled(const Term& term, Kind wanted) {
  if (!term.is(Kind::Open)) return term;
  Input& own = *term.input;
  if (!own.obstacle.empty()) throw Unfit{"it uses `" + own.target.name + "`, and " + own.obstacle};
  if (own.kind == Kind::Open && wanted == Kind::List)
    as_list(term, [&](const Target& of_item) { return open_input(of_item, true); });
  if (own.kind == Kind::Open) {
    if (wanted != Kind::Number && wanted != Kind::Text && wanted != Kind::Date && wanted != Kind::Truth)
      throw Unfit{"it uses the input `" + own.target.name + "` as " + kind_name(wanted) +
                  ", and the model gives it no type"};
    own.kind = wanted;
    script_.reserve(value_target(own).name);
  }
  Term known = name_term(own.kind, value_target(own).text());
  if (own.kind == Kind::Record) known = {.kind = Kind::Record, .fields = own.fields};
  if (own.kind == Kind::List) known = list_term(*own.items);
  known.input = term.input;
  return as_used(known, term);
}

Term Translator::field_of_input(const Term& owner, const std::string& field) {
  Input& own = *owner.input;
  if (!own.obstacle.empty()) throw Unfit{"it uses `" + own.target.name + "`, and " + own.obstacle};
  if (own.is_tested)
    throw Unfit{"`" + own.target.name + "` is tested for null, but a case can only give its fields; test `" +
                own.target.name + "." + field + "`"};
  own.kind = Kind::Record;
  const auto found = std::ranges::find(own.fields, field, &std::pair<std::string, Term>::first);
  if (found != own.fields.end()) return as_used(found->second, owner);
  const Term made = open_input(field_target(own.target, own.is_item, field), false);
  own.fields.emplace_back(field, made);
  return as_used(made, owner);
}

void Translator::restrict(const Term& input, const XmlElement& allowed) {
  Input& own = *input.input;
  const Feel tests = model_->tests_in(allowed);
  if (tests.parts.empty() || !input.is_scalar() || input.is(Kind::Truth) || own.is_restricted) return;
  own.is_restricted = true;
  const auto is_value = [](const Feel& each) { return each.kind == Feel::Kind::Text; };
  const Feel& first = tests.parts.front();
  const auto end_of = [&](std::size_t side) { return meaning(first.parts[side].parts[0], {}); };
  if (tests.text.empty() && input.is(Kind::Text) && std::ranges::all_of(tests.parts, is_value)) {
    std::vector<std::string> values;
    for (const Feel& each : tests.parts) {
      if (text_term(each.text).text.starts_with("text "))
        return own.notes.push_back("One of " + tidy_name(allowed.child("text").text) + ".");
      if (std::ranges::count(values, in_quotes(each.text)) == 0) values.push_back(in_quotes(each.text));
    }
    own.type = "one of " + joined(values);
  } else if (tests.text.empty() && tests.parts.size() == 1 && first.kind == Feel::Kind::Range &&
             !input.is(Kind::Text) && first.parts[0].text == ">=" && first.parts[1].text == "<=" &&
             end_of(0).form == Term::Form::Literal && end_of(1).form == Term::Form::Literal) {
    own.type = (own.type.empty() ? (input.is(Kind::Date) ? "date" : "number") : own.type) + " from " +
               end_of(0).text + " to " + end_of(1).text;
  } else if (own.target.arguments.empty()) {
    Term given = input;
    given.may_lack.clear();  // A missing value breaks nothing.
    own.never = (!passes(given, tests, {}).plain).text;
  } else {
    own.notes.push_back("Allowed: " + tidy_name(allowed.child("text").text) + ".");
  }
}

std::string Translator::asks() {
  static const std::map<Kind, std::string> words{
      {Kind::Number, " number"}, {Kind::Date, " date"}, {Kind::Truth, ""}, {Kind::List, " list"}};
  std::string text;
  std::map<std::pair<std::string, std::size_t>, std::string> asked;  // Two lists may share a field.
  for (const auto& each : inputs_) {
    for (const std::string& note : each->notes) text += comment(note);
    if (!each->obstacle.empty())
      text += comment("No decision uses " + each->target.name + ", and " + each->obstacle + ".");
    if (each->kind == Kind::Record || (each->kind == Kind::Open && !each->is_tested)) continue;
    const Target target = value_target(*each);
    const std::string type = !each->type.empty()
                                 ? " " + each->type
                                 : (words.contains(each->kind) ? words.at(each->kind) : " text");
    const auto [earlier, is_new] = asked.try_emplace({target.name, target.arguments.size()}, type);
    if (earlier->second != type)
      throw Unfit{"two of its lists have a field `" + target.name + "`, of different types"};
    if (is_new)
      text +=
          "ask " + target.text() + type + "\n" + (each->never.empty() ? "" : "never " + each->never + "\n");
  }
  return text;
}

}  // namespace hornbook::dmn
