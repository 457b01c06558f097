// How far the engine's answer at one value of an input stands, with all other facts as they are.
//
// It stands for as long as each comparison that it rests on comes out the same, and search/enclosure.hpp
// shows that for a whole stretch at once. The stretch grows until one of them turns, and there the engine is
// asked again. So the cost follows the number of pieces, and not the number of values or the steps of a
// rounding.
#pragma once

#include <optional>
#include <set>
#include <unordered_map>
#include <vector>
#include "analysis/search/boundary.hpp"
#include "analysis/search/enclosure.hpp"
#include "engine/case.hpp"

namespace hornbook {

// So small that no rule can tell x + hair from "just above x".
const Number& hair();
// The sums between the input and the atoms that are watched, by the rules that apply in one case.
class Piece {
 public:
  Piece(Case state, const Name& input, const std::vector<Atom>& watched);

  const Case& state() const { return state_; }
  bool is_rounded() const;

  // The last value up to which it lasts, by whole steps from the case's own toward `end`.
  Number reach(const Number& step, const Number& end, Budget& budget) const;
  // Where the next piece starts on the way to `end`, if every number counts. Undecided is close to a point
  // that is no fraction.
  Boundary boundary(const Number& end, Budget& budget) const;

  struct Extended {
    Value value{};
    Number step{};  // the most that one step of a rounding on the way changes it
  };
  // What the moving names would be at another value of the input, if the same rules applied there.
  std::unordered_map<Atom, Extended> extended(const Number& at) const;

 private:
  using Outcomes = std::vector<std::optional<bool>>;

  std::vector<Atom> sums_for(Atom name) const;
  bool moves(Atom root);
  void add_rivals(Atom name);
  void add_outcomes(const Number& one, const Number& other, const Number& grain, bool is_high,
                    Outcomes& out) const;
  Outcomes outcomes(const Number& one, const Number& other, const Number& grain) const;
  bool lasts(const Number& one, const Number& other, const Number& grain, Budget& budget) const;
  Number reach(Number at, const Number& step, const Number& end, const Number& grain, Budget& budget) const;

  Case state_;
  const Session* session_;
  const KnowledgeBase* kb_;
  Atom input_;
  Number own_;
  std::unordered_map<Atom, bool> moves_;
  std::vector<Atom> sums_;   // each after its operands
  std::vector<Atom> tests_;  // comparisons, and values such as `x = 5`
  std::vector<std::pair<Operation, Operation>>
      rivals_;                                  // Two values for one name, which clash unless they agree.
  std::set<std::pair<Atom, Atom>> open_parts_;  // A total, and an amount that it may yet have.
  bool is_opaque_ = false;                      // A test cannot be enclosed, so the piece is only one point.
  Outcomes own_outcomes_;
};

}  // namespace hornbook
