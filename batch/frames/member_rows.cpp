#include "batch/frames/member_rows.hpp"

#include <algorithm>

namespace hornbook {

Name name_in_members(const KnowledgeBase& kb, const std::string& list, const std::string& header) {
  const std::size_t depth = kb.predicates[list_called(kb, list).members].arity;
  // A list inside a member has one argument more.
  for (const std::size_t arity : {depth, std::size_t{1}, depth + 1}) {
    const std::uint32_t id = kb.find_predicate(header, arity);
    if (id != kNone && (arity <= depth || kb.predicates[id].type == Type::YesNo))
      return {kb.predicates[id].word, std::vector<std::string>(arity, "1")};
  }
  const bool names_matter =
      mentions_members(kb) || std::ranges::any_of(kb.templates, [](const Template& rule) {
        return std::ranges::any_of(rule.slots,
                                   [](const Slot& slot) { return slot.pattern.value.variable != kNone; });
      });
  return {(header == "name" && names_matter) || kb.nestings.contains(kb.names.key(header)) ? header : ""};
}

MemberRows::MemberRows(const KnowledgeBase& kb, const Layout& layout, const Population& population)
    : kb_(&kb), population_(&population) {
  for (const MemberTable& members : population.lists) {
    OfList& list = lists_.emplace_back(OfList{&members});
    const FrameTable& table = members.table;
    for (std::size_t place = 0; place < table.headers.size(); ++place) {
      Input input{{}, name_in_members(kb, members.list, table.headers[place])};
      if (input.name.word.empty()) {
        layout.unread_keys->add(table.headers[place]);
        continue;
      }
      const std::uint32_t id = kb.find_predicate(input.name.word, input.name.arguments.size());
      if (id != kNone && kb.predicates[id].concluded && !kb.is_asked(id))
        throw InputError({table.name},
                         "column `" + table.headers[place] + "` is named like what the base concludes",
                         "rename the column, or leave it out");
      for (std::size_t batch = 0; batch < table.batches.size(); ++batch)
        input.by_batch.push_back(table.column(place, batch));
      list.inputs.push_back(std::move(input));
    }
  }
}

bool MemberRows::read_into(const Fields& fields, RowGroup& group) {
  group_ = &group;
  most_members_ = fields.most_members;
  bool is_direct = fields.may_rename && fields.member_codes.empty();
  for (OfList& list : lists_) {
    const Predicate& members = kb_->predicates[list_called(*kb_, list.members->list).members];
    list.field = fields.find(Name{members.word, std::vector<std::string>(members.arity, "1")}.whole_list())
                     .value_or(0);
    for (Input& input : list.inputs) {
      const std::optional<std::size_t> field = fields.find(input.name);
      is_direct = is_direct && field && input.name.arguments.size() <= members.arity &&
                  std::ranges::none_of(input.by_batch, &FrameColumn::is_nested);
      if (is_direct) input.column = &group.columns[*field];
    }
  }
  return is_direct;
}

// A member for which there is no room gets slot 0, and its case is left to the engine.
void MemberRows::place(OfList& list, std::size_t first_case, std::size_t count) {
  const MemberTable& members = *list.members;
  const std::size_t first_owner =
      members.outer ? population_->lists[*members.outer].starts[first_case] : first_case;
  const std::span<const Placement> outer =
      members.outer ? placements(*members.outer) : std::span<const Placement>();
  InputColumn& column = group_->columns[list.field];
  list.placements.clear();
  for (std::size_t i = 0; i < (members.outer ? outer.size() : count); ++i) {
    const Placement owner = members.outer ? outer[i] : Placement{0, static_cast<std::uint16_t>(i), 0};
    const bool has_owner = !members.outer || owner.slot != 0;
    if (has_owner) column.cells(owner.slot).states[owner.lane] = CellValue::Known;
    std::uint8_t& taken = slots_taken_[owner.slot * Lanes::kCount + owner.lane];
    const std::size_t room =
        has_owner ? std::min(most_members_, members.outer ? kMostInnerMembers : kMostMembers) : 0;
    const std::size_t first = members.starts[first_owner + i];
    for (std::size_t place = first, end = members.starts[first_owner + i + 1]; place < end; ++place) {
      std::size_t slot = taken < room ? ++taken : 0;
      if (slot != 0 && members.outer) slot = inner_slot(owner.slot, slot);
      if (!group_->add_member(list.field, slot, place - first + 1, owner.lane))
        group_->refused.set(owner.lane);
      list.placements.push_back({members.order[place], owner.lane, static_cast<std::uint16_t>(slot)});
    }
  }
}

void MemberRows::fill_inputs(OfList& list) {
  const FrameTable& table = list.members->table;
  std::span<const Placement> all = list.placements;
  if (table.batches.size() > 1) {
    of_batch_ = list.placements;
    if (!std::ranges::is_sorted(of_batch_, {}, &Placement::row))
      std::ranges::sort(of_batch_, {}, &Placement::row);
    all = of_batch_;
  }
  while (!all.empty()) {
    const std::size_t batch = table.batch_of(all.front().row);
    const auto end = std::ranges::partition_point(
        all, [&](const Placement& each) { return each.row < table.starts[batch + 1]; });
    const std::span<const Placement> own(all.begin(), end);
    for (const Input& input : list.inputs)
      fill_cells(input.by_batch[batch], *input.column, table.starts[batch], own);
    all = all.subspan(own.size());
  }
}

void MemberRows::fill(std::size_t first_case, std::size_t count) {
  const bool has_nested =
      std::ranges::any_of(lists_, [](const OfList& list) { return list.members->outer.has_value(); });
  slots_taken_.assign((has_nested ? kMostMembers + 1 : 1) * Lanes::kCount, 0);
  for (const bool is_nested : {false, true}) {
    for (OfList& list : lists_) {
      if (list.members->outer.has_value() != is_nested) continue;
      place(list, first_case, count);
      fill_inputs(list);
    }
  }
}

void MemberRows::note_slots(std::size_t first_case, std::size_t count) {
  for (OfList& list : lists_) {
    list.placements.clear();
    const std::size_t first = population_->first_place(*list.members, first_case);
    for (std::size_t lane = 0; lane < count; ++lane) {
      for (const RowGroup::Member& member : group_->members_in(lane)) {
        if (member.list == list.field)
          list.placements.push_back(
              {0, static_cast<std::uint16_t>(lane), static_cast<std::uint16_t>(member.slot)});
      }
      list.placements.resize(population_->first_place(*list.members, first_case + lane + 1) -
                             first);  // A refused row has fewer.
    }
  }
}

void MemberRows::append_list(std::size_t list, std::size_t owner, std::string& object) const {
  const MemberTable& members = *lists_[list].members;
  if (object.back() != '{') object += ',';
  append_json_string(object, members.list);
  object += ":[";
  for (std::size_t place = members.starts[owner]; place < members.starts[owner + 1]; ++place) {
    const std::size_t batch = members.table.batch_of(members.order[place]);
    object += place == members.starts[owner] ? "{" : ",{";
    for (const Input& input : lists_[list].inputs)
      input.by_batch[batch].append_member(members.order[place] - members.table.starts[batch], object);
    for (std::size_t inner = 0; inner < lists_.size(); ++inner) {
      if (lists_[inner].members->outer == list) append_list(inner, place, object);
    }
    object += '}';
  }
  object += ']';
}

void MemberRows::append_json(std::size_t row, std::string& object) const {
  for (std::size_t list = 0; list < lists_.size(); ++list) {
    if (!lists_[list].members->outer) append_list(list, row, object);
  }
}

}  // namespace hornbook
