// The rules of inference that `verify` accepts: one for each `by`.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "explain/verify/assumptions.hpp"
#include "explain/verify/rejection.hpp"

namespace hornbook {

// Each function throws a Rejection at the first thing that does not follow.
class StepChecker {
 public:
  // The steps of a conflict may rest only on the facts that it blames, and must hold among all.
  StepChecker(const KnowledgeBase& kb, const Facts& facts, bool closed_world, const Facts* blamed = nullptr);

  // No step can show that a name gets no value at all, so these come from a run of the engine.
  void allow_readings(std::map<Atom, Value> at_rest) { readings_ = std::move(at_rest); }
  void add(const Json& step);
  void finish();  // of the steps
  void check_other_rules();

  // stated_results.cpp
  std::vector<Claim> check_values(const Json& document);  // returns all that it states, unknown or not
  void check_conflict(const Json& conflict);

  std::size_t accepted() const { return claims_.size() - cycle_.size(); }

 private:
  // The clauses that may have a share in one certainty, each with whether it speaks for the name. One may do
  // both.
  struct Counted {
    std::multimap<std::string, std::pair<ClauseId, bool>> waiting;  // by the rule's name and bindings
    std::vector<ClauseId> taken;
  };

  Atom atom_named(const std::string& name) const;
  Claim claim_of(const std::string& name, const Json& value) const;
  Literal literal_of(const Claim& claim) const;
  Assumptions premises(const Json& from, std::size_t limit) const;
  bool is_cited(ClauseId clause, const Json& rule) const;
  bool is_spared_instance(const Json& cited, Literal head, const Assumptions& stated) const;
  bool says(const Fact& fact, const Claim& claim) const;
  const Facts& facts_about(Atom atom) const;

  // These give a number all its digits: JSON rounds a third, and later steps need the whole of it.
  void check_step(Claim& claim, const Json& step);
  void check_computed(Claim& claim, const Json& step);
  void check_tally(Claim& claim, const Json& step);
  void check_sum(Claim& claim, Atom sum, const Json& step, Assumptions& known) const;
  void check_set_aside(const Claim& claim, const Json& step) const;
  bool is_assumed(const Claim& claim) const;
  void check_derived(const Claim& claim, const Json& step);
  void check_forbidden(const Claim& claim, const Json& step);
  void check_ruled_out(const std::vector<Claim>& claims, const Json& from, const std::vector<Json>& compared);
  void check_compared(const std::vector<Json>& texts, const Assumptions& known) const;
  void check_certainty(const Claim& claim, const Json& step);
  double checked_share(const Json& share, Counted& counted, std::vector<double>& given);

  bool is_clash_of_two(const Json& conflict, std::string& message) const;

  const KnowledgeBase* kb_;
  bool closed_world_;
  std::map<Atom, Facts> facts_;
  std::map<Atom, Value> readings_;
  const Facts* blamed_;
  std::map<std::string, Atom> somes_;     // the `?_` that can be steps
  std::map<std::string, Atom> internal_;  // the compiler's own names
  std::vector<Claim> claims_;
  std::vector<Claim> cycle_;  // the last claims, while their cycle is still being read
  Json cycle_from_;
  std::vector<Json> cycle_compared_;
  std::vector<Json> rules_;                     // of a conflict, by step
  std::vector<std::pair<Claim, Json>> others_;  // each `also`, whose premises may come later
};

}  // namespace hornbook
