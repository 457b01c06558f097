// What each key in the rows of a JSON table means. The reader of facts is asked once for each path.
#pragma once

#include <map>
#include <memory>

#include "batch/columns/fields.hpp"

namespace hornbook {

struct JsonKey {
  enum class Role : std::uint8_t {
    Refused,  // The row is left to the engine.
    Ignored,
    Copied,
    Field,
    Nesting,  // It names nothing itself, but keys inside it may.
    MemberName,
  };

  std::string written{};  // with its quotes
  std::string text{};
  JsonKey* parent = nullptr;       // null for the row itself
  std::size_t depth = 0;           // the members that it stands in
  std::array<bool, 2> confuses{};  // With it, a number alone will not do for the outer member, or the inner.
  bool has_members = false;        // as a Column has
  bool takes_scalars = false;      // of a Nesting: the base does not know it at all
  Role role = Role::Nesting;
  std::size_t field = 0;
  std::unique_ptr<JsonKey> items{};  // when its value is an array: Field for a list, else Ignored or Refused
  std::map<std::string, JsonKey, std::less<>> inner{};
  // Rows mostly repeat one order of keys, so these are the best guesses.
  JsonKey* first = nullptr;
  JsonKey* next = nullptr;
};

class JsonKeys {
 public:
  JsonKeys(const KnowledgeBase& kb, const Layout& layout, const Fields& fields);

  JsonKey& row() { return row_; }
  JsonKey& inside(JsonKey& parent, std::string_view written);
  JsonKey& items_of(JsonKey& key);
  void forget_if_many();

 private:
  void judge(JsonKey& key) const;
  std::optional<std::size_t> field_for(JsonKey& key, const Facts& facts, Name name) const;
  bool takes_scalars(const JsonKey& key) const;
  Facts facts_in(const JsonKey& key, Json value) const;

  const KnowledgeBase* kb_;
  const Layout* layout_;
  const Fields* fields_;
  FactReader reader_;
  JsonKey row_;
  std::size_t bytes_ = 0;
};

}  // namespace hornbook
