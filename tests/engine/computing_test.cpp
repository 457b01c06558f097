// The forms that compute, against a naive evaluator, on every route.
#include <sstream>

#include "batch/batch.hpp"
#include "consult/interview.hpp"
#include "explain/documents.hpp"
#include "explain/verify/verify.hpp"
#include "io/facts/fact_reader.hpp"
#include "support/text.hpp"
#include "tests/helpers/computing_model.hpp"
#include "tests/helpers/forgeries.hpp"

namespace hornbook {
namespace {

std::string as_in_model(const Value& value) {
  const auto* number = std::get_if<Number>(&value);
  return number != nullptr ? number->fraction().first + "/" + number->fraction().second : value_text(value);
}

Case run_asking(const Program& base, const model::Household& household,
                const std::map<std::string, std::string>& names) {
  std::vector<Name> mentioned;
  for (const auto& each : names) mentioned.push_back(target(base, each.first).name);
  return {base, facts_in_json(base, household.json()), false, mentioned};
}

template <class Test>
void for_each_policy(unsigned count, Test test) {
  for (unsigned seed = 0; seed < seeds(count) && !::testing::Test::HasFailure(); ++seed) {
    model::Dice dice(seed);
    const model::Policy policy(dice);
    const std::string text = policy.text(dice);
    SCOPED_TRACE(std::to_string(seed) + "\n" + text);
    test(dice, policy, program(text));
  }
}

TEST(Computing, EqualsTheNaiveModelAndDecidesEarlyOnlyWhatEveryCompletionGives) {
  for_each_policy(700, [](model::Dice& dice, const model::Policy& policy, const Program& base) {
    const model::Household whole = model::Policy::random_household(dice);
    const auto complete = policy.meaning(whole);
    for (int gaps = 0; gaps < 4; ++gaps) {
      const model::Household household = gaps == 0 ? whole : model::Policy::with_gaps(whole, dice);
      const auto meaning = policy.meaning(household);
      if ((meaning && meaning->contains("too large")) || (complete && complete->contains("too large")))
        continue;
      const Case state = run_asking(base, household, meaning.value_or(std::map<std::string, std::string>()));
      ASSERT_EQ(state.consistent(), meaning.has_value()) << household.json();
      for (const auto& [name, expected] : meaning.value_or(std::map<std::string, std::string>())) {
        const Atom atom = state.kb().find(target(base, name).name);
        const bool has_none = state.session().has_no_value(atom);
        ASSERT_EQ(has_none ? "none" : as_in_model(state.session().value(atom)), expected)
            << name << household.json();
        ASSERT_TRUE(expected == "unknown" || !complete || complete->at(name) == expected)
            << name << household.json();
      }
    }
  });
}

TEST(Computing, EachProofVerifiesAndEachExplanationIsWritten) {
  for_each_policy(100, [](model::Dice& dice, const model::Policy& /*policy*/, const Program& base) {
    const std::string json = model::Policy::with_gaps(model::Policy::random_household(dice), dice).json();
    Request request{Request::Kind::How, facts_in_json(base, json), dice.one_in(6)};
    request.all = dice.one_in(3);
    std::ostringstream proof;
    std::ostringstream text;
    answer(base, request).write(Format::Json, proof);
    ASSERT_EQ(verify(base, {"proof", proof.view()}).reason, "") << proof.view();
    expect_forgeries_rejected(base, parsed(proof.view()));
    answer(base, request).write(Format::Text, text);
    request.kind = Request::Kind::WhyNot;
    for (const Atom goal : base.kb().goals) {
      request.targets = {{base.kb().name(goal)}};
      answer(base, request).write(Format::Text, text);
    }
    EXPECT_FALSE(text.view().empty());
  });
}

TEST(Computing, ChangesEqualAFreshRun) {
  for_each_policy(100, [](model::Dice& dice, const model::Policy& policy, const Program& base) {
    Interview interview(base, facts_in_json(base, model::Policy::random_household(dice).json()));
    if (!interview.session().consistent()) return;
    interview.live().prepare_for_changes();
    std::string history = joined(texts_of(interview.facts()));
    for (int step = 0; step < 25; ++step) {
      const Fact fact = dice.pick(facts_in_json(base, model::Policy::random_household(dice).json()));
      const bool retracts = dice.one_in(3);
      history += (retracts ? "; retract " : "; ") + fact.text();
      Facts wanted = changed(interview.facts(), {fact});
      const bool taken = interview.attempt(retracts ? Edit{{fact.name}} : Edit{{}, {fact}}).has_value();
      ASSERT_TRUE(retracts || taken == Case(base, wanted).consistent()) << history;
      for (const model::Definition& each : policy.definitions) {
        const Target goal = target(base, each.name + (each.per_member ? "(ann)" : ""));
        const Case fresh = interview.snapshot({goal.name});
        ASSERT_TRUE(fresh.consistent()) << history;
        ASSERT_EQ(as_in_model(interview.live().value(goal)), as_in_model(fresh.value_of(goal)))
            << goal.text() << " after " << history;
      }
    }
  });
}

TEST(Computing, TheInterviewEndsWithTheValuesOfTheWholeCase) {
  for_each_policy(400, [](model::Dice& dice, const model::Policy& /*policy*/, const Program& base) {
    const Facts truth =
        facts_in_json(base, model::Policy::with_gaps(model::Policy::random_household(dice), dice).json());
    const Case whole(base, truth);
    if (!whole.consistent()) return;
    Interview interview(base, {});
    while (const std::optional<Question> question = interview.question()) {
      const Name asked = interview.kb().name(question->input);
      Facts answers = truth;
      std::erase_if(answers, [&](const Fact& fact) {
        return asked.is_whole_list() ? fact.name.word != asked.word : fact.name != asked;
      });
      ASSERT_FALSE(interview.set(answers.empty() ? Facts{{asked}} : answers));
    }
    for (const Atom goal : whole.kb().goals) {
      const Target name{whole.kb().name(goal)};
      ASSERT_EQ(as_in_model(interview.live().value(name)), as_in_model(whole.value_of(name)))
          << name.text() << " of " << joined(texts_of(truth)) << " after "
          << joined(texts_of(interview.facts()));
    }
  });
}

TEST(Computing, BatchEqualsRun) {
  const Scratch folder;
  for_each_policy(100, [&](model::Dice& dice, const model::Policy& /*policy*/, const Program& base) {
    std::vector<std::string> rows;
    while (rows.size() < 8)
      rows.push_back(model::Policy::with_gaps(model::Policy::random_household(dice), dice).json());
    std::stringstream out;
    Batch(base, folder.write("cases.jsonl", joined(rows, "\n")), {}).run(out);
    for (const std::string& row : rows) {
      std::string line;
      std::getline(out, line);
      const Json answered = parsed(line);
      const Case state(base, facts_in_json(base, row));
      ASSERT_EQ(answered["problem"].text.empty(), state.consistent()) << row << line;
      for (const Atom goal : state.consistent() ? state.reported(false) : std::vector<Atom>()) {
        std::ostringstream expected;
        JsonWriter json(expected, 0);
        write_value(json.begin_array(), state.session().value(goal));
        json.end();
        const Json value = parsed(expected.view()).items.at(0);
        const Json& found = answered[state.kb().text(goal)];
        ASSERT_TRUE(found.kind == value.kind && found.text == value.text)
            << state.kb().text(goal) << row << line;
      }
    }
  });
}

}  // namespace
}  // namespace hornbook
