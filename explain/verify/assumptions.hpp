// What a few proved statements make of a condition, by Kleene's tables read straight off.
#pragma once

#include <map>
#include <set>

#include "kb/knowledge_base.hpp"

namespace hornbook {

// What one step claims: a yes/no name or an `x = v` is true, false or likely; or an attribute has a value.
struct Claim {
  Atom atom = kNone;
  Value value{};
  double certainty = 0;  // when the value is unknown
  Value low{};           // or else the bounds of a tally
  Value high{};
};

class Assumptions {
 public:
  explicit Assumptions(const KnowledgeBase& kb) : kb_(&kb) {}

  void add(const Claim& claim);
  // Counts the atom false where a condition uses it un-negated: the test for an unfounded set.
  void doubt(Atom atom) { doubted_.insert(atom); }

  // As a certainty: 1 is true, -1 false and 0 unknown.
  double degree(Literal literal, bool negated = false);
  double degree(ClauseId clause, bool negated = false);
  const Value& value(Atom name);
  Value sum(Atom atom);      // a `let`, an amount or a comparison, worked out
  Claim tally(Atom number);  // its value or else its bounds, through any `let` that only names it

  const std::vector<Literal>& compared() const {
    return compared_;
  }  // the comparisons and `x != v` that held
  bool all_consulted() const { return consulted_.size() == claims_.size(); }

 private:
  const Claim* find(Atom atom);
  Value by_bounds(const Computation& comparison);
  Claim parts_of(Atom total);
  double condition_degree(ClauseId clause);
  double settle(Atom comparison, const Value& truth);
  double degree_of_some(Atom some, bool negated);

  const KnowledgeBase* kb_;
  std::map<Atom, Claim> claims_;
  std::set<Atom> doubted_;
  std::set<Atom> consulted_;
  std::vector<Literal> compared_;
};

}  // namespace hornbook
