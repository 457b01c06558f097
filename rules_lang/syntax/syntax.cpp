#include "rules_lang/syntax/syntax.hpp"

#include "rules_lang/syntax/lexer.hpp"
#include "support/text.hpp"

namespace hornbook {

std::string Node::text() const {
  if (is(Syntax::Piece)) return unquoted('"' + std::string(source()) + '"');
  if (is(Syntax::Markdown)) return unindented(source());
  return is(Syntax::Quoted) ? unquoted(source()) : std::string(source());
}

std::string_view Node::spelling() const {
  const auto own = tree_->spellings.find(index_);
  return own == tree_->spellings.end() ? tree_->file->at(span()) : own->second;
}

Node Node::part(Syntax wanted) const {
  Node child = first();
  while (child && !child.is(wanted)) ++child;
  return child;
}

Node Node::last() const {
  Node child = first();
  while (child && child.next()) ++child;
  return child;
}

std::size_t Node::size() const {
  std::size_t count = 0;
  for (Node child = first(); child; ++child) ++count;
  return count;
}

bool Node::contains(Syntax first, Syntax last) const {
  Node leftmost = *this;
  while (leftmost.first()) leftmost = leftmost.first();
  for (std::uint32_t i = leftmost.index_; i <= index_; ++i) {
    if (tree_->cells[i].kind >= first && tree_->cells[i].kind <= last) return true;
  }
  return false;
}

std::string quoted_source(Node node) { return "`" + shortened(one_line(node.source()), 60) + "`"; }

}  // namespace hornbook
