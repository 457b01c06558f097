// Rows of JSON into a row group. It follows plain syntax itself, and hands any other value to the JSON
// parser. A row that it cannot take is refused, and the engine's reader then has the last word.
#pragma once

#include "batch/columns/json_keys.hpp"
#include "batch/columns/row_group.hpp"
#include "batch/row_reader.hpp"

namespace hornbook {

class JsonRows {
 public:
  JsonRows(const KnowledgeBase& kb, const Layout& layout, const Fields& fields, RowGroup& group);

  void start(const RowBlock& block) { unread_ = {block.rows(), block.first_line}; }
  void fill();                       // until the row group is full or the block is used up
  void add_row(const CaseRow& row);  // A control character and sixteen readable bytes must follow its text.
  void forget_if_many();             // between groups

 private:
  struct Token {
    enum class Kind : std::uint8_t { Text, Literal, Other };  // Other may not be valid.

    Kind kind = Kind::Other;
    std::string_view json{};

    std::string_view text() const {
      return json.substr(1, json.size() - 2);
    }  // of a Text, which has no escapes
  };

  struct Cell {
    std::size_t field;
    std::size_t slot;
    Token token;
  };

  char peek();
  bool take(char wanted);
  Token take_token();

  bool read_object(JsonKey& parent);
  bool read_value(JsonKey& key);
  bool read_members(JsonKey& items);
  bool put(std::size_t field, std::size_t slot, const Token& token);
  bool copy(const JsonKey& key, const Token& token);
  static std::optional<Json> parsed(const Token& token);
  bool read_member(JsonKey& items, std::size_t place);
  bool read_inner_member(JsonKey& items, std::size_t place);
  bool read_item(JsonKey& items, const RowGroup::MemberName*& name);
  std::size_t slot_for(std::size_t place, const RowGroup::MemberName* name);
  bool put_references();
  const RowGroup::MemberName& name_in(const Token& token);

  const KnowledgeBase* kb_;
  const Layout* layout_;
  const Fields* fields_;
  RowGroup* group_;
  JsonKeys keys_;
  UnreadRows unread_;
  std::size_t name_bytes_ = 0;
  TextCache<RowGroup::MemberName> name_keys_{name_bytes_};

  // Of the row
  const char* at_ = nullptr;
  const char* end_ = nullptr;
  std::size_t depth_ = 0;
  std::vector<const std::string*> names_;  // of its members, by slot
  std::size_t unnamed_ = 0;
  std::size_t first_member_ = 0;  // in the row group
  const std::string* last_key_ = nullptr;
  std::vector<Cell> references_;  // They may name a member that is still to come.
  // Of the member. Its slot is not known before its name.
  std::optional<Token> name_;
  std::vector<Cell> details_;                    // Their slots are places among its inner members, or 0.
  std::vector<RowGroup::Member> inner_members_;  // likewise
  std::vector<std::size_t> inner_lists_;
  std::size_t inner_place_ = 0;
  std::array<bool, 2> is_confusable_{};
};

}  // namespace hornbook
