// The facts of one case, chained through a base.
#pragma once

#include <map>
#include <memory>
#include <optional>

#include "engine/chainer.hpp"
#include "engine/fact_store.hpp"

namespace hornbook {

// The names that came to hold or to have a value, and those that no longer do. What is given is not among
// them.
struct Changes {
  Facts added{};
  Facts removed{};
};

// Values always equal those of a fresh run on the same facts. Reasons and times do so only until the first
// change, so explanations start a new session.
class Session {
 public:
  // The base must have an atom for each name in the facts. The case has the `withheld` facts too: nothing
  // follows from them, and nothing from their absence, such as a default.
  Session(std::shared_ptr<const KnowledgeBase> base, Facts facts, Semantics semantics = {},
          const Facts& withheld = {});

  // A change costs what it touches. It is `begin_change`, any of the next three, and then `finish_change`.
  void begin_change();
  void drop(Atom name, Facts& dropped);  // all that is said of it
  void add(Fact fact, Atom name);
  void touch(Atom name) { touched_.push_back(name); }  // a new one that has a default
  void finish_change();
  Changes changes() const;  // of the last, which must have left the case consistent
  Chainer& chainer() { return chainer_; }

  const KnowledgeBase& kb() const { return *base_; }
  const std::shared_ptr<const KnowledgeBase>& base() const { return base_; }
  const Facts& facts() const;
  Facts facts_about(Atom name) const;
  const Semantics& semantics() const { return semantics_; }
  const Chainer& state() const { return chainer_; }

  bool consistent() const { return !chainer_.clash(); }
  Truth truth(Atom atom) const { return chainer_.truth(atom); }
  bool holds(Literal literal) const { return chainer_.holds(literal); }
  Value value(Atom atom) const;
  Value value(const Target& target, Atom name) const;  // without its negation
  Reason origin(Atom name) const;                      // for an attribute, the reason for its value
  bool is_answered(Atom name) const {
    return name < answered_.size() && answered_[name];
  }  // even if only with "unknown"
  std::size_t answered_count() const { return answered_count_; }
  std::size_t closers_of(Atom list) const;  // the facts that give the list
  bool has_no_value(Atom name) const;       // an attribute whose values are all ruled out
  bool is_decided(Atom name) const { return truth(name) != Truth::Unknown || has_no_value(name); }
  bool is_left_out(Atom goal) const;  // It is in a `for each` whose condition is false for it.
  Truth is_shown(Atom goal) const;    // by its `when`

 private:
  void set_answered(Atom name, bool is_now) {
    if (answered_[name] != is_now) is_now ? ++answered_count_ : --answered_count_;
    answered_[name] = is_now;
  }
  bool is_assumed_empty(Atom list) const;
  void count_closer(const Fact& fact, Atom name, bool adds);
  bool has_live_clause(Atom name) const;
  bool is_kept_open(Atom name) const;  // by a list or a range
  void assign_fact(const Fact& fact, Atom name);
  void assign(Atom name, const Value& value, Cause cause);
  const Value& default_taken(Atom name, bool is_informed) const;
  void withdraw(Atom name);
  void read_certainties();
  void await_answers(const Facts& withheld);
  void make_way_for(Atom name, const Value& value, const Fact* fact);
  template <class Use>
  void for_each_statement(Atom name, Use use) const;

  std::shared_ptr<const KnowledgeBase> base_;
  mutable std::optional<Facts> facts_;  // Once they change, this is a copy of the store's, made on demand.
  FactStore store_;
  bool has_store_ = false;
  bool has_new_facts_ = true;  // since the last change was finished
  Semantics semantics_;
  Chainer chainer_;
  std::vector<bool> answered_;
  std::size_t answered_count_ = 0;
  std::map<Atom, std::size_t> closers_;
  std::vector<Atom> touched_;  // since the case was last consistent
};

}  // namespace hornbook
