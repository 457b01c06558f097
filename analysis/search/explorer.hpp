// Searches the cases of a base for one with given values: the one encoding behind `need` and `check`.
//
// The solver sees each gate as an equivalence, which lets a cycle hold itself up. So each model is compared
// with the circuit's true values, and a cycle that differs gets a loop formula (Lin and Zhao 2004).
#pragma once

#include <vector>

#include "analysis/graph/lanes.hpp"
#include "analysis/graph/sums.hpp"
#include "analysis/search/domain.hpp"
#include "analysis/solvers/solver.hpp"

namespace hornbook {

class Explorer {
 public:
  // Starts from the session's facts. With `switches`, `find` must assume each rule on or off.
  Explorer(const Session& session, bool switches, Budget& budget, const std::vector<Atom>& kept = {});

  static int variable(Wire wire) { return static_cast<int>(wire) + 1; }
  static int variable(Literal literal) { return variable(Circuit::wire(literal)); }

  const Circuit& circuit() const { return circuit_; }
  const std::vector<Domain>& domains() const { return domains_; }
  Solver& solver() { return solver_; }
  bool is_exact() const { return circuit_.sums.empty(); }  // else None is sure, but Undecided is likelier

  // `watched` are the wires under any assumption that is a gate of the caller's own.
  Outcome find(std::vector<int> assumptions, const std::vector<Wire>& watched = {});
  // Of the case last found.
  const std::vector<std::size_t>& chosen() const { return chosen_; }  // for each domain
  bool is_on(Wire wire) const { return wires_[wire][0]; }

 private:
  void encode(Domain& domain, std::vector<std::vector<int>>& reasons);
  void tie_to_sources(Atom sum);
  void fix_constants();
  Outcome find_founded(const std::vector<int>& assumptions, const std::vector<Wire>& watched);
  void add_loop_formulas();
  void add_loop_formula(std::span<const Wire> loop, bool claimed, const std::vector<std::uint32_t>& place);
  bool correct_sums();

  Budget* budget_;
  std::vector<bool> settable_;
  Circuit circuit_;
  std::vector<Domain> domains_;
  Sums sums_;
  Solver solver_;
  int sums_hold_;  // Assumed, it ties the comparisons to the sampled numbers.
  std::vector<Lanes> wires_;
  std::vector<bool> model_;
  std::vector<std::size_t> chosen_;
};

// A name with arguments that no rule concludes is data, so a search may vary it like an input.
bool is_settable(const KnowledgeBase& kb, Atom name);

}  // namespace hornbook
