#include "rules_lang/check/checker.hpp"

#include "kb/misfit.hpp"
#include "rules_lang/check/comparisons.hpp"
#include "rules_lang/check/scope.hpp"
#include "source/text.hpp"

namespace hornbook {
namespace {

[[noreturn]] void refuse_choice(Node node) {
  throw Fault{node.span(), "a rule cannot conclude one thing or another: such a base has no least model",
              "give each conclusion a rule of its own, or conclude one name that means \"either\""};
}

[[noreturn]] void refuse_numeric_conclusion(Node node) {
  throw Fault{node.span(), quoted_source(node) + " cannot be concluded",
              "conclude a name, `not NAME` or `NAME = VALUE`; to compute a number, use `let`"};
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

bool is_plain_value(Node node) {
  return node.is_word() || is_number(node) || node.is(Syntax::True) || node.is(Syntax::False) ||
         node.is(Syntax::Variable);
}

}  // namespace

void Checker::check(Node statement) {
  const Node first = statement.first();
  if (statement.is(Syntax::Let)) {
    if (first.next().is(Syntax::Comparison) || first.next().contains(Syntax::Variable)) {
      throw Fault{first.next().span(), "a `let` needs a sum of numbers and numeric names",
                  "use a rule for anything else"};
    }
    arithmetic(first.next());
  } else if (statement.is(Syntax::Fact)) {
    if (statement.contains(Syntax::Variable))
      throw Fault{statement.span(), "a fact cannot have variables", "name each thing, or write a rule"};
    for (const Node fact : statement) conclusion(fact);
  } else {
    const bool classical = statement.is(Syntax::Always) || statement.is(Syntax::Query);
    if (classical && statement.contains(Syntax::Variable)) {
      throw Fault{statement.span(), "a classical formula cannot have variables",
                  "write it with `if` or `never`"};
    }
    condition(first, classical);
    if (statement.is(Syntax::If) && !first.next().is(Syntax::False)) conclusion(first.next());
    if (const Node unless = statement.part(Syntax::Unless)) condition(unless.first(), false);
  }
}

void Checker::name(Node node, Type type) {
  if (!node.is_name()) {
    throw Fault{node.span(), "expected a name, found " + quoted_source(node),
                is_number(node) ? "compare the number with something, or put it in double quotes as a name"
                                : "compare it with something, as in `x > 0`"};
  }
  if (node.is(Syntax::Applied)) Scope(*draft_).pattern(node);
  draft_->require_type(node, type);
}

void Checker::arithmetic(Node node) {
  computation_of(node, [&](Node leaf) {
    const std::string_view text = leaf.source();
    if (leaf.is(Syntax::Word) && text.find('-') != std::string_view::npos && is_digit(text.front()) &&
        draft_->type_of(leaf) == Type::Undecided) {
      throw Fault{leaf.span(), quoted_source(leaf) + " is read as one name",
                  "to subtract, put spaces around the `-`"};
    }
    if (!leaf.is(Syntax::Variable)) name(leaf, Type::Number);
    return Operation{};
  });
}

void Checker::condition(Node node, bool classical) {
  switch (node.kind()) {
    case Syntax::True:
    case Syntax::False: return;
    case Syntax::Implies:
    case Syntax::Iff:
      if (is_backwards_at_least(node, *draft_))
        throw Fault{node.span(), "`=>` means \"implies\"", "for \"at least\", write `>=`"};
      if (!classical)
        throw Fault{node.span(), "`->` and `<->` belong in an `always` formula",
                    node.source().find("=>") == std::string_view::npos
                        ? "here, use `and`, `or` and `not`"
                        : "here, use `and`, `or` and `not`; for \"at least\", write `>=`"};
      [[fallthrough]];
    case Syntax::Not:
    case Syntax::And:
    case Syntax::Or:
      for (const Node member : node) condition(member, classical);
      return;
    case Syntax::Threshold: {
      const Number count = number_of(node.first());
      const auto members = static_cast<std::int64_t>(node.size() - 1);
      if (count != count.floor() || count > Number(members)) {
        throw Fault{
            node.first().span(),
            "at least " + count.display() + " of " + counted(node.size() - 1, "condition") + " cannot be met",
            "write a whole number, no greater than the number of conditions"};
      }
      for (Node member = node.first().next(); member; ++member) condition(member, classical);
      return;
    }
    case Syntax::Weighed:
      throw Fault{node.span(), "a condition cannot have a certainty",
                  "put `with certainty` after a conclusion"};
    case Syntax::Comparison: {
      const Comparison comparison(node, *draft_);
      if (comparison.kind == Comparison::Kind::Numeric && node.first().next().kind() < Syntax::Equal)
        return arithmetic(node);
      if (comparison.kind == Comparison::Kind::Membership) name(comparison.left, Type::Undecided);
      // A number on one side settles the type at once.
      if (comparison.values.empty() || std::ranges::all_of(comparison.values, is_number))
        equality(node, true);
      equalities_.push_back(node);
      return;
    }
    default: name(node, Type::YesNo);
  }
}

void Checker::conclusion(Node node) {
  if (node.is(Syntax::And)) {
    for (const Node each : node) conclusion(each);
    return;
  }
  if (node.is(Syntax::Weighed)) {
    certainty_of(node.first().next());
    node = node.first();
  }
  while (node.is(Syntax::Not)) node = node.first();
  if (node.is(Syntax::Or) || node.is(Syntax::Threshold) || node.is(Syntax::And)) refuse_choice(node);
  if (node.is(Syntax::Comparison)) {
    if (node.first().next().is(Syntax::In) || node.first().next().is(Syntax::NotIn)) refuse_choice(node);
    concluded_equalities_.push_back(node);
  } else if (!node.is_name() && !is_number(node)) {
    throw Fault{node.span(), quoted_source(node) + " cannot be concluded",
                "conclude names, `not NAME` or `NAME = VALUE`; `false` stands alone"};
  }
  condition(node, false);
}

void Checker::equality(Node node, bool last_round) {
  const Comparison comparison(node, *draft_);
  if (comparison.kind == Comparison::Kind::Numeric) return arithmetic(node);
  for (const Node each : comparison.values) {
    if (!is_plain_value(each))
      throw Fault{each.span(), quoted_source(each) + " is not a value", "a value is a name or a number"};
  }
  if (comparison.kind == Comparison::Kind::Identity) return;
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
  Scope scope(*draft_);
  const Atom atom = name.contains(Syntax::Variable) ? kNone : scope.atom(name);
  const Declaration* declaration = atom == kNone ? nullptr : &kb.asking(atom);
  if (atom == kNone) {
    for (const std::uint32_t shared : kb.predicates[draft_->predicate(name)].declarations) {
      if (kb.declarations[shared].role == Declaration::Role::Ask) declaration = &kb.declarations[shared];
    }
  }
  const bool has_list = declaration != nullptr && !declaration->choices.empty();
  if (is_word(value.source(), "unknown") && !has_list) {
    throw Fault{value.span(), "a rule cannot test or conclude that something is unknown",
                "give the input a `default`; for a value called unknown, put it in double quotes"};
  }
  if (type == Type::Number && !is_number(value)) draft_->require_type(name, Type::Choice);
  if (!has_list) return;
  Value written = scope.value(value, type).constant;
  const Misfit fault = misfit(kb, *declaration, atom == kNone ? Name{name.text()} : kb.name(atom), written);
  if (!fault.message.empty()) throw Fault{value.span(), fault.message, fault.hint};
}

void Checker::finish() {
  for (const bool last_round : {false, true}) {
    for (const Node node : equalities_) reporting(draft_->report, [&] { equality(node, last_round); });
  }
  for (const Node node : concluded_equalities_) {
    reporting(draft_->report, [&] {
      const Comparison comparison(node, *draft_);
      if (comparison.kind != Comparison::Kind::Membership) refuse_numeric_conclusion(node);
      if (comparison.left.contains(Syntax::Variable)) return;
      if (draft_->kb
              .declaration(Scope(*draft_).atom(comparison.left),
                           [](const Declaration& each) { return each.role == Declaration::Role::Let; })
              .role == Declaration::Role::Let) {
        throw Fault{node.span(), quoted_source(comparison.left) + " is computed by a `let`",
                    "conclude another name"};
      }
    });
  }
}

}  // namespace hornbook
