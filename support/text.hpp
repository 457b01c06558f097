// Small operations on UTF-8 text. None depends on the locale.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace hornbook {

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_ascii(char c) { return static_cast<unsigned char>(c) < 0x80; }
constexpr bool is_continuation(char c) { return (static_cast<unsigned char>(c) & 0xC0U) == 0x80; }
constexpr char lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

// Whether `text` is the lower-case ASCII `word` in any case.
constexpr bool is_word(std::string_view text, std::string_view word) {
  return text.size() == word.size() &&
         std::equal(text.begin(), text.end(), word.begin(), [](char a, char b) { return lower(a) == b; });
}

// A number with leading zeros, such as 007, is a code: the zeros are part of it.
constexpr bool is_code(std::string_view text) {
  return text.size() > 1 && text[0] == '0' && is_digit(text[1]);
}

struct Character {
  char32_t code = 0;
  std::size_t bytes = 0;  // 0 when the text is empty or not UTF-8
};

Character first_character(std::string_view text);
bool is_ascii(std::string_view text);
bool is_letter_or_digit(char32_t code);
bool is_currency_sign(char32_t code);
bool is_space(char32_t code);  // including the non-breaking and zero-width ones
std::size_t count_characters(std::string_view text);
std::size_t count_lines(std::string_view text);  // the line ends in it
std::size_t display_width(std::string_view text);

// Unicode NFC, with straight apostrophes, and with ASCII for its full-width forms: one spelling, whatever the
// keyboard.
std::string composed(std::string_view text);
std::string folded(std::string_view text);       // the same, with letter case removed
std::string loose_key(std::string_view header);  // also alike for a space, `_` and `-`
// Each changes the first letter, unless that would spoil a word such as "pH" or "VAT".
std::string capitalised(std::string_view text);
std::string uncapitalised(std::string_view text);
// `text`, which has \n, with the kind of line end that comes first in `model`.
std::string with_line_ends_of(std::string_view model, std::string_view text);
std::string_view trimmed(std::string_view text);

// Control characters become visible escapes, so that a user's text cannot drive a terminal.
std::string printable(std::string_view text);
std::string markup_text(std::string_view text);  // printable, and escaped for HTML or XML
std::string shortened(std::string_view text, std::size_t characters);
std::string in_quotes(std::string_view text);

// Rule text without its comments and line breaks.
std::string one_line(std::string_view text);

std::string joined(const std::vector<std::string>& items, std::string_view separator = ", ");
// "a, b and c", or "a, b and 7 more" past `most` items.
std::string listed(const std::vector<std::string>& items, std::string_view last = "and",
                   std::size_t most = 12);
std::string counted(std::size_t count, std::string_view noun);

constexpr bool is_printable_ascii(char c) { return c >= ' ' && c <= '~'; }

inline std::string stem_of(std::string_view path) {
  path.remove_prefix(path.rfind('/') + 1);
  return std::string(path.substr(0, path.rfind('.')));
}
inline std::string extension_of(std::string_view path) { return folded(path.substr(path.rfind('.') + 1)); }

}  // namespace hornbook
