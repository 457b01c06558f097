#include "rules_lang/lint/warnings.hpp"
#include "tests/helpers/helpers.hpp"

namespace hornbook {
namespace {

TEST(Language, ReadsEverySpelling) {
  const std::vector<std::array<const char*, 3>> cases{
      {"IF A && !B THEN G.", "a, NOT b", "g"},
      {"if a ∧ (b ∨ ¬c) then g; // a comment\n# another", "a, ~c", "g"},
      {"if \"engine turns\" then “it \\\"runs\\\"”", "\"Engine Turns\"", "it \"runs\""},
      {"if spore-print-color is not r then g", "spore-print-color = k", "g"},
      {"if test and goal then number", "test, goal", "number"},
      {"if Größe ≥ 2 then 大きい", "GRÖSSE = 2", "大きい"},
      {"if cafe\u0301 then g", "caf\u00e9", "g"},
      {"if a\u00a0and\u00a0b then g", "a\nb", "g"},
      {"if x in (1, 2.5, -3) then g", "x = -3.0", "g"},
      {"if x not in (u, v) then g", "x = w", "g"},
      {"if a then g unless b", "a, b = no", "g"},
      {"ask a\nif a = no then g", "a = false", "g"},
      {"if 3 < x and 5 = x then g", "x = 5", "g"},
      {"if x + 0.2 = 0.3 then g", "x = 0.1", "g"},
      {"let third = x / 3\nif third * 3 = 1 then g", "x = 1", "g"},
      {"let m = max(a, 2) - min(abs(b), 1, 7) * -2\nif m = 4 then g", "a = 0, b = -5", "g"},
      {"ask a number ask b number\nif a = b then g", "a = 1e3, b = 1000", "g"},
      {"if a then size = 5\nif size > 3 then g", "a", "g"},
      {"ask r one of 1, 2, many\nif r = 2 then g", "r = 2", "g"},
      {"if a and true or false then g", "a", "g"},
  };
  for (const auto& [rules, given, name] : cases) EXPECT_EQ(value(rules, given, name), "yes") << rules;
}

TEST(Language, RefusesWithAPlaceAndAWayOut) {
  const std::vector<std::array<const char*, 3>> cases{
      {"if a then b or c", "1:11", "no least model"},
      {"if a b then c", "1:6", "double quotes"},
      {"if a thn c", "1:6", "did you mean `then`?"},
      {"if a then\nif b then c", "1:10", "expected a conclusion"},
      {"if (a then c", "1:7", "expected `)`"},
      {"if a then \"b", "1:11", "no closing quote"},
      {"if a, b then c", "1:5", "with `and`"},
      {"if a then b else c", "1:13", "`otherwise`"},
      {"if a then g\nif a > 1 then h", "2:4", "used here as a number"},
      {"ask x one of red, green\nif x = gren then g", "2:8", "did you mean `green`?"},
      {"ask x default no\nif a then x", "1:5", "has a default"},
      {"ask x number from 1 to 5 default 9", "1:34", "from 1 to 5"},
      {"ask x\nterm x", "2:6", "declared twice"},
      {"rule r: if a then b\nrule r: if b then c", "2:6", "two rules"},
      {"if at least 3 of (a, b) then g", "1:13", "cannot be met"},
      {"if a -> b then g", "1:4", "`always`"},
      {"if x = unknown then g", "1:8", "default"},
      {"if a then x > 3", "1:11", "`NAME = SUM`"},
      {"if a then b with certainty 2", "1:28", "between -1 and 1"},
      {"let a = b + 1\nlet b = a", "1:9", "circular"},
      {"let a = 5-3", "1:9", "spaces around"},
      {"always not A -> B", "1:12", "no least model"},
      {"if p(?x) then q(?y)", "1:17", "`?y` is not bound"},
      {"if p(?x) or a then q(?x)", "1:6", "`?x` is not bound"},
      {"ask f(?p)\nif f(?p) then g", "2:6", "`?p` is not bound"},
      {"if p((a and b)) then g", "1:7", "is not a number"},
      {"if a then b\ncase sensitive", "2:1", "first statement"},
      {"include \"nowhere.rules\"", "1:9", "cannot read"},
      {"let t = sum(pay(?p))", "1:9", "`sum of (pay(?p) where member(?p))`"},
      {"let t = least of pay(?p)", "1:18", "`least of (pay(?p) where member(?p))`"},
      {"let y = floor(x * 2)", "1:9", "`x rounded down`"},
      {"let t = x ** 2", "1:12", "`a ^ n`"},
      {"let t = x % 2", "1:13", "`a mod b`"},
      {"if x in (1 to 5) then g", "1:12", "`x >= 1 and x <= 5`"},
      {"let x = y rounded to 0", "1:22", "give the step"},
      {"otherwise x = 1", "1:1", "follows no `if`"},
      {"exception to foo x = 3", "1:14", "no rule is called `foo`"},
      {"rule a: exception to b x = 2 rule b: exception to a x = 3", "1:22", "in a circle"},
      {"if a then add 1 to t if b then t = 2", "1:32", "is a total"},
      {"if a then x = x + 1", "1:15", "circular"},
      {"table\n| a | then b |\n| 1 |\nend", "3:1", "give each column a cell"},
      {"table\n| a | b |\n| 1 | 2 |\nend", "2:1", "concludes nothing"},
      {"for each m(?p) if a then b(?p)", "1:10", "no `end`"},
      {"ask d date let e = d + 1", "1:20", "`d + 30 days`"},
      {"if d > 2023-02-29 then g", "1:8", "not a day of the calendar"},
      {"table\n| a | then b |\n| 0-17 | 2 |\nend", "3:3", "`0 to 17`"},
      {"table\n| a | then b |\n| 18+ | 2 |\nend", "3:3", "`>= 18`"},
      {"x = 5 * y", "1:1", "`let x = "},
      {"let x = y rounded to 2 decimals", "1:24", "`rounded to 0.01`"},
      {"ask m list", "1:5", "`ask m(?x) list`"},
      {"ask n whole number default 1.5", "1:28", "give a whole number"},
      {"if a then b\ntest \"t\" given c expect b", "2:16", "no name `c`"},
  };
  for (const auto& [rules, place, words] : cases) {
    EXPECT_TRUE(contains(error_of(rules), std::string("base.rules:") + place + ": error"));
    EXPECT_TRUE(contains(error_of(rules), words));
  }
}

TEST(Language, RefusesFactsThatDoNotFit) {
  const char* rules =
      "ask t number from 0 to 9\nask c one of red, blue\nlet d = 2 * t\nif warm and d > 1 and c = red then g";
  const std::map<std::string, std::string> cases{
      {"wram", "did you mean `warm`?"}, {"t = 10", "from 0 to 9"}, {"t", "needs a value"},
      {"c = green", "red and blue"},    {"warm = 3", "yes or no"}, {"d = 1", "`let`"}};
  for (const auto& [given, words] : cases) EXPECT_TRUE(contains(error_of(rules, given), words));
}

TEST(Language, ReportsAllErrorsUpToTwenty) {
  const std::string three = error_of("if a then\nif b then c or d\nif e then f\nask 5");
  for (const char* line : {":1:", ":2:", ":4:"}) EXPECT_TRUE(contains(three, line));
  const std::string many = error_of(repeated("if then\n", 50));
  EXPECT_TRUE(contains(many, ":20:"));
  EXPECT_FALSE(contains(many, ":21:"));
}

TEST(Language, BlamesTheUnfinishedStatement) {
  for (const char* rules : {"if a then\nask b", "if a and\n  goal b"})
    EXPECT_TRUE(contains(error_of(rules), "the statement before it is unfinished"));
}

TEST(Language, NestingStopsAtTwoHundred) {
  EXPECT_EQ(error_of("if " + repeated("(", 200) + "a" + repeated(")", 200) + " then g"), "");
  for (const char* opener : {"(", "not ", "-", "f(", "at least 1 of ("})
    EXPECT_TRUE(contains(error_of("if " + repeated(opener, 100'000)), "200 deep"));
}

TEST(Language, WarnsOfTwoSpellingsAndUndeclaredInputs) {
  EXPECT_EQ(warnings_of(program("if CO then a\nif Co then A").kb()).size(), 1U);
  EXPECT_EQ(value("case sensitive\nif CO then a\nif Co then b", "CO", "b"), "unknown");
  const auto warnings = warnings_of(program("ask lights\nif ligths then g").kb());
  ASSERT_EQ(warnings.size(), 1U);
  EXPECT_TRUE(contains(warnings[0].hint, "did you mean `lights`?"));
  EXPECT_TRUE(
      contains(answer_text(program("if a then flat\ngoal Flat"), Request::Kind::Run, "", "a"), "Flat  yes"));
}

TEST(Language, IncludesEachFileOnceFromWhereItStands) {
  const Scratch folder;
  folder.write("parts/one.rules", "include \"two.rules\"\ninclude \"../main.rules\"\nif a then b");
  folder.write("parts/two.rules", "if b then c");
  const Program base =
      load_file(folder.write("main.rules", R"(include "parts/one.rules" include "parts/two.rules")"));
  EXPECT_EQ(base.kb().rules.size(), 2U);
  EXPECT_TRUE(contains(answer_text(base, Request::Kind::How, "c", "a", Format::Json),
                       R"("file": "parts/two.rules")"));
}

TEST(Language, AnAttributeWithManyValuesStaysLinear) {
  std::string rules = "ask x one of v0";
  for (int i = 1; i < 100'000; ++i) rules += ", v" + std::to_string(i);
  const Program base = program(rules + "\nif x != v7 then g");
  EXPECT_LT(base.kb().literals.size(), 10U);
  EXPECT_EQ(value(run(base, "x = v99999"), "g"), "yes");
}

}  // namespace
}  // namespace hornbook
