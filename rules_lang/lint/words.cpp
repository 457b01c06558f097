// Words that are read as values where names were meant, and the reverse.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "rules_lang/check/comparisons.hpp"
#include "rules_lang/check/expressions.hpp"
#include "rules_lang/check/structure.hpp"
#include "rules_lang/lint/lints.hpp"
#include "rules_lang/syntax/syntax_hints.hpp"
#include "rules_lang/syntax/table_names.hpp"
#include "support/spelling.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kMostNamesCompared = 2000;  // since each word is compared with all of them
// Others of the words that have a hint are as likely to be relations: floor(office), count(apples).
constexpr std::array kOnlyFunctions{"round", "ceil", "ceiling", "trunc", "int", "sqrt",   "pow",
                                    "exp",   "log",  "ln",      "sum",   "avg", "average"};

// The comparison or the name at one end of a condition.
Node edge_of(Node node, bool last) {
  while (node.is(Syntax::And)) node = last ? node.last() : node.first();
  return node;
}

class WordLinter {
 public:
  explicit WordLinter(Draft& draft) : draft_(&draft), kb_(&draft.kb) {}

  void visit(Node node, bool is_concluded = false) const {
    if (node.is(Syntax::Applied)) check_function(node);
    if (node.is(Syntax::Let)) check_braces(node.first().next());
    if (node.is(Syntax::Comparison) && is_concluded) check_braces(node.last());
    if (node.is(Syntax::Comparison)) {
      check_value(node, is_concluded);
      if (!is_concluded) check_wildcard(node);
      check_word(node);
      check_order(node);
    }
    for (const Node child : node) {
      if ((node.is(Syntax::Or) || node.is(Syntax::And)) && child.next())
        check_bare_value(child, child.next());
      if (node.is(Syntax::Or) && child.next()) check_exclusions(child, child.next());
      if (child.first()) visit(child, is_conclusion(child, node, is_concluded));
    }
  }

 private:
  Atom atom_of(Node node) const { return node.is(Syntax::Word) ? kb_->find({node.text()}) : kNone; }

  bool has_facts(Node applied) const {
    for (Atom atom{0}; atom < kb_->atoms.size(); ++atom) {
      if (kb_->atoms[atom].relational && kb_->atoms[atom].concluded &&
          kb_->tuple(atom)[0] == draft_->predicate(applied))
        return true;
    }
    return false;
  }

  void check_function(Node applied) const {
    if (callee_of(applied, *draft_) != nullptr || draft_->type_of(applied) != Type::Number ||
        applied.contains(Syntax::Variable))
      return;
    const Predicate& relation = kb_->predicates[draft_->predicate(applied)];
    Name name{relation.word};
    bool takes_number =
        std::ranges::any_of(kOnlyFunctions, [&](const char* word) { return is_word(relation.word, word); });
    for (Node argument = applied.first().next(); argument; ++argument) {
      name.arguments.push_back(constant_text(argument));
      takes_number = takes_number || is_ordered(draft_->type_of(argument)) ||
                     (is_arithmetic(argument, *draft_) && !argument.is(Syntax::ValueOf));
    }
    if (!takes_number || relation.concluded || !relation.declarations.empty()) return;
    if (draft_->has_computed_arguments(applied) && has_facts(applied)) return;
    if (const Atom atom = kb_->find(name);
        atom != kNone && (kb_->atoms[atom].declared || kb_->atoms[atom].concluded))
      return;
    const std::string_view ours = function_hint(relation.word);
    std::vector<std::string> calls;
    for (const Function& row : functions()) {
      if (row.notation == Notation::Call) calls.push_back("`" + std::string(row.spelling) + "`");
    }
    for (const Predicate& own : kb_->predicates) {
      if (own.is_on_demand && kb_->has_role(own, Declaration::Role::Term))
        calls.push_back("`" + own.word + "`");
    }
    draft_->report.warn(
        {Lint::NoSuchFunction, applied.span(),
         quoted_source(applied) + " is read as a name that a case must give, not as a function",
         (ours.empty() ? "" : "write " + std::string(ours) + "; ") + "the functions are " + listed(calls) +
             ", and a name is declared with `ask`"});
  }

  void check_value(Node node, bool is_concluded) const {
    const Node right = node.first().next().next();
    const Atom other = right ? atom_of(right) : kNone;
    if (other == kNone || !kb_->atoms[other].is_attribute()) return;
    const Comparison comparison(node, *draft_, is_concluded);
    const Atom name = atom_of(comparison.left);
    if (comparison.kind != Comparison::Kind::Membership || name == other) return;
    const std::vector<Value>& listed = name == kNone ? std::vector<Value>() : kb_->asking(name).choices;
    if (!listed.empty() && kb_->asking(other).choices != listed) return;
    const bool is_number = is_ordered(kb_->atoms[other].type);
    const std::string copy = fmt::format("value of {}", right.source());
    draft_->report.warn(
        {Lint::NameAsWord, right.span(),
         quoted_source(right) + " is read as a value here, not as the name that the base also has",
         fmt::format("{}; for the word, write `{}`",
                     is_number ? "to compare two numbers, declare both with `ask … number`"
                               : "for that name's value, write `" + copy + "`",
                     in_quotes(right.source())),
         is_number ? std::nullopt : std::optional(copy)});
  }

  // `then greeting = "Hello {name}"`
  void check_braces(Node value) const {
    const std::string_view text = value.is(Syntax::Quoted) ? value.source() : "";
    const std::size_t open = text.find('{');
    if (open == std::string_view::npos || text.find('}', open) == std::string_view::npos) return;
    const std::string word(trimmed(text.substr(open + 1, text.find_first_of("(}", open) - open - 1)));
    const auto is_it = [&](const Predicate& each) { return each.word == word; };
    if (!word.starts_with('?') && kb_->find({word}) == kNone && std::ranges::none_of(kb_->predicates, is_it))
      return;
    const std::string mended = "text " + std::string(text);
    draft_->report.warn({Lint::NameAsWord, value.span(),
                         "these braces stay as they are, and are not filled in",
                         "to fill them in, write `" + shortened(mended, 60) + "`", mended});
  }

  // `postcode = "BT*"`
  void check_wildcard(Node node) const {
    const Node values =
        node.last().is(Syntax::In) || node.last().is(Syntax::NotIn) ? node.last().first() : node.last();
    for (Node value = values; value; ++value) {
      const std::string text = value.is(Syntax::Quoted) ? value.text() : "";
      if (text.find('*') == std::string::npos || draft_->type_of(node.first()) != Type::Choice) continue;
      const Declaration* asking = asking_of(*kb_, node.first());
      const Atom name = atom_of(node.first());
      if (asking != nullptr ? !asking->choices.empty() : name != kNone && !kb_->atoms[name].input) return;
      draft_->report.warn({Lint::Wildcard, value.span(),
                           quoted_source(value) + " matches only that very text, as `*` is no wildcard",
                           "write `starts with`, `ends with` or `contains`, and the text without it"});
    }
  }

  bool names_number(std::string_view word) const {
    const Atom name = kb_->find({std::string(word)});
    return name != kNone && is_ordered(kb_->atoms[name].type);
  }

  // `net = gross-tax` and `base = incme`
  void check_word(Node node) const {
    const Node word = node.last();
    const Atom name = atom_of(node.first());
    if (!word.is(Syntax::Word) || !node.first().is_name() || draft_->type_of(node.first()) != Type::Choice ||
        (name != kNone && kb_->atoms[name].input) || atom_of(word) != kNone)
      return;
    const std::string_view text = word.source();
    const std::size_t minus = text.find('-');
    std::string meant;
    std::string purpose = "to subtract";
    if (minus != std::string_view::npos &&
        (names_number(text.substr(0, minus)) || names_number(text.substr(minus + 1)))) {
      const auto is_amount = [&](std::string_view part) { return names_number(part) || Number::parse(part); };
      if (is_amount(text.substr(0, minus)) &&
          is_amount(text.substr(minus + 1, text.find('-', minus + 1) - minus - 1)))
        for (const char c : text) meant += c == '-' ? " - " : std::string(1, c);
    } else if (name != kNone && kb_->attribute(name).values.size() == 1 && text.size() > 3 &&
               kb_->atoms.size() <= kMostNamesCompared) {
      NearestWord nearest(text);
      for (const Attribute& other : kb_->attributes) {
        if (kb_->atoms[other.atom].is_public() && is_ordered(kb_->atoms[other.atom].type))
          nearest.consider(kb_->text(other.atom));
      }
      if (nearest.slips() == 1) meant = written_word(nearest.best());
      purpose = "for the number";
    }
    if (!meant.empty())
      draft_->report.warn(
          {Lint::SumAsWord, word.span(), quoted_source(word) + " is read as a word, not as a sum",
           fmt::format("{}, write `{}`; for the word, put it in double quotes", purpose, meant), meant});
  }

  void check_order(Node node) const {
    const auto is_word_variable = [&](Node side) {
      return side.is(Syntax::Variable) && draft_->held_by(side) == Type::Choice;
    };
    if (node.first().next().kind() >= Syntax::Equal || !is_word_variable(node.first()) ||
        !is_word_variable(node.last()))
      return;
    draft_->report.warn({Lint::UnorderedWords, node.span(),
                         quoted_source(node) + " is never true, as both sides are words",
                         "only numbers and dates have an order; for two that differ, write `!=`",
                         "!=", node.first().next().span()});
  }

  // `colour = red or blue`
  void check_bare_value(Node before, Node after) const {
    const Node test = edge_of(before, true);
    if (!test.is(Syntax::Comparison) || !test.first().is_name()) return;
    const Node word = edge_of(after, false);
    const Node sign = test.first().next();
    const Atom flag = word.is_word() ? kb_->find({word.text()}) : kNone;
    if (flag == kNone || kb_->atoms[flag].declared || !kb_->atoms[flag].input ||
        draft_->type_of(test.first()) != Type::Choice || !sign.next() ||
        !is_value_of(test.first(), word.text()))
      return;
    const std::string mended =
        fmt::format("{} {}in ({}, {})", test.first().source(), sign.is(Syntax::Unequal) ? "not " : "",
                    sign.next().source(), word.source());
    draft_->report.warn({Lint::WordAsInput, word.span(),
                         fmt::format("{} is read as a yes/no input, not as a value of {}",
                                     quoted_source(word), quoted_source(test.first())),
                         "for the value, write `" + mended + "`; for the input, declare it with `ask`",
                         mended, Span{test.span().begin, word.span().end}});
  }

  // `kind != gold or kind != silver`
  void check_exclusions(Node one, Node other) const {
    const auto excludes = [](Node test) {
      return test.is(Syntax::Comparison) && test.first().is_name() && test.first().next().is(Syntax::Unequal);
    };
    const auto is_constant = [&](Node value) {
      return is_number(value) ||
             (value.is_word() && (atom_of(value) == kNone || !kb_->atoms[atom_of(value)].is_attribute()));
    };
    if (!excludes(one) || !excludes(other) || one.first().source() != other.first().source() ||
        !is_constant(one.last()) || !is_constant(other.last()) ||
        one.last().source() == other.last().source())
      return;
    const std::string mended =
        fmt::format("{} not in ({}, {})", one.first().source(), one.last().source(), other.last().source());
    draft_->report.warn({Lint::AlwaysTrue,
                         {one.span().begin, other.span().end},
                         "this holds for every value, as none is both",
                         "for neither, write `" + mended + "`",
                         mended});
  }

  bool is_value_of(Node name, const std::string& word) const {
    if (const Declaration* asking = asking_of(*kb_, name);
        asking != nullptr && asking->form == Declaration::Form::Text)
      return true;
    if (name.is_word()) return kb_->find_value(kb_->find({name.text()}), word) != kNone;
    const Predicate& relation = kb_->predicates[draft_->predicate(name)];
    const auto has = [&](const std::vector<Value>& values) {
      return std::ranges::any_of(
          values, [&](const Value& each) { return kb_->value_key(each) == kb_->value_key(word); });
    };
    return has(relation.values) || std::ranges::any_of(relation.declarations, [&](std::uint32_t each) {
             return has(kb_->declarations[each].choices);
           });
  }

  Draft* draft_;
  const KnowledgeBase* kb_;
};

}  // namespace

void lint_words(Node statement, Draft& draft) { WordLinter(draft).visit(statement); }

}  // namespace hornbook
