// The fast path. A rule of nothing but names, `and` and `not` needs no types and no helper atoms, so it
// becomes a clause as soon as it is parsed, and its tree is dropped.
#pragma once

#include <vector>

#include "rules_lang/check/draft.hpp"

namespace hornbook {

class PlainRules {
 public:
  PlainRules(Draft& draft, bool classical) : draft_(&draft), classical_(classical) {}

  void start(const SyntaxTree& tree);  // before the statements of each tree, which must come in order
  bool is_plain(Node statement) const;
  void add(Node statement, RuleId rule);

 private:
  bool is_plain_part(Node node) const;
  void add_literals(Node node, std::vector<Literal>& out);
  Atom atom(Node name);

  Draft* draft_;
  bool classical_;
  std::vector<std::uint32_t> words_;   // the cells that are words
  std::vector<std::uint32_t> hashes_;  // of those
  std::size_t next_word_ = 0;
  std::vector<Literal> body_;
  std::vector<Literal> heads_;
  std::vector<std::uint32_t> tuple_;
};

}  // namespace hornbook
