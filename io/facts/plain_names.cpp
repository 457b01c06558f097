// The fast path for `on(a, b)`. A program that streams changes sends little else, and the grammar costs more
// than the change does. Anything that is not plainly right is left to the grammar, which also words the
// errors.
#include <algorithm>
#include <array>

#include "io/facts/fact_reader.hpp"
#include "rules_lang/syntax/lexer.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

std::optional<Name> lexed_name(const char* text) {
  Lexeme next = next_lexeme(text);
  if (next.token != Token::Word) return std::nullopt;
  Name name{std::string(next.text())};
  name.arguments.reserve(2);
  for (Token before = Token::Open; (next = next_lexeme(next.end)).token == before; before = Token::Comma) {
    next = next_lexeme(next.end);
    const std::optional<Number> number =
        next.token == Token::Number ? Number::parse(next.text()) : std::nullopt;
    if (!number && next.token != Token::Word) return std::nullopt;
    if (means_unknown(next.text())) return std::nullopt;
    name.arguments.push_back(number && !is_code(next.text()) ? number->text() : std::string(next.text()));
  }
  const bool is_whole = next.token == Token::Close && *next.end == '\0' && !name.arguments.empty();
  return is_whole ? std::optional(std::move(name)) : std::nullopt;
}

}  // namespace

std::optional<Name> FactReader::plain_name(std::string_view text) const {
  constexpr std::size_t kLongest = 255;
  if (!text.ends_with(')') || text.size() > kLongest || !std::ranges::all_of(text, is_printable_ascii))
    return std::nullopt;
  std::array<char, kLongest + 1> ended;  // NOLINT(*-member-init): the lexer reads only as far as the zero
  *std::ranges::copy(text, ended.begin()).out = '\0';
  std::optional<Name> written = lexed_name(ended.data());
  const std::uint32_t predicate =
      written ? kb_->find_predicate(written->word, written->arguments.size()) : kNone;
  return predicate == kNone ? std::nullopt : std::optional(respelt(*std::move(written), predicate));
}

}  // namespace hornbook
