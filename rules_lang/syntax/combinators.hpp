// X3 parsers that match tokens and build a SyntaxTree in place, with no attributes to copy or roll back.
// Only parser.cpp includes this file.
#pragma once

#include <boost/spirit/home/x3/core.hpp>
#include <boost/spirit/home/x3/directive/with.hpp>
#include <boost/spirit/home/x3/nonterminal/rule.hpp>
#include <boost/spirit/home/x3/operator.hpp>

#include "rules_lang/syntax/lexer.hpp"
#include "rules_lang/syntax/parser.hpp"
#include "rules_lang/syntax/syntax.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

namespace hornbook::grammar {

namespace x3 = boost::spirit::x3;

struct Unexpected {
  TokenIterator at;
  std::string_view wanted;  // empty: the nesting is too deep
};

struct Builder {
  SyntaxTree* tree;
  Dialect dialect;
  std::size_t depth = 0;

  std::uint32_t offset(const char* at) const {
    return tree->file->start + static_cast<std::uint32_t>(at - tree->file->text.data());
  }

  void adopt(Syntax kind, std::size_t height, const char* begin, const char* end) const {
    tree->adopt(kind, height, {offset(begin), offset(end)});
  }
};

// Makes an X3 parser of `bool(TokenIterator&, Builder&, parse)`, where `parse(p)` runs another parser.
template <class Function>
struct Custom : x3::parser<Custom<Function>> {
  using attribute_type = x3::unused_type;
  static constexpr bool has_attribute = false;

  constexpr explicit Custom(Function given) : function(std::move(given)) {}

  template <class Context, class RuleContext, class Attribute>
  bool parse(TokenIterator& at, const TokenIterator& last, const Context& context, RuleContext& rule_context,
             Attribute& /*attribute*/) const {
    return function(at, x3::get<Builder>(context), [&](const auto& parser) {
      return parser.parse(at, last, context, rule_context, x3::unused);
    });
  }

  Function function;
};

constexpr auto token(Token wanted) {
  return Custom([=](TokenIterator& at, Builder& /*builder*/, auto /*parse*/) {
    if (at->token != wanted) return false;
    ++at;
    return true;
  });
}

// A word that is a keyword here and a name elsewhere.
constexpr auto keyword(std::string_view word) {
  return Custom([=](TokenIterator& at, Builder& /*builder*/, auto /*parse*/) {
    if (at->token != Token::Word || !is_word(at->text(), word)) return false;
    ++at;
    return true;
  });
}

// Looks at the next token without taking it.
constexpr auto next_is(bool (*test)(const TokenIterator&)) {
  return Custom([=](TokenIterator& at, Builder& /*builder*/, auto /*parse*/) { return test(at); });
}

// A node over whatever `parser` builds.
constexpr auto node(Syntax kind, auto parser) {
  return Custom([=](TokenIterator& at, Builder& builder, auto parse) {
    const std::size_t height = builder.tree->roots.size();
    const char* begin = at->begin;
    if (!parse(parser)) return false;
    builder.adopt(kind, height, begin, at.consumed());
    return true;
  });
}

// Likewise, but a single child stands for itself: `a` is not an `and` of one.
constexpr auto chain(Syntax kind, auto parser) {
  return Custom([=](TokenIterator& at, Builder& builder, auto parse) {
    const std::size_t height = builder.tree->roots.size();
    const char* begin = at->begin;
    if (!parse(parser)) return false;
    if (builder.tree->roots.size() > height + 1) builder.adopt(kind, height, begin, at.consumed());
    return true;
  });
}

// `parser`, under a node of that kind if `suffix` follows.
constexpr auto suffixed(Syntax kind, auto parser, auto suffix) {
  return Custom([=](TokenIterator& at, Builder& builder, auto parse) {
    const std::size_t height = builder.tree->roots.size();
    const char* begin = at->begin;
    if (!parse(parser)) return false;
    if (parse(suffix)) builder.adopt(kind, height, begin, at.consumed());
    return true;
  });
}

// For where a keyword shows itself only after a while. If `parser` fails in any way, what it built is taken
// back.
constexpr auto attempt(auto parser) {
  return Custom([=](TokenIterator& at, Builder& builder, auto parse) {
    const TokenIterator start = at;
    const std::size_t cells = builder.tree->cells.size();
    const std::size_t roots = builder.tree->roots.size();
    const std::size_t depth = builder.depth;
    try {
      if (parse(parser)) return true;
    } catch (const Unexpected&) {
      builder.depth = depth;
    }
    at = start;
    builder.tree->cells.resize(cells);
    builder.tree->roots.resize(roots);
    return false;
  });
}

constexpr auto only_in(Dialect dialect) {
  return Custom(
      [=](TokenIterator& /*at*/, Builder& builder, auto /*parse*/) { return builder.dialect == dialect; });
}

// X3's `expect`, with the wording of the error message.
constexpr auto must(std::string_view wanted, auto parser) {
  return Custom([=](TokenIterator& at, Builder& /*builder*/, auto parse) {
    if (!parse(parser)) throw Unexpected{at, wanted};
    return true;
  });
}

// X3 has no guard of its own against recursion.
constexpr auto nested(auto parser) {
  return Custom([=](TokenIterator& at, Builder& builder, auto parse) {
    if (++builder.depth > kMaxNesting) throw Unexpected{at, {}};
    const bool matched = parse(parser);
    --builder.depth;
    return matched;
  });
}

}  // namespace hornbook::grammar
