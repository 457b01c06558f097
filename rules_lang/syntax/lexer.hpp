// Text to tokens, one at a time. The grammar reads through the iterator at the bottom.
#pragma once

#include <cstdint>
#include <iterator>
#include <string>
#include <string_view>

namespace hornbook {

enum class Token : std::uint8_t {
  End,
  Word,
  Quoted,
  Number,
  Variable,
  If,
  Then,
  And,
  Or,
  Not,
  Unless,
  True,
  False,
  Implies,
  Iff,
  Equal,
  Unequal,
  Less,
  AtMost,
  Greater,
  AtLeast,
  Plus,
  Minus,
  Times,
  Divide,
  Percent,
  Caret,
  Open,
  Close,
  OpenSquare,
  CloseSquare,
  Comma,
  Colon,
  Stop,
  LongText,  // in triple quotes
  Money,     // £40,000. Only a fact can have one.
  Unclosed,  // a quote with no partner on its line
  Stray,     // a character that the language has no use for
};

struct Lexeme {
  const char* begin = nullptr;
  const char* end = nullptr;
  Token token = Token::End;

  std::string_view text() const { return {begin, end}; }
};

// The first token at or after `at`. The text must end in a zero byte.
Lexeme next_lexeme(const char* at);

// The text between the quotes of a Quoted token, with its escapes resolved.
std::string unquoted(std::string_view quoted);

// That of a LongText token, without the margin that its lines share, and with a line end after the last.
std::string unindented(std::string_view quoted);

class TokenIterator {
 public:
  using iterator_category = std::forward_iterator_tag;
  using value_type = Lexeme;
  using difference_type = std::ptrdiff_t;
  using pointer = const Lexeme*;
  using reference = const Lexeme&;

  TokenIterator() = default;
  explicit TokenIterator(const char* at) : consumed_(at), lexeme_(next_lexeme(at)) {}

  reference operator*() const { return lexeme_; }
  pointer operator->() const { return &lexeme_; }
  TokenIterator& operator++() { return *this = TokenIterator(lexeme_.end); }
  TokenIterator operator++(int) {
    const TokenIterator before = *this;
    ++*this;
    return before;
  }
  bool operator==(const TokenIterator& other) const { return lexeme_.begin == other.lexeme_.begin; }

  const char* consumed() const { return consumed_; }  // the end of the token before this one
  bool starts_line() const {
    return std::string_view(consumed_, lexeme_.begin).find('\n') != std::string_view::npos;
  }

 private:
  const char* consumed_ = nullptr;
  Lexeme lexeme_;
};

}  // namespace hornbook
