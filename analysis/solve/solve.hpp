// Classical logic: satisfiability and entailment. Horn and Horn-NC run on the engine, the rest on CaDiCaL.
#pragma once

#include <chrono>
#include <optional>
#include <ostream>
#include <vector>

#include "analysis/solvers/solver.hpp"
#include "explain/conflict.hpp"

namespace hornbook {

// Statements and facts that cannot hold together (with the query, or its negation).
struct Core {
  std::vector<RuleId> rules{};
  Facts facts{};
  bool minimal = true;
  std::optional<Conflict> derivation{};  // where the engine found it
};

struct Verdict {
  Outcome outcome = Outcome::Undecided;
  std::vector<bool> model{};  // by atom
  Core core{};
};

struct Solution {
  enum class Answer : std::uint8_t { NotAsked, Entailed, Refuted, Neither, Undecided };

  SharedBase base;
  BaseFormat format = BaseFormat::Rules;
  Facts facts{};
  LogicClass logic = LogicClass::Horn;
  Verdict verdict{};
  Answer answer = Answer::NotAsked;
  Core grounds{};                                    // of Entailed or Refuted
  std::optional<std::vector<bool>> counter_model{};  // the base holds and the query does not
};

// The program must have been read classically.
Solution solve(const Program& program, const Facts& facts, std::chrono::duration<double> time_limit);

void write_text(const Solution& solution, std::ostream& out);
void write_json(const Solution& solution, std::ostream& out);

}  // namespace hornbook
