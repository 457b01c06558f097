#include <algorithm>

#include "tests/helpers/helpers.hpp"

namespace hornbook {
namespace {

bool reaches(const model::Base& base, model::Statements given, const model::Statements& changes,
             const model::Statement& goal, bool closed) {
  std::erase_if(given, [&](const model::Statement& old) {
    return std::ranges::count(changes, old.name, &model::Statement::name) != 0;
  });
  given.insert(given.end(), changes.begin(), changes.end());
  const model::Meaning meaning(base, given, closed);
  return meaning.consistent && meaning.holds(goal);
}

TEST(Need, IsMinimalByBruteForce) {
  int searched = 0;
  for (unsigned seed = 0; seed < seeds(1200); ++seed) {
    model::Dice dice(seed);
    const model::Base base(dice, {.flags = 5 + seed % 2});
    const model::Statements given = dice.one_in(2) ? base.random_facts(dice, false) : model::Statements();
    const model::Statement goal{
        *std::prev(base.names.lower_bound("q") == base.names.begin() ? base.names.end()
                                                                     : base.names.lower_bound("q")),
        "", !dice.one_in(3)};
    const bool closed = dice.one_in(6);
    const Case state = run(program(base.text()), text_of(given), closed);
    const auto cases = base.all_cases(true);
    if (!state.consistent() || goal.name[0] != 'p' || cases.size() > 400) continue;
    SCOPED_TRACE(base.text() + "given " + text_of(given) + "; need " + goal.text());
    std::size_t fewest = SIZE_MAX;
    for (const model::Statements& changes : cases) {
      if (changes.size() < fewest && reaches(base, given, changes, goal, closed)) fewest = changes.size();
    }
    const Need need = find_need(state, target(state.program(), goal.text()));
    ASSERT_EQ(need.shortfall, "");
    ASSERT_EQ(need.options.empty() ? SIZE_MAX : need.options[0].size(), fewest);
    searched += fewest != 0 && fewest != SIZE_MAX ? 1 : 0;
    for (const std::vector<Change>& option : need.options) {
      for (std::size_t subset = 0; subset < 1U << option.size(); ++subset) {
        Facts changes;
        for (std::size_t i = 0; i < option.size(); ++i)
          changes.insert(changes.end(), subset >> i & 1U, option[i].fact);
        ASSERT_EQ(reaches(base, given, statements_of(changes), goal, closed),
                  changes.size() == option.size());
      }
    }
  }
  EXPECT_GT(searched, static_cast<int>(enough(200)));
}

std::string need(std::string_view rules, std::string_view given) {
  return answer_text(program(rules), Request::Kind::Need, "g", given);
}

TEST(Need, KeepsARangeClearOfAShorterOption) {
  EXPECT_TRUE(contains(need("if n = 3 then g\nif a and n >= 3 then g", ""), "n above 3"));
}

TEST(Need, GivesOneNearValueForEachNumberInASum) {
  const std::string text = need("let bmi = w / (h * h)\nif bmi > 25 then g", "w = 70, h = 1.75");
  EXPECT_TRUE(contains(text, ". w above 76.5625, such as 77 (now 70)"));
  EXPECT_TRUE(contains(text, ". h = 1.67 (now 1.75)"));
  EXPECT_FALSE(contains(text, "3. "));
}

TEST(Need, TriesWhatTheNearestBindingsLack) {
  EXPECT_TRUE(contains(need("if p(?x) and q(?x) then g", "p(1), q(2)"), ". q(1)"));
  const std::string guarded = need("if p(?x) and q(?x) then g\nnever q(?x) and ?x < 2", "p(1), q(2)");
  EXPECT_TRUE(contains(guarded, "1. p(2)"));
  EXPECT_FALSE(contains(guarded, ". q(1)"));
}

TEST(Need, GivesExactlyWhatIsLacking) {
  EXPECT_EQ(need("if a and b and c then g", "a"), "For g to hold:\n  1. b\n     and c\n");
  EXPECT_TRUE(contains(need("if a and b then g\nnever a and b", ""), "No inputs can make g hold"));
  EXPECT_TRUE(contains(need("if a then g\nnever a and b", "b"), "not b (now yes)"));
}

TEST(Need, GivesNumbersAsRanges) {
  EXPECT_TRUE(contains(need("if age >= 18 and age < 65 then g", "age = 70"),
                       "age at least 18 and below 65, such as 64 (now 70)"));
  EXPECT_TRUE(contains(need("if t < -20 then g", ""), "t below -20, such as -21"));
}

TEST(Need, SolvesSumsForOneInput) {
  const Program base = program("let bmi = w / (h * h)\nif bmi < 25 then g");
  const Case state = run(base, "w = 90, h = 1.75");
  const Need found = find_need(state, target(base, "g"));
  ASSERT_FALSE(found.options.empty());
  ASSERT_EQ(found.options[0].size(), 1U);
  EXPECT_EQ(value(Case(base, changed(state.facts(), {found.options[0][0].fact})), "g"), "yes");
}

}  // namespace
}  // namespace hornbook
