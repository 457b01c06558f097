#include "rules_lang/editing/formatter.hpp"

#include <algorithm>
#include <map>

#include <set>
#include <span>
#include "rules_lang/editing/table_layout.hpp"
#include "rules_lang/syntax/parser.hpp"
#include "rules_lang/syntax/syntax_errors.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kLineWidth = 120;
constexpr std::size_t kIndent = 4;

// From the best place to wrap a line to none at all. Each bracket around a place makes it one worse.
enum Seam : std::uint8_t { kBeforeClause, kBeforeOr, kBeforeAnd, kBeforeTerm = 6, kNoSeam = 100 };

// A token, a table's row or a comment.
struct Piece {
  std::string text;
  Token token = Token::End;  // End for a row or a comment
  bool is_comment = false;
  std::size_t breaks = 0;  // line ends before it
  bool is_spaced = false;  // from the one before, on one line
  std::size_t indent = 0;  // if it starts a line
  std::size_t seam = kNoSeam;
};

bool wants_spaces(Token token) {
  return (token >= Token::Implies && token <= Token::AtLeast) || (token >= Token::If && token <= Token::Or) ||
         token == Token::Unless;
}

// Elsewhere the author's choice stays, as 50,000 and 01/04/2024 get warnings that spaces would hide.
bool is_spaced(const Piece& before, const Lexeme& next, bool was_spaced) {
  if (before.token == Token::Open || before.token == Token::OpenSquare || next.token == Token::Close ||
      next.token == Token::CloseSquare)
    return false;
  if (next.token == Token::Comma || next.token == Token::Stop)
    return was_spaced && before.token == Token::Number;
  if (before.token == Token::Close && next.token == Token::Word) return true;
  return was_spaced || wants_spaces(before.token) || wants_spaces(next.token) ||
         before.token == Token::Colon || (before.token == Token::Comma && next.token != Token::Number);
}

class Pieces {
 public:
  explicit Pieces(const SyntaxTree& tree) : file_(tree.file), at_(file_->text.c_str()) {
    for (const SyntaxTree::Cell& cell : tree.cells) {
      const char* const sign = place(cell.span.begin);
      if (cell.kind >= Syntax::Times && cell.kind <= Syntax::Minus &&
          !(*sign == '/' && is_digit(sign[-1]) && is_digit(sign[1])))
        signs_.insert(sign);
    }
    for (const std::uint32_t root : tree.roots) add_statement({tree, root});
    add_stops(file_->text.data() + file_->text.size());
    add_gap(next_lexeme(at_).begin, 0);
  }

  std::vector<Piece> all;

 private:
  const char* place(std::uint32_t offset) const { return file_->text.data() + (offset - file_->start); }

  // Takes the comments before `end`, and returns the count of line ends after the last.
  std::size_t add_gap(const char* end, std::size_t indent) {
    for (std::string_view gap(at_, end);;) {
      const std::size_t start = std::min(gap.find_first_of("#/"), gap.size());
      const std::size_t breaks = count_lines(gap.substr(0, start));
      if (start == gap.size()) return breaks;
      const std::string_view comment = gap.substr(start, gap.find('\n', start) - start);
      all.push_back({std::string(trimmed(comment)), Token::End, true, breaks, true, indent});
      gap.remove_prefix(start + comment.size());
    }
  }

  Piece& add(const Lexeme& lexeme, std::size_t indent, std::size_t comment_indent) {
    const std::size_t breaks = add_gap(lexeme.begin, comment_indent);
    const bool spaced =
        !all.empty() &&
        is_spaced(all.back(), lexeme, at_ != lexeme.begin || follows_sign_ || signs_.contains(lexeme.begin));
    follows_sign_ = signs_.contains(lexeme.begin);
    at_ = lexeme.end;
    return all.emplace_back(Piece{std::string(lexeme.text()), lexeme.token, false, breaks, spaced, indent});
  }

  void add_stops(const char* end) {
    for (Lexeme next = next_lexeme(at_); next.begin < end && next.token != Token::End;
         next = next_lexeme(at_))
      add(next, margin_, margin_);
  }

  void find_clauses(Node node) {
    if (node.kind() >= Syntax::Because && node.kind() <= Syntax::Expect)
      clauses_[place(node.span().begin)] = node.kind();
    if (node.is(Syntax::Table)) table_ = node;
    for (const Node child : node) {
      if (child.kind() >= Syntax::Annotated && !child.is(Syntax::Head)) find_clauses(child);
    }
  }

  std::size_t seam_before(const Lexeme& next, std::size_t brackets) const {
    if (clauses_.contains(next.begin) || next.token == Token::Then) return kBeforeClause;
    if (next.token == Token::Or || (all.back().token == Token::Quoted && is_word(next.text(), "else")))
      return kBeforeOr + 2 * brackets;
    if (next.token == Token::And ||
        (all.back().token == Token::Comma && is_spaced(all.back(), next, next.begin != at_)))
      return kBeforeAnd + 2 * brackets;
    const bool is_term =
        (next.token == Token::Plus || next.token == Token::Minus) && signs_.contains(next.begin);
    return is_term ? kBeforeTerm + 2 * brackets : std::size_t{kNoSeam};
  }

  void add_rows() {
    Node row = table_.part(Syntax::Row);
    for (std::string& line : aligned_rows(table_)) {
      Piece& piece = add({place(row.span().begin), place(row.span().end)}, margin_, margin_);
      piece.text = std::move(line);
      piece.breaks = std::max<std::size_t>(piece.breaks, 1);
      ++row;
    }
    add(next_lexeme(at_), margin_, margin_);  // end
  }

  void add_statement(Node statement) {
    add_stops(place(statement.span().begin));
    clauses_.clear();
    table_ = {};
    find_clauses(statement);
    const std::size_t inner = margin_;
    if (statement.is(Syntax::End)) margin_ -= std::min(margin_, kIndent);
    Piece& first = add(next_lexeme(at_), margin_, inner);
    first.breaks = std::max<std::size_t>(first.breaks, 1);
    std::size_t brackets = 0;
    bool is_in_facts = false;
    for (Lexeme next = next_lexeme(at_); next.begin < place(statement.span().end); next = next_lexeme(at_)) {
      const auto clause = clauses_.find(next.begin);
      if (clause != clauses_.end() && clause->second == Syntax::Row) {
        add_rows();
        continue;
      }
      if (next.token == Token::Close || next.token == Token::CloseSquare) --brackets;
      const bool is_deep = brackets != 0 || (is_in_facts && clause == clauses_.end());
      const std::size_t indent = margin_ + (is_deep ? 2 : 1) * kIndent;
      const std::size_t seam = seam_before(next, brackets);
      add(next, indent, indent).seam = seam;
      if (next.token == Token::Open || next.token == Token::OpenSquare) ++brackets;
      if (clause != clauses_.end()) is_in_facts = clause->second >= Syntax::Given;
    }
    if (statement.is(Syntax::ForEach) || statement.is(Syntax::Define)) margin_ += kIndent;
    if (margin_ > kMaxNesting * kIndent) throw nested_too_deep(statement);
  }

  const SourceFile* file_;
  const char* at_;  // the end of the last token taken
  std::size_t margin_ = 0;
  std::map<const char*, Syntax> clauses_;  // of the statement
  Node table_;
  std::set<const char*> signs_;  // that stand between two parts of a sum
  bool follows_sign_ = false;
};

// How many of the line's pieces stay on it.
std::size_t first_wrap(std::span<const Piece> line) {
  std::size_t best = line.size();
  std::size_t width = line.front().indent + display_width(line.front().text);
  for (std::size_t i = 1; i < line.size() && !line[i].is_comment; ++i) {
    if (width > kLineWidth && best != line.size()) return best;
    // A very short start is no gain, where there is any other place.
    const auto rank = [&](std::size_t place) { return line[place].seam + (place < 3 ? kNoSeam / 2 : 0U); };
    if (line[i].seam < kNoSeam && (best == line.size() || rank(i) <= rank(best))) best = i;
    width += (line[i].is_spaced ? 1 : 0) + display_width(line[i].text);
  }
  return width > kLineWidth ? best : line.size();
}

// It need not look far, as a line is wrapped long before that.
std::size_t line_length(std::span<const Piece> pieces) {
  std::size_t count = 1;
  for (std::size_t seams = 0; count < pieces.size() && pieces[count].breaks == 0 && seams < kLineWidth;
       ++count)
    seams += pieces[count].seam < kNoSeam ? 1U : 0U;
  return count;
}

std::string laid_out(std::span<Piece> pieces) {
  std::string text;
  while (!pieces.empty()) {
    if (!text.empty() && pieces.front().breaks > 1) text += '\n';
    const std::size_t length = line_length(pieces);
    const std::size_t count = first_wrap(pieces.first(length));
    text.append(pieces.front().indent, ' ').append(pieces.front().text);
    for (const Piece& piece : pieces.subspan(1, count - 1))
      text.append(piece.is_comment ? 2 : (piece.is_spaced ? 1 : 0), ' ').append(piece.text);
    text += '\n';
    // What is wrapped joins the next line, where that goes on with the same list.
    if (count < length && length < pieces.size() && pieces[length].breaks == 1 &&
        !pieces[length - 1].is_comment && pieces[length].seam == pieces[count].seam &&
        pieces[count].seam != kBeforeClause)
      pieces[length].breaks = 0;
    pieces = pieces.subspan(count);
  }
  return text;
}

bool says_the_same(const SyntaxTree& one, const SyntaxTree& other) {
  if (one.cells.size() != other.cells.size()) return false;
  for (std::uint32_t i = 0; i < one.cells.size(); ++i) {
    const Node was(one, i);
    const Node now(other, i);
    if (was.kind() != now.kind() || one.cells[i].next != other.cells[i].next ||
        (was.kind() <= Syntax::Variable && was.source() != now.source()) ||
        (was.is(Syntax::Table) && !has_same_cells(was, now)))
      return false;
  }
  return true;
}

}  // namespace

std::string formatted(const std::string& name, std::string_view text) {
  Sources sources;
  Diagnostics report(sources);
  const SyntaxTree tree = parse(sources.add(name, TextBuffer(text)), Dialect::Rules, report);
  report.throw_if_errors();
  std::string result;
  reporting(report, [&] {
    Pieces pieces(tree);
    result = laid_out(pieces.all);
  });
  report.throw_if_errors();
  // A line break can tell the keyword `add` from the name.
  const SyntaxTree again = parse(sources.add(name, TextBuffer(result)), Dialect::Rules, report);
  return report.errors() == 0 && says_the_same(tree, again) ? result : std::string(text);
}

}  // namespace hornbook
