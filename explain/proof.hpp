// The record of firings as a graph of steps, without helper atoms. Each step stands once, after its premises.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "engine/case.hpp"

namespace hornbook {

enum class By : std::uint8_t { Given, Assumed, Fact, Computed, Rule, Forbidden, RuledOut };

std::string_view by_name(By by);

struct Premise {
  std::uint32_t step = 0;
  Literal through{};  // the comparison, or the `x != v`, that the step's value settles
};

struct Premises {
  std::uint32_t first = 0;
  std::uint32_t count = 0;
};

// A rule beside a step's own: one more that holds, one with a share in a certainty, or a part of a tally.
struct Backing {
  Share share;
  Premises premises;
  Part part{};
};

struct Step {
  Literal literal;
  By by = By::Given;
  ClauseId clause = kNone;
  Premises premises{};
  std::uint32_t cycle = kNone;  // the first step of the cycle that it was ruled out with
  std::uint32_t first_support = 0;
  std::uint32_t supports = 0;
  bool uncertain = false;
  bool clashes = false;  // the second side of a contradiction
  Atom settles =
      kNone;  // The step gives only the bounds of a tally, as they stood when they settled this comparison.
};

struct Proof {
  struct Count {  // an `at least` among a step's conditions
    std::uint32_t step;
    ClauseId clause;
  };

  Case subject;
  LargeVector<Step> steps{};
  LargeVector<Premise> links{};
  std::vector<Backing> supports{};
  std::vector<Premise> roots{};     // what was to be proved; for a contradiction, its sides
  std::vector<Premises> targets{};  // the roots of each
  std::vector<Count> counts{};      // in the order of their steps
  ClauseId never = kNone;

  std::span<const Premise> operator[](Premises range) const {
    return {links.data() + range.first, range.count};
  }
  std::span<const Backing> supports_of(const Step& step) const {
    return {supports.data() + step.first_support, step.supports};
  }

  std::vector<std::uint32_t> steps_under(Premises range) const;  // in order, with those in the range

  // A true `x = v` is a step about x, with the value v. A false one is a step about "x = v".
  std::string name(const Step& step) const;
  Value value(const Step& step) const;
  bool has_parts(const Step& step) const {
    return step.settles != kNone || subject.kb().atoms[step.literal.atom()].is_tally();
  }
  Bounds bounds(const Step& step) const;
  Atom sum(const Step& step) const;  // the `let` or amount that gave its value, or kNone
  std::vector<ClauseId> set_aside(const Step& step) const;  // by its rule, if that is an exception
};

// Targets that are unknown and have no evidence get no step.
Proof prove(const Case& subject, std::span<const Atom> targets, bool all_rules = false);
Proof prove_contradiction(const Case& subject);

}  // namespace hornbook
