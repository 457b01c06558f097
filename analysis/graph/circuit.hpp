// A base as a circuit of `and` and `or` gates, with one wire for "true" and one for "false" of each atom.
// `batch` evaluates it on many cases at once; `need` and `check` put it to the SAT solver.
#pragma once

#include <span>
#include <stdexcept>
#include <vector>

#include "kb/knowledge_base.hpp"

namespace hornbook {

using Wire = std::uint32_t;

// Wires on a cycle take their least values. Those of the unfounded-set test take their greatest.
enum class Gate : std::uint8_t { Leaf, And, Or, GreatestAnd, GreatestOr };

constexpr bool is_and(Gate gate) { return gate == Gate::And || gate == Gate::GreatestAnd; }

struct Circuit {
  struct Options {
    bool closed_world = false;
    std::vector<Atom> givable{};  // names that are no inputs, and that a case may give all the same
    bool switches = false;        // each rule can be switched off
  };

  struct TooLarge : std::length_error {
    TooLarge() : std::length_error("the base is too large for this search") {}
  };

  Circuit(const KnowledgeBase& base, const Options& options);

  static Wire wire(Literal literal) { return literal.code; }
  // The leaves that are on when `facts` are all that is given of the name.
  std::vector<Wire> leaves(Atom name, std::span<const Fact> facts) const;

  const KnowledgeBase* kb;
  std::vector<Gate> gates;
  Graph inputs;
  Components order{Graph()};

  std::vector<Atom> names;      // that have leaves
  std::vector<Wire> given;      // by literal; for an attribute, "it has a value that no rule mentions"
  std::vector<Wire> not_given;  // by atom, where that lets it be ruled out
  std::vector<Wire> met;        // by clause
  std::vector<Wire> on;         // by rule, with switches
  std::vector<Wire> off;
  std::vector<Wire> clashes;  // each `never`, and each atom being true and false
  Wire conflict = kNone;
  // The comparisons that are more than a name against a constant. The caller sets their leaves.
  std::vector<Atom> sums;
};

}  // namespace hornbook
