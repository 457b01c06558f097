// Numbers that are read as others: split at a comma, divided as a date is written, or stripped of zeros.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "rules_lang/check/comparisons.hpp"
#include "rules_lang/lint/lints.hpp"
#include "rules_lang/syntax/table_names.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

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
    const bool is_lakh =
        right.source().size() == 2 && item.next().next() && touch(item.next(), item.next().next());
    const bool groups = left.source().size() <= 3 && left.source() != "0" &&
                        (right.source().substr(0, right.source().find('.')).size() == 3 || is_lakh);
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

  void visit(Node node) {
    is_in_test_ = is_in_test_ || node.is(Syntax::Test);
    if (node.is(Syntax::Product)) check_date(node);
    if (node.is(Syntax::Rounded) && node.size() > 1) check_step(node.last());
    if (node.is(Syntax::Comparison) && !is_in_test_) check_code(node);
    for (const Node child : node) {
      if (child.first()) visit(child);
    }
  }

 private:
  // A spreadsheet's ROUND counts places.
  void check_step(Node step) const {
    const std::string_view text = step.source();
    if (!step.is(Syntax::Number) || text.size() != 1 || text < "2" || text > "4") return;
    const std::string fraction = "0." + std::string(static_cast<std::size_t>(text[0] - '1'), '0') + "1";
    draft_->report.warn({Lint::RoundedToPlaces, step.span(),
                         fmt::format("this rounds to a multiple of {0}, not to {0} places", text),
                         fmt::format("for places, write `{}`; for a multiple, write `{}.0`", fraction, text),
                         fraction});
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
    if (!has_code(node.last()) || draft_->type_of(name) != Type::Number || !unit_of(*kb_, name).empty() ||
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

void lint_numbers(Node statement, Draft& draft) { NumberLinter(draft).visit(statement); }

}  // namespace hornbook
