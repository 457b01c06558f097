#include "engine/matching/working_memory.hpp"

namespace hornbook {

WorkingMemory::WorkingMemory(Builder& builder)
    : builder_(&builder),
      relations_(relation_id(Rows::Possible, size32(kb().predicates) + size32(kb().projections))) {}

Relation& WorkingMemory::relation(const Source& source) {
  std::unique_ptr<Relation>& relation = relations_[relation_id(source.rows, source.predicate)];
  if (!relation) relation = std::make_unique<Relation>(source.terms.size(), stamps_);
  return *relation;
}

std::uint32_t WorkingMemory::fill_entry(Row row) {
  const Atom atom = atom_of_row(row);
  const Atom name = kb().subject(atom);
  const auto tuple = kb().tuple(name);
  const Rows rows = is_wanted(row) ? Rows::Wanted : (name == atom ? Rows::Possible : Rows::Valued);
  const std::uint32_t id = relation_id(rows, tuple[0]);
  if (!relations_[id]) return kNone;
  entry_.assign({next_stamp_, row});
  entry_.insert(entry_.end(), tuple.begin() + 1, tuple.end());
  if (rows == Rows::Valued) entry_.push_back(builder_->constant(constant_text(kb().value(atom))));
  return id;
}

std::uint32_t WorkingMemory::add(Row row) {
  const std::uint32_t id = fill_entry(row);
  if (id == kNone) return id;
  if (row >= stamps_.size()) stamps_.resize(possible_row(kb().atoms.next_id()));
  stamps_[row] = next_stamp_++;
  relations_[id]->add({entry_.data()});
  for (const std::uint32_t constant : keeps_numbers_ ? arguments() : arguments().first(0))
    learn_number(constant);
  return id;
}

void WorkingMemory::remove(Row row) {
  if (stamp(row) == 0) return;
  stamps_[row] = 0;
  const std::uint32_t id = fill_entry(row);
  relations_[id]->forget({entry_.data()});
}

void WorkingMemory::learn_number(std::uint32_t constant) {
  if (constant >= numbers_.size()) numbers_.resize(kb().constants.size());
  const std::string_view text = kb().constant(constant);
  const bool may_be = !text.empty() && text.front() <= '9';
  numbers_[constant] = may_be ? read_ordered(text) : Value();
  const auto* number = std::get_if<Number>(&numbers_[constant]);
  has_odd_numerals_ = has_odd_numerals_ || (number != nullptr && number->text() != text);
}

}  // namespace hornbook
