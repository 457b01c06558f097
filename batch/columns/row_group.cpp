#include "batch/columns/row_group.hpp"
#include <algorithm>
#include "kb/lists.hpp"

namespace hornbook {

RowGroup::RowGroup(const KnowledgeBase& kb, const Layout& layout, const Fields& fields)
    : rooms(fields.all.size()), most_members_(fields.most_members) {
  for (std::size_t field = 0; field < fields.all.size(); ++field)
    columns.emplace_back(CellReader(kb, layout, fields, field, *cached_bytes_));
}

void RowGroup::start() {
  constexpr std::size_t kMostCachedBytes = std::size_t{8} << 20U;  // a column may have ever new texts
  if (*cached_bytes_ > kMostCachedBytes) {
    for (InputColumn& column : columns) column.forget_texts();
    *cached_bytes_ = 0;
  }
  for (InputColumn& column : columns) column.start();
  copied.clear();
  texts_.clear();
  refused = {};
  members.clear();
  std::ranges::fill(rooms, 0);
  size_ = 0;
}

bool RowGroup::add_member(std::size_t list, std::size_t slot, std::size_t place, std::size_t row) {
  const std::size_t room = is_inner(slot) ? place_of(slot) : slot;
  if (slot == 0 || room > most_members_ ||
      std::exchange(columns[list].cells(slot).states[row], CellValue::Known) != CellValue::Unknown)
    return false;
  rooms[list] = std::max(rooms[list], room);
  if (const std::optional<std::size_t> positions = columns[list].field().positions)
    columns[*positions].put(columns[*positions].cells(slot), row,
                            {CellValue::Known, {static_cast<std::int64_t>(place)}});
  return true;
}

std::string RowGroup::member_name(std::size_t row, std::size_t slot) const {
  const Member& member = *std::ranges::find(members_in(row), slot, &Member::slot);
  if (member.name != nullptr) return member.name->text;
  if (!member.is_confusable) return std::to_string(member.place);
  Name list = columns[member.list].field().name;
  if (is_inner(slot)) list.arguments[0] = member_name(row, owner_of(slot));
  return unnamed_member(list, member.place, false);
}

std::string RowGroup::why_refused(std::size_t row) const {
  const auto column =
      std::ranges::find_if(columns, [&](const InputColumn& each) { return each.has_refused(row); });
  if (column != columns.end())
    return "a cell of `" + column->field().name.word + "` does not fit in a column";
  if (row < size_ && rows_[row].refused_key != nullptr)
    return "what stands under `" + *rows_[row].refused_key + "` does not fit in columns";
  return "the row's shape or its number of members does not fit in columns";
}

void RowGroup::finish() {
  for (InputColumn& column : columns) column.finish(refused);
}

}  // namespace hornbook
