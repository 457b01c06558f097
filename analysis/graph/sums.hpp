// Works out `let`s and comparisons from given numbers, outside the engine.
#pragma once

#include <vector>

#include "kb/knowledge_base.hpp"

namespace hornbook {

class Sums {
 public:
  explicit Sums(const KnowledgeBase& kb);

  void set(Atom name, const Value& value) {
    numbers_[kb_->atoms[name].detail] = is_known(value) ? value : kb_->asking(name).fallback;
  }
  void compute_lets();
  const Value& number(Atom name) const { return numbers_[kb_->atoms[name].detail]; }
  Value value(const Computation& computation) const;

  struct Sources {
    std::vector<Atom> names;  // under it, and not `let`s
    bool divides = false;     // so it may be unknown though they are all known
  };

  Sources sources(Atom computed) const;
  // False when a sum uses a number that rules conclude, which only the engine knows.
  bool covers(const std::vector<Atom>& computed) const;

 private:
  const KnowledgeBase* kb_;
  std::vector<Atom> lets_;  // each after those that it uses
  std::vector<Value> numbers_;
};

}  // namespace hornbook
