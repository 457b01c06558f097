#include "rules_lang/editing/colours.hpp"

#include "rules_lang/editing/keywords.hpp"
#include "rules_lang/syntax/lexer.hpp"

namespace hornbook {
namespace {

using Colour = Coloured::Kind;

Colour colour_of(const Symbol& symbol) {
  if (symbol.kind == Symbol::Kind::Name) return symbol.arity == 0 ? Colour::Name : Colour::Relation;
  if (symbol.kind == Symbol::Kind::File) return Colour::Text;
  return symbol.kind == Symbol::Kind::Value ? Colour::Value : Colour::Label;
}

// Of a token that mentions nothing: a keyword, or part of a statement that does not parse.
std::optional<Colour> colour_of(const Lexeme& lexeme) {
  const Token token = lexeme.token;
  if (token == Token::Quoted || token == Token::LongText || token == Token::Unclosed) return Colour::Text;
  if (token == Token::Number || Date::has_shape(lexeme.text())) return Colour::Number;
  if (token == Token::Variable) return Colour::Variable;
  if (is_keyword(lexeme.text())) return Colour::Keyword;
  return token == Token::Word ? std::optional(Colour::Name) : std::nullopt;
}

}  // namespace

std::vector<Coloured> colours_of(const WordIndex& index, const SourceFile& file) {
  std::vector<Coloured> found;
  std::uint32_t done = file.start;
  const auto add = [&](Span span, std::optional<Colour> kind, bool is_declared = false) {
    span.begin = std::max(span.begin, done);
    if (span.begin >= span.end || !kind || file.at(span).find('\n') != std::string_view::npos) return;
    found.push_back({span, *kind, is_declared});
    done = span.end;
  };
  const auto offset = [&](const char* at) {
    return file.start + static_cast<std::uint32_t>(at - file.text.data());
  };
  auto mention = std::ranges::lower_bound(index.mentions, file.start, {},
                                          [](const Mention& each) { return each.span.begin; });
  for (TokenIterator at(file.text.c_str());; ++at) {
    for (std::string_view gap(at.consumed(), at->begin); gap.find_first_of("#/") != std::string_view::npos;) {
      gap.remove_prefix(gap.find_first_of("#/"));
      const std::string_view comment = gap.substr(0, gap.find('\n'));
      add({offset(comment.data()), offset(comment.data() + comment.size())}, Colour::Comment);
      gap.remove_prefix(comment.size());
    }
    if (at->token == Token::End) return found;
    const Span token{offset(at->begin), offset(at->end)};
    for (; mention != index.mentions.end() && mention->span.begin < token.end; ++mention) {
      add({token.begin, mention->span.begin}, colour_of(*at));
      add(mention->span, colour_of(mention->symbol), mention->role == Mention::Role::Declared);
    }
    add(token, colour_of(*at));
  }
}

}  // namespace hornbook
