// The one reader of a typed value. Every route comes through here, so no two read one text as different
// values.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "kb/knowledge_base.hpp"
#include "kb/typed_dates.hpp"
#include "kb/typed_numbers.hpp"
#include "kb/typed_words.hpp"

namespace hornbook {

// Where a text comes from. That decides what becomes of a number such as 40,000, which can be read two ways.
struct Origin {
  enum class Kind : std::uint8_t {
    Program,  // It is refused.
    Person,   // It is read by the base's language, and the reading is shown.
    Table,    // It is refused, as nobody looks at each row.
    Stored,   // A session, a proof or a test. Its words were read once already, and stay as they are.
  };

  Kind kind = Kind::Program;
  Decimals decimals = Decimals::Unknown;
  char delimiter = ',';
  std::function<void(std::string_view typed, const Number& reading)> show{};
  DateOrder dates = DateOrder::Unknown;
  // Takes each nested key of JSON that the base lacks. Without it, such a key is refused.
  std::function<void(const std::string& key)> pass_over{};
  // The person may then have other habits than the language of the base: 40.000 in English.
  bool is_interview = false;
  bool gives_only_inputs = false;  // A fact about a name that rules conclude is refused.
  bool is_sheet = false;
  bool is_of_base = false;  // No flag changes what such a table means.
};

// A text that is no value is a Fault without a span.
class ValueReader {
 public:
  ValueReader(const KnowledgeBase& kb, const Origin& origin) : kb_(&kb), origin_(&origin) {}

  // `asking` is the name's `ask`, or an empty declaration.
  Value value(const Name& name, Type type, const Declaration& asking, std::string_view text) const;
  // A cell of a relation's table. Nothing when it is unknown.
  std::optional<std::string> argument(std::string_view text) const;
  std::optional<Number> number(std::string_view text) const;

 private:
  const Catalogue* language() const;  // of a person, unless it is English
  std::optional<Number> share(std::string_view text) const;
  Date date(const Name& name, std::string_view text) const;
  Value choice(const Name& name, const Declaration& asking, std::string_view text) const;
  std::optional<std::string> named_value(const Name& name, const Declaration& asking,
                                         std::string_view text) const;
  Number settle(const TypedNumber& typed, const Number& with_point, const Number& with_comma,
                std::string_view text) const;

  const KnowledgeBase* kb_;
  const Origin* origin_;
};

}  // namespace hornbook
