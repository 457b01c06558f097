// The solver itself. A build without CaDiCaL has no_solver.cpp in its place.
#include <cadical.hpp>

#include "analysis/solvers/solver.hpp"

namespace hornbook {
namespace {

// CaDiCaL 3 renamed it. It also numbers variables of its own after ours, unless `factor` is off.
template <class Backend>
void make_room(Backend& solver, int variables) {
  if constexpr (requires { solver.resize(variables); }) {
    solver.resize(variables);
  } else {
    solver.reserve(variables);
  }
}

}  // namespace

struct Solver::Backend : CaDiCaL::Terminator {
  static constexpr std::size_t kStepsBetweenCalls = 500;

  explicit Backend(Budget& limit) : budget(&limit) {}
  bool terminate() override { return !budget->spend(kStepsBetweenCalls); }

  Budget* budget;
  CaDiCaL::Solver solver;
};

Solver::Solver(int variables, Budget& budget)
    : backend_(std::make_unique<Backend>(budget)), variables_(variables) {
  backend_->solver.set("quiet", 1);
  backend_->solver.set("lucky", 0);  // Its guesses would make more true than need be.
  backend_->solver.set("phase", 0);
  backend_->solver.set("factor", 0);
  backend_->solver.connect_terminator(backend_.get());
  make_room(backend_->solver, variables);
}

Solver::~Solver() = default;
bool Solver::is_available() { return true; }

void Solver::add(const std::vector<int>& clause) {
  for (const int literal : clause) backend_->solver.add(literal);
  backend_->solver.add(0);
}

Outcome Solver::solve(const std::vector<int>& assumptions) {
  constexpr int kSatisfiable = 10;
  if (!backend_->budget->spend(static_cast<std::size_t>(variables_) / 4)) return Outcome::Undecided;
  make_room(backend_->solver, variables_);
  for (const int literal : assumptions) backend_->solver.assume(literal);
  const int result = backend_->solver.solve();
  if (result == 0) return Outcome::Undecided;
  return result == kSatisfiable ? Outcome::Found : Outcome::None;
}

bool Solver::value(int literal) const {
  return (backend_->solver.val(std::abs(literal)) > 0) == (literal > 0);
}
bool Solver::failed(int literal) const { return backend_->solver.failed(literal); }

}  // namespace hornbook
