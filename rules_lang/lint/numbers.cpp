// Numbers that are read as other numbers: split at a comma, divided as a date is written, or a hundred times
// too small.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "rules_lang/check/comparisons.hpp"
#include "rules_lang/lint/lints.hpp"
#include "rules_lang/syntax/table_names.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr std::array kWordsForShares{"rate",     "share",  "pct",       "percent", "ratio",  "factor",
                                     "fraction", "margin", "inflation", "yield",   "growth", "probab",
                                     "chance",   "satz",   "taux",      "tasa"};

// The token at one end of a sum.
Node end_of_sum(Node node, bool last) {
  while (node.is(Syntax::Sum) || node.is(Syntax::Product) || node.is(Syntax::Negative))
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
    const Node left = end_of_sum(item, true);
    const Node right = end_of_sum(item.next(), false);
    if (!is_digits(left) || !right.is(Syntax::Number) || !touch(left, right) || is_code(left.source()))
      continue;
    const bool groups = left.source().size() <= 3 && left.source() != "0" &&
                        right.source().substr(0, right.source().find('.')).size() == 3;
    if (!is_call && !has_spaces && !(groups && is_code(right.source().substr(0, 3)))) continue;
    std::string whole = fmt::format("{}{}{}", left.source(), groups ? "" : ".", right.source());
    for (++item; groups && item.next() && touch(item, item.next()) && is_digits(item.next()); ++item)
      whole += item.next().source();
    report.warn({Lint::SplitNumber,
                 {left.span().begin, right.span().end},
                 fmt::format("`{0},{1}` is read as two numbers, {0} and {1}", left.source(), right.source()),
                 fmt::format("for one number, write `{}`; for two, put a space after the comma", whole),
                 whole,
                 Span{left.span().begin, end_of_sum(item, false).span().end}});
    return;
  }
}

void check_share(Node value, Node name, Diagnostics& report) {
  if (!is_number(value) || !value.source().ends_with('%')) return;
  const std::string plain(trimmed(value.source().substr(0, value.source().size() - 1)));
  report.warn({Lint::PercentTwice, value.span(),
               fmt::format("{} is {}, and {} is typed in percent", quoted_source(value),
                           number_of(value).text(), quoted_source(name)),
               "write `" + plain + "`", plain});
}

// The days that 1/4/24 or 2024/4/1 may stand for.
std::vector<std::string> dates_like(std::string_view first, std::string_view middle, std::string_view last) {
  std::vector<std::string> dates;
  const auto add = [&](std::string_view year, std::string_view month, std::string_view day) {
    const std::string text =
        fmt::format("{}{}-{:0>2}-{:0>2}", year.size() == 2 ? "20" : "", year, month, day);
    if (Date::parse(text) && std::ranges::count(dates, text) == 0) dates.push_back(text);
  };
  if (first.size() == 4) add(first, middle, last);
  add(last, middle, first);
  add(last, first, middle);
  return dates;
}

class NumberLinter {
 public:
  explicit NumberLinter(Draft& draft) : draft_(&draft), kb_(&draft.kb) {}

  // `result` is the name that the node gives a value, or is compared with.
  void visit(Node node, Node result) {
    is_in_test_ = is_in_test_ || node.is(Syntax::Test);
    if (node.is(Syntax::Product)) check_date(node);
    if (node.is(Syntax::Sum)) check_sum(node, result);
    if (node.is(Syntax::Let)) check_shares(node.first(), node.first().next());
    if (node.is(Syntax::Add)) check_shares(node.last(), node.first());
    if (node.is(Syntax::Comparison)) {
      if (!is_in_test_) check_code(node);
      check_shares(node.first(), node.last());
      check_shares(node.last(), node.first());
    }
    if (node.is(Syntax::Let) || node.is(Syntax::Comparison)) result = node.first();
    for (const Node child : node) {
      if (child.first()) visit(child, node.is(Syntax::Product) ? node : result);
    }
  }

 private:
  std::string_view unit_of(Node name) const {
    for (const Declaration* each : declarations_of(*kb_, name)) {
      if (!each->unit.empty()) return each->unit;
    }
    return {};
  }

  void check_date(Node product) const {
    if (product.size() != 5 || std::ranges::count(product.source(), '/') != 2 ||
        product.source().find_first_not_of("0123456789/") != std::string_view::npos)
      return;
    const std::vector<std::string> dates =
        dates_like(product.first().source(), product.first().next().next().source(), product.last().source());
    if (dates.empty()) return;
    draft_->report.warn({Lint::DateAsDivision, product.span(),
                         quoted_source(product) + " is read as a division",
                         "for a date, write `" + joined(dates, "` or `") +
                             "`, and declare its name as a `date`; to divide, put spaces around each `/`",
                         dates.size() == 1 ? std::optional(dates[0]) : std::nullopt});
  }

  void check_code(Node node) const {
    const Node name = node.first();
    const auto has_code = [](Node side) {
      return is_code(side.source()) || side.is(Syntax::In) || side.is(Syntax::NotIn);
    };
    if (!has_code(node.last()) || draft_->type_of(name) != Type::Number || !unit_of(name).empty() ||
        asking_of(*kb_, name) != nullptr)
      return;
    for (const Node value : Comparison(node, *draft_).values) {
      if (!is_code(value.source())) continue;
      return draft_->report.warn(
          {Lint::CodeAsNumber, value.span(),
           fmt::format("{} is read as the number {}", quoted_source(value), number_of(value).text()),
           "for a code, write `" + in_quotes(value.source()) + "`; for a number, drop the zeros",
           in_quotes(value.source())});
    }
  }

  void check_shares(Node name, Node value) const {
    if (!value.contains(Syntax::Percent) || unit_of(name) != "%") return;
    check_share(value, name, draft_->report);
    if (!value.is(Syntax::In) && !value.is(Syntax::NotIn)) return;
    for (const Node each : value) check_share(each, name, draft_->report);
  }

  // Whether it is surely an amount, such as a price, and no share of one.
  bool is_amount(Node node) const {
    if (is_number(node)) return !node.contains(Syntax::Percent) && number_of(node) > Number(1);
    return !unit_of(node).empty() && unit_of(node) != "%";
  }

  bool may_be_share(Node node) const {
    if (!node.is_name())
      return !node.is(Syntax::Variable) && !node.is_aggregate() &&
             (is_number(node) || node.is(Syntax::Percent) || !node.first() || may_be_share(node.first()));
    const Declaration* asking = asking_of(*kb_, node);
    const std::string word = folded((node.is_word() ? node : node.first()).text());
    const Atom atom = node.is_word() ? kb_->find({node.text()}) : kNone;
    const auto is_small = [](const Value& value) {
      return encoded(value) && encoded(value) <= Number(1) && encoded(value) != Number();
    };
    const auto is_small_value = [&](Atom value) { return is_small(kb_->value(value)); };
    return std::ranges::any_of(kWordsForShares,
                               [&](const char* part) { return word.find(part) != std::string::npos; }) ||
           (asking != nullptr &&
            (is_small(asking->fallback) || (asking->most && asking->most <= Number(1)))) ||
           (atom != kNone && kb_->atoms[atom].is_attribute() &&
            std::ranges::any_of(kb_->attribute(atom).values, is_small_value));
  }

  // `price + 20%`. Shares do add up, as in `1 + 20%` and `rate + 2%`, and such a sum is often a factor.
  void check_sum(Node sum, Node result) const {
    const Node share = sum.last();
    const Node other = share.is(Syntax::Percent) ? sum.first() : share;
    const Node percent = sum.part(Syntax::Percent);
    if (!percent || other.is(Syntax::Percent)) return;
    const bool is_in_points = unit_of(other) == "%";
    if (is_in_points) return check_share(percent, other, draft_->report);
    const bool is_share =
        may_be_share(other) ||
        (result && (result.is(Syntax::Product) || (result.is_name() && may_be_share(result))));
    if (is_share && !is_amount(other)) return;
    const std::string mended =
        fmt::format("{} * (1 {} {})", other.source(),
                    percent == sum.first() ? "+" : sum.first().next().source(), percent.source());
    draft_->report.warn({Lint::PercentAdded, sum.span(),
                         fmt::format("{} is {} here, not a share of {}", quoted_source(percent),
                                     is_number(percent) ? "the number " + number_of(percent).text()
                                                        : "a hundredth of " + quoted_source(percent.first()),
                                     quoted_source(other)),
                         "for a share of it, write `" + shortened(one_line(mended), 80) + "`",
                         sum.size() == 3 && other == sum.first() ? std::optional(mended) : std::nullopt});
  }

  Draft* draft_;
  const KnowledgeBase* kb_;
  bool is_in_test_ = false;
};

}  // namespace

void lint_split_numbers(const SyntaxTree& tree, Diagnostics& report) {
  for (std::uint32_t index = 0; index < tree.cells.size(); ++index) {
    const Syntax kind = tree.cells[index].kind;
    if (kind == Syntax::Applied || kind == Syntax::In || kind == Syntax::NotIn || kind == Syntax::OneOf)
      check_list({tree, index}, report);
  }
}

void lint_declared_shares(Node declaration, Diagnostics& report) {
  const Node unit = declaration.part(Syntax::Unit);
  for (Node part = unit && unit.first().text() == "%" ? declaration.first().next() : Node(); part; ++part) {
    for (const Node value : part) check_share(value, declaration.first(), report);
  }
}

void lint_numbers(Node statement, Draft& draft) { NumberLinter(draft).visit(statement, {}); }

}  // namespace hornbook
