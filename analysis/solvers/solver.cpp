#include "analysis/solvers/solver.hpp"

#include <algorithm>

namespace hornbook {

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

}  // namespace hornbook
