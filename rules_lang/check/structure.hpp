// The rules as they were written, with what stands round them: blocks, chains and exceptions.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "rules_lang/syntax/syntax.hpp"

namespace hornbook {

struct WrittenRule {
  Node statement;  // an If, Then, Never, Let, Fact, Always or Query
  RuleId rule = kNone;
  std::uint32_t block = kNone;  // the innermost `for each`
  std::uint32_t chain = kNone;  // Every If and Then is in one, if only by itself.
  std::uint32_t link = 0;       // The rows of a table without `first` are one link.

  bool concludes() const { return statement.is(Syntax::If) || statement.is(Syntax::Then); }
  Node condition() const {
    return statement.is(Syntax::If) || statement.is(Syntax::Never) ? statement.first() : Node();
  }
  Node conclusion() const { return statement.is(Syntax::If) ? statement.first().next() : statement.first(); }
};

// `is_parent_one` says whether the parent is itself part of a conclusion.
inline bool is_conclusion(Node child, Node parent, bool is_parent_one) {
  if (child.is(Syntax::Unless) || parent.is_aggregate()) return false;
  return parent.is(Syntax::If) ? child != parent.first()
                               : is_parent_one || parent.is(Syntax::Then) || parent.is(Syntax::Fact);
}

// Some of the rules, by their indexes.
struct RuleRange {
  std::uint32_t first = 0;
  std::uint32_t end = 0;

  bool has(std::uint32_t index) const { return index >= first && index < end; }
};

struct Structure {
  struct Block {
    Node condition;
    std::uint32_t outer = kNone;
    Node statement{};
  };

  struct Chain {
    RuleRange rules;
    bool is_exception = false;
    Node target{};  // the NAME of `exception to NAME`
  };

  struct Label {
    Span span;
    RuleRange rules{};  // At the start of a chain, it stands for all of it.
  };

  bool is_exception(const WrittenRule& rule) const {
    return rule.chain != kNone && chains[rule.chain].is_exception;
  }

  std::vector<WrittenRule> rules;
  std::vector<Block> blocks;
  std::vector<Chain> chains;
  std::map<std::string, Label> labels;
};

}  // namespace hornbook
