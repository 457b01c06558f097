#include "rules_lang/check/lookups.hpp"

namespace hornbook {
namespace {

using typed::Condition;

std::vector<Condition> with(std::vector<Condition> conditions, Condition last) {
  conditions.push_back(std::move(last));
  return conditions;
}

Condition is_as_found(const Key& key) {
  auto sides = std::make_shared<typed::Expression>(*key.amount);
  Computation& comparison = sides->computation;
  comparison.comparator = Comparator::Equal;
  comparison.right_start = size32(comparison.operations);
  comparison.is_key = comparison.is_left_only = true;
  comparison.operations.push_back({.kind = Operation::Kind::Variable,
                                   .type = comparison.operations.back().type,
                                   .operand = size32(sides->variables)});
  sides->variables.push_back(key.variable);
  return {.kind = Condition::Kind::Comparison, .span = comparison.span, .comparison = std::move(sides)};
}

}  // namespace

std::shared_ptr<const typed::Expression> lone_name(const typed::Name& name) {
  const Operation operand{
      .kind = Operation::Kind::Operand, .type = name.type, .operand = 0, .span = name.span};
  return std::make_shared<const typed::Expression>(typed::Expression{{{operand}, name.span}, {name}});
}

bool LookupWriter::name_for(const Site& site, const std::string& word, typed::Name& like) {
  like.is_on_demand = true;
  like.span = site.span;
  like.arguments = site.arguments;
  if (builder_->kb.computes.empty()) builder_->kb.computes = site.span;
  std::string identity = word + site.identity;
  for (const Key& key : site.keys) identity += descriptor(key.variable.type).name;
  for (const typed::Argument& argument : site.arguments) identity += descriptor(argument.type).name;
  const auto known = site.identity.empty() ? known_.end() : known_.find(identity);
  if (known != known_.end()) {
    like.predicate = known->second.predicate;
    if (like.arguments.empty()) like.arguments = known->second.arguments;
    return false;
  }
  known_[identity] = like = typed::add_internal(*builder_, word, like);
  return true;
}

void LookupWriter::add_rule(const Site& site, std::vector<Condition> conditions, typed::Conclusion conclusion,
                            bool waits) {
  conclusion.span = site.span;
  parts_->push_back({site.span, Condition::joining(Condition::Kind::All, site.span, std::move(conditions)),
                     std::move(conclusion), waits});
}

// Returns the conditions under which a row of findings is the right one.
std::vector<Condition> LookupWriter::add_demand(const Site& site, const typed::Name& lookup) {
  std::vector<Condition> demand = site.guards;
  typed::Name found{.internal = Internal::Binder, .span = site.span, .arguments = lookup.arguments};
  for (const Key& key : site.keys) {
    demand.push_back({.kind = Condition::Kind::Known, .span = site.span, .comparison = key.amount});
    found.arguments.push_back(key.variable);
  }
  add_rule(site, std::move(demand), {.name = lookup}, true);
  found = typed::add_internal(*builder_, "found " + site.text, std::move(found));
  builder_->kb.lookups[lookup.predicate] = {.name = lookup.predicate,
                                            .found = found.predicate,
                                            .keys = size32(site.keys),
                                            .callee = site.callee,
                                            .may_recur = site.may_recur,
                                            .keeps_case = site.keeps_case,
                                            .span = site.span};
  std::vector<Condition> conditions{Condition::mentioning(std::move(found))};
  for (const Key& key : site.keys) {
    if (!key.amount->names.empty()) conditions.push_back(is_as_found(key));
  }
  return conditions;
}

typed::Name LookupWriter::value_of(const Site& site, const typed::Name& target) {
  typed::Name lookup{.type = target.type, .method = Method::Formula, .internal = Internal::Lookup};
  if (name_for(site, site.keys.empty() ? "the value of " + site.text : site.text, lookup))
    add_rule(site, add_demand(site, lookup),
             {.kind = typed::Conclusion::Kind::Formula, .name = lookup, .amount = lone_name(target)});
  return lookup;
}

Condition LookupWriter::truth_of(const Site& site, const Condition& test) {
  typed::Name lookup{.internal = Internal::Lookup};
  if (name_for(site, site.keys.empty() ? "the call " + site.text : site.text, lookup)) {
    const std::vector<Condition> found = add_demand(site, lookup);
    add_rule(site, with(found, test), {.name = lookup});
    add_rule(site, with(found, Condition::negating(test)), {.positive = false, .name = lookup});
  }
  return Condition::holding(std::move(lookup));
}

Condition LookupWriter::range(const Site& site, const typed::Argument& variable, Operator step) {
  typed::Name has_ends{.internal = Internal::Lookup};
  const bool is_new =
      name_for(site, (site.keys.size() == 1 ? "the argument " : "the range ") + site.text, has_ends);
  typed::Name members{.internal = Internal::Binder, .span = site.span, .arguments = has_ends.arguments};
  members.arguments.push_back(variable);
  std::map<std::uint32_t, Lookup>& lookups = builder_->kb.lookups;
  if (!is_new) {
    members.predicate = lookups[has_ends.predicate].members;
    return Condition::holding(std::move(members));
  }
  add_rule(site, add_demand(site, has_ends), {.name = has_ends});
  members = typed::add_internal(*builder_, "within " + site.text, std::move(members));
  add_rule(site, {Condition::mentioning(members), Condition::holding(has_ends)}, {.name = members});
  Lookup& range = lookups[has_ends.predicate];
  range.members = members.predicate;
  range.step = step;
  lookups[members.predicate] = range;
  return Condition::holding(std::move(members));
}

Condition LookupWriter::presence(const Site& site, const std::vector<Condition>& ways) {
  builder_->kb.has_presence_tests = true;
  typed::Name test{.internal = Internal::Presence};
  if (name_for(site, site.text + " has a value", test)) {
    for (const Condition& way : ways) add_rule(site, {way}, {.name = test});
  }
  return Condition::holding(std::move(test));
}

typed::Name LookupWriter::certainty(const Site& site, const Condition& weighed) {
  builder_->kb.has_presence_tests = builder_->kb.reads_certainties = true;
  typed::Name number{.type = Type::Number, .method = Method::Formula, .internal = Internal::Presence};
  if (name_for(site, site.text, number)) add_rule(site, {weighed}, {.name = number}, true);
  return number;
}

typed::Name LookupWriter::as_word(const Site& site, const Condition& test) {
  typed::Name word{.type = Type::Choice, .internal = Internal::Guard};
  if (name_for(site, "whether " + site.text, word)) {
    add_rule(site, {test}, {.name = word, .value = {{.constant = std::string("yes")}}});
    add_rule(site, {Condition::negating(test)}, {.name = word, .value = {{.constant = std::string("no")}}});
  }
  return word;
}

}  // namespace hornbook
