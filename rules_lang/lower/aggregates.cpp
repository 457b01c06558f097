#include "rules_lang/lower/aggregates.hpp"

#include "rules_lang/check/expressions.hpp"
#include "rules_lang/check/scope.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

Method method_of(Node aggregate) {
  if (aggregate.is(Syntax::Count) || is_word(aggregate.first().source(), "sum")) return Method::Sum;
  return is_word(aggregate.first().source(), "least") ? Method::Least : Method::Greatest;
}

}  // namespace

void add_variables(Node node, const Draft& draft, Variables& variables) {
  if (!node.contains(Syntax::Variable)) return;
  for_each_variable(node, draft, [&](Node variable) {
    if (variable.source() != kAnything) variables.emplace(draft.kb.names.key(variable.source()), variable);
  });
}

void Aggregates::name_all(Node node, const Variables& outside, RuleId rule) {
  if (node.is_aggregate()) return name(node, outside, rule);
  for (const Node child : node) {
    if (child.first()) name_all(child, outside, rule);
  }
}

void Aggregates::add_arguments(Node node, Variables& unseen, std::vector<Node>& arguments) const {
  if (node.is(Syntax::Variable) && unseen.erase(draft_->kb.names.key(node.source())) != 0)
    arguments.push_back(node);
  for (const Node child : node) add_arguments(child, unseen, arguments);
}

void Aggregates::name(Node aggregate, const Variables& outside, RuleId rule) {
  Variables unseen = outside;
  std::vector<Node> arguments;
  add_arguments(aggregate, unseen, arguments);
  const std::string text = one_line(aggregate.source());
  std::string key = text;
  for (const Node argument : arguments) key.append(" ").append(argument.source());
  const auto [known, is_new] = known_.try_emplace(key);
  if (is_new) {
    known->second = draft_->add_internal(text, arguments,
                                         {.type = expression_type(aggregate, *draft_),
                                          .method = method_of(aggregate),
                                          .internal = Internal::Aggregate,
                                          .mention = aggregate.span().begin});
  }
  const InternalName total{known->second.atom, known->second.predicate, std::move(arguments)};
  for (Node item = is_new ? aggregate.first() : Node(); item; ++item) {
    if (item.is(Syntax::Keyword)) continue;
    Variables bound = outside;
    add_variables(item, *draft_, bound);
    name_all(item, bound, rule);
    const bool counts = aggregate.is(Syntax::Count);
    CoreRule part{rule, aggregate, {}, {{Head::Kind::Part, {}, counts ? Node() : item.first(), total}}};
    if (const Node condition = counts ? item : item.first().next()) part.condition.push_back({condition});
    out_->push_back(std::move(part));
  }
  draft_->name_aggregate(aggregate, total);
}

}  // namespace hornbook
