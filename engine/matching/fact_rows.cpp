#include "engine/matching/fact_rows.hpp"

namespace hornbook {

// A number that is said to be unknown is still there to be compared.
bool makes_possible(const Fact& fact, Type type) {
  if (!is_known(fact.value)) return type == Type::Number;
  return !fact.is_certain() || (!fact.excludes && fact.value != Value(false));
}

bool makes_valued(const Fact& fact) {
  return is_known(fact.value) && !std::holds_alternative<bool>(fact.value) &&
         (!fact.excludes || !fact.is_certain());
}

bool is_about_value(const Fact& fact) {
  return is_known(fact.value) && !std::holds_alternative<bool>(fact.value) &&
         (fact.excludes || !fact.is_certain());
}

bool has_atoms_for(const KnowledgeBase& kb, const Fact& fact) {
  return is_about_value(fact) ? kb.literal_of(fact).exists() : kb.find(fact.name) != kNone;
}

void add_rows_of(const Fact& fact, Atom name, Builder& builder, std::vector<Row>& out) {
  const KnowledgeBase& kb = builder.kb;
  if (!kb.atoms[name].relational) return;
  const Predicate& predicate = kb.predicates[kb.tuple(name)[0]];
  if (makes_possible(fact, predicate.type) || predicate.ranged_over) out.push_back(possible_row(name));
  if (predicate.keyed && makes_valued(fact)) out.push_back(possible_row(builder.value(name, fact.value)));
  if (predicate.loose) out.push_back(wanted_row(name));
}

}  // namespace hornbook
