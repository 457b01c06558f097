#include "kb/extent.hpp"

#include "kb/builder.hpp"

namespace hornbook {

Extent::Extent(const KnowledgeBase& kb)
    : atoms_(kb.atoms.next_id()),
      clauses_(kb.clause_count()),
      constants_(kb.constants.size()),
      attributes_(kb.attributes.size()),
      values_(kb.values.size()),
      computations_(kb.computations.size()),
      constant_ids_(kb.constant_ids.next_entry()),
      tuples_(kb.tuples.next_entry()),
      value_ids_(kb.value_ids.next_entry()) {}

void Extent::cut_back(KnowledgeBase& kb) const {
  kb.atoms.resize(atoms_);
  kb.literals.resize(kb.clauses[clauses_].body);
  kb.clauses.resize(clauses_ + 1);
  kb.constants.resize(constants_);
  kb.attributes.resize(attributes_);
  kb.values.resize(values_);
  kb.computations.resize(computations_);
  kb.constant_ids.erase_from(constant_ids_);
  kb.second_spellings = NameTable(NameTable::Matching::SameBytes);
  kb.tuples.erase_from(tuples_);
  kb.value_ids.erase_from(value_ids_);

  const auto is_later_atom = [&](Atom atom) { return atom >= atoms_; };
  const auto is_later_clause = [&](const auto& note) { return note.first >= clauses_; };
  for (Attribute& attribute : kb.attributes) std::erase_if(attribute.values, is_later_atom);
  std::erase_if(kb.goals, is_later_atom);
  std::erase_if(kb.list_atoms, is_later_atom);
  std::erase_if(kb.defaulted, is_later_atom);
  std::erase_if(kb.certainties, is_later_clause);
  std::erase_if(kb.parts, is_later_clause);
  for (Template& rule : kb.templates) {
    rule.ends.clear();
    rule.bindings.clear();
  }
  for (AtomInfo& atom : kb.atoms) {
    atom.possible = false;
    atom.concluded = atom.concluded && atom.kind == AtomKind::Name && !atom.relational;
  }
  Builder(kb).mark_conclusions();
}

}  // namespace hornbook
