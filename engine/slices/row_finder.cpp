#include "engine/slices/row_finder.hpp"

#include <algorithm>

namespace hornbook {

std::optional<RowFinder> RowFinder::of(const TableIndex& table, const NameGraph& names,
                                       const KnowledgeBase& kb) {
  RowFinder finder(table, kb);
  for (const typed::Rule* row : table.rows()) {
    std::optional<Test> test = row->condition ? finder.test_for(*row->condition) : Test();
    if (!test || row->unless || !row->parts.empty() || row->reached) return std::nullopt;
    if (!table.has_key(finder.tests_.size())) finder.without_key_.push_back(finder.tests_.size());
    finder.tests_.push_back(*std::move(test));
  }
  if (table.key()) finder.key_column_ = finder.column_of(*table.key());
  // The index has seen to the key, so another cell is more likely to fail.
  for (Test& row : finder.tests_)
    std::stable_partition(row.parts.begin(), row.parts.end(),
                          [&](const Test& cell) { return cell.column != finder.key_column_; });
  const auto is_unfit = [&](const typed::Name& column) {
    return column.has_anything() || column.internal != Internal::No ||
           names.under({names.node(column)})[names.node(table.first_row())];
  };
  return std::ranges::any_of(finder.columns_, is_unfit) ? std::nullopt : std::optional(std::move(finder));
}

std::size_t RowFinder::column_of(const typed::Name& name) {
  const auto are_same = [](const typed::Argument& one, const typed::Argument& other) {
    return one.kind == other.kind && one.variable == other.variable && one.constant == other.constant;
  };
  const auto known = std::ranges::find_if(columns_, [&](const typed::Name& each) {
    return each.atom == name.atom && each.predicate == name.predicate &&
           std::ranges::equal(each.arguments, name.arguments, are_same);
  });
  if (known != columns_.end()) return static_cast<std::size_t>(known - columns_.begin());
  columns_.push_back(name);
  return columns_.size() - 1;
}

Value RowFinder::comparable(const Value& value) const {
  return std::holds_alternative<std::string>(value) ? Value(kb_->value_key(value)) : value;
}

std::optional<RowFinder::Test> RowFinder::test_for(const typed::Condition& cell) {
  using Kind = typed::Condition::Kind;
  if (cell.kind == Kind::Holds)
    return Test{Test::Kind::Among, cell.is_negated, column_of(cell.name), {}, {true}};
  if (cell.kind == Kind::HasValue && std::ranges::all_of(cell.values, &typed::Argument::is_constant)) {
    Test test{Test::Kind::Among, cell.is_negated, column_of(cell.name)};
    for (const typed::Argument& each : cell.values) {
      // The code 01 of a `one of` also answers to 1, which only the compiler knows.
      const auto* text = std::get_if<std::string>(&each.constant);
      const bool may_be_respelt = text != nullptr && Number::parse(*text) && has_choices(cell.name);
      if (type_of(each.constant) != cell.name.type || may_be_respelt) return std::nullopt;
      test.values.push_back(comparable(each.constant));
    }
    return test;
  }
  if (cell.kind == Kind::Comparison) {
    const Computation& sides = cell.comparison->computation;
    if (sides.threshold() == nullptr || !sides.operations[0].is_operand() || !encoded(*sides.threshold()))
      return std::nullopt;
    return Test{Test::Kind::Limit,
                false,
                column_of(cell.comparison->names[0]),
                sides.compares_by(),
                {*sides.threshold()}};
  }
  if (cell.kind != Kind::All && cell.kind != Kind::Any && cell.kind != Kind::Not) return std::nullopt;
  Test test{cell.kind == Kind::Any ? Test::Kind::Any : Test::Kind::All, cell.kind == Kind::Not};
  for (const typed::Condition& member : cell.members) {
    std::optional<Test> part = test_for(member);
    if (!part) return std::nullopt;
    test.parts.push_back(*std::move(part));
  }
  return test;
}

bool RowFinder::has_choices(const typed::Name& name) const {
  if (!name.is_relation()) return !kb_->asking(name.atom).choices.empty();
  return std::ranges::any_of(kb_->predicates[name.predicate].declarations,
                             [&](std::uint32_t each) { return !kb_->declarations[each].choices.empty(); });
}

bool RowFinder::passes(const Test& test, const std::vector<Value>& values) {
  const auto holds_of = [&](const Test& part) { return passes(part, values); };
  switch (test.kind) {
    case Test::Kind::Among:
      return (std::ranges::find(test.values, values[test.column]) != test.values.end()) != test.is_negated;
    case Test::Kind::Limit: return holds(test.comparator, values[test.column] <=> test.values[0]);
    case Test::Kind::All: return std::ranges::all_of(test.parts, holds_of) != test.is_negated;
    case Test::Kind::Any: break;
  }
  return std::ranges::any_of(test.parts, holds_of);
}

std::vector<std::size_t> RowFinder::rows_for(const std::vector<Value>& values) const {
  std::vector<Value> compared(values.size());
  std::ranges::transform(values, compared.begin(), [&](const Value& each) { return comparable(each); });
  Selection keyed;
  if (key_column_) table_->add_rows_for(*kb_, values[*key_column_], keyed);
  std::vector<std::size_t> found = without_key_;
  const auto fails = [&](std::size_t row) { return !passes(tests_[row], compared); };
  std::erase_if(found, fails);
  for (const typed::Rule* row : keyed) {
    if (const std::size_t place = row->id - table_->first_row().id; !fails(place)) found.push_back(place);
  }
  std::ranges::sort(found);
  return found;
}

}  // namespace hornbook
