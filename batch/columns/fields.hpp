// What the rows of a table can say, in the terms in which it is held by columns.
#pragma once

#include <map>
#include <unordered_map>

#include "analysis/graph/expressions.hpp"
#include "batch/layout.hpp"

namespace hornbook {

// Each field has a column for each *slot*. Slot 0 is a name or a list itself, and slot n is a list's nth
// member.
struct Field {
  enum class Kind : std::uint8_t { Single, List, OfMembers };
  static constexpr std::int64_t kOtherValue = -1;  // the code of a choice that no rule mentions

  Kind kind = Kind::Single;
  Name name;  // of members: the first one's
  Type type = Type::YesNo;
  std::vector<Value> values{};  // of a choice, or the members that a list may have; else empty
  std::unordered_map<std::string, std::int64_t> codes{};  // by the key of each of those

  bool is_only_compared = false;  // with short constants, so that its last places cannot matter

  bool is_open_list() const { return kind == Kind::List && values.empty(); }
  Name name_in(std::size_t slot) const;
};

struct Fields {
  // `base` has the instances that the table's columns can set off.
  Fields(const KnowledgeBase& base, const Layout& layout, const Facts& common);

  std::optional<std::size_t> find(const Name& name) const;

  std::vector<Field> all;
  Expressions coded;             // has the codes of all choices, and nothing else
  bool is_usable = true;         // Else only the engine has the meaning of a row.
  bool takes_evidence = false;   // facts with a certainty
  std::size_t most_members = 0;  // that the lists of one row may have
  bool may_rename = false;       // No rule minds what a member is called.

 private:
  void add(const KnowledgeBase& base, Field::Kind kind, const Name& name);
  void add_json_fields(const KnowledgeBase& base);

  std::map<Name, std::size_t> by_name_;
};

}  // namespace hornbook
