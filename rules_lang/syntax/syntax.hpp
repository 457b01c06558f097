// Parsed text as plain data: trees whose nodes lie in one array.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include <map>
#include <utility>
#include "kb/literal.hpp"
#include "support/sources.hpp"

namespace hornbook {

// The comments give the children.
enum class Syntax : std::uint8_t {
  Word,
  Quoted,
  Number,
  Variable,
  True,
  False,
  Applied,  // a word, then its arguments
  Negative,
  Percent,
  Power,
  Product,     // factors, with Times, Divide or Modulo between them
  Sum,         // terms, with Plus or Minus between them
  Duration,    // a term of that: a count, then a Keyword
  Rounded,     // a sum, then perhaps a Keyword for the way, and a step
  FromTo,      // a Keyword, and two dates
  Of,          // a Keyword, and what it is of
  AsNumber,    // a text
  Characters,  // two places, and a text
  Without,     // texts
  Filled,      // Pieces of a text in quotes, and the sums that stand in braces between them
  ValueOf,     // a name
  Count,       // conditions
  Certainty,   // a condition
  Gather,      // a Keyword, then Items
  Item,        // a sum, then perhaps a condition
  Keyword,
  Piece,
  Markdown,  // a text in triple quotes
  Times,
  Divide,
  Modulo,
  Plus,
  Minus,
  Comparison,  // a side, one of the next nine, a side; or a side, then In or NotIn
  StartsWith,
  EndsWith,
  Contains,
  Less,
  AtMost,
  Greater,
  AtLeast,
  Equal,
  Unequal,
  In,  // values
  NotIn,
  Interval,  // a variable, both ends, and perhaps a step
  Present,   // a sum, then the Keyword `a` or `no`
  Weighed,   // a conclusion or a fact, then its certainty
  Not,
  Threshold,  // a count, then conditions
  AtMostOf,   // likewise
  ExactlyOf,
  Add,  // a sum, then a name
  And,
  Or,
  Implies,
  Iff,
  // Statements
  Annotated,  // Label, a rule, Because
  If,         // a condition, conclusions, Unless
  Then,       // the same without a condition
  Otherwise,  // an If, a Then or a Table
  Exception,  // perhaps a Label for what it wins over, then the same
  Table,      // perhaps a Keyword and Ignoring, with Rows or a file's name
  ForEach,
  Define,  // Terms, each with a Head for its name
  End,
  Never,
  Always,
  Fact,
  Ask,  // a name, then parts
  Term,
  Goal,
  Let,   // a name, a sum, then parts
  Test,  // a text, Given, Expect
  Title,
  Intro,
  NothingFound,  // a text, Advice
  Section,       // a text, Hint, Together
  Language,
  Include,
  CaseSensitive,
  Query,
  // Parts of statements
  Head,  // a word, then variables, each perhaps with a type after it
  Label,
  Because,
  Unless,
  Range,  // nothing, or both ends
  WholeRange,
  DateRange,
  OneOf,
  Text,
  List,  // nothing, its values, or the Keyword `numbered`
  Unit,  // a text, then perhaps its plural
  Row,
  Ignoring,  // headings
  Sheet,     // its name
  From,      // a file's name
  Default,
  Question,
  Hint,
  Fixed,
  Together,
  Hidden,
  When,  // a condition
  OverTime,
  Valued,  // of a `term x = v`
  Means,   // a text, then perhaps the one after `else`
  Advice,  // likewise
  Given,
  Expect,
  Within,  // an expectation, then its tolerance
};

struct SyntaxTree {
  // Children stand before their parent.
  struct Cell {
    Span span;
    std::uint32_t first = kNone;
    std::uint32_t next = kNone;
    Syntax kind = Syntax::Word;
  };

  const SourceFile* file = nullptr;
  std::vector<Cell> cells{};
  std::vector<std::uint32_t> roots{};
  std::map<std::uint32_t, std::string> spellings{};  // by cell, where the compiler has written the word
  mutable std::vector<std::uint32_t> memos{};        // by cell: see Node::memo

  // The roots from `height` on become the children of a new root.
  void adopt(Syntax kind, std::size_t height, Span span) {
    std::uint32_t first = kNone;
    for (; roots.size() > height; roots.pop_back())
      cells[roots.back()].next = std::exchange(first, roots.back());
    roots.push_back(size32(cells));
    cells.push_back({span, first, kNone, kind});
  }
};

// A view of one node. Iterating over it gives its children.
class Node {
 public:
  Node() = default;
  Node(const SyntaxTree& tree, std::uint32_t index) : tree_(&tree), index_(index) {}

  explicit operator bool() const { return index_ != kNone; }
  std::uint32_t index() const { return index_; }
  const SourceFile& file() const { return *tree_->file; }
  Syntax kind() const { return cell().kind; }
  bool is(Syntax other) const { return kind() == other; }
  bool is_word() const { return kind() <= Syntax::Quoted; }
  bool is_name() const { return is_word() || is(Syntax::Applied); }
  bool is_aggregate() const { return kind() >= Syntax::Count && kind() <= Syntax::Gather; }
  Span span() const { return cell().span; }
  std::string_view source() const { return tree_->spellings.empty() ? tree_->file->at(span()) : spelling(); }
  std::string text() const;  // without quotes

  // Each pass asks again what a name stands for, so the compiler notes that here. It starts as kNone.
  std::uint32_t& memo() const {
    if (index_ >= tree_->memos.size()) tree_->memos.resize(tree_->cells.size(), kNone);
    return tree_->memos[index_];
  }

  Node first() const { return {*tree_, cell().first}; }
  Node next() const { return {*tree_, cell().next}; }
  Node last() const;
  Node part(Syntax wanted) const;  // the first child of that kind, or no node
  std::size_t size() const;
  bool contains(Syntax wanted) const { return contains(wanted, wanted); }  // at any depth
  bool contains(Syntax first, Syntax last) const;                          // any of those kinds

  Node begin() const { return first(); }
  Node end() const { return {*tree_, kNone}; }
  Node operator*() const { return *this; }
  Node& operator++() { return *this = next(); }
  bool operator==(const Node&) const = default;

 private:
  const SyntaxTree::Cell& cell() const { return tree_->cells[index_]; }
  std::string_view spelling() const;

  const SyntaxTree* tree_ = nullptr;
  std::uint32_t index_ = kNone;
};

std::string quoted_source(Node node);  // `like this`, for messages

}  // namespace hornbook
