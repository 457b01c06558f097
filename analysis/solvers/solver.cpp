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

}  // namespace hornbook
