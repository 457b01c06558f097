// MYCIN's certainty factors: a second reading of the names that chaining left unknown.
#pragma once

#include <unordered_map>
#include <vector>

#include "engine/session.hpp"

namespace hornbook {

// What one rule, or one given fact, adds to a name.
struct Share {
  ClauseId clause = kNone;  // kNone: a given fact
  double condition = 1;
  double weight = 1;
  double amount = 0;
};

// What a rule adds, where its condition has that certainty. Nothing if the condition is too weak.
std::optional<double> share_of(double condition, double weight);
double combined_certainty(std::span<double> shares);  // It sorts them.
// Of a clause that needs so many of these members. It reorders them.
double condition_certainty(std::span<double> members, std::size_t need);
// The rules for the atom and, with a negative weight, those against it.
std::vector<std::pair<ClauseId, double>> weighed_clauses(const KnowledgeBase& kb, Atom atom);

class Certainties {
 public:
  explicit Certainties(const Session& session);  // costs nothing when neither base nor facts have certainty

  double of(Literal literal) const;
  double condition(ClauseId clause) const;
  std::uint32_t time(Atom atom) const { return times_.empty() ? 0 : times_[atom]; }
  // Empty for a name that is true, false or without evidence.
  const std::vector<Share>& shares(Atom atom) const;
  // The atoms with evidence for a name, or for the values of an attribute, strongest first.
  std::vector<Atom> ranked(Atom name) const;

 private:
  std::vector<Share> supports(Atom atom) const;
  void settle(Atom atom);
  void settle_cycle(const Components& components, std::uint32_t cycle);

  const Session* session_;
  std::vector<double> values_;
  std::vector<std::uint32_t> times_;
  std::uint32_t clock_ = 0;
  std::unordered_map<Atom, std::vector<Share>> given_;
  std::unordered_map<Atom, std::vector<Share>> shares_;
};

}  // namespace hornbook
