// Uses nothing but the installed header. CI also runs it under ThreadSanitizer.
#include <gtest/gtest.h>
#include <hornbook/hornbook.hpp>

#include <cmath>
#include <thread>

namespace {

using hornbook::Base;
using hornbook::Session;
using hornbook::Value;

TEST(Library, ComparesTwoBases) {
  const auto was = hornbook::Base::from_text("if n > 5 then g");
  const hornbook::Difference found = diff(was, hornbook::Base::from_text("if n >= 5 then g"));
  EXPECT_TRUE(found.differs);
  ASSERT_EQ(found.goals.size(), 1U);
  EXPECT_EQ(found.goals[0].example.at(0).value, hornbook::Value(5.0));
  EXPECT_EQ(found.goals[0].new_value, hornbook::Value(true));
  EXPECT_EQ(diff(was, hornbook::Base::from_text("if not 2 * n <= 10 then g")).goals.at(0).result, "same");
  EXPECT_THROW(diff(was, was, "no such table.csv"), hornbook::Error);
}

TEST(Library, InterviewsAndExplains) {
  Session session(Base::from_file(HORNBOOK_SOURCE "/examples/automobile.rules"));
  EXPECT_EQ(session.need("PSTM").options.at(0).size(), 2U);
  while (const auto question = session.next_question()) ASSERT_TRUE(session.give(question->name, true));
  EXPECT_TRUE(session.holds("PIGN"));
  EXPECT_TRUE(session.holds("not PSTM"));
  EXPECT_EQ(session.how("PIGN").steps.back().rule, "if EGG and ETO then PIGN");
  EXPECT_FALSE(session.give("ETON"));
  EXPECT_EQ(session.conflict().value_or(hornbook::Explanation{}).options.at(0).size(), 2U);
  EXPECT_TRUE(session.retract("FT"));
  EXPECT_EQ(session.value("PIGN"), Value());
  EXPECT_EQ(session.why_not("EGG").blocked.at(0).missing, std::vector<std::string>{"FT"});
}

TEST(Library, Reports) {
  hornbook::Session session(hornbook::Base::from_text(R"(
      ask age number fixed  ask savings number unit "£" hint "All accounts." means "Savings"
      goal ok means "You qualify" else "You do not qualify"
      if savings <= 100 or age > 66 then ok)"));
  EXPECT_EQ(session.hint(session.next_question().value_or(hornbook::Question())), "All accounts.");
  session.give("age", 50);
  EXPECT_EQ(session.report().verdicts.at(0).depends_on, std::vector<std::string>{"savings"});
  session.give("savings", 200);
  const auto report = session.report();
  EXPECT_TRUE(report.text.starts_with("You do not qualify.\n"));
  EXPECT_NE(report.html.find("You would qualify with savings of £100 or less."), std::string::npos);
  EXPECT_EQ(report.verdicts.at(0).because.size(), 2U);
  ASSERT_EQ(report.verdicts.at(0).instead.size(), 1U);
  EXPECT_EQ(report.verdicts.at(0).instead[0].at(0).name, "savings");
  EXPECT_TRUE(session.report(false).verdicts.at(0).instead.empty());
}

TEST(Library, TakesValuesOfEachType) {
  Session session(Base::from_text(
      "let sum = a + b\nif sum = 3.1 and c = red then g with certainty 0.5\nif p(?x) then q(?x)"));
  session.give("a", 0.1);
  session.give("b", 3);
  session.give("c", "RED");
  session.give("p(new)", true);
  EXPECT_EQ(session.value("sum"), Value(3.1));
  EXPECT_EQ(session.value("c"), Value("red"));
  EXPECT_EQ(session.certainty("g"), 0.5);
  EXPECT_TRUE(session.holds("q(new)"));
  EXPECT_EQ(session.value("q(other)"), Value(false));
  EXPECT_THROW(session.give("a", "many"), hornbook::Error);
  EXPECT_THROW(session.value("nobody"), hornbook::Error);
  EXPECT_THROW(Base::from_text("if a then"), hornbook::Error);
}

std::vector<std::string> names_in(const std::vector<Session::Conclusion>& conclusions) {
  std::vector<std::string> names;
  names.reserve(conclusions.size());
  for (const Session::Conclusion& each : conclusions) names.push_back(each.name);
  return names;
}

TEST(Library, TakesFactsWithArgumentsAndTellsWhatChanged) {
  using Names = std::vector<std::string>;
  Session session(Base::from_text(R"(
      if on(?x, ?y) then above(?x, ?y)
      if on(?x, ?y) and above(?y, ?z) then above(?x, ?z)
      if weight(?x) > 2.5 and on(?x, ?_) then load(?x) = heavy
      never above(?x, ?x))"));
  EXPECT_TRUE(session.give_fact("on", {"a", "the \"big\" one"}));
  EXPECT_TRUE(session.give_fact("ON", {std::string("the \"big\" one"), 3}));
  EXPECT_EQ(names_in(session.changes().added), (Names{R"(above("the \"big\" one", 3))", "above(a, 3)"}));
  EXPECT_TRUE(session.holds("above(A, 3.0)"));
  EXPECT_EQ(session.value_of("above", {"a", 3.0}), Value(true));

  EXPECT_TRUE(session.give_fact("weight", {"a"}, 3));
  EXPECT_EQ(session.value_of("load", {"zed"}), Value());
  const Session::Conclusion load = session.changes().added.at(0);
  EXPECT_EQ(load.relation, "load");
  EXPECT_EQ(load.arguments, Names{"a"});
  EXPECT_EQ(load.value, Value("heavy"));

  EXPECT_FALSE(session.give_fact("on", {3, "a"}));
  EXPECT_TRUE(session.changes().added.empty());
  EXPECT_EQ(session.conflict().value_or(hornbook::Explanation{}).options.at(0).size(), 3U);
  EXPECT_TRUE(session.retract_fact("on", {"a", "the \"big\" one"}));
  EXPECT_EQ(names_in(session.changes().removed),
            (Names{R"(above(a, "the \"big\" one"))", "above(a, 3)", "load(a)"}));
  EXPECT_EQ(session.how(R"(above("the \"big\" one", 3))").steps.size(), 2U);

  EXPECT_THROW(session.give_fact("on", {"a"}), hornbook::Error);
  EXPECT_THROW(session.give_fact("on", {"a", ""}), hornbook::Error);
  EXPECT_THROW(session.give_fact("on", {"a", "\xff"}), hornbook::Error);
  EXPECT_THROW(session.give_fact("on", {"a", HUGE_VAL}), hornbook::Error);
  EXPECT_THROW(session.give_fact("weight", {"a"}), hornbook::Error);
}

TEST(Library, DecidesFromJson) {
  const auto base = hornbook::Base::from_text("ask age number from 0 to 120  if age > 65 then old");
  const auto has = [](const std::string& text, const std::string& part) {
    return text.find(part) != std::string::npos;
  };
  EXPECT_TRUE(has(base.decide(R"({"facts": {"age": 70}})"), R"("old": true)"));
  EXPECT_TRUE(has(base.decide("{}"), base.digest()));
  EXPECT_TRUE(has(base.decide(R"({"facts": {"old": true}})", true),
                  R"({"code": "not-an-input", "path": "/facts/old")"));
  EXPECT_TRUE(has(base.schema(), R"("maximum": 120)"));
}

TEST(Library, ThreadsShareOneBase) {
  const Base base =
      Base::from_text("if a then b\nif b then c\nif c then b\nif c and d then g\nif p(?x) and g then h(?x)");
  std::vector<std::jthread> threads;
  threads.reserve(8);
  for (int i = 0; i < 8; ++i) {
    threads.emplace_back([&base, i] {
      for (int round = 0; round < 20; ++round) {
        Session session(base);
        session.give("d, a");
        session.retract("d");
        EXPECT_EQ(session.need("g").options.size(), 1U);
        session.give("d, p(" + std::to_string(i) + ")");
        EXPECT_EQ(session.how("h(" + std::to_string(i) + ")").steps.size(), 7U);
      }
    });
  }
}

}  // namespace
