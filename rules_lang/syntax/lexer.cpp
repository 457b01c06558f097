#include "rules_lang/syntax/lexer.hpp"

#include <array>
#include <cstring>
#include <utility>

#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr auto kWordBytes = [] {
  std::array<bool, 256> table{};
  for (char c = '0'; c <= 'z'; ++c) {
    table[static_cast<unsigned char>(c)] = is_digit(c) || c == '_' || (lower(c) >= 'a' && lower(c) <= 'z');
  }
  return table;
}();

// Longer symbols stand before their prefixes.
constexpr auto kSymbols = std::to_array<std::pair<std::string_view, Token>>({
    {"(", Token::Open},     {")", Token::Close},      {",", Token::Comma},       {".", Token::Stop},
    {";", Token::Stop},     {"[", Token::OpenSquare}, {"]", Token::CloseSquare}, {":", Token::Colon},
    {"<->", Token::Iff},    {"<=>", Token::Iff},      {"->", Token::Implies},    {"=>", Token::Implies},
    {"!=", Token::Unequal}, {"<>", Token::Unequal},   {"<=", Token::AtMost},     {">=", Token::AtLeast},
    {"==", Token::Equal},   {"=", Token::Equal},      {"<", Token::Less},        {">", Token::Greater},
    {"&&", Token::And},     {"&", Token::And},        {"||", Token::Or},         {"|", Token::Or},
    {"!", Token::Not},      {"~", Token::Not},        {"+", Token::Plus},        {"-", Token::Minus},
    {"*", Token::Times},    {"/", Token::Divide},     {"∧", Token::And},         {"∨", Token::Or},
    {"¬", Token::Not},      {"→", Token::Implies},    {"⇒", Token::Implies},     {"↔", Token::Iff},
    {"⇔", Token::Iff},      {"⊥", Token::False},      {"⊤", Token::True},        {"≠", Token::Unequal},
    {"≤", Token::AtMost},   {"≥", Token::AtLeast},    {"−", Token::Minus},       {"×", Token::Times},
    {"%", Token::Percent},  {"^", Token::Caret},
});

bool starts_with(const char* at, std::string_view text) {
  return *at == text.front() && std::strncmp(at, text.data(), text.size()) == 0;
}

Character character_at(const char* at) { return first_character({at, strnlen(at, 4)}); }

std::size_t letter_bytes(const char* at) {
  if (is_ascii(*at)) return kWordBytes[static_cast<unsigned char>(*at)] ? 1 : 0;
  const Character next = character_at(at);
  return is_letter_or_digit(next.code) ? next.bytes : 0;
}

const char* end_of_word(const char* at) {
  while (true) {
    while (kWordBytes[static_cast<unsigned char>(*at)]) ++at;
    if (is_ascii(*at) && *at != '-') return at;
    const char* letter = *at == '-' ? at + 1 : at;
    const std::size_t bytes = letter_bytes(letter);
    if (bytes == 0) return at;
    at = letter + bytes;
  }
}

const char* end_of_digits(const char* at) {
  while (is_digit(*at)) ++at;
  return at;
}

const char* end_of_number(const char* at) {
  at = end_of_digits(at);
  if (at[0] == '.' && is_digit(at[1])) at = end_of_digits(at + 1);
  if (lower(*at) != 'e') return at;
  const char* exponent = at[1] == '-' || at[1] == '+' ? at + 2 : at + 1;
  const char* end = end_of_digits(exponent);
  return end > exponent && end <= exponent + 3 ? end : at;
}

Token word_token(std::string_view word) {
  switch (lower(word.front())) {
    case 'a': return is_word(word, "and") ? Token::And : Token::Word;
    case 'f': return is_word(word, "false") ? Token::False : Token::Word;
    case 'i': return is_word(word, "if") ? Token::If : Token::Word;
    case 'n': return is_word(word, "not") ? Token::Not : Token::Word;
    case 'o': return is_word(word, "or") ? Token::Or : Token::Word;
    case 'u': return is_word(word, "unless") ? Token::Unless : Token::Word;
    case 't':
      if (is_word(word, "then")) return Token::Then;
      return is_word(word, "true") ? Token::True : Token::Word;
    default: return Token::Word;
  }
}

std::size_t quote_bytes(const char* at) {
  if (*at == '"') return 1;
  return starts_with(at, "“") || starts_with(at, "”") || starts_with(at, "„") ? 3 : 0;
}

// Curly quotes may stand inside a text that has straight ones, as long as the line has the straight partner.
Lexeme quoted(const char* begin) {
  const char* first_curly = nullptr;
  const char* at = begin + quote_bytes(begin);
  for (; *at != '\n' && *at != '\0'; ++at) {
    const std::size_t bytes = quote_bytes(at);
    if (bytes == 1 || (bytes != 0 && *begin != '"')) return {begin, at + bytes, Token::Quoted};
    if (bytes != 0 && first_curly == nullptr) {
      first_curly = at + bytes;
      if (starts_with(at, "”")) break;
    }
    if (at[0] == '\\' && (at[1] == '"' || at[1] == '\\')) ++at;
  }
  return first_curly != nullptr ? Lexeme{begin, first_curly, Token::Quoted}
                                : Lexeme{begin, at, Token::Unclosed};
}

constexpr std::string_view kTripleQuote = R"(""")";

Lexeme long_text(const char* begin) {
  const char* end = std::strstr(begin + kTripleQuote.size(), kTripleQuote.data());
  if (end == nullptr) return {begin, begin + kTripleQuote.size(), Token::Unclosed};
  return {begin, end + std::strspn(end, "\""), Token::LongText};
}

const char* after_blanks(const char* at) {
  while (true) {
    if (*at == '#' || (at[0] == '/' && at[1] == '/')) {
      at += std::strcspn(at, "\n");
    } else if (*at == ' ' || (*at >= '\t' && *at <= '\r')) {
      ++at;
    } else if (!is_ascii(*at) && is_space(character_at(at).code)) {
      at += character_at(at).bytes;
    } else {
      return at;
    }
  }
}

Lexeme word(const char* at) {
  const char* end = end_of_word(at);
  return {at, end, word_token({at, end})};
}

// A comma between digits belongs to the amount.
const char* end_of_money(const char* at) {
  const Character sign = character_at(at);
  if (sign.bytes == 0 || !is_currency_sign(sign.code) || !is_digit(at[sign.bytes])) return at;
  for (at = end_of_digits(at + sign.bytes); (*at == ',' || *at == '.') && is_digit(at[1]);)
    at = end_of_digits(at + 1);
  return at;
}

Lexeme any_lexeme(const char* at) {
  const bool bare_fraction = at[0] == '.' && is_digit(at[1]);
  if (is_digit(*at) || bare_fraction) {
    const char* end = end_of_number(at);
    if (bare_fraction || end >= end_of_word(at)) return {at, end, Token::Number};
  }
  if (letter_bytes(at) != 0) return word(at);
  if (*at == '\0') return {at, at, Token::End};
  if (*at == '?' && letter_bytes(at + 1) != 0) return {at, end_of_word(at + 1), Token::Variable};
  for (const auto& [symbol, token] : kSymbols) {
    if (starts_with(at, symbol)) return {at, at + symbol.size(), token};
  }
  if (starts_with(at, kTripleQuote)) return long_text(at);
  if (quote_bytes(at) != 0) return quoted(at);
  if (const char* end = end_of_money(at); end != at) return {at, end, Token::Money};
  return {at, at + std::max<std::size_t>(character_at(at).bytes, 1), Token::Stray};
}

}  // namespace

Lexeme next_lexeme(const char* at) {
  if (*at == ' ' || *at == '\n') ++at;
  if (lower(*at) >= 'a' && lower(*at) <= 'z') return word(at);  // nearly every token of a large base
  return any_lexeme(after_blanks(at));
}

std::string unquoted(std::string_view quoted) {
  quoted.remove_prefix(quoted.starts_with('"') ? 1 : 3);
  quoted.remove_suffix(quoted.ends_with('"') ? 1 : 3);
  std::string text;
  for (std::size_t i = 0; i < quoted.size(); ++i) {
    if (quoted.substr(i, 2) == "\\\"" || quoted.substr(i, 2) == "\\\\") ++i;
    text += quoted[i];
  }
  return text;
}

std::string unindented(std::string_view quoted) {
  std::vector<std::string_view> lines;
  quoted = quoted.substr(kTripleQuote.size(), quoted.size() - 2 * kTripleQuote.size());
  for (std::size_t at = 0; at <= quoted.size(); at += lines.back().size() + 1)
    lines.push_back(quoted.substr(at, quoted.find('\n', at) - at));
  std::size_t margin = std::string_view::npos;
  for (std::size_t i = 1; i < lines.size(); ++i)
    margin = std::min(margin, lines[i].find_first_not_of(" \t\r"));
  std::string text = std::string(trimmed(lines.front())) + '\n';
  for (std::size_t i = 1; i < lines.size(); ++i)
    text.append(lines[i].substr(std::min(margin, lines[i].size()))) += '\n';
  return text;
}

}  // namespace hornbook
