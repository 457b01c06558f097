#include "rules_lang/plain_rules.hpp"

#include <algorithm>

namespace hornbook {

void PlainRules::start(const SyntaxTree& tree) {
  tree_ = &tree;
  next_word_ = word_count_ = 0;
}

// Cells are asked for in the order of the tree.
const NameTable::Lookup& PlainRules::looked_up(std::uint32_t cell) {
  while (next_word_ < word_count_ && words_[next_word_] != cell) ++next_word_;
  if (next_word_ < word_count_) return lookups_[next_word_];
  next_word_ = word_count_ = 0;
  // Without a branch on the kind, which could not be foreseen.
  for (; cell < tree_->cells.size() && word_count_ < words_.size(); ++cell) {
    words_[word_count_] = cell;
    word_count_ += tree_->cells[cell].kind == Syntax::Word ? 1U : 0U;
  }
  for (std::size_t i = 0; i < word_count_; ++i)
    lookups_[i].text = tree_->file->at(tree_->cells[words_[i]].span);
  draft_->kb.names.look_up(std::span(lookups_).first(word_count_));
  return lookups_.front();
}

bool PlainRules::is_plain_part(Node node) const {
  const auto is_literal = [&](Node member) {
    if (member.is(Syntax::Not) && !classical_) member = member.first();
    if (!member.is(Syntax::Applied)) return member.is_word();
    for (const Node argument : member) {
      if (!argument.is_word() && !is_number(argument)) return false;
    }
    return true;
  };
  if (!node.is(Syntax::And)) return is_literal(node);
  for (const Node member : node) {
    if (!is_literal(member)) return false;
  }
  return true;
}

bool PlainRules::is_plain(Node statement) const {
  if (!statement.is(Syntax::If) && !statement.is(Syntax::Fact) && !statement.is(Syntax::Never)) return false;
  for (const Node part : statement) {
    if (!is_plain_part(part)) return false;
  }
  return true;
}

Atom PlainRules::atom(Node name) {
  KnowledgeBase& kb = draft_->kb;
  if (name.is(Syntax::Applied)) {
    tuple_.assign(1, draft_->predicate(name));
    if (kb.predicates[tuple_[0]].type != Type::YesNo) draft_->require_type(name, Type::YesNo);
    for (Node argument = name.first().next(); argument; ++argument) {
      tuple_.push_back(draft_->constant(argument));
    }
    return draft_->instance(tuple_, name.span().begin);
  }
  Atom atom = kNone;
  if (name.is(Syntax::Word)) {
    const NameTable::Lookup& known = looked_up(name.index());
    atom = known.id != kNone ? Atom(known.id) : draft_->word(known.text, known.hash, name.span());
  } else {
    atom = draft_->word(name);
  }
  // Looking at the type costs a cache miss, and an atom that a plain rule has made needs no second look.
  if (atom + 1 == kb.atoms.size() || atom < others_end_) {
    draft_->decide_type(atom, Type::YesNo);
    if (kb.atoms[atom].type != Type::YesNo) draft_->require_type(name, Type::YesNo);
  }
  return atom;
}

void PlainRules::add_literals(Node node, std::vector<Literal>& out) {
  if (node.is(Syntax::And)) {
    for (const Node member : node) add_literals(member, out);
  } else {
    out.push_back(node.is(Syntax::Not) ? Literal::of(atom(node.first()), false) : Literal::of(atom(node)));
  }
}

void PlainRules::add(Node statement, RuleId rule) {
  if (draft_->kb.atoms.size() != atoms_seen_) others_end_ = draft_->kb.atoms.size();
  body_.clear();
  heads_.clear();
  ClauseKind kind = ClauseKind::Fact;
  Node part = statement.first();
  if (!statement.is(Syntax::Fact)) {
    add_literals(part, body_);
    ++part;
    const ClauseKind never = classical_ ? ClauseKind::Never : ClauseKind::Forbidding;
    kind = statement.is(Syntax::If) ? ClauseKind::Rule : never;
  }
  for (; part; ++part) add_literals(part, heads_);
  draft_->add_clause(kind, rule, body_.size(), body_, heads_);
  atoms_seen_ = draft_->kb.atoms.size();
}

}  // namespace hornbook
