#include "analysis/search/boundary.hpp"

namespace hornbook {
namespace {

constexpr int kMostHalvings = 250;
constexpr int kMostHalvingsOfCurves = 30;  // Each is slow, and a root is seldom a fraction.

// It always goes up. To go down, it turns the number's sign.
class Bisection {
 public:
  Bisection(Smt& smt, Expr condition, Expr variable, bool upward)
      : smt_(&smt),
        graph_(&smt.graph()),
        condition_(condition),
        variable_(variable),
        sign_(upward ? 1 : -1),

        is_whole_((*graph_)[variable].is_whole) {}

  Boundary run(const Bound& start) {
    low_ = {start.at * sign_, start.is_included};
    if (!holds_below(std::nullopt)) return result(Outcome::None, low_);
    for (int round = 0; round < (smt_->was_linear() ? kMostHalvings : kMostHalvingsOfCurves) && !is_stuck_;
         ++round) {
      // The solver likes corners, so what it found is often the boundary.
      if (high_ == low_.at || (round % 4 == 0 && !holds_below(Bound{high_, false})))
        return result(Outcome::Found, {high_});
      if (is_whole_ && (low_.is_included ? -(-low_.at).floor() : low_.at.floor() + Number(1)) == high_)
        return result(Outcome::Found, {high_});
      if (const std::optional<Bound> guess = is_whole_ ? std::nullopt : try_simplest())
        return result(Outcome::Found, *guess);
      const Number third = (high_ - low_.at) / Number(3);
      holds_below(Bound{simplest_between(low_.at + third, high_ - third), false});
    }
    if (!std::exchange(is_stuck_, true)) smt_->undecided("a boundary seems to be no fraction");
    return result(Outcome::Undecided, low_);
  }

 private:
  Boundary result(Outcome outcome, const Bound& bound) const {
    return is_stuck_ ? Boundary{Outcome::Undecided, {low_.at * sign_, low_.is_included}}
                     : Boundary{outcome, {bound.at * sign_, bound.is_included}};
  }

  Expr position_is(Comparator what, const Number& limit) {
    return graph_->compare(sign_ > Number() ? what : mirrored(what), variable_,
                           graph_->constant(limit * sign_));
  }

  // Either way, it narrows what is left.
  bool holds_below(const std::optional<Bound>& end) {
    const Expr above = position_is(lower_limit(low_.is_included), low_.at);
    const Expr below = end ? position_is(upper_limit(end->is_included), end->at) : kTrue;
    const Outcome outcome =
        is_stuck_ ? Outcome::Undecided : smt_->find(condition_, graph_->all({above, below}));
    is_stuck_ = outcome == Outcome::Undecided;
    if (outcome == Outcome::Found) high_ = smt_->number(variable_) * sign_;
    if (outcome == Outcome::None && end && (end->at > low_.at || end->is_included))
      low_ = {end->at, !end->is_included};
    return outcome == Outcome::Found;
  }

  // Halving alone never ends. But rules have simple numbers, so the simplest one left is soon the boundary.
  std::optional<Bound> try_simplest() {
    static const Number hair = Number::parse("1e-40").value_or(Number());
    const Number guess = simplest_between(low_.at, high_);
    if (std::exchange(guessed_, guess) != guess || guess == refuted_)
      return std::nullopt;  // It must last a round.
    refuted_ = guess;
    if (guess > low_.at && holds_below(Bound{guess, false})) return std::nullopt;
    if (low_.is_included && holds_below(Bound{guess, true})) return Bound{guess};
    return holds_below(Bound{guess + hair, false}) && simplest_between(guess, high_) == guess &&
                   is_dense_above(guess)
               ? std::optional(Bound{guess, false})
               : std::nullopt;
  }

  // A boundary that is merely very near would show here.
  bool is_dense_above(const Number& guess) {
    return holds_below(Bound{guess + (high_ - guess) * (high_ - guess), false});
  }

  Smt* smt_;
  Expressions* graph_;
  Expr condition_;
  Expr variable_;
  Number sign_;

  bool is_whole_;
  Bound low_;    // It does not hold before this,
  Number high_;  // and holds here.
  std::optional<Number> guessed_;
  std::optional<Number> refuted_;
  bool is_stuck_ = false;
};

}  // namespace

Number simplest_between(const Number& low, const Number& high) {
  if (high < Number()) return -simplest_between(-high, -low);
  if (low <= Number()) return {};
  const Number whole = low.floor();
  if (whole == low || whole + Number(1) <= high) return whole == low ? whole : whole + Number(1);
  return whole + Number(1) / simplest_between(Number(1) / (high - whole), Number(1) / (low - whole));
}

Boundary nearest_where(Smt& smt, Expr condition, Expr variable, const Bound& start, bool upward) {
  return Bisection(smt, condition, variable, upward).run(start);
}

}  // namespace hornbook
