// Turns a name with `?_` into a relation over its other variables. Rules that ask the same share one.
#pragma once

#include <map>
#include <string>

#include "kb/knowledge_base.hpp"

namespace hornbook {

class Projections {
 public:
  struct Question {
    Pattern member;
    bool positive = true;
    bool forbids = false;
  };

  explicit Projections(KnowledgeBase& kb) : kb_(&kb) {}

  // The relation's pattern, in the variables of `question`.
  Pattern pattern_for(Question question, RuleId rule);

 private:
  KnowledgeBase* kb_;
  std::map<std::string, std::uint32_t> known_;
};

}  // namespace hornbook
