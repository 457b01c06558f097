// Where CaDiCaL is not installed, everything but a search still works.
#include "analysis/solvers/solver.hpp"
#include "support/diagnostic.hpp"

namespace hornbook {

struct Solver::Backend {};

Solver::Solver(int variables, Budget& /*budget*/) : variables_(variables) {
  throw InputError({}, "this needs the SAT solver CaDiCaL, which was missing when Hornbook was built",
                   "install it (on Debian: apt-get install libcadical-dev), and build again");
}

Solver::~Solver() = default;
bool Solver::is_available() { return false; }

// No solver is ever made, so these only have to link.
void Solver::add(const std::vector<int>& /*clause*/) {}
Outcome Solver::solve(const std::vector<int>& /*assumptions*/) { return Outcome::Undecided; }
bool Solver::value(int /*literal*/) const { return false; }
bool Solver::failed(int /*literal*/) const { return false; }

}  // namespace hornbook
