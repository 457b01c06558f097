// Comparisons, `and`, `or`, unary tests, and tests for null.
#include <algorithm>

#include "dmn/translator.hpp"
#include "support/text.hpp"

namespace hornbook::dmn {
namespace {

Condition all_known(const std::set<std::string>& names) {
  Condition all;
  for (const std::string& name : names) all = all && Condition{name + " has a value"};
  return all;
}

void add_conjuncts(const Feel& feel, std::vector<const Feel*>& all) {
  if (feel.kind != Feel::Kind::Binary || feel.text != "and") return all.push_back(&feel);
  for (const Feel& part : feel.parts) add_conjuncts(part, all);
}

std::string dotted(const Feel& feel) {
  if (feel.kind == Feel::Kind::Name) return feel.text;
  return feel.kind == Feel::Kind::Path && !dotted(feel.parts[0]).empty()
             ? dotted(feel.parts[0]) + "." + feel.text
             : "";
}

// a.b, for a.b != null
std::string path_not_null(const Feel& feel) {
  return feel.kind == Feel::Kind::Binary && feel.text == "!=" && feel.parts[1].kind == Feel::Kind::Null
             ? dotted(feel.parts[0])
             : "";
}

bool reads_field_of(const Feel& feel, const std::string& owner) {
  return dotted(feel).starts_with(owner + ".") ||
         std::ranges::any_of(feel.parts, [&](const Feel& part) { return reads_field_of(part, owner); });
}

bool is_two_valued(const Term& truth) { return truth.is_false.text == (!truth.is_true).text; }

// Two inputs of no type that are tested for equality are taken for texts.
void note_guess(const Term& left, const Term& right) {
  const auto is_untyped = [](const Term& term) {
    return term.is(Kind::Open) && term.input->kind == Kind::Open;
  };
  if (!is_untyped(left) || !is_untyped(right)) return;
  for (Input* each : {left.input.get(), right.input.get()}) {
    each->is_guessed = true;
    each->notes.emplace_back("The model gives this no type. Change `text` if it is none.");
  }
}

}  // namespace

Term negation(const Term& truth) {
  return truth_term(truth.null_is_no ? truth.is_false : !truth.plain, truth.is_false, truth.is_true)
      .from(truth);
}

Term connected(bool is_and, const Term& one, const Term& other) {
  Term both = is_and ? truth_term(one.plain && other.plain, one.is_true && other.is_true,
                                  one.is_false || other.is_false)
                     : truth_term(one.plain || other.plain, one.is_true || other.is_true,
                                  one.is_false && other.is_false);
  if (is_two_valued(one) && is_two_valued(other)) both.is_false = !both.is_true;
  return both.from(one).from(other);
}

Term Translator::truth(const Term& term) {
  Term known = settled(term, Kind::Truth);
  // No condition is unknown by itself, but one on a division by zero is.
  if (known.is(Kind::Null)) return truth_term({"1 / 0 > 0"}, {"false"}, {"false"});
  if (!known.is(Kind::Truth))
    throw Unfit{std::string("it takes ") + kind_name(known.kind) + " for a condition"};
  return known;
}

// In `a != null and a.b != null`, the second says it all. A case cannot give a structure but by its fields.
Term Translator::logic(const Feel& feel, const Scope& scope) {
  if (feel.text == "or") {
    const Term one = truth(meaning(feel.parts[0], scope));
    return connected(false, one, truth(meaning(feel.parts[1], scope)));
  }
  std::vector<const Feel*> conjuncts;
  add_conjuncts(feel, conjuncts);
  Term all = truth_term(true);
  for (const Feel* each : conjuncts) {
    const std::string owner = path_not_null(*each);
    const auto says_more = [&](const Feel* other) { return path_not_null(*other).starts_with(owner + "."); };
    if (!owner.empty() && std::ranges::any_of(conjuncts, says_more)) continue;
    if (!owner.empty() && reads_field_of(feel, owner)) {
      for (const Feel* other : conjuncts)
        other == each || !path_not_null(*other).empty()
            ? void()
            : void(meaning(*other, scope));  // so that its fields are known
    }
    all = connected(true, all, truth(meaning(*each, scope)));
  }
  return all;
}

Term Translator::guardable(const Term& term) {
  return term.may_fail && term.waits.empty() ? kept(term) : term;
}

// A condition on these parts, which is null if one of them is.
Term Translator::test_of(const std::string& text, const std::vector<Term>& parts) {
  Term test = truth_term({text}, {}, {});
  std::set<std::string> guarded;
  Condition given;
  for (const Term& part : parts) {
    test.from(part);
    if (!part.given.empty()) {
      given = given && Condition{part.given};
      continue;
    }
    if (part.waits.empty()) guarded.insert(part.may_lack.begin(), part.may_lack.end());
    if (!part.waits.empty() || part.may_fail) test.waits.insert(kUnguarded);
  }
  test.is_true = given && all_known(guarded) && test.plain;
  test.is_false = given && all_known(guarded) && !test.plain;
  return test;
}

Term Translator::is_null(const Term& term) {
  const auto two_valued = [](const Condition& is_so) { return truth_term(is_so, is_so, !is_so); };
  if (term.is(Kind::Null) || term.is(Kind::Function) || term.form == Term::Form::Literal ||
      (term.items && term.items->written))
    return truth_term(term.is(Kind::Null));
  if (term.is(Kind::Open) && (term.input->kind == Kind::Open || term.input->kind == Kind::Record) &&
      term.input->fields.empty()) {
    term.input->is_tested = true;
    return two_valued({term.text + " has no value"});
  }
  const Term known = settled(term);
  if (known.is(Kind::Record)) {
    // That is so of an input. One that the model makes is there even if all its fields are null.
    if (!known.input && !known.may_fail) return truth_term(false);
    Term all = truth_term(true);
    for (const auto& [name, field] : known.fields) all = connected(true, all, is_null(field));
    return all;
  }
  if (known.is(Kind::List)) return is_null(length_of(known));
  if (!known.given.empty()) return waiting(two_valued(!Condition{known.given}), known.waits);
  if (known.waits.contains(kUnguarded))
    throw Unfit{
        "it tests for null what may be unknown here for another reason, as it rests on a table's or a "
        "function's result"};
  const Term name = known.form == Term::Form::Name ? known : kept(known);
  Condition lacks{name.text + " has no value"};
  for (const std::string& wait : name.waits) lacks = lacks && Condition{wait, Condition::Binding::Or};
  return waiting(two_valued(lacks), name.waits);
}

Term Translator::comparison(const std::string& sign, Term left, Term right) {
  const bool is_order = sign != "=" && sign != "!=";
  if (sign == "!=") return negation(comparison("=", std::move(left), std::move(right)));
  if (left.is(Kind::Null) || right.is(Kind::Null))
    return is_order ? Term() : is_null(left.is(Kind::Null) ? right : left);
  if (!is_order) note_guess(left, right);
  const Kind usual = is_order ? Kind::Number : Kind::Text;
  left = flattened(left, right.is(Kind::Open) ? (right.input->kind == Kind::Open ? usual : right.input->kind)
                                              : right.kind);
  right = flattened(right, left.kind);
  if (!left.is(right.kind) || !left.is_scalar() || (is_order && left.is(Kind::Truth)))
    throw Unfit{std::string("it compares ") + kind_name(left.kind) + " with " + kind_name(right.kind)};
  const auto are_both_null = [&] {
    const bool may_be =
        !left.may_lack.empty() && !right.may_lack.empty() && left.waits.empty() && right.waits.empty();
    const Condition first = may_be ? is_null(left).is_true : Condition{"false"};
    return may_be ? first && is_null(right).is_true : first;
  };
  Term test;
  if (left.is(Kind::Truth)) {
    test = truth_term({}, (left.is_true && right.is_true) || (left.is_false && right.is_false), {})
               .from(left)
               .from(right);
  } else {
    if (!is_order && left.form == Term::Form::Literal) std::swap(left, right);
    if (!is_order && left.form == Term::Form::Literal && left.is(Kind::Text))
      return truth_term(left.text == right.text);
    left = guardable(left);
    right = guardable(right);
    const bool is_text = left.is(Kind::Text);
    const std::string first =
        is_text && left.form == Term::Form::Literal ? kept(left).text : left.within(Term::Binding::Sum);
    test = test_of(first + " " + sign + " " + (is_text ? right.value() : right.within(Term::Binding::Sum)),
                   {left, right});
    if (is_order) return test;
  }
  // Null equals itself and nothing else, so this is never null.
  const Condition is_equal = test.is_true || are_both_null();
  return waiting(truth_term(is_equal, is_equal, !is_equal), test.waits);
}

Term Translator::passes(const Term& subject, const Feel& test, const Scope& scope) {
  if (test.kind == Feel::Kind::Limit)
    return truth(comparison(test.text, subject, meaning(test.parts[0], scope)));
  if (test.kind == Feel::Kind::Range || test.kind == Feel::Kind::Tests || test.kind == Feel::Kind::List) {
    const bool is_range = test.kind == Feel::Kind::Range;
    const Term once = subject.branches ? kept(subject) : subject;
    Term all = truth_term(is_range || (test.kind == Feel::Kind::Tests && test.parts.empty()));
    for (const Feel& part : test.parts) all = connected(is_range, all, passes(once, part, scope));
    return test.text == "not" ? negation(all) : all;
  }
  Scope with_subject = scope;
  with_subject["?"] = subject;
  const Term value = meaning(test, with_subject);
  if (mentions_subject(test)) return truth(value);
  return value.is(Kind::List) ? built_in("list contains", {value, subject}) : comparison("=", subject, value);
}

bool mentions_subject(const Feel& test) {
  return (test.kind == Feel::Kind::Name && test.text == "?") ||
         std::ranges::any_of(test.parts, mentions_subject);
}

}  // namespace hornbook::dmn
