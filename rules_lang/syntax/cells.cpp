#include "rules_lang/syntax/cells.hpp"

#include <fmt/format.h>

#include "kb/functions.hpp"
#include "rules_lang/syntax/syntax_hints.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

using Tokens = std::span<const Lexeme>;

constexpr const char* kDigitsAndPoint = "0123456789.";

bool is_one_of(const Lexeme& lexeme, std::initializer_list<std::string_view> words) {
  return std::ranges::any_of(words, [&](std::string_view word) { return is_word(lexeme.text(), word); });
}

// Words side by side that make no expression, as a spreadsheet has them: head of household.
bool is_bare_text(Tokens tokens) {
  const Function* row = tokens.empty() ? nullptr : find_function(Notation::Of, tokens[0].text());
  if (tokens.size() < 2 || tokens[0].token != Token::Word ||
      is_one_of(tokens[0], {"count", "sum", "least", "greatest"}) || (row != nullptr && row->is_reserved))
    return false;
  return std::ranges::all_of(tokens, [](const Lexeme& each) {
    return (each.token == Token::Word || each.token == Token::Stray) &&
           !is_one_of(each, {"rounded", "mod", "from", "to"});
  });
}

// `text` with each item of its list in quotes that is a bare text, or is spelt like one of the column's
// choices.
std::string with_quotes(std::string_view text, Tokens tokens, const Heading& column, TableNames& names) {
  const auto is_choice = [&](Tokens item) {
    return !item.empty() && !column.choices.empty() && (item.size() > 1 || item[0].token > Token::Quoted) &&
           column.choices.contains(folded({item.front().begin, item.back().end}));
  };
  const auto item_at = [&](std::size_t start) {
    const Tokens rest = tokens.subspan(start);
    return Tokens(rest.begin(), std::ranges::find(rest, Token::Comma, &Lexeme::token));
  };
  std::string result;
  const char* done = text.data();
  for (std::size_t start = !tokens.empty() && tokens[0].token == Token::Not && !is_choice(item_at(0)) ? 1 : 0;
       start < tokens.size();) {
    const Tokens item = item_at(start);
    const bool names_value = item.size() == 3 && is_one_of(item[0], {"value"}) &&
                             is_one_of(item[1], {"of"}) && names.has_value(std::string(item[2].text()));
    if ((is_bare_text(item) && !names_value) || is_choice(item)) {
      result.append(done, item.front().begin).append(in_quotes({item.front().begin, item.back().end}));
      done = item.back().end;
    }
    start += item.size() + 1;
  }
  return result.append(done, text.data() + text.size());
}

// For 0-17, 18–65 and 18+.
std::string range_hint(std::string_view text) {
  const std::string_view low = text.substr(0, text.find_first_not_of(kDigitsAndPoint));
  const std::string_view high =
      text.substr(std::min(text.find_last_not_of(kDigitsAndPoint) + 1, text.size()));
  if (low.empty() || low.size() == text.size()) return {};
  const std::string_view mark = text.substr(low.size(), text.size() - low.size() - high.size());
  if (high.empty() ? mark != "+" : !is_dash(mark) && (!is_dash(trimmed(mark)) || trimmed(mark) == "-"))
    return {};
  return fmt::format("write `{}`; if it is a label, put it in double quotes",
                     high.empty() ? fmt::format(">= {}", low) : fmt::format("{} to {}", low, high));
}

// For 1.200,50 and 1,200.50, where the last mark is the decimal one, and for 1,5.
std::string comma_hint(std::string_view text, Dialect dialect) {
  const std::size_t comma = text.find(',');
  if (comma == 0 || comma + 1 >= text.size() || comma == std::string_view::npos ||
      !is_digit(text[comma - 1]) || !is_digit(text[comma + 1]) || text.find_first_of("([\"") < comma)
    return {};
  if (text.find('.') != std::string_view::npos &&
      text.find_first_not_of("0123456789.,") == std::string_view::npos) {
    std::string whole(text.substr(0, text.find_last_of(".,")));
    std::erase_if(whole, [](char c) { return !is_digit(c); });
    return fmt::format("write `{}.{}`", whole, text.substr(text.find_last_of(".,") + 1));
  }
  return std::string("for one number, write no comma, and a point before decimals") +
         (dialect == Dialect::Test ? "; for two, put a space after the comma" : "");
}

// For not(1,2).
std::string negated_list_hint(Tokens tokens) {
  if (tokens.size() < 4 || tokens[0].token != Token::Not || tokens[1].token != Token::Open ||
      tokens.back().token != Token::Close)
    return {};
  std::string values;
  for (const Lexeme& each : tokens.subspan(2, tokens.size() - 3))
    values.append(each.text()).append(each.token == Token::Comma ? " " : "");
  return "write `not " + values + "`";
}

std::string general_hint(std::string_view text, Dialect dialect) {
  const std::string quote = "for the text itself, write `" + in_quotes(shortened(text, 60)) + "`";
  if (dialect != Dialect::Test) return "write one name, value or sum; " + quote;
  return "write a value, values parted by commas, a comparison such as `< 5`, or `1 to 5`; " + quote;
}

}  // namespace

Node CellParser::read(const TableCell& cell, Dialect dialect, const Heading& column, TableNames& names) {
  if (cell.text.empty() || is_dash(cell.text)) return {};
  const bool is_choice = !column.choices.empty() && next_lexeme(cell.text.c_str()).text() != cell.text &&
                         column.choices.contains(folded(cell.text));
  const std::string quoted = is_choice ? in_quotes(cell.text) : "";
  const std::string& text = is_choice ? quoted : cell.text;
  const auto refuse = [&](std::string hint) {
    if (!hint.empty())
      throw Fault{cell.span, "`" + shortened(one_line(text), 60) + "` cannot stand in this cell",
                  std::move(hint)};
  };

  std::vector<Lexeme> tokens;
  for (TokenIterator at(text.c_str()); at->token != Token::End; ++at) tokens.push_back(*at);
  if (is_word(text, "n/a")) refuse("write `-` for anything, or put the text in double quotes");
  if (dialect == Dialect::Test) refuse(range_hint(text));
  refuse(comma_hint(text, dialect));
  file_.text = with_quotes(text, tokens, column, names);
  const bool has_comment = tokens.empty() || tokens.back().end != text.data() + text.size();
  if (!is_bare_text(tokens) && (has_comment || text.find('\n') != std::string_view::npos))
    refuse(general_hint(text, dialect));

  std::vector<Fault> faults;
  Parser(file_, dialect).read(tree_, faults);
  if (!faults.empty()) {
    refuse(negated_list_hint(tokens));
    refuse(syntax_hint(file_.text.c_str(), file_.text.c_str() + faults[0].span.begin));
    refuse(general_hint(text, dialect));
  }
  return {tree_, tree_.roots.front()};
}

}  // namespace hornbook
