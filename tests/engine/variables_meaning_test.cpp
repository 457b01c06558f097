// What rules with variables mean at the edges: missing numbers, `?_`, and values as keys.
#include <sstream>

#include "analysis/test/testing.hpp"
#include "explain/verify/verify.hpp"
#include "tests/helpers/helpers.hpp"

namespace hornbook {
namespace {

std::string how_json(const Program& base, std::string_view name, std::string_view given,
                     bool all_rules = false) {
  std::ostringstream out;
  Request request{Request::Kind::How, facts(base, given), false, {}, all_rules};
  if (!name.empty()) request.targets = {target(base, name)};
  answer(base, request).write(Format::Json, out);
  EXPECT_EQ(verify(base, {"proof", out.view()}).reason, "");
  return out.str();
}

std::string numbered(std::string_view before, std::string_view after, int count) {
  std::string text;
  for (int i = 0; i < count; ++i) text += std::string(before) + std::to_string(i) + std::string(after);
  return text;
}

TEST(VariablesMeaning, AMissingNumberLeavesAComparisonUnknown) {
  const std::string rules =
      "if age(?x) >= 18 then adult(?x)\nif person(?x) and not adult(?x) then minor(?x)\n";
  EXPECT_EQ(value(rules, "person(bob)", "minor(bob)"), "unknown");
  EXPECT_EQ(value(rules, "person(bob), age(bob) = unknown", "minor(bob)"), "unknown");
  EXPECT_EQ(value(rules, "person(bob), age(bob) = 7", "minor(bob)"), "yes");
  EXPECT_EQ(value(rules, "", "adult(zed)"), "unknown");

  const Case state = run(program(rules + "goal adult(?x)"), "person(bob), age(ann) = 30");
  std::vector<std::string> listed;
  for (const Atom goal : state.reported(false)) listed.push_back(state.kb().text(goal));
  EXPECT_EQ(listed, (std::vector<std::string>{"adult(ann)", "adult(bob)"}));
}

TEST(VariablesMeaning, AVariableRangesOverEveryNumberThatIsMentioned) {
  const std::string rules = R"(if age(?x) >= 18 then adult(?x)
      if person(?x) and not adult(?x) then minor(?x)
      if age(?x) >= 100 then centenarian
      if not adult(?_) then nobody)";
  EXPECT_EQ(value(rules, "", "nobody"), "yes");
  EXPECT_EQ(value(rules, "person(bob)", "nobody"), "unknown");
  EXPECT_EQ(value(rules, "person(bob)", "centenarian"), "unknown");
  EXPECT_EQ(value(rules + " if adult(bob) then b", "", "nobody"), "unknown");
  EXPECT_EQ(value(rules, "person(bob), age(bob) = 7", "nobody"), "yes");
  EXPECT_TRUE(contains(error_of(rules, "person(a, b)"), "`person` takes 1 argument"));
}

TEST(VariablesMeaning, AQuestionDoesNotChangeOtherAnswers) {
  const Program base = program("if age(?x) >= 18 then adult(?x) and some_adult");
  const Case state(base, {}, false, {{"adult", {"zed"}}});
  EXPECT_EQ(value(state, "adult(zed)"), "unknown");
  EXPECT_EQ(value(state, "some_adult"), "no");
  EXPECT_EQ(value(run(base, "age(ann) = unknown"), "some_adult"), "unknown");
}

TEST(VariablesMeaning, ANeverForbidsThroughAnythingAndThroughALet) {
  const Program any =
      program("ask alarm\nask smoke\nnever alarm and open(?_)\nif window(?w) and smoke then open(?w)");
  EXPECT_TRUE(
      contains(how_json(any, "alarm", "open(door), open(window)"), R"("value": false, "by": "forbidden")"));
  EXPECT_TRUE(contains(how_json(any, "open(a)", "alarm, window(a), window(b)"),
                       R"("value": false, "by": "forbidden")"));
  EXPECT_TRUE(contains(how_json(any, "", "alarm, window(a), window(b), smoke"), "is broken"));
  const Program sum = program("ask alarm\nask n number\nlet m = n + 1\nnever alarm and m = 3");
  EXPECT_TRUE(contains(how_json(sum, "alarm", "n = 2"), R"("value": false, "by": "forbidden")"));
  EXPECT_EQ(value(run(sum, "alarm, n = 2"), "alarm"), "conflict");
}

TEST(VariablesMeaning, EachRuleThatHoldsHasFired) {
  const Program base = program(
      "fact p(a), p(b), q(a), q(b)\nif p(?x) then r(?x)\nif q(?x) then r(?x)\ntest \"t\" expect r(a)");
  EXPECT_TRUE(run_tests(base, false).unfired.empty());
  for (const char* name : {"r(a)", "r(b)"})
    EXPECT_TRUE(contains(how_json(base, name, "", true), "if q(?x) then r(?x)"));
}

TEST(VariablesMeaning, AProofMayCiteAnInstanceThatTheBaseLeavesOut) {
  const std::string rules = "rule one: if p(?x) then r(?x)\nrule two: if q(?x) and ?x != c then r(?x)\n";
  const std::string proof = how_json(program("fact q(a), q(b), q(c)\n" + rules), "r(b)", "");
  const Program more = program("fact q(a), q(b), q(c)\nfact p(a), p(b), p(c)\n" + rules);
  EXPECT_EQ(verify(more, {"proof", proof}).reason, "");
  std::string forged = proof;
  for (const std::string_view part : {"(b)", "\"b\""}) {
    for (auto at = forged.find(part); at != std::string::npos; at = forged.find(part)) forged[at + 1] = 'c';
  }
  EXPECT_NE(verify(more, {"proof", forged}).reason, "");
}

TEST(VariablesMeaning, ALargeThereIsNoneIsOneStep) {
  const std::string rules =
      "fact not broken if item(?x) and broken then bad(?x) if item(?x) and not bad(?_) then ok(?x)\n";
  const auto proof = [&](int items) {
    return how_json(program(rules + numbered("fact item(a", ")\n", items)), "", "");
  };
  EXPECT_FALSE(contains(proof(64), R"x("name": "bad(?_)")x"));
  EXPECT_TRUE(contains(proof(65), R"x("name": "bad(?_)", "value": false, "by": "ruled-out")x"));
  EXPECT_LT(proof(400).size(), 5 * proof(100).size());

  // One more item has no step that rules it out.
  EXPECT_NE(verify(program(rules + numbered("fact item(a", ")\n", 66)), {"proof", proof(65)}).reason, "");
  const Program some = program("if p(?x) and q(?_) then r(?x)\n" + numbered("fact p(", ")\n", 3) +
                               numbered("fact q(", ")\n", 100));
  EXPECT_EQ(parsed(how_json(some, "", ""))["steps"].items.size(), 3U + 1U + 3U);
}

TEST(VariablesMeaning, EqualitiesAreKeys) {
  const std::string facts = numbered("fact p(", ")\n", 100) + numbered("fact q(", ")\n", 100);
  for (const char* condition : {"?x = ?y", "?y = ?x + 1", "?y - 2 = ?x", "3 - ?x = ?y - 1"}) {
    const Program base = program(facts + "if p(?x) and q(?y) and " + condition + " then r(?x, ?y)");
    const Program scanned =
        program(facts + "if p(?x) and q(?y) and not not (" + condition + " or false) then r(?x, ?y)");
    EXPECT_EQ(run(base).reported(false).size(), run(scanned).reported(false).size()) << condition;
    EXPECT_GE(run(base).reported(false).size(), 5U);
  }
  EXPECT_EQ(value("if p(?x) and q(?y) and ?y = ?x + 1 then r(?x)", "p(1), q(\"2.0\")", "r(1)"), "yes");

  const Program works = program("if works(?e) = ?d and dept(?d) then placed(?e)");
  EXPECT_EQ(run(works, "works(a) = x, works(b) = y, dept(x), dept(y), dept(z)").kb().clause_count(), 2U);
  EXPECT_TRUE(contains(answer_text(works, Request::Kind::WhyNot, "placed(a)", "works(a) = x"), "dept(x)"));
  EXPECT_EQ(value("if works(?e) = ?d then staff(?d, ?e)", "works(ann) = sales", "staff(sales, ann)"), "yes");
}

TEST(VariablesMeaning, AnUncertainFactSetsOffInstances) {
  const Case state = run(program("if p(?x) then q(?x)"), "not p(a) with certainty -0.5");
  EXPECT_EQ(state.certainties().of(Literal::of(state.kb().find({"q", {"a"}}))), 0.5);
}

}  // namespace
}  // namespace hornbook
