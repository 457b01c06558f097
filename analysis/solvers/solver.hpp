// CaDiCaL, with a budget and a few gates.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>
#include "analysis/solvers/budget.hpp"

namespace hornbook {

enum class Outcome : std::uint8_t { Found, None, Undecided };

// Nodes of a condition. Past this, a solver takes long to start, and gets nowhere with products.
constexpr std::size_t kLargeCone = 2000;

constexpr const char* kUnconfirmed = "the engine did not confirm a case that the solver found";

class Solver {
 public:
  static bool is_available();
  Solver(int variables, Budget& budget);
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;
  ~Solver();

  int fresh() { return ++variables_; }
  void add(const std::vector<int>& clause);

  // `output` is true exactly when all, or any, of the literals are.
  void define(int output, bool all, std::vector<int> literals);
  int gate(bool all, std::vector<int> literals);
  Outcome solve(const std::vector<int>& assumptions);

  bool value(int literal) const;   // after Found
  bool failed(int literal) const;  // after None: this assumption was needed

 private:
  struct Backend;

  std::unique_ptr<Backend> backend_;
  int variables_;
};

}  // namespace hornbook
