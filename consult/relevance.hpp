// Whether an answer could change a goal, by trying every way to answer the other open questions, 512 at a
// time. A sum counts as an input of its own that can come out either way, so a doubt is a reason to ask.
#pragma once

#include <span>
#include <vector>

#include "analysis/graph/lanes.hpp"
#include "engine/session.hpp"

namespace hornbook {

class Relevance {
 public:
  // Whether the case is small enough, and has no certainty.
  static bool can_judge(const Session& session);
  // In `session`, an input with a default must be unknown until it is answered. The circuit has leaves for
  // its facts.
  Relevance(const Circuit& circuit, const Session& session,
            std::size_t steps);  // gates evaluated and leaves set

  bool matters(Atom input, std::span<const Atom> goals);
  // Whether any answers could change the goal. Two defaults that a `never` ties can change only together.
  bool can_change(Atom goal);

 private:
  struct Variable {
    Atom atom;                                 // an input or a sum
    std::vector<std::vector<Wire>> choices{};  // the leaves of each; the first is "unknown"
  };
  using Variables = std::vector<std::uint32_t>;
  // For each value of a goal, the cases that give it and are consistent.
  using Outcomes = std::vector<Lanes>;

  void add_variable(Variable variable);
  void add_inputs();
  void add_sums();
  void find_constant_wires();
  Variables variables_under(std::vector<Wire> wires) const;
  std::vector<Wire> wires_of(Atom goal) const;
  Variables deciding(Atom goal) const;
  bool feeds(std::uint32_t input, Atom sum) const;
  bool changes(std::uint32_t variable, Atom goal, Variables others);

  template <class Test>
  bool any_block(const Variables& varied, std::size_t runs, Test test);
  void choose(const Variable& variable, std::size_t choice, const Lanes& lanes);
  Outcomes outcomes(Atom goal);

  const Circuit* circuit_;
  const Session* session_;
  const KnowledgeBase* kb_;
  std::vector<Variable> variables_;
  std::vector<std::uint32_t> owners_;  // by leaf: its variable
  std::vector<bool> is_constant_;      // by wire
  std::vector<Lanes> wires_;
  std::size_t steps_;
  std::size_t spent_ = 0;
};

}  // namespace hornbook
