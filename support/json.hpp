// JSON in and out, with nlohmann_json kept behind this header. Numbers travel as their digits, since a
// double would round them.
#pragma once

#include <cstdint>
#include <functional>
#include <ostream>
#include <string>
#include <string_view>
#include <vector>

#include "support/diagnostic.hpp"

namespace hornbook {

struct Json {
  enum class Kind : std::uint8_t { Missing, Null, False, True, Number, String, Array, Object };

  Kind kind = Kind::Missing;
  std::string key{};   // when it is a member of an object
  std::string text{};  // of a string or a number
  std::vector<Json> items{};

  bool is(Kind other) const { return kind == other; }
  const Json& operator[](std::string_view member) const;  // Missing when there is none
  std::size_t count() const;                              // SIZE_MAX for anything but a whole number from 0
};

struct JsonText {
  std::string file;
  std::string_view text;
  std::size_t first_line = 1;

  Json parse() const;
  // Hands over the items of the top-level array `member` one at a time, and leaves them out of the result.
  Json parse(std::string_view member, const std::function<void(const Json&)>& take) const;
  Place place_of(std::string_view key) const;
};

// Writes a document as it goes, so that a proof of a million steps is never held twice.
class JsonWriter {
 public:
  // Containers down to `broken_depth` get a line for each item.
  explicit JsonWriter(std::ostream& out, std::size_t broken_depth = 2)
      : out_(&out), broken_depth_(broken_depth) {}

  JsonWriter& key(std::string_view name);
  JsonWriter& begin_object() { return open('{', '}'); }
  JsonWriter& begin_array() { return open('[', ']'); }
  JsonWriter& end();  // closes the innermost container; the last one ends the line and flushes

  JsonWriter& string(std::string_view text);
  JsonWriter& strings(const std::vector<std::string>& texts);
  JsonWriter& number(std::size_t count) { return raw(std::to_string(count)); }
  JsonWriter& boolean(bool truth) { return raw(truth ? "true" : "false"); }
  JsonWriter& null() { return raw("null"); }
  JsonWriter& raw(std::string_view json);
  JsonWriter& copy(const Json& json);

  // The same, as members of an object.
  JsonWriter& begin_object(std::string_view name) { return key(name).begin_object(); }
  JsonWriter& begin_array(std::string_view name) { return key(name).begin_array(); }
  JsonWriter& string(std::string_view name, std::string_view text) { return key(name).string(text); }
  JsonWriter& strings(std::string_view name, const std::vector<std::string>& texts) {
    return key(name).strings(texts);
  }
  JsonWriter& number(std::string_view name, std::size_t count) { return key(name).number(count); }
  JsonWriter& boolean(std::string_view name, bool truth) { return key(name).boolean(truth); }
  JsonWriter& raw(std::string_view name, std::string_view json) { return key(name).raw(json); }
  // Leaves the member out when the text is empty.
  JsonWriter& optional(std::string_view name, std::string_view text);

 private:
  JsonWriter& open(char opener, char closer);
  void start_item();

  std::ostream* out_;
  std::size_t broken_depth_;
  std::string buffer_;
  std::string closers_;
  bool first_ = true;
  bool after_key_ = false;
};

// It starts with a bracket, perhaps after a comment or a Markdown fence.
bool looks_like_json(std::string_view text);

std::string json_text(const Json& json);      // on one line
std::string json_in_ascii(std::string json);  // with an escape for each other character
void append_json_string(std::string& out, std::string_view text);

}  // namespace hornbook
