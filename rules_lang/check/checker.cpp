#include "rules_lang/check/checker.hpp"

#include <functional>
#include <map>
#include <set>

#include "kb/misfit.hpp"
#include "rules_lang/check/comparisons.hpp"
#include "rules_lang/check/expressions.hpp"
#include "rules_lang/check/lists.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

[[noreturn]] void refuse_choice(Node node) {
  throw Fault{node.span(), "a rule cannot conclude one thing or another: such a base has no least model",
              "give each conclusion a rule of its own, or conclude one name that means \"either\""};
}

// `a and x => 3` is read as `(a and x) => 3`.
bool is_backwards_at_least(Node implication, const Draft& draft) {
  Node right = implication.first().next();
  const std::string_view sign = draft.kb.sources.text({implication.first().span().end, right.span().begin});
  while (right.is(Syntax::And) || right.is(Syntax::Or)) right = right.first();
  return implication.is(Syntax::Implies) && sign.find("=>") != std::string_view::npos &&
         (is_number(right) || right.is(Syntax::Sum) || right.is(Syntax::Product) ||
          draft.type_of(right) == Type::Number);
}

// Outside its aggregates, which bind their own.
bool has_free_variable(Node node) {
  for (Node child = node.is_aggregate() ? Node() : node.first(); child; ++child) {
    if (has_free_variable(child)) return true;
  }
  return node.is(Syntax::Variable);
}

bool is_plain_value(Node node) {
  return node.is_word() || is_number(node) || node.is(Syntax::True) || node.is(Syntax::False) ||
         node.is(Syntax::Variable);
}

}  // namespace

void Checker::check(const WrittenRule& rule, bool is_exception) {
  const Node statement = rule.statement;
  const Node first = statement.first();
  if (statement.is(Syntax::Goal)) return;
  if (statement.is(Syntax::Let)) {
    if (first.next().is(Syntax::Comparison))
      throw Fault{first.next().span(), "a `let` gives a number, a date or a text, and not yes or no",
                  "write `if … then NAME`, in a `define` if it has parameters"};
    arithmetic(first.next(), draft_->type_of(first));
    if (rule.block != kNone) valued_.conditional_lets.push_back(first);
    if (rule.block == kNone && has_free_variable(statement))
      throw Fault{first.span(), "this `let` has a variable that nothing binds",
                  "make it a parameter, as in `let f(?x) = …`, or put the `let` in a `for each`"};
  } else if (statement.is(Syntax::Fact)) {
    if (has_free_variable(statement))
      throw Fault{statement.span(), "a fact cannot have variables", "name each thing, or write a rule"};
    for (const Node fact : statement) conclusion(fact, false);
  } else if (statement.is(Syntax::Always) || statement.is(Syntax::Query)) {
    if (has_free_variable(statement))
      throw Fault{statement.span(), "a classical formula cannot have variables",
                  "write it with `if` or `never`"};
    condition(first, true);
  } else {
    if (rule.condition()) condition(rule.condition(), false);
    const bool is_empty_row =
        rule.concludes() && rule.conclusion().is(Syntax::True) && draft_->kb.table_of(rule.rule) != nullptr;
    if (rule.concludes() && !rule.conclusion().is(Syntax::False) && !is_empty_row)
      conclusion(rule.conclusion(), is_exception);
    if (const Node unless = statement.part(Syntax::Unless)) condition(unless.first(), false);
  }
}

void Checker::name(Node node, Type type) {
  if (!node.is_name()) {
    throw Fault{node.span(), "expected a name, found " + quoted_source(node),
                is_number(node) ? "compare the number with something, or put it in double quotes as a name"
                                : "compare it with something, as in `x > 0`"};
  }
  if (node.is(Syntax::Applied)) arguments(node);
  draft_->require_type(node, type);
  check_use_of_list(node, *draft_);
}

Operation Checker::leaf(Node node, Type type) {
  const std::string_view text = node.source();
  if (node.is(Syntax::Word) && text.find('-') != std::string_view::npos && is_digit(text.front()) &&
      draft_->type_of(node) == Type::Undecided)
    throw Fault{node.span(), quoted_source(node) + " is read as one name",
                "to subtract, put spaces around the `-`; a date reads 2024-04-01"};
  if (node.is_aggregate()) aggregate(node);
  if (node.is_name()) name(node, type);
  if (node.is_name() && type == Type::Undecided) untyped_.emplace_back(node, Type::Choice);
  return {};
}

void Checker::arithmetic(Node node) { comparison_of(node, *draft_, std::bind_front(&Checker::leaf, this)); }
void Checker::arithmetic(Node sum, Type type) {
  expression_of(sum, type, *draft_, std::bind_front(&Checker::leaf, this));
}

void Checker::aggregate(Node node) {
  draft_->note_computing(node.span());
  const Type type = expression_type(node, *draft_);
  for (const Node item : node) {
    if (!node.is(Syntax::Gather)) condition(item, false);
    if (!item.is(Syntax::Item)) continue;
    if (item.first().next() && is_word(node.first().source(), "first"))
      throw Fault{item.last().span(), "`first known of` takes sums, and no `where`",
                  "conclude a name with `if`, and list that name"};
    arithmetic(item.first(), type);
    if (item.first().next()) condition(item.last(), false);
  }
}

void Checker::interval(Node node) {
  draft_->note_computing(node.span());
  const Interval range(node, *draft_);
  if (range.variable.source() == kAnything)
    throw Fault{range.variable.span(), "a range needs a variable with a name", "write one such as `?n`"};
  arithmetic(range.first, range.type);
  arithmetic(range.last, range.type);
  if (!range.step) return;
  arithmetic(range.step, Type::Number);
  if (is_number(range.step) &&
      (number_of(range.step) <= Number() || (range.type == Type::Date && !number_of(range.step).is_whole())))
    throw Fault{range.step.span(), "a range cannot have a step of " + std::string(range.step.source()),
                range.type == Type::Date ? "write a whole number above 0" : "write a number above 0"};
}

void Checker::presence(Node subject) {
  draft_->note_computing(subject.span());
  const Node named = without_value_of(subject);
  if (list_named(named, *draft_) != nullptr && draft_->has_computed_arguments(named))
    throw Fault{named.span(), "the owner of a list cannot be computed here",
                "write a variable or a constant"};
  if (list_named(named, *draft_) != nullptr) return;
  if (!named.is_name() || is_arithmetic(named, *draft_))
    return arithmetic(named, expression_type(named, *draft_));
  name(named, Type::Undecided);
  untyped_.emplace_back(named, Type::YesNo);
}

void Checker::threshold(Node node, bool classical) {
  const Number count = number_of(node.first());
  if (!count.is_whole() || count > Number(static_cast<std::int64_t>(node.size() - 1))) {
    const std::string words(trimmed(draft_->kb.sources.text({node.span().begin, node.first().span().begin})));
    throw Fault{node.first().span(),
                one_line(words) + " " + count.display() + " of " + counted(node.size() - 1, "condition") +
                    (node.is(Syntax::AtMostOf) ? " says nothing" : " cannot be met"),
                has_free_variable(node)
                    ? "to count the bindings of a variable, compare `count of (…)` with a number"
                    : "write a whole number, no greater than the number of conditions"};
  }
  for (Node member = node.first().next(); member; ++member) condition(member, classical);
}

void Checker::condition(Node node, bool classical) {
  if (node.is(Syntax::True) || node.is(Syntax::False)) return;
  if (node.is(Syntax::Comparison)) return comparison({node, false});
  if (node.is(Syntax::Interval)) return interval(node);
  if (node.is(Syntax::Present)) return presence(node.first());
  if (node.is(Syntax::Threshold) || node.is(Syntax::AtMostOf) || node.is(Syntax::ExactlyOf))
    return threshold(node, classical);
  if (node.is(Syntax::Add))
    throw Fault{node.span(), "`add` is a conclusion, not a condition", "put it after `then`"};
  if (node.is(Syntax::Weighed))
    throw Fault{node.span(), "a condition cannot have a certainty",
                "put `with certainty` after a conclusion"};
  if (node.is(Syntax::Implies) || node.is(Syntax::Iff)) {
    if (is_backwards_at_least(node, *draft_))
      throw Fault{node.span(), "`=>` means \"implies\"", "for \"at least\", write `>=`"};
    if (!classical)
      throw Fault{node.span(), "`->` and `<->` belong in an `always` formula",
                  node.source().find("=>") == std::string_view::npos
                      ? "here, use `and`, `or` and `not`"
                      : "here, use `and`, `or` and `not`; for \"at least\", write `>=`"};
  } else if (!node.is(Syntax::Not) && !node.is(Syntax::And) && !node.is(Syntax::Or)) {
    return name(node, Type::YesNo);
  }
  for (const Node member : node) condition(member, classical);
}

void Checker::comparison(Equality written) {
  const Node node = written.node;
  const Comparison comparison(node, *draft_, written.is_concluded);
  if (comparison.kind == Comparison::Kind::AmongConstants) {
    for (const Node each : comparison.values)
      equality_of(comparison.left, each, *draft_, std::bind_front(&Checker::leaf, this));
    return;
  }
  if (comparison.kind == Comparison::Kind::Ordered && node.first().next().kind() < Syntax::Equal)
    return arithmetic(node);
  if (comparison.kind == Comparison::Kind::Membership || comparison.kind == Comparison::Kind::Names)
    name(comparison.left, Type::Undecided);
  if (comparison.kind == Comparison::Kind::Names) name(comparison.values[0], Type::Undecided);
  // A number on one side settles the type at once.
  if (comparison.values.empty() || std::ranges::all_of(comparison.values, is_number)) equality(written, true);
  const auto is_plain = [&](Node side) { return !is_arithmetic(without_value_of(side), *draft_); };
  const bool is_settled = !comparison.values.empty() && std::ranges::all_of(comparison.values, is_number);
  if (!is_settled && is_plain(node.first()) && is_plain(node.last())) equalities_.push_back(written);
}

void Checker::conclusion(Node node, bool is_exception) {
  if (node.is(Syntax::And)) {
    for (const Node each : node) conclusion(each, is_exception);
    return;
  }
  if (node.is(Syntax::Add)) {
    if (is_exception)
      throw Fault{node.span(), "a total has no exceptions", "give each `add` its own condition"};
    arithmetic(node.first(), Type::Number);
    name(node.last(), Type::Number);
    return valued_.totals.push_back(node.last());
  }
  const Node whole = node;
  if (node.is(Syntax::Weighed)) {
    certainty_of(node.first().next());
    node = node.first();
  }
  while (node.is(Syntax::Not)) node = node.first();
  if (node.kind() >= Syntax::Threshold && node.kind() <= Syntax::Or) refuse_choice(node);
  if (node.is(Syntax::Comparison)) {
    if (node.first().next().is(Syntax::In) || node.first().next().is(Syntax::NotIn)) refuse_choice(node);
    valued_.equations.push_back({node, whole == node && node.first().next().is(Syntax::Equal), is_exception});
  } else if (!node.is_name() && !is_number(node)) {
    throw Fault{node.span(), quoted_source(node) + " cannot be concluded",
                "conclude names, `not NAME` or `NAME = VALUE`; `false` stands alone"};
  }
  node.is(Syntax::Comparison) ? comparison({node, true}) : condition(node, false);
  if (!draft_->kb.lists.empty() || !draft_->kb.timelines.empty())
    refuse_concluded_list(node.is(Syntax::Comparison) ? node.first() : node, *draft_);
}

void Checker::equality(Equality written, bool last_round) {
  const Comparison comparison(written.node, *draft_, written.is_concluded);
  if (comparison.kind == Comparison::Kind::Ordered) return arithmetic(written.node);
  if (comparison.kind == Comparison::Kind::Names) return;  // `spread_copies` has them.
  for (const Node each : comparison.values) {
    if (!is_plain_value(each))
      throw Fault{each.span(), quoted_source(each) + " is not a value",
                  each.part(Syntax::Minus)
                      ? "a value is a name or a number, and a range in a cell is written `A to B`"
                      : "a value is a name or a number"};
  }
  if (comparison.kind == Comparison::Kind::Identity) return;
  if (!comparison.left.is_name()) name(comparison.left, Type::Undecided);
  const auto all = [&](auto test) { return std::ranges::all_of(comparison.values, test); };
  if (draft_->type_of(comparison.left) == Type::Undecided) {
    const bool yes_no = all([](Node each) { return yes_or_no(each).has_value(); });
    if (!last_round && (yes_no || all([](Node each) { return each.is(Syntax::Variable); }))) return;
    const Type other = yes_no ? Type::YesNo : Type::Choice;
    name(comparison.left, all(is_number) ? Type::Number : other);
  }
  for (const Node each : comparison.values) value(comparison.left, each);
}

void Checker::value(Node name, Node value) {
  const KnowledgeBase& kb = draft_->kb;
  const Type type = draft_->type_of(name);
  if (type == Type::YesNo) {
    if (!yes_or_no(value) && !is_word(value.source(), "unknown"))
      draft_->require_type(name, is_number(value) ? Type::Number : Type::Choice);
  }
  if (value.is(Syntax::Variable)) return;

  if (!draft_->names_its_data) return;  // The first reading has checked it.
  const Atom atom = draft_->ground_atom(name);
  const Declaration* declaration = atom == kNone ? nullptr : &kb.asking(atom);
  if (atom == kNone) {
    for (const std::uint32_t shared : kb.predicates[draft_->predicate(name)].declarations) {
      if (kb.declarations[shared].role == Declaration::Role::Ask) declaration = &kb.declarations[shared];
    }
  }
  const bool has_list = declaration != nullptr && !declaration->choices.empty();
  if (is_word(value.source(), "unknown") && !has_list) {
    throw Fault{value.span(), "a rule cannot test or conclude that something is unknown",
                "test it with `has no value`, or give the input a `default`; for a value called unknown, put "
                "it in double quotes"};
  }
  if (type == Type::Number && !is_number(value)) draft_->require_type(name, Type::Choice);
  if (type == Type::Date) date_of(value);
  if (!has_list) return;
  Value written = draft_->value_for(name, value, type).constant;
  const Misfit fault = misfit(kb, *declaration, atom == kNone ? Name{name.text()} : kb.name(atom), written);
  if (!fault.message.empty()) throw Fault{value.span(), fault.message, fault.hint};
}

// `then x = y` makes x a number if y is one, in whatever order they stand, unless x has named values too.
void Checker::spread_numbers() {
  std::multimap<std::string, Node> takers;
  std::set<std::string> has_words;
  std::vector<Node> numbers;
  const auto names_something = [&](Node word) { return word.is_word() && draft_->find_word(word) != kNone; };
  for (const auto& [equation, is_plain, is_exception] : valued_.equations) {
    if (!is_plain || !equation.first().is_name() || !names_something(equation.last())) continue;
    takers.emplace(draft_->key_of(equation.last()), equation.first());
    if (draft_->type_of(equation.last()) == Type::Number) numbers.push_back(equation.last());
  }
  for (const auto& [node, is_concluded] : numbers.empty() ? std::vector<Equality>() : equalities_) {
    if (node.first().is_name() && node.last().is_word() && !names_something(node.last()))
      has_words.insert(draft_->key_of(node.first()));
  }
  while (!numbers.empty()) {
    const auto [first, end] = takers.equal_range(draft_->key_of(numbers.back()));
    numbers.pop_back();
    for (auto taker = first; taker != end; ++taker) {
      if (draft_->type_of(taker->second) != Type::Undecided ||
          has_words.contains(draft_->key_of(taker->second)))
        continue;
      draft_->require_type(numbers.emplace_back(taker->second), Type::Number);
    }
    takers.erase(first, end);
  }
}

// Two names that are compared or copied have one type, so the one that has it gives it to the other.
bool Checker::spread_copies(Type otherwise) {
  std::multimap<std::string, Node> partners;
  std::vector<Node> names;
  for (const auto& [node, is_concluded] : equalities_) {
    const Node one = without_value_of(node.first());
    const Node other = without_value_of(node.last());
    const bool is_constant =
        is_number(other) || (is_concluded && node.last().is_word() && !node.first().is(Syntax::ValueOf));
    if (!one.is_name() || is_constant ||
        (!node.last().is(Syntax::ValueOf) &&
         Comparison(node, *draft_, is_concluded).kind != Comparison::Kind::Names))
      continue;
    partners.insert({{draft_->key_of(one), other}, {draft_->key_of(other), one}});
    names.insert(names.end(), {one, other});
  }
  for (std::vector<Node> open = names; !open.empty();) {
    const Node known = open.back();
    open.pop_back();
    if (draft_->type_of(known) == Type::Undecided) continue;
    const auto [first, end] = partners.equal_range(draft_->key_of(known));
    for (auto each = first; each != end; ++each)
      reporting(draft_->report, [&] { name(open.emplace_back(each->second), draft_->type_of(known)); });
    partners.erase(first, end);
  }
  for (const Node each : names) {
    if (draft_->type_of(each) == Type::Undecided) name(each, otherwise);
  }
  return !names.empty();
}

void Checker::finish() {
  const bool has_copies = spread_copies(Type::Undecided);
  spread_numbers();
  for (const bool last_round : {false, true}) {
    // An aggregate in an argument may add to them.
    for (const Equality each : std::vector(equalities_)) {
      const bool is_settled = last_round && each.node.last().is_word() &&
                              draft_->type_of(each.node.first()) == Type::Choice && !has_copies;
      if (!is_settled) reporting(draft_->report, [&] { equality(each, last_round); });
    }
    spread_copies(last_round ? Type::Choice : Type::Undecided);
  }
  for (const auto& [named, type] : untyped_) {
    if (draft_->type_of(named) == Type::Undecided) draft_->require_type(named, type);
  }
  if (draft_->report.errors() == 0) decide_methods(valued_, *draft_);
}

}  // namespace hornbook
