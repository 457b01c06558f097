// `need`, `check`, `diff` and `sweep` on bases that compute, against the model's meaning of every case.
#include "analysis/check/check.hpp"
#include "analysis/sweep/sweep.hpp"
#include "tests/helpers/helpers.hpp"
#include "tests/helpers/small_policy.hpp"

namespace hornbook {
namespace {

using model::Household;
using model::SmallPolicy;

std::string given_in(const Household& household) {
  std::string text;
  for (const auto& [name, number] : household.inputs)
    text += name + " = " + (name[0] == 'f' ? (number != 0 ? "yes" : "no") : std::to_string(number)) + "\n";
  return text;
}

// "conflict", "none" for no value and for unknown alike, or the value.
std::string outcome_in(const SmallPolicy& small, const Household& household, const std::string& name) {
  const auto meaning = small.policy.meaning(household);
  if (!meaning) return "conflict";
  return meaning->at(name) == "unknown" ? "none" : meaning->at(name);
}

Household with_facts(Household household, const Facts& facts) {
  for (const Fact& fact : facts)
    household.inputs[fact.name.word] =
        encoded(fact.value).value_or(Number(fact.value == Value(true) ? 1 : 0)).small_whole().value_or(99);
  return household;
}

template <class Test>
void for_small_policies(unsigned count, Test test) {
  for (unsigned seed = 0; seed < seeds(count) && !::testing::Test::HasFailure(); ++seed) {
    model::Dice dice(seed);
    const SmallPolicy small(dice);
    const std::string rules = small.text(dice);
    SCOPED_TRACE(rules);
    test(small, program(rules), dice);
  }
}

TEST(ExactSearch, NeedFindsTheFewestChangesAndTheWholeRange) {
  for_small_policies(120, [](const SmallPolicy& small, const Program& base, model::Dice& dice) {
    const std::vector<Household> cases = SmallPolicy::all_cases();
    const Household start = dice.pick(cases);
    const std::string name = dice.pick(small.policy.definitions).name;
    const std::string wanted = outcome_in(small, dice.pick(cases), name);
    if (wanted == "none" || wanted == "conflict" || outcome_in(small, start, name) == "conflict") return;
    const auto reaches = [&](const Household& each) { return outcome_in(small, each, name) == wanted; };
    std::size_t fewest = SIZE_MAX;
    for (const Household& each : cases) {
      const auto changes = std::ranges::count_if(
          each.inputs, [&](const auto& input) { return start.inputs.at(input.first) != input.second; });
      if (reaches(each)) fewest = std::min(fewest, static_cast<std::size_t>(changes));
    }
    const Aim aim(base, FactReader(base.kb()), "NAME", name + " = " + wanted);
    const Need need = find_need(run(aim.program, given_in(start)), aim.target);
    SCOPED_TRACE(name + " = " + wanted + " from " + given_in(start));
    ASSERT_EQ(need.shortfall, "");
    ASSERT_FALSE(need.options.empty());
    EXPECT_EQ(need.options[0].size(), fewest);
    for (const std::vector<Change>& option : need.options) {
      Facts changes;
      for (const Change& change : option) changes.push_back(change.fact);
      EXPECT_TRUE(reaches(with_facts(start, changes)));
      const Range range = option.size() == 1 ? option[0].range.value_or(Range()) : Range();
      for (std::int64_t number = -1; number <= 4 && range.low && range.high; ++number) {
        const bool is_near = Number(number + 1) >= *range.low && Number(number - 1) <= *range.high;
        EXPECT_TRUE(!is_near || reaches(with_facts(start, {{option[0].fact.name, Number(number)}})) ==
                                    range.contains(Number(number)))
            << number;
      }
    }
  });
}

TEST(ExactSearch, CheckFindsEachConflictAndEachGoalWithoutAValue) {
  for_small_policies(120, [](const SmallPolicy& original, const Program& /*base*/, model::Dice& dice) {
    const SmallPolicy small = dice.one_in(2) ? original : original.mutated(dice);
    const std::vector<Household> cases = SmallPolicy::all_cases();
    const Program base = program(small.text(dice));
    const Audit audit = check(base);
    const auto has = [&](std::string_view code) {
      return std::ranges::count(audit.findings, code, &Finding::code) != 0;
    };
    const auto can_be = [&](const std::string& name, const std::string& outcome) {
      return std::ranges::any_of(
          cases, [&](const Household& each) { return outcome_in(small, each, name) == outcome; });
    };
    EXPECT_EQ(audit.undecided, std::vector<std::string>());
    EXPECT_EQ(has("conflict"), can_be(small.policy.definitions[0].name, "conflict"));
    for (const model::Definition& each : small.policy.definitions) {
      const auto is_about_it = [&](const Finding& finding) {
        return finding.code == "gap" && finding.names[0] == each.name;
      };
      const bool is_reported = std::ranges::any_of(audit.findings, is_about_it);
      EXPECT_TRUE(can_be(each.name, "none") ? is_reported || has("division-by-zero") : !is_reported)
          << each.name;
    }
    for (const Finding& finding : audit.findings) {
      if (finding.code != "gap" && finding.code != "division-by-zero") continue;
      const std::string outcome =
          outcome_in(small, with_facts(cases[0], finding.example.value_or(Facts())), finding.names[0]);
      EXPECT_TRUE(outcome == "none" || outcome == "conflict") << finding.message;
    }
  });
}

TEST(ExactSearch, DiffMissesNothingAndInventsNothing) {
  for_small_policies(120, [](const SmallPolicy& was, const Program& base, model::Dice& dice) {
    const std::vector<Household> cases = SmallPolicy::all_cases();
    const SmallPolicy now = dice.one_in(5) ? was : was.mutated(dice);
    const std::string rules = now.text(dice);
    SCOPED_TRACE(rules);
    const BaseDiff diff = diff_bases({base}, {program(rules)});
    const auto is_sound = [](const SmallPolicy& small, const Household& each) {
      return small.policy.meaning(each).has_value();
    };
    for (const GoalDiff& goal : diff.goals) {
      const auto differs = [&](const Household& each) {
        return is_sound(was, each) && is_sound(now, each) &&
               outcome_in(was, each, goal.name) != outcome_in(now, each, goal.name);
      };
      EXPECT_EQ(result_name(goal.result), std::ranges::any_of(cases, differs) ? "differs" : "same")
          << goal.name << goal.reason;
      EXPECT_TRUE(goal.example.empty() || differs(with_facts({{}, cases[0].members}, goal.example)));
    }
    EXPECT_EQ(!diff.one_sided.empty(), std::ranges::any_of(cases, [&](const Household& each) {
      return is_sound(was, each) != is_sound(now, each);
    }));
  });
}

TEST(ExactSearch, SweepFindsEachChangeHoweverCoarseItsStep) {
  for_small_policies(120, [](const SmallPolicy& small, const Program& base, model::Dice& dice) {
    const Household start = dice.pick(SmallPolicy::all_cases());
    const Curves curves =
        sweep({{base, facts(base, given_in(start))}}, {{"n0"}, Number(-1), Number(4), Number(5)}, false)
            .curves[0];
    std::set<std::string> expected;
    for (const model::Definition& each : small.policy.definitions) {
      const auto at = [&](std::int64_t number) {
        const std::string outcome =
            outcome_in(small, with_facts(start, {{{"n0"}, Number(number)}}), each.name);
        return outcome == "conflict" ? "none" : outcome;
      };
      for (std::int64_t number = 0; number <= 4 && each.name[0] == 'f'; ++number) {
        if (at(number) != at(number - 1)) expected.insert(each.name + " at " + std::to_string(number));
      }
    }
    std::set<std::string> found;
    for (const Curves::Change& change : curves.changes)
      found.insert(curves.goals[change.goal].name + " at " + change.at.text());
    EXPECT_EQ(found, expected) << given_in(start);
    EXPECT_EQ(curves.shortfall, "");
  });
}

}  // namespace
}  // namespace hornbook
