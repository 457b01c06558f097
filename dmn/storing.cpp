// Giving a term a name: the rules that conclude it.
#include <utility>

#include "dmn/translator.hpp"

namespace hornbook::dmn {

Term Translator::meaning_as(const Target& target, const Feel& feel, const Scope& scope, Kind wanted) {
  try {
    if (feel.kind == Feel::Kind::Table) return table(target, *feel.element, scope, wanted);
    if (feel.kind == Feel::Kind::Context) return context(feel, scope, &target);
    return store(target, meaning(feel, scope, wanted));
  } catch (Unfit& unfit) {
    if (unfit.element == nullptr) unfit.element = feel.element;
    throw;
  }
}

Term Translator::kept(const Term& term, const std::string& as) {
  if (term.is(Kind::Null) || (term.form == Term::Form::Name && !term.may_fail)) return term;
  return store(script_.helper(script_.part.label + " " + as), term);
}

// Returns the same value, by its name.
Term Translator::store(const Target& target, const Term& given) {
  Term term = settled(given);
  script_.reserve(target.name);
  const std::string name = target.text();
  if (term.is(Kind::List)) return store_list(target, term);
  if (term.is(Kind::Record)) {
    for (auto& [field, value] : term.fields) value = store(target.part("." + field), value);
    term.may_fail = term.may_fail || std::exchange(term.input, nullptr) != nullptr;
    return term;
  }
  if (term.is(Kind::Function)) return term;
  if (term.is(Kind::Null)) return {};
  if (term.is(Kind::Truth)) {
    script_.say("if " + term.plain.text + " then " + name);
    if (term.null_is_no && term.given.empty() && is_read_later(target)) {
      term.given = script_.helper(target.name + " is given").text();
      script_.say("if " + (term.is_true || term.is_false).text + " then " + term.given);
    }
  } else if (term.branches) {
    const Term* rest = &term;
    std::string lead;
    // A chain cannot pass over a link, so the links after a null have its negation instead.
    Condition passed;
    for (; rest->branches; rest = &rest->branches->otherwise) {
      const Branches& link = *rest->branches;
      if (link.then.is(Kind::Null)) passed = passed && !link.condition;
      if (link.then.is(Kind::Null)) continue;
      const Term value = link.then.branches ? kept(link.then) : link.then;
      lead += (lead.empty() ? "if " : "\notherwise if ") + (passed && link.condition).text + " then " + name +
              " = " + value.value();
    }
    if (!rest->is(Kind::Null)) {
      lead += std::string(lead.empty() ? "" : "\notherwise ") +
              (passed.is(true) ? "" : "if " + passed.text + " then ");
      lead += name + " = " + rest->value();
    }
    script_.say(lead);
  } else if (term.is(Kind::Text) && term.form != Term::Form::Template) {
    script_.say("if true then " + name + " = " + term.value());
  } else {
    script_.say("let " + name + " = " + term.text);
  }
  return with_given(name_term(term.kind, name, term.waits), term.given);
}

Term Translator::store_list(const Target& target, const Term& list) {
  if (list.items->written) return store_written(target, *list.items->written);
  const Term counted = length_of(list);
  const Term length = store({script_.unique(target.name + " length"), target.arguments}, counted);
  const std::string position = script_.variable("position");
  Target of_item = target;
  of_item.arguments.push_back(position);
  const Term places = numbered(position, length, {});
  if (list.items->length) {
    const Script::Block block(script_, position, places.items->member);
    return numbered(position, length,
                    store(of_item, replaced(list.items->item, list.items->variable, position)));
  }
  const Items items = items_of(list);
  std::string place = items.key;
  if (place != "position of " + items.member.text) {
    const Script::Block block(script_, items.variable, items.member);
    const Items earlier = items_of(list);
    const Condition counts = earlier.member && Condition{earlier.key + " <= " + items.key};
    place = store(script_.helper(target.name + " position"), {Kind::Number, "count of (" + counts.text + ")"})
                .text;
  }
  const Script::Block block(script_, position, places.items->member);
  const Script::Block found(script_, items.variable, items.member && Condition{place + " = " + position});
  return numbered(position, length, waiting(store(of_item, items.item), length.waits));
}

// As a table with a row for each item.
Term Translator::store_written(const Target& target, const std::vector<Term>& items) {
  const std::string position = script_.variable("position");
  Target of_item = target;
  of_item.arguments.push_back(position);
  std::vector<Column> columns{{position}};
  for (std::size_t place = 1; place <= items.size(); ++place)
    columns[0].cells.push_back(std::to_string(place));
  Term needs;
  const Term item = add_results(of_item, items, {}, columns, needs);
  const Term length = store({script_.unique(target.name + " length"), target.arguments},
                            number_term(std::to_string(items.size())));
  Term list = numbered(position, length, item);
  const Script::Block block(script_, position, list.items->member);
  if (columns.size() > 1) write_table("table", columns);
  return list;
}

}  // namespace hornbook::dmn
