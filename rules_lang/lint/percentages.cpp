// 20% is the number 0.2, but an input with the unit % holds 20. Mixing the two is wrong by a factor of a
// hundred.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "rules_lang/lint/lints.hpp"
#include "rules_lang/syntax/table_names.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr std::array kWordsForShares{"rate",     "share",  "pct",       "percent", "ratio",  "factor",
                                     "fraction", "margin", "inflation", "yield",   "growth", "probab",
                                     "chance",   "satz",   "taux",      "tasa"};

void check_share(Node value, Node name, Diagnostics& report) {
  if (!is_number(value) || !value.source().ends_with('%')) return;
  const std::string plain(trimmed(value.source().substr(0, value.source().size() - 1)));
  report.warn({Lint::PercentTwice, value.span(),
               fmt::format("{} is {}, and {} is typed in percent", quoted_source(value),
                           number_of(value).text(), quoted_source(name)),
               "write `" + plain + "`", plain});
}

bool is_percentage(Node node) { return node.is(Syntax::Percent) && is_number(node); }

class PercentLinter {
 public:
  explicit PercentLinter(Draft& draft) : draft_(&draft), kb_(&draft.kb) {}

  // Notes the names that are set to a percentage, or to a ratio of two names.
  void learn(Node node) {
    const bool is_setting =
        node.is(Syntax::Let) || (node.is(Syntax::Comparison) && node.first().next().is(Syntax::Equal));
    if (is_setting && node.first().is_name()) {
      const Node value = node.is(Syntax::Let) ? node.first().next() : node.last();
      if (is_percentage(value) && unit_of(node.first()) != "%") percentages_.insert(word_of(node.first()));
      if (value.is(Syntax::Product) && value.part(Syntax::Divide) && !is_number(value.last()))
        ratios_.insert(word_of(node.first()));
    }
    for (const Node child : node) {
      if (child.first()) learn(child);
    }
  }

  // `result` is the name that the node gives a value or is compared with, or the product that it stands in.
  void visit(Node node, Node result) const {
    if (node.is(Syntax::Sum)) check_sum(node, result);
    if (node.is(Syntax::Sum) || node.is(Syntax::Product)) check_points(node, result);
    if (node.is(Syntax::Percent)) check_divided(node);
    if (node.is(Syntax::Let)) check_shares(node.first(), node.first().next());
    if (node.is(Syntax::Add)) {
      check_shares(node.last(), node.first());
      if (is_percentage(node.first()) && is_amount(node.last()))
        warn_of_adding(node, node.first(), node.last(),
                       fmt::format("add {} of AMOUNT to {}", node.first().source(), node.last().source()),
                       false);
    }
    if (node.is(Syntax::Comparison)) {
      check_shares(node.first(), node.last());
      check_shares(node.last(), node.first());
    }
    if (node.is(Syntax::Let) || node.is(Syntax::Comparison)) result = node.first();
    for (const Node child : node) {
      if (child.first()) visit(child, node.is(Syntax::Product) ? node : result);
    }
  }

 private:
  static std::string word_of(Node name) { return folded((name.is_word() ? name : name.first()).text()); }
  std::string_view unit_of(Node name) const { return hornbook::unit_of(*kb_, name); }
  bool holds_percentage(Node node) const { return node.is_name() && percentages_.contains(word_of(node)); }

  // `vat% of price`, where vat is 20%
  void check_divided(Node percent) const {
    if (!holds_percentage(percent.first())) return;
    const std::string_view name = percent.first().source();
    draft_->report.warn({Lint::PercentTwice, percent.span(),
                         fmt::format("`{}` is a percentage already, so this divides it by 100 again", name),
                         fmt::format("write `{} * AMOUNT`", name)});
  }

  // `price * vat` and `1 + vat`, where vat is typed in percent
  void check_points(Node node, Node result) const {
    if (node.contains(Syntax::Percent) || node.part(Syntax::Divide)) return;
    const Node whole = result && result.is(Syntax::Product) ? result : node;
    if (whole.source().find("100") != std::string_view::npos ||
        whole.source().find("0.01") != std::string_view::npos)
      return;
    bool needs_share = node.is(Syntax::Sum) && whole != node && node.first().source() == "1";
    if (node.is(Syntax::Product) && result && unit_of(result) != "%" && whole == node) {
      needs_share = is_amount(result) && !is_number(result);
      for (const Node factor : node) needs_share = needs_share || (factor.is_name() && is_amount(factor));
    }
    for (Node part = needs_share ? node.first() : Node(); part; ++part) {
      if (unit_of(part) != "%") continue;
      const std::string mended = std::string(part.source()) + "%";
      draft_->report.warn({Lint::PercentAsNumber, part.span(),
                           quoted_source(part) + " is typed in percent, so 20% is the number 20 here",
                           "for the share, write `" + mended + "`", mended});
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
    const std::string word = word_of(node);
    if (percentages_.contains(word) || ratios_.contains(word)) return true;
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
    Node sign = sum.first().next();
    while (sign && !sign.next().is(Syntax::Percent) && !holds_percentage(sign.next()))
      sign = sign.next().next();
    const Node percent = sign ? sign.next() : sum.first();
    const Node other = sign ? sum.first() : sum.last();
    if (other.is(Syntax::Percent) ||
        (!percent.is(Syntax::Percent) && !(holds_percentage(percent) && is_amount(other))))
      return;
    if (unit_of(other) == "%") return check_share(percent, other, draft_->report);
    const bool is_share =
        may_be_share(other) ||
        (result && (result.is(Syntax::Product) || (result.is_name() && may_be_share(result))));
    if (is_share && !is_amount(other)) return;
    warn_of_adding(
        sum, percent, other,
        fmt::format("{} * (1 {} {})", other.source(), sign ? sign.source() : "+", percent.source()),
        sum.size() == 3 && sign);
  }

  void warn_of_adding(Node whole, Node percent, Node amount, const std::string& mended, bool is_fix) const {
    const std::string reading =
        is_number(percent) ? "the number " + number_of(percent).text() : "a small number";
    draft_->report.warn({Lint::PercentAdded, whole.span(),
                         fmt::format("{} is {} here, not a share of {}", quoted_source(percent), reading,
                                     quoted_source(amount)),
                         "for a share of it, write `" + shortened(one_line(mended), 80) + "`",
                         is_fix ? std::optional(mended) : std::nullopt});
  }

  Draft* draft_;
  const KnowledgeBase* kb_;
  std::set<std::string> percentages_;
  std::set<std::string> ratios_;
};

}  // namespace

void lint_declared_shares(Node declaration, Diagnostics& report) {
  const Node unit = declaration.part(Syntax::Unit);
  for (Node part = unit && unit.first().text() == "%" ? declaration.first().next() : Node(); part; ++part) {
    for (const Node value : part) check_share(value, declaration.first(), report);
  }
}

void lint_percentages(std::span<const Node> statements, std::span<const Node> tests, Draft& draft) {
  const auto has_percent = [](const auto& file) {
    return std::string_view(file->text).find('%') != std::string_view::npos;
  };
  if (std::ranges::none_of(draft.kb.sources.files(), has_percent)) return;
  PercentLinter linter(draft);
  for (const Node statement : statements) linter.learn(statement);
  for (const std::span<const Node> some : {statements, tests}) {
    for (const Node statement : some) reporting(draft.report, [&] { linter.visit(statement, {}); });
  }
}

}  // namespace hornbook
