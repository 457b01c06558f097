// Rows of JSON into a sheet. It follows plain syntax itself, and hands any other value to the JSON parser. A
// row that it cannot take is refused, and the engine's reader then has the last word.
#pragma once

#include "batch/columns/json_keys.hpp"
#include "batch/columns/sheet.hpp"
#include "batch/row_reader.hpp"

namespace hornbook {

class JsonRows {
 public:
  JsonRows(const KnowledgeBase& kb, const Layout& layout, const Fields& fields, Sheet& sheet);

  void start(const RowBlock& block) { unread_ = {block.rows(), block.first_line}; }
  void fill();                       // until the sheet is full or the block is used up
  void add_row(const CaseRow& row);  // A control character and sixteen readable bytes must follow its text.
  void forget_if_many();             // between sheets

 private:
  struct Token {
    enum class Kind : std::uint8_t { Text, Literal, Other };  // Other may not be valid.

    Kind kind = Kind::Other;
    std::string_view json{};

    std::string_view text() const {
      return json.substr(1, json.size() - 2);
    }  // of a Text, which has no escapes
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
  std::size_t slot_for(std::size_t place);
  const std::string& key_of_name(const Token& token);

  const KnowledgeBase* kb_;
  const Layout* layout_;
  const Fields* fields_;
  Sheet* sheet_;
  JsonKeys keys_;
  UnreadRows unread_;
  std::size_t name_bytes_ = 0;
  TextCache<std::string> name_keys_{name_bytes_};

  // Of the row
  const char* at_ = nullptr;
  const char* end_ = nullptr;
  std::size_t depth_ = 0;
  std::vector<const std::string*> names_;  // of its members, by slot
  std::size_t unnamed_ = 0;
  // Of the member. Its slot is not known before its name.
  std::optional<Token> name_;
  std::vector<std::pair<std::size_t, Token>> details_;
};

}  // namespace hornbook
