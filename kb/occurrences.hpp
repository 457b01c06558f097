// For each literal, the clauses that it stands in. A finished base packs the lists into one array. A base
// that keeps changing has a list of its own for each literal.
#pragma once

#include <memory>
#include <span>

#include "kb/graph.hpp"

namespace hornbook {

class LooseLists {
 public:
  explicit LooseLists(const ClauseLists& packed);
  LooseLists(const LooseLists&) = delete;
  ~LooseLists();

  std::span<const ClauseId> operator[](std::uint32_t code) const;
  void grow_to(std::size_t codes);
  std::uint32_t add(Literal literal, ClauseId clause);  // returns its place in the list
  // The last of the list moves to fill the gap. `place` is a guess, and is put right. Short lists are
  // searched, so only where the last one came from far down is it returned, for its own place to be put right
  // too; else kNone.
  ClauseId erase(Literal literal, ClauseId clause, std::uint32_t& place);
  void prefetch(Literal literal) const;

 private:
  struct Lists;

  std::unique_ptr<Lists> lists_;
};

struct Occurrences {
  ClauseLists packed{};
  std::shared_ptr<LooseLists> loose{};

  std::span<const ClauseId> operator[](std::uint32_t code) const {
    return loose ? (*loose)[code] : packed[code];
  }
  void prefetch(std::uint32_t code) const {
    if (!loose) packed.prefetch(code);
  }
};

}  // namespace hornbook
