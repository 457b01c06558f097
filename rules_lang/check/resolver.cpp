#include "rules_lang/check/resolver.hpp"

#include <set>

#include "rules_lang/check/comparisons.hpp"
#include "rules_lang/check/expressions.hpp"
#include "rules_lang/syntax/constants.hpp"
#include "support/interruption.hpp"
#include "support/spelling.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

using typed::Conclusion;
using typed::Condition;

constexpr auto kConnectives = std::to_array<std::pair<Syntax, Condition::Kind>>({
    {Syntax::Not, Condition::Kind::Not},
    {Syntax::And, Condition::Kind::All},
    {Syntax::Or, Condition::Kind::Any},
    {Syntax::Threshold, Condition::Kind::AtLeast},
    {Syntax::AtMostOf, Condition::Kind::AtMost},
    {Syntax::ExactlyOf, Condition::Kind::Exactly},
    {Syntax::Implies, Condition::Kind::Implies},
    {Syntax::Iff, Condition::Kind::Equivalent},
});

Method method_of(Node aggregate) {
  if (aggregate.is(Syntax::Count) || is_word(aggregate.first().source(), "sum")) return Method::Sum;
  return is_word(aggregate.first().source(), "least") ? Method::Least : Method::Greatest;
}

class Resolver {
 public:
  Resolver(const Structure& structure, Draft& draft) : structure_(&structure), draft_(&draft) {}

  typed::Rules rules() {
    typed::Rules out;
    out.blocks.resize(structure_->blocks.size());
    for (const Structure::Chain& written : structure_->chains) {
      const bool is_empty = written.rules.first == written.rules.end;
      typed::Chain& chain = out.chains.emplace_back(
          typed::Chain{is_empty ? kNone : structure_->rules[written.rules.first].rule, written.is_exception});
      if (written.target) reporting(draft_->report, [&] { chain.target = target(written.target); });
    }
    out.rules.reserve(structure_->rules.size());
    for (const WrittenRule& written : structure_->rules) {
      stop_if_interrupted();
      reporting(draft_->report, [&] {
        add_block(written.block, out);
        start(written.block, written.statement);
        out.rules.push_back(rule(written));
      });
    }
    return out;
  }

 private:
  // At its first rule, so that an aggregate goes with the first statement to use it.
  void add_block(std::uint32_t index, typed::Rules& out) {
    if (index == kNone || !out.blocks[index].condition.span.empty()) return;
    const Structure::Block& block = structure_->blocks[index];
    add_block(block.outer, out);
    start(block.outer, block.condition);
    out.blocks[index] = {condition(block.condition), std::move(parts_), block.outer};
  }

  void start(std::uint32_t block, Node node) {
    parts_.clear();
    bound_.clear();
    for (; block != kNone; block = structure_->blocks[block].outer) bind(structure_->blocks[block].condition);
    bind(node);
  }

  // The variables under the node, but for those that only its aggregates have.
  void bind(Node node) {
    if (node.is(Syntax::Variable)) bound_.insert(draft_->argument(node).variable);
    for (Node child = node.is_aggregate() ? Node() : node.first(); child; ++child) bind(child);
  }

  typed::Chain::Target target(Node name) const {
    const auto label = structure_->labels.find(draft_->kb.names.key(name.text()));
    if (label == structure_->labels.end()) {
      NearestWord nearest(name.text());
      for (const auto& each : structure_->labels) nearest.consider(each.first);
      throw Fault{name.span(), "no rule is called " + quoted_source(name),
                  nearest.is_close() ? nearest.hint()
                                     : "start the rule, chain or table that it wins over with `rule NAME:`"};
    }
    RuleRange rules = label->second.rules;
    const std::uint32_t chain = rules.first == rules.end ? kNone : structure_->rules[rules.first].chain;
    if (chain == kNone)
      throw Fault{name.span(),
                  "rule " + quoted_source(name) + " concludes nothing, so it can have no exception",
                  "add `unless …` to its condition instead"};
    if (structure_->chains[chain].rules.first == rules.first) rules = structure_->chains[chain].rules;
    return {name.span(), chain, structure_->rules[rules.first].rule, structure_->rules[rules.end - 1].rule};
  }

  typed::Rule rule(const WrittenRule& written) {
    using Kind = typed::Rule::Kind;
    const Node statement = written.statement;
    const bool is_ground = bound_.empty() && written.block == kNone;
    typed::Rule out{Kind::If, written.rule, statement.span(), written.block, written.chain, written.link};
    if (statement.is(Syntax::Let)) {
      out.kind = Kind::Let;
      out.conclusions.push_back(
          valued(Conclusion::Kind::Formula, statement.first(), statement.first().next()));
    } else if (statement.is(Syntax::Fact)) {
      out.kind = Kind::Fact;
      for (const Node fact : statement) add_conclusions(fact, out.conclusions);
    } else if (statement.is(Syntax::Always) || statement.is(Syntax::Query)) {
      out.kind = Kind::Formula;
      out.condition = std::make_unique<Condition>(condition(statement.first()));
    } else {
      if (!written.concludes() || written.conclusion().is(Syntax::False)) out.kind = Kind::Never;
      if (written.condition()) out.condition = std::make_unique<Condition>(condition(written.condition()));
      if (written.concludes()) add_conclusions(written.conclusion(), out.conclusions);
      if (const Node unless = statement.part(Syntax::Unless))
        out.unless = std::make_unique<Condition>(condition(unless.first()));
    }
    out.is_ground = is_ground && parts_.empty();
    out.parts = std::move(parts_);
    return out;
  }

  Condition condition(Node node) {
    if (node.is(Syntax::True) || node.is(Syntax::False))
      return {.is_negated = node.is(Syntax::False), .span = node.span()};
    if (node.is(Syntax::Comparison)) return comparison(node);
    const auto* connective =
        std::ranges::find(kConnectives, node.kind(), &std::pair<Syntax, Condition::Kind>::first);
    if (connective == kConnectives.end()) return Condition::holding(draft_->name(node));

    Condition out{.kind = connective->second, .span = node.span()};
    Node member = node.first();
    if (node.is(Syntax::Threshold) || node.is(Syntax::AtMostOf) || node.is(Syntax::ExactlyOf))
      out.count = static_cast<std::uint32_t>(
          number_of(std::exchange(member, member.next())).small_whole().value_or(0));
    out.members.reserve(node.size());
    for (; member; ++member) out.members.push_back(condition(member));
    return out;
  }

  Condition comparison(Node node, bool is_concluded = false) {
    const Comparison read(node, *draft_, is_concluded);
    Condition out{.is_negated = read.negated, .is_in_list = !node.first().next().next(), .span = node.span()};
    switch (read.kind) {
      case Comparison::Kind::Ordered:
        out.kind = Condition::Kind::Comparison;
        out.comparison =
            expression([&](const LeafReader& leaf) { return comparison_of(node, *draft_, leaf); });
        break;
      case Comparison::Kind::Names:
        if (draft_->type_of(read.left) == Type::YesNo) return same_truth(read, node.span());
        draft_->note_computing(node.span());
        out.kind = Condition::Kind::Comparison;
        out.comparison = expression([&](const LeafReader& leaf) {
          return Computation{{text(read.left, leaf), text(read.values[0], leaf)},
                             node.span(),
                             comparator_of(node.first().next()),
                             1};
        });
        break;
      case Comparison::Kind::Membership:
        out.kind = Condition::Kind::HasValue;
        out.name = draft_->name(read.left);
        for (const Node value : read.values)
          out.values.push_back(draft_->value_for(read.left, value, out.name.type));
        break;
      case Comparison::Kind::Identity:
        out.kind = Condition::Kind::Identity;
        out.values.push_back(draft_->argument(read.left));
        for (const Node value : read.values) out.values.push_back(draft_->argument(value));
        break;
    }
    return out;
  }

  static Condition joining(Condition::Kind kind, Span span, std::vector<Condition> members) {
    return {.kind = kind, .span = span, .members = std::move(members)};
  }

  Condition having_truth(Node name, bool truth) {
    Condition holds = Condition::holding(draft_->name(name));
    return truth ? holds : joining(Condition::Kind::Not, name.span(), {holds});
  }

  Condition same_truth(const Comparison& read, Span span) {
    const auto both = [&](bool truth) {
      return joining(Condition::Kind::All, span,
                     {having_truth(read.left, truth), having_truth(read.values[0], truth != read.negated)});
    };
    return joining(Condition::Kind::Any, span, {both(true), both(false)});
  }

  static Operation text(Node name_or_variable, const LeafReader& leaf) {
    Operation operation = leaf(name_or_variable, Type::Choice);
    operation.type = Type::Choice;
    operation.span = name_or_variable.span();
    return operation;
  }

  void add_conclusions(Node node, std::vector<Conclusion>& out) {
    if (node.is(Syntax::And)) {
      for (const Node each : node) add_conclusions(each, out);
    } else if (node.is(Syntax::Add)) {
      out.push_back(valued(Conclusion::Kind::Part, node.last(), node.first()));
    } else if (node.is(Syntax::Comparison) && node.first().is_name() &&
               draft_->method_of(node.first()) == Method::Formula) {
      out.push_back(valued(Conclusion::Kind::Formula, node.first(), node.last()));
    } else if (node.is(Syntax::Comparison) && node.last().is(Syntax::ValueOf) &&
               draft_->type_of(node.first()) == Type::YesNo) {
      for (const bool truth : {true, false}) {
        out.push_back(
            {.positive = truth,
             .span = node.span(),
             .name = draft_->name(node.first()),
             .only_if = std::make_shared<const Condition>(having_truth(node.last().first(), truth))});
      }
    } else if (!node.is(Syntax::True) && !node.is(Syntax::False)) {
      out.push_back(stated(node));
    }
  }

  Conclusion stated(Node node) {
    Conclusion out;
    if (node.is(Syntax::Weighed)) out.certainty = certainty_of(std::exchange(node, node.first()).last());
    for (; node.is(Syntax::Not); node = node.first()) out.positive = !out.positive;
    Condition said = node.is(Syntax::Comparison) ? comparison(node, true) : condition(node);
    const bool is_yes_no = said.name.type == Type::YesNo;
    const bool says_no = is_yes_no && !said.values.empty() && said.values[0].constant == Value(false);
    out.positive = out.positive == (said.is_negated == says_no);
    out.span = said.span;
    out.name = std::move(said.name);
    if (!is_yes_no) out.value = std::move(said.values);
    return out;
  }

  Conclusion valued(Conclusion::Kind kind, Node name, Node amount) {
    Conclusion out{.kind = kind, .span = name.span(), .name = draft_->name(name)};
    out.amount = expression(amount, out.name.type, name);
    return out;
  }

  std::shared_ptr<const typed::Expression> expression(Node node, Type type, Node name) {
    return expression([&](const LeafReader& leaf) {
      if (type != Type::Choice) return expression_of(node, type, *draft_, leaf);
      const bool is_word = node.is_word() || is_number(node) || yes_or_no(node);
      const Node named = without_value_of(node);
      return Computation{{is_word ? Operation::of(draft_->word_for(name, node)) : text(named, leaf)},
                         named.span()};
    });
  }

  std::shared_ptr<const typed::Expression> expression(
      const std::function<Computation(const LeafReader&)>& write) {
    auto out = std::make_shared<typed::Expression>();
    out->computation = write([&](Node leaf, Type /*type*/) {
      if (leaf.is(Syntax::Variable)) {
        out->variables.push_back(draft_->argument(leaf));
        return Operation{.kind = Operation::Kind::Variable, .operand = size32(out->variables) - 1};
      }
      out->names.push_back(leaf.is_aggregate() ? aggregate(leaf) : draft_->name(leaf));
      return Operation{.kind = Operation::Kind::Operand, .operand = size32(out->names) - 1};
    });
    return out;
  }

  // The variables that are bound outside it are its arguments.
  void add_arguments(Node node, std::vector<typed::Argument>& out) {
    for (const Node child : node) add_arguments(child, out);
    if (!node.is(Syntax::Variable) || node.source() == kAnything) return;
    const typed::Argument variable = draft_->argument(node);
    if (bound_.contains(variable.variable) &&
        std::ranges::count(out, variable.variable, &typed::Argument::variable) == 0)
      out.push_back(variable);
  }

  typed::Name aggregate(Node node) {
    typed::Name total{.type = expression_type(node, *draft_),
                      .method = method_of(node),
                      .internal = Internal::Aggregate,
                      .span = node.span()};
    add_arguments(node, total.arguments);
    const std::string text = one_line(node.source());
    std::string key = text;
    for (const typed::Argument& each : total.arguments)
      key.append(" ").append(draft_->kb.sources.text(each.span));

    if (const auto known = aggregates_.find(key); known != aggregates_.end()) {
      std::tie(total.atom, total.predicate) = known->second;
      return total;
    }
    total = add_internal(*draft_, text, std::move(total));
    aggregates_[key] = {total.atom, total.predicate};
    for (const Node item : node) {
      if (!item.is(Syntax::Keyword)) add_part(item, total);
    }
    return total;
  }

  void add_part(Node item, const typed::Name& total) {
    const std::set<std::uint32_t> outside = bound_;
    bind(item);
    typed::Part part{total.span, {}, {.kind = Conclusion::Kind::Part, .span = total.span, .name = total}};
    if (item.is(Syntax::Item)) part.conclusion.amount = expression(item.first(), total.type, item);
    if (const Node where = item.is(Syntax::Item) ? item.first().next() : item)
      part.condition = condition(where);
    parts_.push_back(std::move(part));
    bound_ = outside;
  }

  const Structure* structure_;
  Draft* draft_;
  // Those that are written alike are evaluated once.
  std::unordered_map<std::string, std::pair<Atom, std::uint32_t>> aggregates_;
  // Of the statement at hand
  std::set<std::uint32_t> bound_;
  std::vector<typed::Part> parts_;
};

}  // namespace

typed::Rules resolve(const Structure& structure, Draft& draft) { return Resolver(structure, draft).rules(); }

}  // namespace hornbook
