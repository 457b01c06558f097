// What the rows of a table can say, in the terms in which it is held by columns.
//
// Each field has a column for each *slot*. Slot 0 is a name or a list itself, and slot n is a row's nth
// member. The members of a nested list have *inner* slots, by their owner. That list's own cell is in its
// owner's slot.
#pragma once

#include <map>
#include <optional>
#include <unordered_map>
#include <vector>
#include "analysis/graph/expressions.hpp"
#include "batch/layout.hpp"

namespace hornbook {

constexpr std::size_t kMostMembers = 128;
constexpr std::size_t kMostInnerMembers = 16;  // of one owner
constexpr std::size_t inner_slot(std::size_t owner, std::size_t place) {
  return kMostMembers + (owner - 1) * kMostInnerMembers + place;
}
constexpr bool is_inner(std::size_t slot) { return slot > kMostMembers; }
constexpr std::size_t owner_of(std::size_t inner) {
  return (inner - kMostMembers - 1) / kMostInnerMembers + 1;
}
constexpr std::size_t place_of(std::size_t inner) {
  return (inner - kMostMembers - 1) % kMostInnerMembers + 1;
}

struct Field {
  enum class Kind : std::uint8_t { Single, List, OfMembers };
  static constexpr std::int64_t kOtherValue = -1;  // the code of a choice that no rule mentions

  Kind kind = Kind::Single;
  Name name;  // with 1 for each member
  Type type = Type::YesNo;
  std::vector<Value> values{};  // of a choice, or the members that a list may have; else empty
  std::unordered_map<std::string, std::int64_t> codes{};  // by the key of each of those
  bool may_name_member = false;                           // as `head` does in `head = ?p`
  std::optional<std::size_t> owners{};                    // of a nested list: the field of the other
  std::optional<std::size_t> positions{};  // of a list: the field for those, if the base uses them

  bool is_open_list() const { return kind == Kind::List && values.empty(); }
  bool is_nested() const { return kind != Kind::Single && name.arguments.size() == 2; }
};

struct Fields {
  // `base` has the instances that the table's columns can set off.
  Fields(const KnowledgeBase& base, const Layout& layout, const Facts& common);

  std::optional<std::size_t> find(const Name& name) const;
  std::string member_in(std::size_t slot) const;
  Name name_in(const Field& field, std::size_t slot) const;

  std::vector<Field> all;
  Expressions coded;                       // has the codes of all choices, and nothing else
  std::string obstacle;                    // why only the engine has the meaning of a row; else empty
  bool takes_evidence = false;             // facts with a certainty
  std::size_t most_members = 0;            // that the lists of one row may have
  bool may_rename = false;                 // No rule minds what a member is called.
  std::vector<std::int64_t> member_codes;  // by outer slot; empty unless some field may name a member

 private:
  void add(const KnowledgeBase& base, Field::Kind kind, const Name& name);
  void add_json_fields(const KnowledgeBase& base);
  void add_member_fields(const KnowledgeBase& base);

  std::map<Name, std::size_t> by_name_;
};

std::string rule_at(const KnowledgeBase& kb, RuleId rule);  // "rule 3 at tax.rules:12"
// Whether its rules or facts call some member of a list by name.
bool mentions_members(const KnowledgeBase& kb, bool only_by_number = false);

}  // namespace hornbook
