#include "kb/lists.hpp"
#include "support/sorting.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

namespace hornbook {
namespace {

// Alike for all spellings of it.
Name key_of(const Vocabulary& names, Name name) {
  for (std::string& argument : name.arguments) argument = names.names.key(argument);
  return name;
}

// For each owner, the members in the order in which they are given.
std::map<Name, std::vector<Name>> members_in(const Vocabulary& names, const List& list, const Facts& facts) {
  std::map<Name, std::vector<Name>> members;
  std::set<Name> seen;
  for (const Fact& fact : facts) {
    if (names.list_of(fact.name) == &list && fact.is_affirmed() &&
        seen.insert(key_of(names, fact.name)).second)
      members[key_of(names, fact.name.whole_list())].push_back(fact.name);
  }
  return members;
}

Name numbered_member(const Vocabulary& names, const Name& whole_list, std::size_t place) {
  const List& list = *names.list_of(whole_list);
  const auto is_its_own = [&](const Predicate& each) {
    return each.arity >= whole_list.arguments.size() ||
           std::ranges::count(each.numbered_by, list.members) == 0;
  };
  Name member = whole_list;
  member.arguments.back() =
      unnamed_member(whole_list, place,
                     names.predicates[list.members].numbered_by.back() == list.members &&
                         std::ranges::all_of(names.predicates, is_its_own));
  return member;
}

// Returns whether a member came. The list is then open after that one, and no longer after the one before.
bool continue_list(const Vocabulary& names, const List& list, Facts& facts) {
  std::map<std::uint32_t, std::set<std::vector<std::string>>> said;
  for (const Fact& fact : facts) {
    const std::uint32_t id = names.find_predicate(fact.name.word, fact.name.arguments.size());
    if (fact.is_affirmed() && (id == list.members || id == list.is_open || id == list.continues))
      said[id].insert(key_of(names, fact.name).arguments);
  }
  Facts added;
  std::erase_if(facts, [&](const Fact& fact) {
    if (fact.name.word != names.predicates[list.is_open].word || !fact.is_affirmed()) return false;
    const std::vector<std::string> last = key_of(names, fact.name).arguments;
    if (!said[list.continues].contains(last)) return false;
    const Name whole = Name{names.predicates[list.members].word, fact.name.arguments}.whole_list();
    const auto key_at = [&](std::size_t place) {
      return key_of(names, numbered_member(names, whole, place)).arguments;
    };
    std::size_t place = 1;
    while (key_at(place) != last && said[list.members].contains(key_at(place))) ++place;
    if (key_at(place) == last) ++place;
    if (!said[list.members].contains(key_at(place))) add_numbered_member(names, whole, place, added);
    return true;
  });
  facts.insert(facts.end(), added.begin(), added.end());
  return !added.empty();
}

// Positions that are given keep their order, so that of the facts does not matter once they are written.
void number_members(const Vocabulary& names, const List& list, Facts& facts) {
  const Predicate& position = names.predicates[list.position];
  std::map<std::vector<std::string>, Value> given;
  std::erase_if(facts, [&](const Fact& fact) {
    const bool is_one = fact.name.word == position.word && fact.name.arguments.size() == position.arity;
    if (is_one && is_known(fact.value)) given[key_of(names, fact.name).arguments] = fact.value;
    return is_one;
  });
  for (auto& [whole, members] : members_in(names, list, facts)) {
    sort_by(members, [&](const Name& member) {
      const auto own = given.find(key_of(names, member).arguments);
      return std::pair(own == given.end(), own == given.end() ? Value() : own->second);
    });
    std::int64_t place = 0;
    for (const Name& member : members) facts.push_back({{position.word, member.arguments}, Number(++place)});
  }
}

}  // namespace

void settle_lists(const Vocabulary& names, Facts& facts) {
  if (std::ranges::none_of(facts, &Name::is_whole_list, &Fact::name)) return;
  std::map<Name, bool> has_members;  // by list, since it was last emptied
  std::set<Name> emptied;
  Facts kept;
  for (auto fact = facts.rbegin(); fact != facts.rend(); ++fact) {
    if (names.list_of(fact->name) != nullptr) {
      const Name list = key_of(names, fact->name.whole_list());
      if (emptied.contains(list)) continue;
      if (!fact->name.is_whole_list()) has_members[list] |= fact->is_affirmed();
      if (fact->name.is_whole_list() && has_members[*emptied.insert(list).first]) continue;
    }
    kept.push_back(std::move(*fact));
  }
  facts.assign(std::make_move_iterator(kept.rbegin()), std::make_move_iterator(kept.rend()));
}

std::string unnamed_member(const Name& whole_list, std::size_t place, bool may_be_plain) {
  const std::vector<std::string> owners = whole_list.list_alone().arguments;
  if (may_be_plain) return std::to_string(place);
  return fmt::format("{} {}{}", whole_list.word, place, owners.empty() ? "" : " of " + owners.back());
}

void add_numbered_member(const Vocabulary& names, const Name& whole_list, std::size_t place, Facts& out) {
  const Name member = numbered_member(names, whole_list, place);
  out.push_back({member, true});
  out.push_back({{names.predicates[names.list_of(whole_list)->is_open].word, member.arguments}, true});
}

void complete_lists(const Vocabulary& names, Facts& facts) {
  for (const List& list : names.lists) {
    for (bool has_grown = list.is_numbered(); has_grown;) has_grown = continue_list(names, list, facts);
    if (list.position != kNone) number_members(names, list, facts);
  }
}

}  // namespace hornbook
