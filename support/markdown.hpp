// An author's longer text, read by md4c into the few marks that a letter has.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace hornbook {

// Each mark from Paragraph on holds all that stands between it and its End.
struct Mark {
  enum class Kind : std::uint8_t {
    Text,
    Break,
    End,
    Paragraph,
    List,
    Numbered,  // its first number
    Item,
    Emphasis,
    Strong,
    Code,
    Link,     // its address, which is safe to follow
    Picture,  // the name of a file; it holds the words that stand in for it
  };

  Kind kind = Kind::Text;
  std::string text{};
};

using Markup = std::vector<Mark>;

// Only a text in triple quotes can have a line end, and it is given one at its end.
inline bool is_markdown(std::string_view text) { return text.ends_with('\n'); }

// HTML, and a link or a picture that is not allowed, become plain text.
Markup parse_markdown(std::string_view text);
// A line for each paragraph and item, with the address after each link.
std::vector<std::string> plain_lines(const Markup& markup);
std::string_view html_tag(Mark::Kind kind);
std::string_view picture_type(std::string_view name);  // such as image/png; empty if it may not be shown

}  // namespace hornbook
