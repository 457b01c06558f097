// What a fact means to the matcher.
#pragma once

#include <vector>

#include "engine/matching/row.hpp"
#include "kb/builder.hpp"

namespace hornbook {

// The rows that a fact about `name` makes.
void add_rows_of(const Fact& fact, Atom name, Builder& builder, std::vector<Row>& out);
bool makes_possible(const Fact& fact, Type type);
bool makes_valued(const Fact& fact);
// `x != v` and an uncertain `x = v` are about the atom of that value, where other facts can do without one.
bool is_about_value(const Fact& fact);
bool has_atoms_for(const KnowledgeBase& kb, const Fact& fact);

}  // namespace hornbook
