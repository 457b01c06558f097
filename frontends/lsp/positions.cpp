#include "frontends/lsp/positions.hpp"

#include <fmt/format.h>

#include <charconv>

#include <filesystem>
#include "frontends/lsp/connection.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr std::string_view kFileScheme = "file://";

std::size_t utf16_units(char byte) {
  if (is_continuation(byte)) return 0;
  return static_cast<unsigned char>(byte) >= 0xF0 ? 2 : 1;
}

bool starts_with_drive(std::string_view path) {
  return path.size() > 2 && lower(path[0]) >= 'a' && lower(path[0]) <= 'z' && path.substr(1, 2) == ":/";
}

Position position_of(const Sources& sources, std::uint32_t offset) {
  const SourceFile& file = sources.file_at(offset);
  const std::string_view before = file.at({file.start, offset});
  return {sources.line(offset) - 1, utf16_length(before.substr(before.rfind('\n') + 1))};
}

}  // namespace

std::size_t count_in(const Json& number) {
  std::size_t count = 0;
  const std::string_view digits = number.text;
  const auto [end, error] = std::from_chars(digits.begin(), digits.end(), count);
  if (!number.is(Json::Kind::Number) || error != std::errc() || end != digits.end())
    throw RpcError{RpcError::kInvalidParams, "a whole number from 0 is missing"};
  return count;
}

Position Position::from(const Json& json) { return {count_in(json["line"]), count_in(json["character"])}; }

std::size_t utf16_length(std::string_view text) {
  std::size_t length = 0;
  for (const char byte : text) length += utf16_units(byte);
  return length;
}

std::size_t offset_in(std::string_view text, Position position) {
  const auto ends_line = [&](std::size_t at) { return text[at] == '\n' || text[at] == '\r'; };
  std::size_t at = 0;
  for (std::size_t line = 0; line < position.line && at < text.size(); ++line) {
    while (at < text.size() && !ends_line(at)) ++at;
    if (at < text.size()) at += text.substr(at, 2) == "\r\n" ? 2U : 1U;
  }
  for (std::size_t units = 0; at < text.size() && !ends_line(at); ++at) {
    units += utf16_units(text[at]);
    if (units > position.character) break;
  }
  return at;
}

TextRange range_of(const Sources& sources, Span span) {
  span = sources.as_written(span);
  return {position_of(sources, span.begin), position_of(sources, span.end)};
}

JsonWriter& write(JsonWriter& json, TextRange range) {
  json.begin_object();
  for (const auto& [name, position] : {std::pair("start", range.start), std::pair("end", range.end)})
    json.begin_object(name).number("line", position.line).number("character", position.character).end();
  return json.end();
}

std::string path_of(std::string_view uri) {
  if (!uri.starts_with("file:")) return normal_path(std::string(uri));
  uri.remove_prefix(uri.starts_with(kFileScheme) ? std::min(uri.find('/', kFileScheme.size()), uri.size())
                                                 : 5);
  std::string path;
  for (; !uri.empty(); uri.remove_prefix(1)) {
    unsigned char byte = 0;
    const bool is_escape =
        uri.size() > 2 && uri[0] == '%' && std::from_chars(&uri[1], &uri[1] + 2, byte, 16).ptr == &uri[1] + 2;
    path += is_escape && byte != 0 ? static_cast<char>(byte) : uri[0];
    if (is_escape) uri.remove_prefix(2);
  }
  return normal_path(path.starts_with('/') && starts_with_drive(path.substr(1)) ? path.substr(1) : path);
}

std::string uri_of(std::string_view path) {
  // What an untitled document includes is found from the server's own folder.
  std::error_code ignored;
  const std::string whole = starts_with_drive(path) ? "/" + std::string(path)
                                                    : normal_path(std::filesystem::absolute(path, ignored));
  std::string uri(kFileScheme);
  for (const char c : whole) {
    const bool is_plain = is_digit(c) || (lower(c) >= 'a' && lower(c) <= 'z') ||
                          std::string_view("/-._~").find(c) != std::string_view::npos;
    uri += is_plain ? std::string(1, c) : fmt::format("%{:02X}", static_cast<unsigned char>(c));
  }
  return uri;
}

}  // namespace hornbook
