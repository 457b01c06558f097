#include "rules_lang/typed/typed_form.hpp"
#include "support/text.hpp"

#include <algorithm>

namespace hornbook::typed {
namespace {

void add_variables(const std::vector<Argument>& arguments, Variables& out) {
  for (const Argument& each : arguments) {
    if (!each.is_constant()) out.push_back(&each);
  }
}

void add_variables(const Expression* expression, Variables& out) {
  if (expression == nullptr) return;
  for (const Operation& each : expression->computation.operations) {
    if (each.is_operand()) add_variables(expression->names[each.operand], out);
    if (each.is_variable()) out.push_back(&expression->variables[each.operand]);
  }
}

// `?v = price(?p)` has its value first.
void add_variables(const Name& name, const std::vector<Argument>& values, Variables& out) {
  const bool is_value_first = !values.empty() && values[0].span.begin < name.span.begin;
  add_variables(is_value_first ? values : name.arguments, out);
  add_variables(is_value_first ? name.arguments : values, out);
}

}  // namespace

bool Name::has_anything() const {
  return std::ranges::count(arguments, Term::Kind::Anything, &Argument::kind) != 0;
}

void add_variables(const Name& name, Variables& out) { add_variables(name.arguments, out); }

void add_variables(const Condition& condition, Variables& out) {
  add_variables(condition.name, condition.values, out);
  add_variables(condition.comparison.get(), out);
  for (const Condition& member : condition.members) add_variables(member, out);
}

void add_variables(const Conclusion& conclusion, Variables& out) {
  add_variables(conclusion.name, conclusion.value, out);
  add_variables(conclusion.amount.get(), out);
  if (conclusion.only_if) add_variables(*conclusion.only_if, out);
}

Variables variables_in(const Expression& expression) {
  Variables found;
  add_variables(&expression, found);
  return found;
}

Name add_internal(Builder& builder, std::string word, Name like) {
  KnowledgeBase& kb = builder.kb;
  like.is_on_demand =
      like.is_on_demand || (!like.arguments.empty() &&
                            (like.internal == Internal::Aggregate || like.internal == Internal::Earlier));
  // Only a relation can be made on demand.
  if (like.is_on_demand && like.arguments.empty()) like.arguments.push_back({.constant = std::string("_")});
  const std::uint32_t arity = size32(like.arguments);
  kb.has_tallies = kb.has_tallies || like.method >= Method::Sum;
  while (arity == 0 ? kb.find({word}) != kNone : kb.find_predicate(word, arity) != kNone) word += "'";

  if (arity == 0) {
    like.atom = builder.add_atom({.type = Type::Undecided,
                                  .method = like.method,
                                  .internal = like.internal,
                                  .label = kb.names.add(word, kb.names.hash(word), kb.atoms.next_id()),
                                  .mention = like.span.begin});
    builder.decide_type(like.atom, like.type);
    return like;
  }
  like.predicate = builder.add_predicate(word, arity, like.span.begin);
  Predicate& relation = kb.predicates[like.predicate];
  relation.type = like.type;
  relation.method = like.method;
  relation.internal = like.internal;
  relation.used = relation.has_free_number = true;
  relation.loose = relation.is_on_demand = like.is_on_demand;
  for (const Argument& each : like.arguments)
    relation.variables.push_back(each.span.empty() ? "" : one_line(kb.sources.text(each.span)));
  return like;
}

Name add_marker(Builder& builder, Marker marker, Name like) {
  KnowledgeBase& kb = builder.kb;
  like = add_internal(builder, marker.text(), std::move(like));
  marker.rule.because = {};
  (like.is_relation() ? kb.relation_markers : kb.plain_markers)
      .emplace_back(like.is_relation() ? like.predicate : std::uint32_t{like.atom}, std::move(marker));
  return like;
}

}  // namespace hornbook::typed
