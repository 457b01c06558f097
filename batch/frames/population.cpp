#include "batch/frames/population.hpp"

#include <algorithm>
#include <numeric>
#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr std::int64_t kNoKey = INT64_MIN;

bool is_missing(std::int64_t key) { return key == kNoKey; }
bool is_missing(const std::string& key) { return key.empty(); }
std::string key_text(std::int64_t key) { return std::to_string(key); }
std::string key_text(const std::string& key) { return key; }
std::string_view key_bytes(const std::string& key) { return key; }
std::string_view key_bytes(const std::int64_t& key) {
  return {reinterpret_cast<const char*>(&key), sizeof key};  // NOLINT(*-reinterpret-cast)
}

// Nothing unless the column has whole numbers.
std::optional<std::vector<std::int64_t>> whole_keys(const FrameTable& table, std::size_t place) {
  std::vector<std::int64_t> keys(table.size());
  for (std::size_t batch = 0; batch < table.batches.size(); ++batch) {
    const FrameColumn cells = table.column(place, batch);
    if (cells.kind() != FrameColumn::Kind::Signed) return std::nullopt;
    for (std::size_t row = 0, first = table.starts[batch], end = table.starts[batch + 1]; first + row < end;
         ++row)
      keys[first + row] = cells.is_valid(row) ? cells.whole(row) : kNoKey;
  }
  return keys;
}

// pandas writes the key 7 as 7.0, once its column has a gap.
std::vector<std::string> text_keys(const FrameTable& table, std::size_t place) {
  std::vector<std::string> keys = table.texts(place);
  for (std::string& key : keys) {
    if (key.size() > 2 && key.ends_with(".0") && std::all_of(key.begin(), key.end() - 2, is_digit))
      key.resize(key.size() - 2);
  }
  return keys;
}

// For each member, the row of its owner, or kNone. Most frames come sorted, and those need no hashing.
template <class Key>
std::vector<std::uint32_t> rows_by_key(const std::vector<Key>& owners, const std::vector<Key>& members,
                                       const FrameTable& table, const std::string& header) {
  std::optional<NameTable> index;
  const auto make_index = [&] {
    index.emplace(NameTable::Matching::SameBytes);
    for (std::uint32_t row = 0; row < owners.size(); ++row) {
      const std::string_view key = key_bytes(owners[row]);
      if (is_missing(owners[row])) continue;
      if (index->id_of(key) != kNone)
        throw InputError(
            {table.name},
            "two rows have `" + shortened(key_text(owners[row]), 60) + "` as their `" + header + "`",
            "give each a key of its own");
      index->add(key, index->hash(key), row);
    }
  };
  if (std::ranges::adjacent_find(owners, std::greater_equal{}) != owners.end()) make_index();
  std::vector<std::uint32_t> rows(members.size(), kNone);
  std::uint32_t last = 0;
  for (std::size_t member = 0; member < members.size() && !owners.empty(); ++member) {
    const Key& key = members[member];
    if (is_missing(key)) continue;
    for (int ahead = 0; ahead < 4 && owners[last] != key && last + 1 < owners.size(); ++ahead) ++last;
    if (owners[last] != key && !index) make_index();
    rows[member] = owners[last] == key ? last : index->id_of(key_bytes(key));
    if (rows[member] != kNone) last = rows[member];
  }
  return rows;
}

// Most whole keys count the rows, and then an array is the index. Nothing if they are sparse, or repeat.
std::optional<std::vector<std::uint32_t>> rows_by_counting(const std::vector<std::int64_t>& owners,
                                                           const std::vector<std::int64_t>& members) {
  if (owners.empty()) return std::nullopt;
  const auto offset = [least = std::ranges::min(owners)](std::int64_t key) {
    return static_cast<std::uint64_t>(key) - static_cast<std::uint64_t>(least);
  };
  const std::uint64_t last = offset(std::ranges::max(owners));
  if (last > 8 * owners.size() || std::ranges::count(owners, kNoKey) != 0) return std::nullopt;
  std::vector<std::uint32_t> by_key(static_cast<std::size_t>(last) + 2, kNone);
  const auto slot = [&](std::int64_t key) -> std::uint32_t& {
    return by_key[static_cast<std::size_t>(std::min(offset(key), last + 1))];
  };
  for (std::uint32_t row = 0; row < owners.size(); ++row) {
    if (std::exchange(slot(owners[row]), row) != kNone) return std::nullopt;
  }
  std::vector<std::uint32_t> rows(members.size());
  std::ranges::transform(members, rows.begin(), slot);
  return rows;
}

std::vector<std::uint32_t> rows_of_owners(const FrameTable& owners, const MemberTable& members) {
  const std::size_t own = members.table.place_of(members.key);
  const std::size_t theirs = owners.place_of(members.key);
  const auto wholes = std::pair(whole_keys(owners, theirs), whole_keys(members.table, own));
  if (!wholes.first || !wholes.second)
    return rows_by_key(text_keys(owners, theirs), text_keys(members.table, own), owners, members.key);
  std::optional<std::vector<std::uint32_t>> rows = rows_by_counting(*wholes.first, *wholes.second);
  return rows ? *std::move(rows) : rows_by_key(*wholes.first, *wholes.second, owners, members.key);
}

// Such a case would pass for one with no members.
void refuse_missing_keys(const FrameTable& cases, const std::string& header) {
  const auto refuse = [&](const auto& keys) {
    const auto missing = std::ranges::find_if(keys, [](const auto& key) { return is_missing(key); });
    if (missing != keys.end())
      throw InputError({cases.name},
                       "row " + std::to_string(missing - keys.begin() + 1) + " has no `" + header + "`",
                       "give each case a key, so that its members can be found");
  };
  const std::optional<std::vector<std::int64_t>> wholes = whole_keys(cases, cases.place_of(header));
  wholes ? refuse(*wholes) : refuse(cases.texts(cases.place_of(header)));
}

void join_to(const FrameTable& owners, const MemberTable* outer, MemberTable& members) {
  if (outer == nullptr) refuse_missing_keys(owners, members.key);
  std::vector<std::uint32_t> owner = rows_of_owners(owners, members);
  const std::uint32_t count =
      outer == nullptr ? static_cast<std::uint32_t>(owners.size()) : outer->starts.back();
  if (outer != nullptr) {
    std::vector<std::uint32_t> places(owners.size());
    for (std::uint32_t place = 0; place < outer->order.size(); ++place) places[outer->order[place]] = place;
    for (std::uint32_t& each : owner) each = each == kNone ? each : places[each];
  }
  // A counting sort, in which the strays come after the last owner's.
  members.starts.assign(count + 3, 0);
  for (const std::uint32_t each : owner) ++members.starts[std::min(each, count) + 2];
  std::partial_sum(members.starts.begin(), members.starts.end(), members.starts.begin());
  members.order.resize(owner.size());
  for (std::uint32_t row = 0; row < owner.size(); ++row)
    members.order[members.starts[std::min(owner[row], count) + 1]++] = row;
  members.starts.resize(count + 1);
}

}  // namespace

const List& list_called(const KnowledgeBase& kb, const std::string& word) {
  std::vector<std::string> words;
  for (const List& list : kb.lists) {
    if (kb.find_predicate(word, kb.predicates[list.members].arity) == list.members) return list;
    words.push_back("`" + kb.predicates[list.members].word + "`");
  }
  throw InputError({"members"}, "the base has no list `" + shortened(word, 60) + "`",
                   words.empty() ? "declare it, as in `ask person(?p) list`" : "it has " + listed(words));
}

void Population::join(const KnowledgeBase& kb) {
  for (const bool is_nested : {false, true}) {
    for (MemberTable& members : lists) {
      const List& list = list_called(kb, members.list);
      if ((list.owners != kNone) != is_nested) continue;
      const auto is_same = [&](const MemberTable& other) { return &list_called(kb, other.list) == &list; };
      if (std::ranges::count_if(lists, is_same) > 1 || std::ranges::count(cases.headers, members.list) != 0)
        throw InputError({"members"}, "the list `" + members.list + "` is given twice",
                         "give it as a column or as one frame");
      if (!kb.list_choices(kb.predicates[list.members]).empty() || kb.predicates[list.members].arity > 2)
        throw InputError({"members"}, "`" + members.list + "` cannot have a frame of its own",
                         "give it as a column of lists");
      const auto outer = std::ranges::find(
          lists, list.owners, [&](const MemberTable& other) { return list_called(kb, other.list).members; });
      if (is_nested && outer == lists.end())
        throw InputError(
            {"members"},
            "`" + members.list + "` is a list for each `" + kb.predicates[list.owners].word + "`",
            "give the members of that list too");
      if (is_nested) members.outer = outer - lists.begin();
      join_to(is_nested ? outer->table : cases, is_nested ? &*outer : nullptr, members);
    }
  }
}

}  // namespace hornbook
