#include "rules_lang/syntax/tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <span>

#include "rules_lang/syntax/lexer.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

using Tokens = std::span<const Lexeme>;

constexpr std::array kSumWords{"rounded", "mod", "from", "to"};
constexpr std::array kBeforeOf{"count", "sum", "least", "greatest", "year", "month", "day", "weekday"};

bool is_among(const Lexeme& lexeme, const auto& words) {
  return std::ranges::any_of(words, [&](const char* word) { return is_word(lexeme.text(), word); });
}

bool is_comparator(const Lexeme& lexeme) {
  return lexeme.token >= Token::Equal && lexeme.token <= Token::AtLeast;
}
std::string_view text_of(Tokens tokens) { return {tokens.front().begin, tokens.back().end}; }

// The first token outside brackets that passes the test, or the end.
template <class Test>
std::size_t find_outside(Tokens tokens, Test test) {
  int depth = 0;
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    const Token token = tokens[i].token;
    if (depth == 0 && test(i)) return i;
    depth += token == Token::Open || token == Token::OpenSquare ? 1 : 0;
    depth -= token == Token::Close || token == Token::CloseSquare ? 1 : 0;
  }
  return tokens.size();
}

std::size_t find_token(Tokens tokens, Token wanted) {
  return find_outside(tokens, [&](std::size_t i) { return tokens[i].token == wanted; });
}

// The `to` of `A to B`, and not that of `days from a to b` or `x rounded to 5`.
std::size_t find_to(Tokens tokens) {
  int owed = 0;
  return find_outside(tokens, [&](std::size_t i) {
    const bool has_step = i + 2 < tokens.size() && is_word(tokens[i + 2].text(), "to");
    const bool rounds = is_word(tokens[i].text(), "rounded") && i + 1 < tokens.size() &&
                        (is_word(tokens[i + 1].text(), "to") || has_step);
    if (rounds || is_word(tokens[i].text(), "from")) ++owed;
    return is_word(tokens[i].text(), "to") && owed-- == 0;
  });
}

// Words side by side that make no sum, as a spreadsheet has them: head of household.
bool is_bare_text(Tokens tokens) {
  const auto is_wordy = [](const Lexeme& each) {
    return each.token == Token::Word || each.token == Token::Stray;
  };
  if (tokens.size() < 2 || tokens.front().token != Token::Word || is_among(tokens.front(), kBeforeOf))
    return false;
  return std::ranges::all_of(
      tokens, [&](const Lexeme& each) { return is_wordy(each) && !is_among(each, kSumWords); });
}

class CellText {
 public:
  CellText(const TableCell& cell, std::string_view text) : span_(cell.span), text_(text) {
    lex();
    if (is_bare_text(tokens_)) {
      text_ = in_quotes(text_);
      lex();
    }
    if (is_word(text_, "n/a")) refuse("write `-` for anything, or put the text in double quotes");
    const auto ends_rule = [](const Lexeme& each) {
      return each.token == Token::If || each.token == Token::Then || each.token == Token::Unless ||
             each.token == Token::Stop;
    };
    const bool has_comment =
        !text_.empty() && (tokens_.empty() || tokens_.back().end != text_.data() + text_.size());
    if (has_comment || text_.find('\n') != std::string::npos || std::ranges::any_of(tokens_, ends_rule) ||
        !is_balanced() || find_token(tokens_, Token::Or) != tokens_.size())
      refuse(
          "write a value, values parted by commas, a comparison such as `< 5`, or `1 to 5`; put other text "
          "in double quotes");
  }

  CellText(const CellText&) = delete;

  bool is_anything() const { return tokens_.empty() || text_ == "-" || text_ == "–" || text_ == "—"; }

  std::string_view sum() const {
    const auto is_logic = [&](std::size_t i) {
      return tokens_[i].token == Token::And || is_comparator(tokens_[i]) || is_word(tokens_[i].text(), "in");
    };
    if (tokens_.empty() || find_outside(tokens_, is_logic) != tokens_.size())
      refuse("here, write one name, value or sum");
    return text_;
  }

  // What stands after the heading, for each of its tests.
  std::vector<std::string> tests() const {
    refuse_other_ranges();
    Tokens tokens = tokens_;
    if (const std::size_t joint = find_token(tokens, Token::And); is_comparator(tokens.front())) {
      if (joint == tokens.size()) return {text_};
      const Tokens second = tokens.subspan(joint + 1);
      if (second.empty() || !is_comparator(second.front()) || find_token(second, Token::And) != second.size())
        refuse("join two comparisons, as in `> 0 and < 5`");
      return {std::string(text_of(tokens.first(joint))), std::string(text_of(second))};
    }
    sum();
    const bool negated = tokens.front().token == Token::Not && tokens.size() > 1;
    if (negated) tokens = tokens.subspan(1);
    if (const std::size_t comma = find_token(tokens, Token::Comma); comma != tokens.size()) {
      if (comma != 0 && comma + 1 < tokens.size() && is_digit(tokens[comma].begin[-1]) &&
          is_digit(*tokens[comma].end))
        refuse(
            "for one number, write no comma, and a point before decimals; for two, put a space after the "
            "comma");
      return {fmt::format("{}in ({})", negated ? "not " : "", text_of(tokens))};
    }
    const std::size_t to = find_to(tokens);
    if (to == 0 || to + 1 >= tokens.size())
      return {fmt::format("{} {}", negated ? "!=" : "=", text_of(tokens))};
    if (negated) refuse("write a row for what is below the range, and one for what is above");
    return {fmt::format(">= {}", text_of(tokens.first(to))),
            fmt::format("<= {}", text_of(tokens.subspan(to + 1)))};
  }

 private:
  void lex() {
    tokens_.clear();
    for (TokenIterator at(text_.c_str()); at->token != Token::End; ++at) tokens_.push_back(*at);
  }

  // 0-17 and 18+
  void refuse_other_ranges() const {
    constexpr const char* kDigits = "0123456789.";
    const std::size_t mark = text_.find_first_not_of(kDigits);
    if (mark == 0 || mark == std::string::npos ||
        text_.find_first_not_of(kDigits, mark + 1) != std::string::npos)
      return;
    const std::string low = text_.substr(0, mark);
    const std::string high = text_.substr(mark + 1);
    if (text_[mark] == (high.empty() ? '+' : '-'))
      refuse(fmt::format("write `{}`; if it is a label, put it in double quotes",
                         high.empty() ? ">= " + low : low + " to " + high));
  }

  bool is_balanced() const {
    const auto count = [&](Token token) { return std::ranges::count(tokens_, token, &Lexeme::token); };
    return count(Token::Open) == count(Token::Close) && count(Token::OpenSquare) == count(Token::CloseSquare);
  }

  [[noreturn]] void refuse(std::string hint) const {
    throw Fault{span_,
                text_.empty() ? "this column has no heading"
                              : "`" + shortened(text_, 60) + "` cannot stand in this cell",
                std::move(hint)};
  }

  Span span_;
  std::string text_;
  std::vector<Lexeme> tokens_;
};

class TableWriter {
 public:
  explicit TableWriter(const TableRow& headings) {
    for (const TableCell& cell : headings.cells) {
      const Lexeme first = next_lexeme(cell.text.c_str());
      const bool concludes = first.token == Token::Then;
      const CellText heading(cell, concludes ? trimmed(first.end) : cell.text);
      columns_.push_back({std::string(heading.sum()), cell.span, concludes});
    }
    if (std::ranges::none_of(columns_, &Column::concludes))
      throw Fault{headings.span, "this table concludes nothing",
                  "start the heading of each result with `then`, as in `then rate`"};
  }

  void add(const TableRow& row) {
    if (row.cells.size() != columns_.size()) {
      throw Fault{row.span,
                  fmt::format("this row has {}, and the table has {}", counted(row.cells.size(), "cell"),
                              counted(columns_.size(), "column")),
                  "give each column a cell; `-` stands for anything"};
    }
    std::array<std::vector<Piece>, 2> sides;
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      const CellText cell(row.cells[i], row.cells[i].text);
      if (cell.is_anything()) continue;
      std::vector<Piece>& side = sides.at(columns_[i].concludes ? 1 : 0);
      for (const std::string& test :
           columns_[i].concludes ? std::vector{"= " + std::string(cell.sum())} : cell.tests()) {
        if (!side.empty()) side.push_back({" and ", row.cells[i].span});
        side.push_back({columns_[i].heading, columns_[i].span});
        side.push_back({" " + test, row.cells[i].span});
      }
    }
    for (const std::vector<Piece>& side : sides) {
      write({&side == sides.data() ? "if " : " then ",
             &side == sides.data() || sides[0].empty() ? row.span : sides[0].back().span});
      if (side.empty()) write({"true", row.span});
      for (const Piece& piece : side) write(piece);
    }
    text += ";\n";
  }

  TextBuffer text;
  std::vector<SourceFile::Origin> origins;

 private:
  struct Column {
    std::string heading;
    Span span;
    bool concludes;
  };

  struct Piece {
    std::string text;
    Span span;
  };

  void write(const Piece& piece) {
    if (origins.empty() || origins.back().span != piece.span) origins.push_back({size32(text), piece.span});
    text += piece.text;
  }

  std::vector<Column> columns_;
};

}  // namespace

const SourceFile& rules_of_table(Span table, const std::vector<TableRow>& rows, Sources& sources,
                                 Report& report) {
  if (rows.size() < 2)
    throw Fault{table, "this table has no rows", "write a row of headings, and a row for each case"};
  TableWriter writer(rows.front());
  for (const TableRow& row : std::span(rows).subspan(1)) reporting(report, [&] { writer.add(row); });
  if (writer.origins.empty()) writer.origins.push_back({0, table});
  return sources.add_derived(std::move(writer.text), std::move(writer.origins));
}

}  // namespace hornbook
