#include "support/text.hpp"

#include <fmt/format.h>
#include <utf8proc.h>

#include <array>
#include <cstdlib>
#include <memory>
#include "support/words.hpp"

namespace hornbook {
namespace {

const utf8proc_uint8_t* bytes_of(std::string_view text) {
  return reinterpret_cast<const utf8proc_uint8_t*>(text.data());
}

utf8proc_int32_t keyboard_neutral(utf8proc_int32_t code, void* /*unused*/) {
  if (code == 0x2018 || code == 0x2019 || code == 0x02BC) return '\'';
  return code >= 0xFF01 && code <= 0xFF5E ? code - 0xFF01 + '!' : code;
}

std::string mapped(std::string_view text, unsigned options) {
  utf8proc_uint8_t* result = nullptr;
  const auto size =
      utf8proc_map_custom(bytes_of(text), static_cast<utf8proc_ssize_t>(text.size()), &result,
                          static_cast<utf8proc_option_t>(options | UTF8PROC_STABLE | UTF8PROC_COMPOSE),
                          keyboard_neutral, nullptr);
  const std::unique_ptr<void, decltype(&std::free)> owner(result, &std::free);
  if (size < 0) return std::string(text);
  return {reinterpret_cast<const char*>(result), static_cast<std::size_t>(size)};
}

utf8proc_category_t category(char32_t code) { return utf8proc_category(static_cast<utf8proc_int32_t>(code)); }

bool steers_terminal(char32_t code) {
  const bool reorders = (code >= 0x202A && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
  return code < 0x20 || (code >= 0x7F && code < 0xA0) || reorders || code == 0xFFFE || code == 0xFFFF;
}

}  // namespace

Character first_character(std::string_view text) {
  if (text.empty()) return {};
  utf8proc_int32_t code = 0;
  const auto size = utf8proc_iterate(bytes_of(text), static_cast<utf8proc_ssize_t>(text.size()), &code);
  if (size <= 0) return {};
  return {static_cast<char32_t>(code), static_cast<std::size_t>(size)};
}

bool is_ascii(std::string_view text) {
  std::uint64_t all = 0;  // No early exit, so the loop vectorises.
  std::size_t at = 0;
  for (; at + 4 * kWordBytes <= text.size(); at += 4 * kWordBytes)
    all |=
        (word_at(&text[at]) | word_at(&text[at + 8])) | (word_at(&text[at + 16]) | word_at(&text[at + 24]));
  for (const char c : text.substr(at)) all |= static_cast<unsigned char>(c);
  return (all & in_every_byte('\x80')) == 0;
}

bool is_letter_or_digit(char32_t code) {
  const auto kind = category(code);
  const bool joiner = code == 0x200C || code == 0x200D;  // part of the spelling in Persian and Indic scripts
  return (kind >= UTF8PROC_CATEGORY_LU && kind <= UTF8PROC_CATEGORY_NO) || joiner;
}

bool is_currency_sign(char32_t code) { return category(code) == UTF8PROC_CATEGORY_SC; }

bool is_space(char32_t code) {
  if (code < 0x80) return code == ' ' || (code >= '\t' && code <= '\r');
  const auto kind = category(code);
  return (kind >= UTF8PROC_CATEGORY_ZS && kind <= UTF8PROC_CATEGORY_ZP) || code == 0x85 || code == 0x200B ||
         code == 0xFEFF;
}

std::size_t count_characters(std::string_view text) {
  return text.size() - static_cast<std::size_t>(std::ranges::count_if(text, is_continuation));
}

std::size_t count_lines(std::string_view text) {
  std::size_t lines = 0;
  // Counted in a byte at a time, the loop vectorises well.
  for (constexpr std::size_t kPart = 240; !text.empty(); text.remove_prefix(std::min(kPart, text.size()))) {
    std::uint8_t in_part = 0;
    for (const char c : text.substr(0, kPart))
      in_part = static_cast<std::uint8_t>(in_part + (c == '\n' ? 1 : 0));
    lines += in_part;
  }
  return lines;
}

std::size_t display_width(std::string_view text) {
  std::size_t width = 0;
  while (!text.empty()) {
    const Character next = first_character(text);
    width += static_cast<std::size_t>(utf8proc_charwidth(static_cast<utf8proc_int32_t>(next.code)));
    text.remove_prefix(std::max<std::size_t>(next.bytes, 1));
  }
  return width;
}

std::string composed(std::string_view text) { return is_ascii(text) ? std::string(text) : mapped(text, 0); }

std::string folded(std::string_view text) {
  if (!is_ascii(text)) return mapped(text, UTF8PROC_CASEFOLD);
  std::string result(text);
  for (char& c : result) c = lower(c);
  return result;
}

std::string_view trimmed(std::string_view text) {
  for (Character next = first_character(text); next.bytes != 0 && is_space(next.code);
       next = first_character(text)) {
    text.remove_prefix(next.bytes);
  }
  while (!text.empty()) {
    std::size_t last = text.size() - 1;
    while (last > 0 && is_continuation(text[last])) --last;
    if (!is_space(first_character(text.substr(last)).code)) break;
    text = text.substr(0, last);
  }
  return text;
}

std::string printable(std::string_view text) {
  if (std::ranges::all_of(text, is_printable_ascii)) return std::string(text);
  std::string result;
  while (!text.empty()) {
    const Character next = first_character(text);
    if (next.bytes == 0) {
      result += "\uFFFD";
    } else if (next.code == '\t' || next.code == '\n') {
      result += ' ';
    } else if (steers_terminal(next.code)) {
      result += fmt::format("<U+{:04X}>", static_cast<unsigned>(next.code));
    } else {
      result += text.substr(0, next.bytes);
    }
    text.remove_prefix(std::max<std::size_t>(next.bytes, 1));
  }
  return result;
}

std::string markup_text(std::string_view text) {
  std::string result;
  for (const char c : printable(text)) {
    const bool special = c == '<' || c == '>' || c == '&' || c == '"' || c == '\'';
    result += special ? fmt::format("&#{};", static_cast<int>(c)) : std::string(1, c);
  }
  return result;
}

std::string shortened(std::string_view text, std::size_t characters) {
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (!is_continuation(text[i]) && characters-- == 0) return std::string(text.substr(0, i)) + "…";
  }
  return std::string(text);
}

std::string in_quotes(std::string_view text) {
  std::string result = "\"";
  for (const char c : text) {
    if (c == '"' || c == '\\') result += '\\';
    result += c;
  }
  return result + '"';
}

std::string one_line(std::string_view text) {
  std::string result;
  bool quoted = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const std::string_view rest = text.substr(i);
    if (const std::size_t end = rest.starts_with(R"(""")") ? rest.find(R"(""")", 3) : 0;
        !quoted && end - 1 < rest.size()) {
      result += "\"…\"";
      i += end + 2;
      continue;
    }
    if (rest.starts_with('"') || rest.starts_with("“") || rest.starts_with("”")) quoted = !quoted;
    if (rest.starts_with('\n')) quoted = false;
    if (quoted) {
      if (rest.starts_with('\\') && rest.size() > 1) result += text[i++];
      result += text[i];
    } else if (rest.starts_with('#') || rest.starts_with("//")) {
      i += std::min(rest.find('\n'), rest.size()) - 1;
    } else if (text[i] != ' ' && text[i] != '\t' && text[i] != '\n') {
      result += text[i];
    } else if (!result.ends_with(' ')) {
      result += ' ';
    }
  }
  return result;
}

std::string joined(const std::vector<std::string>& items, std::string_view separator) {
  std::string result;
  for (std::size_t i = 0; i < items.size(); ++i) result.append(i == 0 ? "" : separator).append(items[i]);
  return result;
}

std::string listed(const std::vector<std::string>& items, std::string_view last, std::size_t most) {
  if (items.size() < 2) return joined(items);
  const bool folds = items.size() > most + 1;
  const auto shown = static_cast<std::ptrdiff_t>(folds ? most : items.size() - 1);
  return fmt::format("{} {} {}", joined({items.begin(), items.begin() + shown}), last,
                     folds ? fmt::format("{} more", items.size() - most) : items.back());
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

namespace {

std::string with_first_letter(std::string_view text, utf8proc_int32_t (*change)(utf8proc_int32_t)) {
  const Character first = first_character(text);
  std::string_view word = text.substr(first.bytes, text.find(' ') - first.bytes);
  for (Character next; (next = first_character(word)).bytes != 0; word.remove_prefix(next.bytes)) {
    if (utf8proc_category(static_cast<utf8proc_int32_t>(next.code)) == UTF8PROC_CATEGORY_LU)
      return std::string(text);
  }
  if (first.bytes == 0 || text.starts_with("I ")) return std::string(text);
  std::array<utf8proc_uint8_t, 4> bytes{};
  const auto size = utf8proc_encode_char(change(static_cast<utf8proc_int32_t>(first.code)), bytes.data());
  return std::string(bytes.begin(), bytes.begin() + size).append(text.substr(first.bytes));
}

}  // namespace

std::string capitalised(std::string_view text) { return with_first_letter(text, utf8proc_toupper); }
std::string uncapitalised(std::string_view text) { return with_first_letter(text, utf8proc_tolower); }

std::string with_line_ends_of(std::string_view model, std::string_view text) {
  const std::string_view first = model.substr(std::min(model.find_first_of("\r\n"), model.size()), 2);
  if (!first.starts_with('\r')) return std::string(text);
  std::string result;
  for (const char c : text) c == '\n' ? result += first.substr(0, first == "\r\n" ? 2 : 1) : result += c;
  return result;
}

std::string loose_key(std::string_view header) {
  std::string key;
  const std::string text = folded(trimmed(header));
  for (std::string_view rest = text; !rest.empty();) {
    const Character next = first_character(rest);
    const std::size_t bytes = std::max<std::size_t>(next.bytes, 1);
    if (!is_space(next.code) && next.code != '_' && next.code != '-') {
      key += rest.substr(0, bytes);
    } else if (!key.ends_with('_')) {
      key += '_';
    }
    rest.remove_prefix(bytes);
  }
  return key;
}

}  // namespace hornbook
