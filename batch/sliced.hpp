// Answers a sheet of cases at once through the base's circuit.
#pragma once

#include <vector>

#include "batch/sheet.hpp"
#include "circuit/lanes.hpp"
#include "circuit/sums.hpp"

namespace hornbook {

class SlicedCases {
 public:
  SlicedCases(const Circuit& circuit, const Facts& common);

  void evaluate(const Sheet& sheet);
  // False for a row that needs the engine or has a problem: a conflict, a certainty, a name given twice.
  bool is_answered(std::size_t row) const { return !irregular_[row]; }
  Truth truth(Atom atom, std::size_t row) const;
  Value value(Atom goal, std::size_t row) const;

 private:
  struct Effect {
    std::uint32_t name = kNone;  // among the circuit's names; kNone when it cannot take the cell
    std::vector<Wire> leaves{};
    Lanes rows{};
  };

  Effect effect_of(const Cell& cell) const;
  void compute_sums(const Sheet& sheet);

  const Circuit* circuit_;
  const KnowledgeBase* kb_;
  Sums common_numbers_;
  std::vector<Wire> leaves_;
  std::vector<std::vector<Wire>> resting_;  // by name: its leaves when a row says nothing of it
  std::vector<bool> is_common_;
  std::vector<Atom> valued_goals_;  // whose value may be one that no rule mentions
  std::vector<Value> goal_values_;  // by row, then valued goal
  std::size_t generation_ = 0;
  std::vector<Effect> effects_;  // by code
  std::vector<Lanes> wires_;
  Lanes irregular_;
  Lanes undefined_;  // a sum has no value, though its numbers are known
};

}  // namespace hornbook
