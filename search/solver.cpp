#include "search/solver.hpp"

#include <cadical.hpp>

namespace hornbook {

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
  backend_->solver.set("lucky", 0);  // Its guesses would override the preferred values.
  backend_->solver.set("phase", 0);
  backend_->solver.connect_terminator(backend_.get());
  backend_->solver.reserve(variables);
}

Solver::~Solver() = default;

void Solver::add(const std::vector<int>& clause) {
  for (const int literal : clause) backend_->solver.add(literal);
  backend_->solver.add(0);
}

void Solver::prefer(int literal) {
  backend_->solver.reserve(variables_);
  backend_->solver.phase(literal);
}

void Solver::define(int output, bool all, std::vector<int> literals) {
  const int sign = all ? 1 : -1;
  for (int& literal : literals) {
    add({-sign * output, sign * literal});
    literal *= -sign;
  }
  literals.push_back(sign * output);
  add(literals);
}

int Solver::gate(bool all, std::vector<int> literals) {
  if (literals.size() == 1) return literals[0];
  const int output = fresh();
  define(output, all, std::move(literals));
  return output;
}

std::vector<int> Solver::count(const std::vector<int>& literals, std::size_t most) {
  const int always = gate(true, {});
  std::vector<int> reached(most + 1, -always);
  reached[0] = always;
  for (std::size_t i = 0; i < literals.size(); ++i) {
    for (std::size_t k = std::min(i + 1, most); k >= 1; --k) {
      reached[k] =
          gate(false, {reached[k], k == 1 ? literals[i] : gate(true, {reached[k - 1], literals[i]})});
    }
  }
  return reached;
}

Outcome Solver::solve(const std::vector<int>& assumptions) {
  constexpr int kSatisfiable = 10;
  if (!backend_->budget->spend(static_cast<std::size_t>(variables_))) return Outcome::Undecided;
  backend_->solver.reserve(variables_);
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
