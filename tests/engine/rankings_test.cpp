// A case that only wants values sorts its members. One that explains has every pair.
#include <fmt/format.h>

#include "tests/helpers/helpers.hpp"

namespace hornbook {
namespace {

std::string random_ranking(model::Dice& dice, const std::string& key) {
  const auto test = [&]() -> std::string {
    const std::string sign = dice.pick(std::array{"<", "<=", ">", ">=", "=", "!="});
    return dice.pick(std::array<std::string, 9>{
        fmt::format("{0}(?j) {1} {0}(?i)", key, sign), fmt::format("{0}(?i) + 2 {1} 2 * w(?j)", key, sign),
        "team(?j) = team(?i)", "team(?j) != team(?i)", "?j != ?i", "not f(?j)", "f(?i)",
        "position of m(?j) " + sign + " position of m(?i)", "day(?j) " + sign + " day(?i) - 3 days"});
  };
  const std::string condition =
      fmt::format("m(?j) and {}(?j) {} {}(?i) and ({} {} {})", key, dice.pick(std::array{"<", ">="}), key,
                  test(), dice.one_in(2) ? "and" : "or", test());
  return dice.pick(std::array{"count of (" + condition + ")", "sum of (w(?j) / 3 where " + condition + ")",
                              "first known of (least of (w(?j) where " + condition + "), 0)",
                              "first known of (greatest of (w(?j) where " + condition + "), 0)"});
}

TEST(Rankings, GiveTheValuesThatThePairsGive) {
  unsigned sorted = 0;
  for (unsigned seed = 0; seed < seeds(150); ++seed) {
    model::Dice dice(seed);
    const std::string rules = fmt::format(
        "ask m(?i) list  ask v(?i) number  ask w(?i) number  ask team(?i) text  ask f(?i)  ask day(?i) date\n"
        "goal r(?i)  goal s(?i)  goal top(?i)\nfor each m(?i)\n let r(?i) = {}\n let s(?i) = {}\n"
        " if r(?i) < 4 then top(?i)\nend\n",
        random_ranking(dice, "v"), random_ranking(dice, "r"));
    const Program base = program(rules);
    std::string given;
    for (unsigned member = 1, count = 8 + dice.below(20); member <= count; ++member) {
      given +=
          fmt::format("m({0}), w({0}) = {1}, team({0}) = {2}, f({0}) = {3}, day({0}) = 2024-01-1{4}\n",
                      member, static_cast<int>(dice.below(9)) - 3, dice.pick(std::array{"a", "A", "b", "c"}),
                      dice.one_in(2) ? "yes" : "no", dice.below(10));
      if (seed % 5 != 0 || member != 3) given += fmt::format("v({}) = {}\n", member, dice.below(8));
    }
    const Case pairs = run(base, given);
    const Case values = Case::for_values(base, facts(base, given), false);
    sorted += values.kb().templates.size() > pairs.kb().templates.size() ? 1 : 0;
    ASSERT_EQ(values.reported(false).size(), pairs.reported(false).size()) << rules << given;
    for (const Atom goal : pairs.reported(false)) {
      const Target name{pairs.kb().name(goal)};
      ASSERT_EQ(values.value_of(name), pairs.value_of(name)) << name.name.text() << '\n' << rules << given;
    }
  }
  EXPECT_GE(sorted, enough(110));
}

TEST(Rankings, TakeNoInstanceForEachPair) {
  const Program base = program(
      "ask n whole number  goal last  let v(?i) = ?i * 7\n"
      "for each ?i from 1 to n\n let so_far(?i) = sum of (v(?j) where ?j from 1 to n and ?j <= ?i)\nend\n"
      "let last = so_far(value of n)");
  const Case state = Case::for_values(base, facts(base, "n = 3000"), false);
  EXPECT_EQ(value(state, "last"), std::to_string(7 * 3000 * 3001 / 2));
  EXPECT_LT(state.kb().clause_count(), 200'000U);
}

}  // namespace
}  // namespace hornbook
