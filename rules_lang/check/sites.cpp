// Where a statement has a computed argument, a call that must wait, a range or a test for a missing value.
#include <algorithm>

#include "rules_lang/check/resolver.hpp"
#include "support/text.hpp"

namespace hornbook {

bool Resolver::makes_guarded_call(Node node) const {
  if (!draft_->kb.has_recursive_calls) return false;
  std::set<std::uint32_t> concluded;
  if (node.kind() >= Syntax::Annotated)
    for_each_concluded(node, [&](Node name) { concluded.insert(name.index()); });
  bool found = false;
  const auto look_at = [&](Node each, Node /*parent*/) {
    const Callee* callee = draft_->callee(each);
    found = found || (callee != nullptr && callee->is_guarded && !concluded.contains(each.index()));
  };
  look_at(node, node);
  for_each_node(node, look_at);
  return found;
}

// A local name means another thing in each function, and a call that waits has its own guards.
Site Resolver::site_of(Node node) const {
  return {node.span(), one_line(node.source()),
          makes_guarded_call(node) ? "" : " " + std::to_string(function_)};
}

void Resolver::add_arguments(const typed::Variables& variables, std::vector<typed::Argument>& out) const {
  for (const typed::Argument* each : variables) {
    if (each->kind == Term::Kind::Variable && context_.bound.contains(each->variable) &&
        std::ranges::count(out, each->variable, &typed::Argument::variable) == 0)
      out.push_back(*each);
  }
}

void Resolver::add_guards(Site& site) const {
  site.guards = context_.guards;
  typed::Variables variables;
  for (const Condition& guard : site.guards) add_variables(guard, variables);
  add_arguments(variables, site.arguments);
}

Key Resolver::key_of(Node argument, Type wanted) {
  const Type own = argument_type(argument, *draft_);
  const Type type = own == Type::Undecided ? wanted : own;
  Key key{draft_->variable_spelt(
              argument.is(Syntax::Variable) ? "(" + argument.text() : one_line(argument.source()),
              argument.span(), type),
          nullptr};
  if (type != Type::YesNo) {
    key.amount = expression(argument, type, {});
    return key;
  }
  Site site = site_of(argument);
  const Condition test = condition(without_value_of(argument), Standing::Negative);
  typed::Variables variables;
  add_variables(test, variables);
  add_arguments(variables, site.arguments);
  key.amount = lone_name(lookups_.as_word(site, test));
  return key;
}

// The name, with a variable for each computed argument. The site gets those as its keys.
typed::Name Resolver::target_at(Node name, Site& site) {
  typed::Name target = draft_->name(name);
  const Callee* callee = draft_->callee(name);
  Node argument = name.first().next();
  for (std::size_t place = 0; argument; ++argument, ++place) {
    if (!draft_->is_computed(argument)) {
      add_arguments({&target.arguments[place]}, site.arguments);
      continue;
    }
    const Type wanted =
        callee == nullptr ? Type::Undecided : draft_->parameters[callee->function][place].type;
    const Key& key = site.keys.emplace_back(key_of(argument, wanted));
    target.arguments[place] = key.variable;
    add_arguments(variables_in(*key.amount), site.arguments);
  }
  if (callee != nullptr) site.callee = target.predicate;
  site.keeps_case = callee != nullptr &&
                    std::ranges::none_of(draft_->parameters[callee->function], [](const Parameter& each) {
                      return each.is_matched && !each.is_ordered;
                    });
  site.may_recur = callee != nullptr && callee->is_guarded;
  if (site.may_recur) add_guards(site);
  return target;
}

bool Resolver::needs_lookup(Node name) const {
  return draft_->has_computed_arguments(name) || (is_guarding_ && makes_guarded_call(name));
}

typed::Name Resolver::operand(Node name) {
  if (!needs_lookup(name)) return draft_->name(name);
  Site site = site_of(name);
  const typed::Name target = target_at(name, site);
  return site.keys.empty() && site.guards.empty() ? target : lookups_.value_of(site, target);
}

// `test` lacks only its name.
typed::Condition Resolver::test_of(Node name, Condition test, Standing standing) {
  test.name = draft_->name(name);
  if (!needs_lookup(name)) return test;
  typed::Variables variables;
  add_variables(test, variables);
  const auto is_left_to_bind = [&](const typed::Argument* each) {
    return each->kind == Term::Kind::Variable && !context_.firm.contains(each->variable) &&
           !context_.ranged.contains(each->variable);
  };
  if (standing == Standing::Conjunct && !test.is_negated && !test.name.is_on_demand &&
      !draft_->kb.is_asked(test.name.predicate) && std::ranges::any_of(variables, is_left_to_bind)) {
    Condition all{.kind = Condition::Kind::All, .span = test.span};
    test.name = with_ranges_of_one(name, all.members);
    all.members.push_back(std::move(test));
    return all;
  }
  Site site = site_of(name);
  site.text = one_line(draft_->kb.sources.text(site.span = test.span));
  test.name = target_at(name, site);
  for (const typed::Argument& value : test.values) add_arguments({&value}, site.arguments);
  return site.keys.empty() && site.guards.empty() ? test : lookups_.truth_of(site, test);
}

// For a name that is concluded, or that binds a variable. Each key is a range of one value.
typed::Name Resolver::with_ranges_of_one(Node name, std::vector<Condition>& ranges) {
  typed::Name target = draft_->name(name);
  Node argument = draft_->has_computed_arguments(name) ? name.first().next() : name.end();
  for (std::size_t place = 0; argument; ++argument, ++place) {
    if (!draft_->is_computed(argument)) continue;
    Site site = site_of(argument);
    const Key& key = site.keys.emplace_back(key_of(argument, Type::Undecided));
    add_arguments(variables_in(*key.amount), site.arguments);
    ranges.push_back(lookups_.range(site, target.arguments[place] = key.variable));
  }
  return target;
}

typed::Condition Resolver::interval(Node node, Standing standing) {
  const Interval range(node, *draft_);
  const typed::Argument variable = draft_->argument(range.variable);
  if (!range.step && (standing == Standing::Negative || context_.firm.contains(variable.variable))) {
    // It binds nothing, so its values need not be listed.
    Condition all{.kind = Condition::Kind::All, .span = node.span()};
    const auto add = [&](Comparator what,
                         const std::function<std::vector<Operation>(const LeafReader&)>& right) {
      all.members.push_back({.kind = Condition::Kind::Comparison,
                             .span = node.span(),
                             .comparison = expression([&](const LeafReader& leaf) {
                               Computation sides{
                                   expression_of(range.variable, range.type, *draft_, leaf).operations,
                                   node.span(), what, 1};
                               std::ranges::move(right(leaf), std::back_inserter(sides.operations));
                               return sides;
                             })});
    };
    add(Comparator::AtLeast, [&](const LeafReader& leaf) {
      return expression_of(range.first, range.type, *draft_, leaf).operations;
    });
    add(Comparator::AtMost, [&](const LeafReader& leaf) {
      return expression_of(range.last, range.type, *draft_, leaf).operations;
    });
    if (range.type != Type::Number) return all;
    add(Comparator::Equal, [&](const LeafReader& leaf) {
      return std::vector{leaf(range.variable, Type::Number), Operation::of(Number(1)),
                         Operation::call(Operator::RoundDown)};
    });
    return all;
  }
  if (standing == Standing::Negative)
    throw Fault{node.span(), "a range with a step cannot be denied",
                "conclude a name from it, and deny that"};

  // Its ends cannot wait for a condition on its own values.
  const Context outside = context_;
  context_.bound.erase(variable.variable);
  std::erase_if(context_.guards, [&](const Condition& guard) {
    typed::Variables variables;
    add_variables(guard, variables);
    return std::ranges::count(variables, variable.variable, &typed::Argument::variable) != 0;
  });
  Site site = site_of(node);
  site.keys = {key_of(range.first, range.type), key_of(range.last, range.type)};
  if (range.step) site.keys.push_back(key_of(range.step, Type::Number));
  for (const Key& key : site.keys) add_arguments(variables_in(*key.amount), site.arguments);
  context_ = outside;
  return lookups_.range(site, variable, range.unit);
}

typed::Condition Resolver::presence(Node subject, const SharedExpression& amount) {
  const Node name = without_value_of(subject);
  const Type type = amount ? Type::Number : argument_type(subject, *draft_);
  std::vector<Condition> ways;
  if (const List* list = list_named(name, *draft_)) {
    typed::Name given{.atom = list->atom, .predicate = list->given, .span = name.span()};
    for (Node owner = name.first(); given.arguments.size() + 1 < draft_->kb.predicates[list->members].arity;)
      given.arguments.push_back(draft_->argument(++owner));
    ways = {Condition::holding(std::move(given))};
  } else if (type == Type::YesNo) {
    ways = {condition(name, Standing::Negative)};
    ways.push_back(Condition::negating(ways.front()));
  } else {
    ways = {{.kind = Condition::Kind::Known,
             .span = name.span(),
             .comparison = amount ? amount : expression(name, type, {})}};
  }
  Site site = site_of(subject);
  typed::Variables variables;
  add_variables(ways.front(), variables);
  add_arguments(variables, site.arguments);
  return lookups_.presence(site, ways);
}

}  // namespace hornbook
