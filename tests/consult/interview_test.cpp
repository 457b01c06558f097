#include "consult/questions.hpp"
#include "consult/session_file.hpp"
#include "rules_lang/syntax/syntax.hpp"
#include "tests/support/helpers.hpp"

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

TEST(Interview, RetractionTakesACircleBack) {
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

TEST(Interview, EndsOnlyWhenNoAnswerCouldMatter) {
  for (unsigned seed = 0; seed < seeds(2000); ++seed) {
    model::Dice dice(seed);
    const model::Base base(dice, {});
    const Program read = program(base.text());
    const Facts truth = facts(read, text_of(base.random_facts(dice, true)));
    const Case whole(read, truth);
    if (!whole.consistent() || !base.defaults.empty()) continue;
    Interview interview(read, {});
    std::set<std::string> names;
    for (std::string name; (name = asked(interview)) != "nothing";) {
      ASSERT_TRUE(names.insert(name).second && base.is_input(name));
      const auto known = std::ranges::find(truth, Name{name}, &Fact::name);
      ASSERT_FALSE(interview.set({known == truth.end() ? Fact{{name}} : *known}));
    }
    for (const Atom goal : read.kb().goals)
      ASSERT_EQ(interview.session().value(goal), whole.session().value(goal))
          << base.text() << text_of(statements_of(truth));
  }
}

TEST(Interview, TakesAChoiceByNumberOrPrefix) {
  const Program base = program("ask lights one of bright, dim, dead");
  for (const char* typed : {"dim", "DI", "2"})
    EXPECT_EQ(read_answer(base.kb(), 0, typed).text(), "lights = dim");
  EXPECT_EQ(read_answer(base.kb(), 0, "b with certainty 0.5").text(), "lights = bright with certainty 0.5");
  for (const char* typed : {"d", "4", "off"}) EXPECT_THROW(read_answer(base.kb(), 0, typed), Fault);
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
