// The protocol counts lines from 0, and characters in UTF-16 code units.
#pragma once

#include "support/json.hpp"
#include "support/sources.hpp"

namespace hornbook {

struct Position {
  std::size_t line = 0;
  std::size_t character = 0;

  static Position from(const Json& json);  // throws RpcError
  auto operator<=>(const Position&) const = default;
};

struct TextRange {
  Position start{};
  Position end{};

  static TextRange from(const Json& json) {
    return {Position::from(json["start"]), Position::from(json["end"])};
  }
  auto operator<=>(const TextRange&) const = default;
};

std::size_t count_in(const Json& number);  // throws RpcError
std::size_t utf16_length(std::string_view text);

// A line ends at \n, \r\n or \r. A position past the end of its line, or of the text, is taken for that end.
std::size_t offset_in(std::string_view text, Position position);
TextRange range_of(const Sources& sources, Span span);

JsonWriter& write(JsonWriter& json, TextRange range);

std::string path_of(std::string_view uri);  // A URI of another scheme than `file` is its own path.
std::string uri_of(std::string_view path);

}  // namespace hornbook
