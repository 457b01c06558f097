// A formula whose exact value is too long for a column, but of which only a rounding or the sign is wanted,
// as in `pay * 1.035 ^ years rounded to 0.01`.
//
// Each lane is first worked out with balls. That nearly always shows the exact result. Where a ball touches a
// point at which the result changes, the lane is worked out again with the engine's fractions.
#pragma once

#include <vector>
#include "analysis/graph/ball.hpp"
#include "analysis/graph/column_steps.hpp"

namespace hornbook {

class LongFormula {
 public:
  // Its parts are the places of earlier terms.
  struct Term {
    Expressions::Node node;  // a Variable for a column
    std::array<std::size_t, 2> parts{};
    FractionsView column{};
    LanesView condition{};  // of a Choose
    Number constant{};
  };

  // The result is the last term, rounded to a whole number. Without a rounding, it is that term's sign.
  LongFormula(std::vector<Term> all, std::optional<Primitive> rounding);
  void evaluate(std::int64_t* results, Lanes& lost);

  std::vector<Term> terms;

 private:
  struct Estimate {
    Ball ball{};
    std::int64_t bits = 0;  // The exact fraction has no more, above or below.
  };
  // The last one that a term worked out, of those that take long.
  struct Kept {
    Ball of = Ball::anything();
    std::int64_t times = 0;
    Ball result = Ball::anything();
  };

  Estimate estimate(std::size_t place, std::size_t lane);
  Estimate power(std::size_t place, std::size_t lane);
  Ball inverse(std::size_t place, const Ball& ball);
  std::optional<std::int64_t> by_balls(std::size_t lane);
  std::optional<std::int64_t> exactly(std::size_t lane);

  std::optional<Primitive> rounding_;
  std::vector<Estimate> estimates_;  // by term
  std::vector<std::vector<Kept>> kept_;
  std::vector<std::optional<Number>> exact_;
};

}  // namespace hornbook
