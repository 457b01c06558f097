#include "rules_lang/check/lints.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "rules_lang/check/comparisons.hpp"
#include "rules_lang/check/expressions.hpp"
#include "rules_lang/check/structure.hpp"
#include "rules_lang/syntax/syntax_hints.hpp"
#include "support/spelling.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

// Others of those words are as likely to be relations: floor(office), count(apples).
constexpr std::size_t kMostNamesCompared = 2000;  // names, since each word is compared with all of them
constexpr std::array kOnlyFunctions{"round", "ceil", "ceiling", "trunc", "int", "sqrt",   "pow",
                                    "exp",   "log",  "ln",      "sum",   "avg", "average"};

// The token at one end of a sum, or the comparison or name at one end of a condition.
Node edge_of(Node node, bool last) {
  while (node.is(Syntax::Sum) || node.is(Syntax::Product) || node.is(Syntax::Negative) ||
         node.is(Syntax::And))
    node = last ? node.last() : node.first();
  return node;
}

bool is_digits(Node node) { return node.is(Syntax::Number) && std::ranges::all_of(node.source(), is_digit); }

void check_list(Node list, Diagnostics& report) {
  const auto touch = [](Node one, Node next) { return one.span().end + 1 == next.span().begin; };
  const Node first = list.is(Syntax::Applied) ? list.first().next() : list.first();
  const bool is_call =
      list.is(Syntax::Applied) && find_function(Notation::Call, list.first().source()) != nullptr;
  bool has_spaces = false;
  for (Node item = first; item.next(); ++item) has_spaces = has_spaces || !touch(item, item.next());
  for (Node item = first; item.next(); ++item) {
    const Node left = edge_of(item, true);
    const Node right = edge_of(item.next(), false);
    if (!is_digits(left) || !right.is(Syntax::Number) || !touch(left, right) || is_code(left.source()))
      continue;
    const bool groups = left.source().size() <= 3 && left.source() != "0" &&
                        right.source().substr(0, right.source().find('.')).size() == 3;
    if (!is_call && !has_spaces && !(groups && is_code(right.source().substr(0, 3)))) continue;
    std::string whole = fmt::format("{}{}{}", left.source(), groups ? "" : ".", right.source());
    for (++item; groups && item.next() && touch(item, item.next()) && is_digits(item.next()); ++item)
      whole += item.next().source();
    report.warning(
        {left.span().begin, right.span().end},
        fmt::format("`{0},{1}` is read as two numbers, {0} and {1}", left.source(), right.source()),
        fmt::format("for one number, write `{}`; for two, put a space after the comma", whole));
    return;
  }
}

class Linter {
 public:
  explicit Linter(Draft& draft) : draft_(&draft), kb_(&draft.kb) {}

  void visit(Node node, bool is_concluded = false) const {
    if (node.is(Syntax::Product)) check_date(node);
    if (node.is(Syntax::Applied)) check_function(node);
    if (node.is(Syntax::Comparison)) {
      check_value(node, is_concluded);
      check_code(node);
      check_percent(node);
      check_word(node);
      check_order(node);
    }
    for (const Node child : node) {
      if ((node.is(Syntax::Or) || node.is(Syntax::And)) && child.next())
        check_bare_value(child, child.next());
      if (child.first()) visit(child, is_conclusion(child, node, is_concluded));
    }
  }

 private:
  Atom atom_of(Node node) const { return node.is(Syntax::Word) ? kb_->find({node.text()}) : kNone; }

  void check_date(Node product) const {
    const std::string_view text = product.source();
    if (product.size() != 5 || std::ranges::count(text, '/') != 2 ||
        text.find_first_not_of("0123456789/") != std::string_view::npos)
      return;
    const std::size_t first = product.first().source().size();
    const std::size_t last = product.last().source().size();
    const std::size_t middle = text.size() - first - last - 2;
    if (middle > 2 || !((first <= 2 && (last == 4 || text.size() == 8)) || (first == 4 && last <= 2))) return;
    draft_->report.warning(product.span(), quoted_source(product) + " is read as a division",
                           "write a date as 2024-04-01, and declare its name as a `date`; to divide, put "
                           "spaces around each `/`");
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
      takes_number = takes_number || is_ordered(draft_->type_of(argument));
    }
    if (!takes_number || relation.concluded || !relation.declarations.empty()) return;
    if (const Atom atom = kb_->find(name);
        atom != kNone && (kb_->atoms[atom].declared || kb_->atoms[atom].concluded))
      return;
    const std::string_view ours = function_hint(relation.word);
    std::vector<std::string> calls;
    for (const Function& row : functions()) {
      if (row.notation == Notation::Call) calls.push_back("`" + std::string(row.spelling) + "`");
    }
    draft_->report.warning(
        applied.span(),
        quoted_source(applied) + " is read as a name that a case must give, not as a function",
        (ours.empty() ? "" : "write " + std::string(ours) + "; ") + "the functions are " + listed(calls) +
            ", and a name is declared with `ask`");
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
    const std::string way_out =
        is_ordered(kb_->atoms[other].type)
            ? "to compare two numbers, declare both with `ask … number`"
            : fmt::format("for that name's value, write `value of {}`", right.source());
    draft_->report.warning(
        right.span(),
        quoted_source(right) + " is read as a value here, not as the name that the base also has",
        fmt::format("{}; for the word, write `{}`", way_out, in_quotes(right.source())));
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
    if (minus != std::string_view::npos &&
        (names_number(text.substr(0, minus)) || names_number(text.substr(minus + 1)))) {
      const auto is_amount = [&](std::string_view part) { return names_number(part) || Number::parse(part); };
      if (is_amount(text.substr(0, minus)) &&
          is_amount(text.substr(minus + 1, text.find('-', minus + 1) - minus - 1)))
        meant = "to subtract, put spaces around each `-`";
    } else if (name != kNone && kb_->attribute(name).values.size() == 1 && text.size() > 3 &&
               kb_->atoms.size() <= kMostNamesCompared) {
      NearestWord nearest(text);
      for (const Attribute& other : kb_->attributes) {
        if (kb_->atoms[other.atom].is_public() && is_ordered(kb_->atoms[other.atom].type))
          nearest.consider(kb_->text(other.atom));
      }
      if (nearest.slips() == 1) meant = "for the number, write `" + nearest.best() + "`";
    }
    if (!meant.empty())
      draft_->report.warning(word.span(), quoted_source(word) + " is read as a word, not as a sum",
                             meant + "; for the word, put it in double quotes");
  }

  void check_order(Node node) const {
    const auto is_word_variable = [&](Node side) {
      return side.is(Syntax::Variable) && draft_->held_by(side) == Type::Choice;
    };
    if (node.first().next().kind() >= Syntax::Equal || !is_word_variable(node.first()) ||
        !is_word_variable(node.last()))
      return;
    draft_->report.warning(node.span(), quoted_source(node) + " is never true, as both sides are words",
                           "only numbers and dates have an order; for two that differ, write `!=`");
  }

  void check_code(Node node) const {
    const Atom name = atom_of(node.first());
    if (name == kNone || kb_->atoms[name].type != Type::Number || kb_->atoms[name].declared) return;
    for (const Node value : Comparison(node, *draft_).values) {
      if (!is_code(value.source())) continue;
      return draft_->report.warning(
          value.span(),
          fmt::format("{} is read as the number {}", quoted_source(value), number_of(value).text()),
          "for a code, put it in double quotes; for a number, drop the zeros");
    }
  }

  void check_percent(Node node) const {
    const Atom name = atom_of(node.first());
    if (name == kNone || kb_->unit(name) != "%" || !node.last().is(Syntax::Percent) ||
        !is_number(node.last()))
      return;
    draft_->report.warning(node.last().span(),
                           fmt::format("{} is {}, and {} is typed in percent", quoted_source(node.last()),
                                       number_of(node.last()).text(), quoted_source(node.first())),
                           "leave out the `%`");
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
    draft_->report.warning(
        word.span(),
        fmt::format("{} is read as a yes/no input, not as a value of {}", quoted_source(word),
                    quoted_source(test.first())),
        fmt::format("for the value, write `{} {}in ({}, {})`; for the input, declare it with `ask`",
                    test.first().source(), sign.is(Syntax::Unequal) ? "not " : "", sign.next().source(),
                    word.source()));
  }

  bool is_value_of(Node name, const std::string& word) const {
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

void warn_of_split_numbers(const SyntaxTree& tree, Diagnostics& report) {
  for (std::uint32_t index = 0; index < tree.cells.size(); ++index) {
    const Syntax kind = tree.cells[index].kind;
    if (kind == Syntax::Applied || kind == Syntax::In || kind == Syntax::NotIn || kind == Syntax::OneOf)
      check_list({tree, index}, report);
  }
}

void lint(Node statement, Draft& draft) { Linter(draft).visit(statement); }

}  // namespace hornbook
