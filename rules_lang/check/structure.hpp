// The rules as they were written, with what stands round them: blocks, chains and exceptions.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "rules_lang/syntax/syntax.hpp"

namespace hornbook {

struct WrittenRule {
  Node statement;  // an If, Then, Never, Let, Fact, Always or Query; a Goal in a block; or a goal's When
  RuleId rule = kNone;
  std::uint32_t block = kNone;  // the innermost `for each`
  std::uint32_t chain = kNone;  // Every If and Then is in one, if only by itself.
  std::uint32_t link = 0;       // The rows of a table without `first` are one link.
  Node goal{};                  // the name, for a When

  bool concludes() const { return statement.is(Syntax::If) || statement.is(Syntax::Then); }
  Node condition() const {
    return statement.is(Syntax::If) || statement.is(Syntax::Never) || statement.is(Syntax::When)
               ? statement.first()
               : Node();
  }
  Node conclusion() const { return statement.is(Syntax::If) ? statement.first().next() : statement.first(); }
};

// `is_parent_one` says whether the parent is itself part of a conclusion.
inline bool is_conclusion(Node child, Node parent, bool is_parent_one) {
  if (child.is(Syntax::Unless) || parent.is_aggregate()) return false;
  return parent.is(Syntax::If) ? child != parent.first()
                               : is_parent_one || parent.is(Syntax::Then) || parent.is(Syntax::Fact);
}

// Calls `take` for each name that the statement gives a value or a truth.
template <class Take>
void for_each_concluded(Node node, const Take& take) {
  if (node.is(Syntax::And) || node.is(Syntax::Fact)) {
    for (const Node each : node) for_each_concluded(each, take);
  } else if (node.is(Syntax::If) || node.is(Syntax::Add)) {
    for_each_concluded(node.first().next(), take);
  } else if (node.is(Syntax::Then) || node.is(Syntax::Let) || node.is(Syntax::Weighed) ||
             node.is(Syntax::Not) || node.is(Syntax::Comparison)) {
    for_each_concluded(node.first(), take);
  } else if (node.is_name()) {
    take(node);
  }
}

// Calls `take(node, parent)` for all that is under the root.
template <class Take>
void for_each_node(Node root, const Take& take) {
  for (const Node child : root) {
    take(child, root);
    for_each_node(child, take);
  }
}

// Some of the rules, by their indexes.
struct RuleRange {
  std::uint32_t first = 0;
  std::uint32_t end = 0;

  bool has(std::uint32_t index) const { return index >= first && index < end; }
};

struct Structure {
  // A `for each`, or a function. That has its first result in place of a condition, and is in no other block.
  struct Block {
    Node condition;
    std::uint32_t outer = kNone;
    Node statement{};
    std::uint32_t function = kNone;  // the block of the one that it is, or is in
  };

  struct Chain {
    RuleRange rules;
    bool is_exception = false;
    Node targets{};  // the Label of `exception to a, b`
  };

  struct Label {
    Span span;
    RuleRange rules{};  // At the start of a chain, it stands for all of it.
  };

  bool is_exception(const WrittenRule& rule) const {
    return rule.chain != kNone && chains[rule.chain].is_exception;
  }

  bool is_function(std::uint32_t block) const { return block != kNone && blocks[block].function == block; }
  std::uint32_t function_of(std::uint32_t block) const {
    return block == kNone ? kNone : blocks[block].function;
  }
  std::vector<Node> statements() const {
    std::vector<Node> all;
    for (const Block& block : blocks) all.push_back(block.condition);
    for (const WrittenRule& written : rules) all.push_back(written.statement);
    return all;
  }

  std::vector<WrittenRule> rules;
  std::vector<Block> blocks;
  std::vector<Chain> chains;
  std::map<std::string, Label> labels;
};

}  // namespace hornbook
