// In a long, narrow derivation each firing waits for the one before, and so does each of its cache misses. A
// scout runs ahead on a small table of guesses and warms the cache. A wrong guess changes no result.
#pragma once

#include <array>

#include "kb/knowledge_base.hpp"

namespace hornbook {

class Scout {
 public:
  static constexpr std::size_t kLead = 6;

  // Call it for each literal that is processed while few others wait. Whether there are guesses ahead of it.
  bool follow(const KnowledgeBase& kb, Literal literal);
  Literal ahead(std::size_t steps) const {
    return path_[(now_ + steps) % path_.size()];
  }  // up to three leads

 private:
  LargeVector<Literal> successors_;  // by atom: a conclusion of a clause that it stands in
  std::size_t narrow_steps_ = 0;
  std::array<Literal, 32> path_{};
  std::size_t now_ = 0;
  std::size_t known_ = 0;  // steps of the path from `now_` on
};

}  // namespace hornbook
