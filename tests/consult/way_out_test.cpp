// The ranges of a way out, against the engine at each value.
#include <fmt/format.h>

#include "analysis/search/stretches.hpp"
#include "consult/report.hpp"
#include "support/text.hpp"
#include "tests/helpers/helpers.hpp"

namespace hornbook {
namespace {

Truth outcome_at(const Case& subject, const std::string& input, const Number& value,
                 const std::string& goal) {
  return outcome_of(Case(subject.program(), changed(subject.facts(), {{{input}, value}})), {{goal}});
}

std::string random_sum(model::Dice& dice, int depth) {
  if (depth == 0) return dice.one_in(3) ? std::to_string(dice.below(90)) : (dice.one_in(4) ? "y" : "x");
  const std::string one = random_sum(dice, depth - 1);
  const std::string other = random_sum(dice, depth - 1);
  const auto factor = 2 + dice.below(9);
  switch (dice.below(10)) {
    case 0: return fmt::format("({} + {})", one, other);
    case 1: return fmt::format("({} - {})", one, other);
    case 2: return fmt::format("min({}, {})", one, other);
    case 3: return fmt::format("max({}, {})", one, other);
    case 4: return fmt::format("({} / {} rounded)", one, factor);
    case 5: return fmt::format("({} rounded down to {})", one, factor);
    case 6: return fmt::format("({} * {} / 50)", one, other);
    case 7: return fmt::format("({} mod {})", one, 10 * factor);
    case 8: return fmt::format("abs({} - 40)", one);
    default: return fmt::format("({} * 0.{})", one, factor);
  }
}

TEST(WayOut, ThePiecesOfRandomBasesAreThoseOfEveryValue) {
  constexpr std::int64_t kLast = 150;
  std::size_t found = 0;
  for (unsigned seed = 0; seed < seeds(300); ++seed) {
    model::Dice dice(seed);
    const auto sum = [&] { return random_sum(dice, 2); };
    std::string text = "ask x whole number from 0 to 150 ask y number goal g\n";
    for (const char* form :
         {"if {} > 40 then a = 7\n", "otherwise a = {} + 0\n", "add {} to t\n", "if a = 7 then add {} to t\n",
          "if t < {} and (open or a > 20) then g\n", "never {} > 290\n"})
      text += fmt::format(fmt::runtime(form), sum());
    const Number own(static_cast<std::int64_t>(dice.below(kLast)));
    const Case subject = run(program(text), fmt::format("x = {}, y = {}", own.text(), dice.below(60)));
    if (!subject.consistent() || outcome_of(subject, {{"g"}}) != Truth::False) continue;
    SCOPED_TRACE(text + joined(texts_of(subject.facts())));
    std::int64_t budget = 100'000'000;
    const Stretches stretches = follow_input(subject, {"x"}, {{"g"}}, budget);
    ASSERT_TRUE(stretches.complete);
    for (const Number& step : {Number(1), Number(-1)}) {
      bool has_held = false;
      for (Number at = own + step; at >= Number() && at <= Number(kLast); at = at + step) {
        const Truth outcome = outcome_at(subject, "x", at, "g");
        const auto stretch =
            std::ranges::find_if(stretches.all, [&](const Stretch& each) { return each.range.contains(at); });
        if (has_held && outcome != Truth::True && stretch == stretches.all.end()) break;
        ASSERT_EQ(stretch == stretches.all.end() ? Truth::False : stretch->outcome, outcome) << at.text();
        has_held = has_held || outcome == Truth::True;
      }
      found += has_held ? 1 : 0;
    }
  }
  EXPECT_GT(found, enough(30));
}

TEST(WayOut, ACentInsideEachRangeOfSnapTurnsTheResultAndACentOutsideDoesNot) {
  const Program snap = example("snap");
  const Number cent = Number(1) / Number(100);
  std::size_t ends = 0;
  for (unsigned seed = 0; seed < seeds(400); ++seed) {
    model::Dice dice(seed);
    std::string given = fmt::format("state = {}, fiscal_year = 2021, ", dice.one_in(2) ? "IL" : "VA");
    given += fmt::format("elderly_or_disabled = {}, ", dice.one_in(3) ? "yes" : "no");
    given += fmt::format("household_size = {}", 1 + dice.below(6));
    given += fmt::format(", earned_income = {}", 800 + dice.below(4000));
    for (const char* name : {"other_income", "child_support_paid", "dependent_care", "medical_costs",
                             "rent_or_mortgage", "assets"})
      given += dice.one_in(9) ? "" : fmt::format(", {} = {}", name, dice.below(600));
    const Case subject = run(snap, given + ", home_insurance_and_taxes = 0, utilities = phone");
    if (outcome_of(subject, {{"eligible"}}) != Truth::False) continue;
    SCOPED_TRACE(given);
    std::int64_t budget = 6'000'000;
    const Stretches stretches = follow_input(subject, {"earned_income"}, {{"eligible"}}, budget);
    ASSERT_TRUE(stretches.complete);
    for (const Stretch& each : stretches.all) {
      for (const Range& range : {each.range, each.hull}) {
        if (!range.high) continue;
        const Number inside = range.includes_high ? *range.high : *range.high - cent;
        ASSERT_EQ(outcome_at(subject, "earned_income", inside, "eligible"), each.outcome);
        ASSERT_NE(outcome_at(subject, "earned_income", inside + cent, "eligible"), each.outcome);
        ++ends;
      }
      ASSERT_FALSE(each.hull.low && each.hull.high && *each.hull.high - *each.hull.low < Number(2) &&
                   each.outcome == Truth::True);
    }
  }
  EXPECT_GT(ends, enough(100));
}

}  // namespace
}  // namespace hornbook
