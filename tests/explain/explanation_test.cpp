#include <algorithm>
#include <sstream>

#include "tests/helpers/helpers.hpp"

namespace hornbook {
namespace {

using Kind = Request::Kind;

TEST(How, GivesTheAutomobileGraph) {
  const Json proof =
      parsed(answer_text(example("automobile"), Kind::How, "PIGN", "FT, FC, TL, MW, ETO", Format::Json));
  std::string graph;
  for (const Json& step : proof["steps"].items) {
    graph += step["name"].text + ":" + step["by"].text + step["rule"]["name"].text;
    for (const Json& id : step["from"].items) graph += "<" + id.text;
    graph += " ";
  }
  EXPECT_EQ(graph, "FT:given FC:given EGG:rule6<0<1 ETO:given PIGN:rule1<2<3 ");
}

TEST(How, ShowsValuesSumsAndTheAuthorsWords) {
  const Program base = program(R"(let bmi = weight / (height * height)
      goal ok means "Healthy" advice "Carry on."  if bmi < 25 and mood != low then ok because "So say the tables.")");
  const std::string text = answer_text(base, Kind::How, "ok", "weight = 70, height = 1.75, mood = fine");
  for (const char* part : {"Healthy (ok), by rule 1", "bmi < 25, as bmi = 70 / (1.75 * 1.75) = 22.857…",
                           "mood != low, as mood = fine", "So say the tables.", "Advice: Carry on."}) {
    EXPECT_TRUE(contains(text, part));
  }
  for (const Kind kind : {Kind::How, Kind::WhyNot})
    EXPECT_TRUE(contains(answer_text(base, kind, "ok", "weight = 70, height = 0"), "division by zero"));
}

TEST(How, QuotesThePartOfAFormulaThatApplied) {
  EXPECT_TRUE(contains(answer_text(program("always a -> b and (c -> d)"), Kind::How, "d", "a, c"),
                       "d, by rule 1 (c -> d)"));
}

TEST(How, ShowsOtherRulesOnRequest) {
  std::ostringstream out;
  write_text(outline_of(How(run(program("if a then g\nif b then g"), "a, b"), std::nullopt, true)), out);
  EXPECT_TRUE(contains(out.str(), "also by rule 2"));
}

TEST(How, ProvesASharedStepOnce) {
  std::ostringstream rules;
  for (int i = 0; i < 60; ++i)
    rules << "if d" << i << " then l" << i << " if d" << i << " then r" << i << " if l" << i << " and r" << i
          << " then d" << i + 1 << '\n';
  const Program base = program(rules.str());
  EXPECT_EQ(parsed(answer_text(base, Kind::How, "d60", "d0", Format::Json))["steps"].items.size(), 181U);
  for (const Format format : {Format::Text, Format::Dot})
    EXPECT_LT(answer_text(base, Kind::How, "d60", "d0", format).size(), 30'000U);
}

TEST(How, ALongChainNeedsNoDeepStack) {
  constexpr std::size_t kLength = 100'000;
  std::string rules;
  for (std::size_t i = kLength; i != 0; --i)
    rules += "if p" + std::to_string(i - 1) + " then p" + std::to_string(i) + "\n";
  const Program base = program(rules);
  for (const char* given : {"p0", "not p0"})
    EXPECT_LT(answer_text(base, Kind::How, "", given).size(), 150 * kLength);
  EXPECT_TRUE(contains(answer_text(base, Kind::WhyNot, "p100000", "", Format::Json), "\"p0\""));
  EXPECT_TRUE(contains(answer_text(base, Kind::Next, "", ""), "Is p0 true?"));
}

TEST(WhyNot, NamesWhatIsMissingAndWhatFailed) {
  const Program base = program("if a and b and c then g\nif d and t > 5 then g\nif e then d");
  const Json answer = parsed(answer_text(base, Kind::WhyNot, "g", "a, t = 3, not e", Format::Json));
  const Json& rules = answer["blocked"].items.at(0)["rules"];
  EXPECT_EQ(rules.items.at(0)["missing"].items.at(0).text + rules.items.at(0)["missing"].items.at(1).text,
            "bc");
  EXPECT_EQ(rules.items.at(1)["failed"].items.at(1).text, "t > 5");
  const std::string text = answer_text(base, Kind::WhyNot, "g", "a, t = 3, not e");
  for (const char* part : {"b is unknown: not given", "t > 5 is false: t = 3", "e is false: you said no"})
    EXPECT_TRUE(contains(text, part));
}

TEST(WhyNot, NamesCycles) {
  EXPECT_TRUE(
      contains(answer_text(program("if b then c\nif c then b"), Kind::WhyNot, "b", ""), "A cycle: b and c"));
}

TEST(WhyNot, NamesTheNearestBindings) {
  const std::string text = answer_text(program("if p(?x) and q(?x) then g"), Kind::WhyNot, "g", "p(1), q(2)");
  for (const char* part : {"?x = 1", "q(1)", "?x = 2", "p(2)"}) EXPECT_TRUE(contains(text, part));
}

// The rule that a conflict names has a true condition, and each step holds, among the facts that it blames.
void expect_borne_out(const model::Base& base, const Conflict& conflict, const model::Meaning& meaning) {
  const KnowledgeBase& kb = conflict.proof.subject.kb();
  for (const Step& step : conflict.proof.steps) {
    const Atom name = kb.subject(step.literal.atom());
    const Facts& all = conflict.all_facts;
    const auto sets_aside = [&](const Fact& fact) { return fact.name == kb.name(name) && !fact.excludes; };
    if (step.by == By::Assumed ||
        (step.by == By::RuledOut && !kb.atoms[name].concluded && name == step.literal.atom())) {
      EXPECT_TRUE(std::ranges::none_of(all, sets_aside)) << kb.text(name);
    }
  }
  const RuleId rule = conflict.clause() == kNone ? kNone : kb.clauses[conflict.clause()].rule;
  if (rule < base.rules.size()) {
    EXPECT_TRUE(meaning.is(base.rules[rule].condition, true)) << "rule " << rule + 1;
  }
}

TEST(Conflict, IsMinimalAndBreaksItsRuleByTheNaiveModel) {
  int conflicts = 0;
  for (unsigned seed = 0; seed < seeds(4000) && !HasFailure(); ++seed) {
    model::Dice dice(seed);
    const model::Base base(dice, {});
    const model::Statements given = base.random_facts(dice, false);
    const bool closed = dice.one_in(3);
    const Case state = run(program(base.text()), text_of(given), closed);
    if (state.consistent()) continue;
    SCOPED_TRACE(base.text() + text_of(given) + (closed ? " closed" : ""));
    const Conflict conflict = find_conflict(state);
    const model::Statements blamed = statements_of(conflict.facts());
    conflicts += blamed.size() > 1 ? 1 : 0;
    EXPECT_FALSE(model::Meaning(base, blamed, closed).consistent);
    expect_borne_out(base, conflict, model::Meaning(base, blamed, closed, SIZE_MAX, given));
    for (std::ptrdiff_t i = 0; i < std::ssize(blamed); ++i) {
      model::Statements fewer = blamed;
      fewer.erase(fewer.begin() + i);
      EXPECT_TRUE(model::Meaning(base, fewer, closed, SIZE_MAX, given).consistent) << text_of(blamed);
    }
  }
  EXPECT_GT(conflicts, static_cast<int>(enough(100)));
}

TEST(Writers, KeepTheAuthorsTextAsText) {
  const Program base = program("term g means \"<script>\\\"]; \x1b[2J &amp;\"\nif a then g");
  for (const Format format : {Format::Text, Format::Dot, Format::Svg, Format::Html, Format::Json}) {
    const std::string text = answer_text(base, Kind::How, "g", "a", format);
    EXPECT_FALSE(contains(text, "\x1b"));
    EXPECT_TRUE(
        contains(text, format == Format::Svg || format == Format::Html ? "&lt;script&gt;" : "<script>"));
    EXPECT_EQ(contains(text, "<script>"), format != Format::Svg && format != Format::Html);
  }
}

}  // namespace
}  // namespace hornbook
