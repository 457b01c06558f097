// Filters, `for`, `some`, `every`, totals and sorting.
#include <algorithm>

#include "dmn/translator.hpp"
#include "support/text.hpp"

namespace hornbook::dmn {

Items Translator::items_of(const Term& list) {
  Term known = settled(list, Kind::List);
  // FEEL takes one value for a list of one.
  if (!known.is(Kind::List)) known = list_term({.written = {{known}}});
  if (known.items->written) known = kept(known, "list");
  return replaced(*known.items, known.items->variable, script_.like(known.items->variable));
}

Term Translator::dense(const Term& list) { return list.items->length ? list : kept(list, "list"); }

Term Translator::length_of(const Term& list) {
  if (list.items->written) return number_term(std::to_string(list.items->written->size()));
  if (list.items->length) return *list.items->length;
  return Term{.kind = Kind::Number,
              .text = "count of (" + items_of(list).member.text + ")",
              .may_fail = true,
              .waits = list.waits};
}

Term Translator::item_at(const Term& list, const Term& position) {
  const bool is_literal = position.form == Term::Form::Literal;
  const bool from_end = is_literal && position.text.starts_with('-');
  if (const auto& written = list.items->written;
      written && is_literal && position.text.size() < 9 && position.text.find('.') == std::string::npos) {
    const std::ptrdiff_t place = std::stoi(position.text) + (from_end ? std::ssize(*written) : -1);
    return place >= 0 && place < std::ssize(*written) ? (*written)[static_cast<std::size_t>(place)] : Term();
  }
  const Term stored = kept(list, "list");
  const Term from_last = arithmetic("+", arithmetic("+", length_of(stored), number_term("1")), position);
  const Term place = is_literal
                         ? (from_end ? from_last : position)
                         : choice(comparison("<", position, number_term("0")).is_true, from_last, position);
  // A rule for each position leaves it without a value where there is no such item.
  const Items items = items_of(stored);
  const Term wanted = place.form == Term::Form::Literal ? place : kept(place, "position");
  const Target target = script_.helper(script_.part.label + " item");
  const Script::Block block(script_, items.variable,
                            items.member && Condition{items.variable + " = " + wanted.text});
  Term item = store(target, waiting(items.item, wanted.waits));
  item.may_fail = item.is(Kind::Record);
  return item;
}

Term Translator::filter(const Feel& feel, const Scope& scope) {
  const Term source = settled(meaning(feel.parts[0], scope), Kind::List);
  if (source.is(Kind::Null)) return {};
  const Term list = source.is(Kind::List) ? source : list_term({.written = {{source}}});
  const Feel& test = feel.parts[1];
  const Feel& bare = test.kind == Feel::Kind::Negative ? test.parts[0] : test;
  if (bare.kind == Feel::Kind::Number) return item_at(list, meaning(test, scope));
  Items items = items_of(list);
  Scope inner = scope;
  inner["item"] = items.item;
  for (const auto& [name, field] : items.item.fields) inner[name] = field;
  Term found;
  {
    const Script::Block block(script_, items.variable, items.member);
    found = meaning(test, inner);
    if (found.is(Kind::Number)) found = flattened(found, Kind::Number);
  }
  if (found.is(Kind::Number)) {
    // It may have been given helpers for each item, so it is read again without.
    return item_at(list, flattened(meaning(test, scope), Kind::Number));
  }
  found = truth(found);
  items.member = items.member && found.is_true;
  items.length.reset();
  return waiting(list_term(std::move(items)).from(list), found.waits);
}

// FEEL counts a null among the items as "not satisfied" for `some`, and engines differ for `every`. Drools
// has it false.
Term Translator::quantified(const Items& items, const Term& test, bool is_every) {
  const Condition counts = items.member && (is_every ? !test.is_true : test.is_true);
  if (counts.is(false)) return truth_term(is_every);
  const Term count{
      .kind = Kind::Number, .text = "count of (" + counts.text + ")", .may_fail = true, .waits = test.waits};
  return comparison(is_every ? "<" : ">", count, number_term(is_every ? "1" : "0"));
}

Term Translator::iteration(const Feel& feel, const Scope& scope, std::size_t variable) {
  if (variable + 1 == feel.parts.size()) return meaning(feel.parts.back(), scope);
  const bool is_for = feel.text == "for";
  if (is_for && feel.parts.size() > 2) throw Unfit{"its `for` has more than one variable"};
  const Feel& entry = feel.parts[variable];
  const Feel& source = entry.parts[0];
  Term list;
  if (source.kind == Feel::Kind::Range) {
    // It counts down where the second end is the lower.
    const Term first = flattened(meaning(source.parts[0].parts[0], scope), Kind::Number);
    const Term steps = arithmetic("-", meaning(source.parts[1].parts[0], scope), first);
    if (!first.is(Kind::Number) || !steps.is(Kind::Number)) throw Unfit{"its range is not one of numbers"};
    const std::string position = script_.variable("position");
    const Term passed{Kind::Number, position + " - 1", Term::Form::Formula, Term::Binding::Sum};
    const Term length = kept(arithmetic("+", built_in("abs", {steps}), number_term("1")), "length");
    list = numbered(position, length,
                    choice({steps.within(Term::Binding::Sum) + " >= 0"}, arithmetic("+", first, passed),
                           arithmetic("-", first, passed)));
  } else {
    list = settled(meaning(source, scope), Kind::List);
  }
  if (list.is(Kind::Null)) return {};
  if (list.items && list.items->written && list.items->written->empty())
    return is_for ? list : truth_term(feel.text == "every");
  Items items = items_of(list);
  items = replaced(items, items.variable, script_.variable(entry.text));
  Term body;
  {
    const Script::Block block(script_, items.variable, items.member);
    Scope inner = scope;
    inner[entry.text] = items.item.branches ? kept(items.item, entry.text) : items.item;
    body = iteration(feel, inner, variable + 1);
    if (!is_for) body = truth(body);
  }
  if (!is_for) return quantified(items, waiting(body, list.waits), feel.text == "every");
  items.item = settled(body);
  return list_term(std::move(items)).from(list);
}

Term Translator::aggregate(const std::string& name, const Term& list) {
  if (list.items->written && name != "mean") {
    const std::vector<Term>& written = *list.items->written;
    Term result = written.empty() ? Term() : flattened(written.front(), Kind::Number);
    std::vector<std::string> texts;
    for (const Term& each : written) {
      const Term part = flattened(each, result.kind);
      if (part.is(Kind::Null) || result.is(Kind::Null)) return {};
      if (!part.is(result.kind) || (!part.is(Kind::Number) && !part.is(Kind::Date)))
        throw Unfit{"it takes the " + name + " of " + kind_name(part.kind)};
      texts.push_back(part.within(name == "sum" ? Term::Binding::Product : Term::Binding::Sum));
      result.from(part);
    }
    if (texts.size() < 2) return result;
    return name == "sum"
               ? Term{result.kind, joined(texts, " + "), Term::Form::Formula, Term::Binding::Sum}.from(result)
               : Term{result.kind, name + "(" + joined(texts) + ")"}.from(result);
  }
  const Term stored = list.items->written ? kept(list, "list") : list;
  const Items items = items_of(stored);
  Term item;
  {
    const Script::Block block(script_, items.variable, items.member);
    item = flattened(items.item, Kind::Number);
  }
  if (item.is(Kind::Null)) return {};
  if (!item.is(Kind::Number) && (!item.is(Kind::Date) || name == "sum" || name == "mean"))
    throw Unfit{"it takes the " + name + " of " + kind_name(item.kind)};
  const std::string word =
      name == "min" ? "least" : (name == "max" ? "greatest" : (name == "mean" ? "average" : name));
  Term total{.kind = item.kind,
             .text = word + " of (" + item.text + " where " + items.member.text + ")",
             .may_fail = true,
             .waits = stored.waits};
  if (!item.waits.empty()) total.waits.insert(kUnguarded);
  // FEEL's sum of nothing is null.
  return name == "sum" ? choice({length_of(stored).text + " > 0"}, total, {}) : total;
}

// An item's rank is the count of those that do not come after it.
Term Translator::sorted(const Term& list, const Term& precedes) {
  if (!precedes.is(Kind::Function)) throw Unfit{"it sorts by what is no function"};
  const Term stored = list.items->written ? kept(list, "list") : list;
  Items items = items_of(stored);
  const Items others = items_of(stored);
  const Script::Block block(script_, items.variable, items.member);
  Term before;
  Term after;
  {
    const Script::Block inner(script_, others.variable, others.member);
    before = truth(call(*precedes.closure, {{"", others.item}, {"", items.item}}));
    after = truth(call(*precedes.closure, {{"", items.item}, {"", others.item}}));
  }
  // With <= in the function, each of two equals precedes the other.
  const Condition is_earlier{others.key + " <= " + items.key};
  const Condition counts = (before.plain && (!after.plain || is_earlier)) || (!after.plain && is_earlier);
  items.key = kept({Kind::Number, "count of (" + (others.member && counts).text + ")"}, "rank").text;
  items.length.reset();
  return waiting(list_term(std::move(items)).from(stored), {kUnguarded});
}

}  // namespace hornbook::dmn
