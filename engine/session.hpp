// The facts of one case, chained through a base.
#pragma once

#include <memory>

#include "engine/chainer.hpp"

namespace hornbook {

// Values always equal those of a fresh run on the same facts. Reasons and times do so only until the first
// change, so explanations start a new session.
class Session {
 public:
  // The base must have an atom for each name in the facts.
  Session(std::shared_ptr<const KnowledgeBase> base, Facts facts, Semantics semantics = {});

  // Each costs what it changes, where the name is a plain input; else the case is run again.
  void give(const Fact& fact);
  void retract(const Name& name);

  const KnowledgeBase& kb() const { return *base_; }
  const std::shared_ptr<const KnowledgeBase>& base() const { return base_; }
  const Facts& facts() const { return facts_; }
  const Semantics& semantics() const { return semantics_; }
  const Chainer& state() const { return chainer_; }

  bool consistent() const { return !chainer_.clash(); }
  Truth truth(Atom atom) const { return chainer_.truth(atom); }
  bool holds(Literal literal) const { return chainer_.holds(literal); }
  Value value(Atom atom) const;
  Reason origin(Atom name) const;                                // for an attribute, the reason for its value
  bool is_answered(Atom name) const { return answered_[name]; }  // even if only with "unknown"
  bool has_no_value(Atom name) const;  // an attribute whose values are all ruled out
  bool is_decided(Atom name) const { return truth(name) != Truth::Unknown || has_no_value(name); }

 private:
  void run();
  void add(const Fact& fact, Atom name);
  void assign(Atom name, const Value& value, Cause cause);
  bool is_plain_input(Atom name) const;

  std::shared_ptr<const KnowledgeBase> base_;
  Facts facts_;
  Semantics semantics_;
  Chainer chainer_;
  std::vector<bool> answered_;
};

}  // namespace hornbook
