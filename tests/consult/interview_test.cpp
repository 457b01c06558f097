#include "consult/session_file.hpp"
#include "consult/typed_answers.hpp"
#include "rules_lang/syntax/syntax.hpp"
#include "tests/helpers/helpers.hpp"

namespace hornbook {
namespace {

std::string asked(const Interview& interview) {
  const std::optional<Question> question = interview.question();
  return question ? interview.kb().text(question->input) : "nothing";
}

TEST(Interview, KeepsTheAuthorsOrderAndTheOtherAnswers) {
  const Program base = program("if owns_bike and bike_kind = electric then g\nif tall then h");
  Interview interview(base, facts(base, "tall"));
  EXPECT_EQ(asked(interview), "owns_bike");
  interview.set(facts(base, "owns_bike"));
  EXPECT_EQ(asked(interview), "bike_kind");
  interview.set(facts(base, "bike_kind = electric"));
  interview.set(facts(base, "not owns_bike"));
  EXPECT_EQ(asked(interview), "nothing");
  EXPECT_EQ(texts_of(interview.facts()),
            (std::vector<std::string>{"tall", "bike_kind = electric", "not owns_bike"}));
}

TEST(Interview, RetractionTakesACycleBack) {
  const Program base = program("if a then b\nif b then c\nif c then b");
  Interview interview(base, facts(base, "a"));
  interview.retract({"a"});
  for (const char* name : {"b", "c"})
    EXPECT_EQ(interview.session().truth(base.kb().find({name})), Truth::Unknown);
}

TEST(Interview, StillAsksForAnInputWithADefault) {
  const Program base = program("ask w default no\nif not w then g");
  Interview interview(base, {});
  EXPECT_EQ(asked(interview), "w");
  interview.set(facts(base, "w = unknown"));
  EXPECT_EQ(asked(interview), "nothing");
  EXPECT_EQ(value(interview.snapshot(), "g"), "yes");
}

// The goals of each consistent way to answer the open inputs, but for one, whose answers make a group.
std::vector<std::set<std::string>> outcomes(const model::Base& base, const std::vector<std::string>& goals,
                                            const model::Statements& given, const std::set<std::string>& open,
                                            const std::string& varied, bool closed) {
  std::vector<model::Statements> cases{given};
  const auto with_answers_to = [&](const std::string& name, std::vector<model::Statements> starts) {
    for (std::size_t i = 0, count = starts.size(); i < count; ++i) {
      for (const model::Statement& setting : base.settings(name))
        starts.emplace_back(model::Statements(starts[i])).push_back(setting);
    }
    return starts;
  };
  for (const std::string& name : open) {
    if (name != varied) cases = with_answers_to(name, std::move(cases));
  }
  std::vector<std::set<std::string>> groups;
  for (const model::Statements& others : cases) {
    groups.emplace_back();
    for (const model::Statements& facts : with_answers_to(varied, {others})) {
      const model::Meaning meaning(base, facts, closed);
      std::string values;
      for (const std::string& goal : goals) {
        const auto is_out = [&](const model::Statement& value) {
          return value.value == "z" || meaning.no.contains(value.key());
        };
        values += meaning.value(goal) + (std::ranges::all_of(base.settings(goal), is_out) ? "! " : " ");
      }
      if (meaning.consistent) groups.back().insert(values);
    }
    if (groups.back().size() > 1) break;
  }
  return groups;
}

TEST(Interview, AsksNothingThatCouldChangeNoGoal) {
  for (unsigned seed = 0; seed < seeds(1500); ++seed) {
    model::Dice dice(seed);
    const model::Base base(dice, {.flags = 5, .rules = 6, .numbers = false});
    const Program read = program(base.text());
    const bool closed = dice.one_in(4);
    std::vector<std::string> goals;
    for (const Atom goal : read.kb().goals) goals.push_back(read.kb().text(goal));
    std::set<std::string> open;
    std::ranges::copy_if(base.names, std::inserter(open, open.end()),
                         [&](const auto& name) { return base.is_input(name); });
    Interview interview(read, {}, closed);
    model::Statements given;
    for (std::string name; (name = asked(interview)) != "nothing"; open.erase(name)) {
      const auto groups = outcomes(base, goals, given, open, name, closed);
      ASSERT_TRUE(groups.back().size() > 1 || base.defaults.size() > 1)
          << base.text() << text_of(given) << " asks " << name << closed;
      const model::Statement answer = dice.pick(base.settings(name));
      if (!dice.one_in(3) && !interview.set(facts(read, answer.text()))) {
        given.push_back(answer);
      } else if (interview.set({{{name}}})) {
        break;
      }
    }
  }
}

TEST(Interview, EndsOnlyWhenNoAnswerCouldMatter) {
  for (unsigned seed = 0; seed < seeds(3000); ++seed) {
    model::Dice dice(seed);
    const model::Base base(dice, {});
    const Program read = program(base.text());
    Facts truth = facts(read, text_of(base.random_facts(dice, true)));
    std::erase_if(truth, [](const Fact& fact) { return fact.excludes; });
    const Case whole(read, truth);
    Interview interview(read, {});
    std::set<std::string> names;
    // With defaults, the case may be inconsistent on the way.
    bool is_refused = !whole.consistent() || !interview.session().consistent();
    for (std::string name; !is_refused && (name = asked(interview)) != "nothing";) {
      ASSERT_TRUE(names.insert(name).second && base.is_input(name));
      const auto known = std::ranges::find(truth, Name{name}, &Fact::name);
      is_refused = interview.set({known == truth.end() ? Fact{{name}} : *known}).has_value();
      ASSERT_TRUE(!is_refused || !base.defaults.empty());
    }
    for (const Atom goal : is_refused ? std::vector<Atom>() : read.kb().goals)
      ASSERT_EQ(interview.session().value(goal), whole.session().value(goal))
          << base.text() << text_of(statements_of(truth));
  }
}

TEST(Interview, AsksForDefaultsThatCanChangeOnlyTogether) {
  const Program base =
      program("ask a default no ask b default no never a and not b never b and not a if a then g");
  EXPECT_EQ(asked(Interview(base, {})), "a");
}

TEST(Interview, GivesUpASumThatLacksANumber) {
  const Program base = program("let s = a + c\nlet t = s * b\nif t > 3 or d then g\nif a + e > 1 then h");
  Interview interview(base, facts(base, "a = unknown"));
  EXPECT_EQ(asked(interview), "d");
  interview.set(facts(base, "not d"));
  EXPECT_EQ(asked(interview), "nothing");
}

TEST(Interview, TakesAChoiceByNumberOrPrefix) {
  const Interview interview(
      program("ask lights one of bright, dim, dead\nterm lights = dead means \"Out, all of them\""), {});
  const Prompt prompt(interview, Atom(0));
  const AnswerReader reader(interview, prompt, {}, {});
  for (const char* typed : {"dim", "DI", "2"}) EXPECT_EQ(reader.line(typed).facts[0].text(), "lights = dim");
  EXPECT_EQ(reader.line("out").facts[0].text(), "lights = dead");
  EXPECT_EQ(reader.line("b with certainty 0.5").facts[0].text(), "lights = bright with certainty 0.5");
  EXPECT_EQ(reader.line("Don’t know").facts[0].text(), "lights = unknown");
  for (const char* typed : {"d", "4", "off"}) EXPECT_THROW(reader.line(typed), Fault);
}

TEST(Interview, NeverAsksMoreThanItSaidWasLeft) {
  for (unsigned seed = 0; seed < seeds(400); ++seed) {
    model::Dice dice(seed);
    const model::Base base(dice, {});
    Interview interview(program(base.text()), {});
    SCOPED_TRACE(base.text());
    for (std::size_t promised = SIZE_MAX; const auto question = interview.question(); --promised) {
      promised = std::min(promised, interview.most_left().value_or(SIZE_MAX));
      ASSERT_GT(promised, 0U);
      const std::string name = interview.kb().text(question->input);
      const std::string answer = dice.one_in(4) ? name + " = unknown" : dice.pick(base.settings(name)).text();
      if (interview.set(facts(interview.program(), answer))) break;
    }
  }
}

TEST(Interview, IgnoresWhatItsGoalDoesNotRestOn) {
  for (const char* unrelated :
       {"", "ask born date goal h if born < 2000-01-01 then h", "goal h let h = x * y",
        "goal h if d then h with certainty 0.5", "ask item(?i) list goal h let h = count of (item(?i))"}) {
    const Program base = program(std::string("goal g if a and b then g if c then g\n") + unrelated);
    Interview interview(base, facts(base, "a = unknown, c = unknown"), false, {target(base, "g")});
    EXPECT_EQ(asked(interview), "nothing") << unrelated;
  }
}

TEST(SessionFile, KeepsAnswersThatNoLongerFit) {
  const Scratch folder;
  const Program old = program("if a and b and c and t > 0.1 then g");
  SessionFile(folder.path("s.json")).save(facts(old, "a, b, c, t = 0.30000000000000000001"));
  std::vector<Diagnostic> warnings;
  SessionFile file(folder.path("s.json"));
  const Facts fitting = file.load(program("if a and t > 0 then g\nnever a and c"), {}, false, warnings);
  EXPECT_EQ(texts_of(fitting), (std::vector<std::string>{"a", "t = 0.30000000000000000001"}));
  EXPECT_EQ(warnings.size(), 2U);
  file.save(fitting);
  EXPECT_EQ(SessionFile(folder.path("s.json")).load(old, {}, false, warnings).size(), 4U);
  EXPECT_THROW(SessionFile(folder.write("notes.txt", "if a then b")).load(old, {}, false, warnings),
               InputError);
}

}  // namespace
}  // namespace hornbook
