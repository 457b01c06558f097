// Uses nothing but the installed header. CI also runs it under ThreadSanitizer.
#include <gtest/gtest.h>

#include <hornbook/hornbook.hpp>
#include <thread>

namespace {

using hornbook::Base;
using hornbook::Session;
using hornbook::Value;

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
