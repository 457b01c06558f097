// `count of (…)` and its like. Each becomes an internal name, with a rule for each of its items.
#include <deque>
#include "rules_lang/check/resolver.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

Method method_of(Node aggregate) {
  const std::string_view word = aggregate.is(Syntax::Count) ? "sum" : aggregate.first().source();
  if (is_word(word, "least") || is_word(word, "greatest"))
    return is_word(word, "least") ? Method::Least : Method::Greatest;
  return is_word(word, "sum") ? Method::Sum : Method::Formula;
}

}  // namespace

typed::Name Resolver::aggregate(Node node) {
  Site site = site_of(node);
  // The variables that are bound outside it are its arguments.
  std::deque<typed::Argument> written;
  typed::Variables variables;
  for_each_node(node, [&](Node each, Node /*parent*/) {
    if (each.is(Syntax::Variable)) variables.push_back(&written.emplace_back(draft_->argument(each)));
  });
  add_arguments(variables, site.arguments);
  if (node.is(Syntax::Certainty)) {
    for (const typed::Argument* each : variables) {
      if (each->kind == Term::Kind::Variable && !context_.bound.contains(each->variable))
        throw Fault{each->span, "nothing outside `certainty of` binds this variable",
                    "bind it with a relation, or in a `for each`"};
    }
    return lookups_.certainty(site, condition(node.first(), Standing::Negative));
  }
  if (makes_guarded_call(node)) add_guards(site);
  typed::Name total{.type = expression_type(node, *draft_),
                    .method = method_of(node),
                    .internal = Internal::Aggregate,
                    .span = node.span(),
                    .arguments = site.arguments};

  std::string key = site.text + site.identity;
  for (const typed::Argument& each : total.arguments)
    key.append(" ").append(std::to_string(each.variable)).append(descriptor(each.type).name);
  if (const auto known = aggregates_.find(key); known != aggregates_.end() && !site.identity.empty()) {
    total.atom = known->second.atom;
    total.predicate = known->second.predicate;
    total.is_on_demand = known->second.is_on_demand;
    return total;
  }
  aggregates_[key] = total = add_internal(*draft_, site.text, std::move(total));
  if (total.method == Method::Formula) {
    is_word(node.first().source(), "average") ? add_average(node, total) : add_first_known(node, total);
    return total;
  }
  for (const Node item : node) {
    if (!item.is(Syntax::Keyword)) add_part(item, total);
  }
  return total;
}

void Resolver::add_part(Node item, const typed::Name& total, bool only_counts) {
  const Context outside = context_;
  context_.firm = context_.bound;
  bind(item);
  typed::Part part{total.span, {}, {.kind = Conclusion::Kind::Part, .span = total.span, .name = total}};
  const Node where = item.is(Syntax::Item) ? item.first().next() : item;
  const auto add_condition = [&] {
    bind_firmly(where);
    part.condition = condition(where, Standing::Conjunct);
    if (is_guarding_) context_.guards.push_back(*part.condition);
  };
  if (where && is_guarding_) add_condition();
  if (item.is(Syntax::Item)) part.conclusion.amount = expression(item.first(), total.type, {});
  if (where && !is_guarding_) add_condition();
  if (only_counts) {
    // As 0 times the amount, and 1: the amount may be all that binds a variable.
    auto one = std::make_shared<typed::Expression>(*part.conclusion.amount);
    std::vector<Operation>& operations = one->computation.operations;
    operations.insert(operations.end(), {Operation::of(Number()), Operation::call(Operator::Multiply),
                                         Operation::of(Number(1)), Operation::call(Operator::Add)});
    part.conclusion.amount = where ? nullptr : one;
  }
  parts_.push_back(std::move(part));
  context_ = outside;
}

void Resolver::add_average(Node node, const typed::Name& average) {
  const std::string items = one_line(draft_->kb.sources.text({node.first().span().end, node.span().end}));
  auto quotient = std::make_shared<typed::Expression>();
  for (const bool counts : {false, true}) {
    typed::Name tally = average;
    tally.method = Method::Sum;
    tally =
        add_internal(*draft_, (counts ? "count " : "sum ") + std::string(trimmed(items)), std::move(tally));
    for (Node item = node.first().next(); item; ++item) add_part(item, tally, counts);
    quotient->computation.operations.push_back(
        {.kind = Operation::Kind::Operand, .operand = size32(quotient->names)});
    quotient->names.push_back(std::move(tally));
  }
  quotient->computation.operations.push_back(Operation::call(Operator::Divide));
  quotient->computation.span = {node.span().begin, node.span().begin};
  const Condition has_members{.kind = Condition::Kind::HasValue,
                              .is_negated = true,
                              .span = node.span(),
                              .name = quotient->names.back(),
                              .values = {{.constant = Number()}}};
  parts_.push_back(
      {node.span(),
       has_members,
       {.kind = Conclusion::Kind::Formula, .span = node.span(), .name = average, .amount = quotient}});
}

void Resolver::add_first_known(Node node, const typed::Name& first) {
  const std::size_t guards = context_.guards.size();
  std::vector<Condition> absent;
  for (Node item = node.first().next(); item; ++item) {
    const SharedExpression amount = expression(item.first(), first.type, {});
    Condition all = Condition::joining(Condition::Kind::All, item.span(), absent);
    if (item.next()) {
      absent.push_back(Condition::negating(all.members.emplace_back(presence(item.first(), amount))));
      if (is_guarding_) context_.guards.push_back(absent.back());
    }
    parts_.push_back(
        {node.span(),
         std::move(all),
         {.kind = Conclusion::Kind::Formula, .span = item.span(), .name = first, .amount = amount}});
  }
  context_.guards.resize(guards);
}

}  // namespace hornbook
