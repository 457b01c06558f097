#include "engine/slices/table_index.hpp"

#include <algorithm>
#include <map>
#include <unordered_set>

namespace hornbook {
namespace {

using CellKind = typed::Condition::Kind;

void add_cells(const typed::Condition& condition, std::vector<const typed::Condition*>& out) {
  if (condition.kind != CellKind::All) return out.push_back(&condition);
  for (const typed::Condition& member : condition.members) add_cells(member, out);
}

std::span<const typed::Argument> listed_in(const typed::Condition& cell) {
  return std::span(cell.values).subspan(cell.kind == CellKind::Identity ? 1 : 0);
}

const typed::Name& tested_in(const typed::Condition& cell) {
  return cell.comparison ? cell.comparison->names[0] : cell.name;
}

}  // namespace

std::vector<const typed::Condition*> cells_of(const typed::Rule& row) {
  std::vector<const typed::Condition*> cells;
  if (row.condition) add_cells(*row.condition, cells);
  return cells;
}

std::string lookup_key(const KnowledgeBase& kb, std::string_view constant) {
  const std::optional<Number> number =
      !constant.empty() && constant.front() <= '9' ? Number::parse(constant) : std::nullopt;
  return number ? number->text() : kb.names.key(constant);
}

TableIndex::TableIndex(Selection rows, const NameGraph& names, const KnowledgeBase& kb)
    : rows_(std::move(rows)), names_(&names), kb_(&kb) {
  heading_ = choose_key();  // NOLINT(*-prefer-member-initializer): it sets a later member
  for (const typed::Rule* row : rows_) has_key_.push_back(!heading_.empty() && index(*row));
  std::ranges::sort(intervals_, {}, &Interval::low);
  for (std::size_t i = 0; i < intervals_.size(); ++i) {
    const std::optional<Number>& high = intervals_[i].high;
    const std::optional<Number>& before = i == 0 ? high : intervals_[i - 1].reach;
    if (high && before) intervals_[i].reach = std::max(high, before);
  }
}

// Empty unless the cell holds only for some constants that it lists, or on one side of a constant.
std::string_view TableIndex::column_of(const typed::Condition& cell) const {
  if (cell.kind == CellKind::Comparison) {
    const Computation& test = cell.comparison->computation;
    const bool is_limit = test.threshold() != nullptr && encoded(*test.threshold()) &&
                          test.operations[0].is_operand() && test.comparator != Comparator::Unequal;
    return is_limit ? kb_->sources.text(tested_in(cell).span) : "";
  }
  if ((cell.kind != CellKind::HasValue && cell.kind != CellKind::Identity) || cell.is_negated ||
      !std::ranges::all_of(listed_in(cell), &typed::Argument::is_constant))
    return "";
  if (cell.kind == CellKind::Identity) return kb_->sources.text(cell.values[0].span);
  return cell.name.type == Type::YesNo || cell.name.has_anything() ? "" : kb_->sources.text(cell.name.span);
}

std::string_view TableIndex::choose_key() {
  struct Column {
    const typed::Condition* first = nullptr;
    std::unordered_set<std::string_view> cells;
  };
  std::map<std::string_view, Column> columns;
  for (const typed::Rule* row : rows_) {
    for (const typed::Condition* cell : cells_of(*row)) {
      Column& column = columns[column_of(*cell)];
      if (column.first == nullptr) column.first = cell;
      column.cells.insert(kb_->sources.text(cell->span));
    }
  }
  columns.erase("");
  const auto name_of = [](const Column& column) {
    return column.first->kind == CellKind::Identity ? std::nullopt : std::optional(tested_in(*column.first));
  };
  std::erase_if(columns, [&](const auto& each) {
    const std::optional<typed::Name> name = name_of(each.second);
    return name && names_->under({names_->node(*name)})[names_->node(first_row())];
  });
  const auto best =
      std::ranges::max_element(columns, {}, [](const auto& each) { return each.second.cells.size(); });
  if (best == columns.end()) return "";
  key_ = name_of(best->second);
  return best->first;
}

bool TableIndex::index(const typed::Rule& row) {
  Interval interval;
  for (const typed::Condition* cell : cells_of(row)) {
    if (column_of(*cell) != heading_) continue;
    if (!cell->comparison) {
      for (const typed::Argument& value : listed_in(*cell))
        by_value_[lookup_key(*kb_, constant_text(value.constant))].push_back(&row);
      return true;
    }
    const Computation& test = cell->comparison->computation;
    if (!holds(test.compares_by(), std::strong_ordering::less)) interval.low = encoded(*test.threshold());
    if (!holds(test.compares_by(), std::strong_ordering::greater)) interval.high = encoded(*test.threshold());
    interval.row = &row;
  }
  if (interval.row != nullptr) intervals_.push_back(interval);
  return interval.row != nullptr;
}

// Its text, without the constants that cannot matter while it does not fire.
std::string TableIndex::kind_of(const typed::Rule& row,
                                const std::function<bool(const typed::Name&)>& joined) const {
  std::string kind;
  const auto add = [&](std::string_view text) { kind.append(text).push_back('\0'); };
  for (const typed::Condition* cell : cells_of(row)) {
    const std::string_view column = column_of(*cell);
    add(column.empty() ? kb_->sources.text(cell->span) : column);
    kind.push_back(static_cast<char>(cell->kind));
  }
  for (const typed::Conclusion& each : row.conclusions) {
    // A list that is not given yet keeps open each value of a plain name that one of its rows could conclude.
    const bool value_matters =
        joined(each.name) || (names_->is_tested_for_a_value(each.name) && !each.name.is_relation());
    const bool is_masked =
        each.is_constant() && each.positive && !value_matters && (each.amount || !each.value.empty());
    add(kb_->sources.text(is_masked ? each.name.span : each.span));
    kind.push_back(each.positive ? '+' : '-');
    kind += std::to_string(each.certainty);
  }
  return kind;
}

Selection TableIndex::stand_ins(const std::function<bool(const typed::Name&)>& joined) const {
  Selection kept;
  std::unordered_set<std::string> kinds;
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    if (!has_key_[i] || kinds.insert(kind_of(*rows_[i], joined)).second) kept.push_back(rows_[i]);
  }
  return kept;
}

void TableIndex::add_rows_for(const std::string& key, Selection& out) const {
  if (const auto rows = by_value_.find(key); rows != by_value_.end())
    out.insert(out.end(), rows->second.begin(), rows->second.end());
}

bool TableIndex::add_rows_for(const Session& slice, Atom key, Selection& out) const {
  const KnowledgeBase& kb = slice.kb();
  const Value value = slice.value(key);
  if (!is_known(value)) return intervals_.empty() && slice.has_no_value(key) && !kb.atoms[key].is_tally();
  add_rows_for(kb, value, out);
  return true;
}

void TableIndex::add_rows_for(const KnowledgeBase& kb, const Value& key, Selection& out) const {
  if (!by_value_.empty()) add_rows_for(lookup_key(kb, constant_text(key)), out);
  const std::optional<Number> point = encoded(key);
  for (auto at = std::ranges::upper_bound(intervals_, point, {}, &Interval::low);
       point && at != intervals_.begin();) {
    if (--at; at->reach && at->reach < point) break;
    if (!at->high || at->high >= point) out.push_back(at->row);
  }
}

bool TableIndex::add_rows_for(const Session& slice, Selection& out) const {
  if (!key_) return true;
  if (!key_->is_relation()) return add_rows_for(slice, key_->atom, out);
  bool is_settled = true;
  for (const Attribute& each : slice.kb().attributes) {
    if (slice.kb().atoms[each.atom].relational && slice.kb().tuple(each.atom)[0] == key_->predicate)
      is_settled = add_rows_for(slice, each.atom, out) && is_settled;
  }
  return is_settled;
}

}  // namespace hornbook
