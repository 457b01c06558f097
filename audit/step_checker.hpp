// The rules of inference that `verify` accepts: one for each `by`.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "audit/assumptions.hpp"
#include "source/json.hpp"

namespace hornbook {

struct Rejection {
  std::string reason;
};

// Each function throws a Rejection at the first thing that does not follow.
class StepChecker {
 public:
  StepChecker(const KnowledgeBase& kb, const Facts& facts, bool closed_world);

  void add(const Json& step);
  void finish();  // of the steps
  void check_values(const Json& document);
  void check_conflict(const Json& conflict);

  std::size_t accepted() const { return claims_.size() - circle_.size(); }

 private:
  using Counted =
      std::set<std::pair<ClauseId, bool>>;  // One clause may speak both for a name and against it.

  Claim claim_of(const std::string& name, const Json& value) const;
  Literal literal_of(const Claim& claim) const;
  Assumptions premises(const Json& from, std::size_t limit) const;
  bool is_cited(ClauseId clause, const Json& rule) const;
  bool says(const Fact& fact, const Claim& claim) const;
  const Facts& facts_about(Atom atom) const;

  void check_step(const Claim& claim, const Json& step);
  void check_derived(const Claim& claim, const Json& step);
  void check_forbidden(const Claim& claim, const Json& step);
  void check_ruled_out(const std::vector<Claim>& claims, const Json& from);
  void check_certainty(const Claim& claim, const Json& step);
  double checked_share(const Claim& claim, const Json& share, Counted& counted, std::vector<double>& given);

  const KnowledgeBase* kb_;
  bool closed_world_;
  std::map<Atom, Facts> facts_;
  std::map<std::string, Atom> somes_;  // the `?_` that can be steps
  std::vector<Claim> claims_;
  std::vector<Claim> circle_;  // the last claims, while their circle is still being read
  Json circle_from_;
};

}  // namespace hornbook
