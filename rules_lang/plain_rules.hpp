// The fast path. A rule of nothing but names, `and` and `not` needs no types and no helper atoms, so it
// becomes a clause as soon as it is parsed, and its tree is dropped.
#pragma once

#include <vector>

#include <array>
#include "rules_lang/check/draft.hpp"

namespace hornbook {

class PlainRules {
 public:
  PlainRules(Draft& draft, bool classical) : draft_(&draft), classical_(classical) {}

  void start(const SyntaxTree& tree);  // before the statements of each tree, which must come in order
  bool is_plain(Node statement) const;
  void add(Node statement, RuleId rule);

 private:
  static constexpr std::size_t kWordsAtOnce = 256;

  bool is_plain_part(Node node) const;
  void add_literals(Node node, std::vector<Literal>& out);
  Atom atom(Node name);
  const NameTable::Lookup& looked_up(std::uint32_t cell);

  Draft* draft_;
  bool classical_;
  const SyntaxTree* tree_ = nullptr;
  std::array<std::uint32_t, kWordsAtOnce> words_{};        // the next cells that are words
  std::array<NameTable::Lookup, kWordsAtOnce> lookups_{};  // of those
  std::size_t word_count_ = 0;
  std::size_t next_word_ = 0;
  std::size_t atoms_seen_ = 0;  // after the last plain rule
  std::size_t others_end_ = 0;  // No other statement has made an atom from here on.
  std::vector<Literal> body_;
  std::vector<Literal> heads_;
  std::vector<std::uint32_t> tuple_;
};

}  // namespace hornbook
