#include "rules_lang/syntax/syntax_errors.hpp"

#include <fmt/format.h>

#include <array>

#include "rules_lang/syntax/syntax_hints.hpp"
#include "support/limits.hpp"
#include "support/spelling.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr std::array kStatementWords{"if",        "rule",      "never",  "always",  "fact",   "ask",
                                     "term",      "goal",      "let",    "test",    "title",  "include",
                                     "otherwise", "exception", "table",  "for",     "end",    "add",
                                     "intro",     "language",  "define", "section", "nothing"};
constexpr std::array kOtherWords{"then",    "and",    "unless", "because",  "means",   "advice",
                                 "default", "number", "expect", "given",    "rounded", "where",
                                 "hint",    "fixed",  "hidden", "together", "plural"};

std::string hint_for_word(const TokenIterator& at, std::string_view wanted) {
  NearestWord nearest(at->text());
  for (const char* word : kStatementWords) nearest.consider(word);
  for (const char* word : kOtherWords) nearest.consider(word);
  if (nearest.is_close() && !is_word(at->text(), nearest.best())) return nearest.hint();
  if (at.starts_line()) return {};
  if (wanted == "`then`") return "put `then` or `and` before it; a name with spaces needs double quotes";
  return wanted.find("quotes") == std::string_view::npos ? "a name or a value with spaces needs double quotes"
                                                         : "";
}

std::string hint_for(const TokenIterator& at, std::string_view wanted) {
  const Token token = at->token;
  if (token == Token::Word) {
    if (std::string hint = hint_for_word(at, wanted); !hint.empty()) return hint;
  }
  if (token == Token::Stray) return "remove it, or put the whole name in double quotes";
  if (token == Token::Comma && (wanted == kStatement || wanted == "`then`")) {
    return "join conditions and conclusions with `and`; decimals take a point, as in 1.5";
  }
  if (token >= Token::Less && token <= Token::AtLeast)
    return "compare two things at a time: `1 < x and x < 5`";
  if (wanted == kStatement) {
    return "a statement starts with a word such as if, otherwise, exception, table, let, add, never, ask, "
           "goal or test";
  }
  if (wanted == "`then`") return "a rule reads `if CONDITION then CONCLUSION`";
  if (token >= Token::If && token <= Token::False && !at.starts_line()) {
    return fmt::format("add {} before it; as a name, a reserved word needs double quotes", wanted);
  }
  return fmt::format("add {} here", wanted);
}

}  // namespace

Fault nested_too_deep(Node block) {
  return {block.span(), fmt::format("blocks are nested more than {} deep", kMaxNesting),
          "join their conditions with `and`"};
}

bool starts_statement(const Lexeme& lexeme) {
  return std::ranges::any_of(kStatementWords, [&](const char* word) { return is_word(lexeme.text(), word); });
}

Fault syntax_error(const SourceFile& file, const TokenIterator& at, std::string_view wanted) {
  const auto offset = [&](const char* place) {
    return file.start + static_cast<std::uint32_t>(place - file.text.data());
  };
  Span span{offset(at->begin), offset(at->end)};
  if (wanted.empty()) {
    return {span, fmt::format("this is nested more than {} deep", kMaxNesting),
            "give the inner parts names of their own"};
  }
  if (at->token == Token::LongText)
    return {{span.begin, span.begin + 3},
            "a text in triple quotes cannot stand here",
            "use it only after `intro`, `hint`, `advice` or `because`, and write any other text as \"…\""};
  if (at->text() == R"(""")") return {span, "this text has no closing quotes", R"(add `"""` at its end)"};
  if (at->token == Token::Unclosed)
    return {span, "this text has no closing quote", "add `\"` before the end of the line"};
  // Most keywords can be names, so an unfinished statement swallows the first word of the next.
  const std::string_view before(file.text.data(), at.consumed());
  const TokenIterator first(before.data() + (before.rfind('\n') + 1));
  if ((wanted == kStatement || wanted == "`then`") && first->end == at.consumed() &&
      starts_statement(*first)) {
    return {
        {offset(first->begin), offset(first->end)},
        fmt::format("`{}` is read as a name here, as the statement before it is unfinished", first->text()),
        "add what is missing at the end of that statement"};
  }
  // When the next statement has begun, the fault is at the end of this one.
  const bool cut_short =
      at->token == Token::End || (wanted != kStatement && at.starts_line() && starts_statement(*at));
  if (cut_short) span = {offset(at.consumed()), offset(at.consumed())};
  const std::string found = at->token == Token::End ? "the end" : "`" + shortened(at->text(), 40) + "`";
  const std::string habit = syntax_hint(first->begin, at->begin);
  return {span, fmt::format("expected {}, found {}", wanted, found),
          habit.empty() ? hint_for(at, wanted) : habit};
}

}  // namespace hornbook
