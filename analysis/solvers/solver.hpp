// CaDiCaL, with a budget and a few gates.
#pragma once

#include <chrono>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>
#include "support/interruption.hpp"

namespace hornbook {

enum class Outcome : std::uint8_t { Found, None, Undecided };

constexpr const char* kOutOfBudget = "the search ran out of its budget, which --effort raises";
constexpr const char* kUnconfirmed = "the engine did not confirm a case that the solver found";

// Work is counted in steps, so that the same input stops at the same point on any machine.
struct Budget {
  std::int64_t steps = INT64_MAX;
  std::chrono::steady_clock::time_point deadline = std::chrono::steady_clock::time_point::max();

  bool spend(std::size_t work) {
    steps -= static_cast<std::int64_t>(work);
    return steps > 0 && std::chrono::steady_clock::now() < deadline && !is_interrupted();
  }
};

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
