// A program written against the first release. It uses every function and member of that header, and must
// compile and pass unchanged.
#include <gtest/gtest.h>

#include <hornbook/hornbook.hpp>

namespace {

using hornbook::Base;
using hornbook::Explanation;
using hornbook::Question;
using hornbook::Session;
using hornbook::Value;
using Texts = std::vector<std::string>;

Base example(const std::string& name) {
  return Base::from_file(HORNBOOK_SOURCE "/tests/stored/examples-1/" + name + ".rules");
}

// Stops compiling if a Value gains an alternative.
struct Kind {
  std::string operator()(std::monostate /*unknown*/) const { return "unknown"; }
  std::string operator()(bool /*truth*/) const { return "truth"; }
  std::string operator()(double /*number*/) const { return "number"; }
  std::string operator()(const std::string& /*choice*/) const { return "choice"; }
};

TEST(Header1, Bases) {
  const Base base = hornbook::v1::Base::from_text("ask a\nif a and b then c", "slip.rules");
  EXPECT_EQ(base.goals(), Texts{"c"});
  ASSERT_EQ(base.warnings().size(), 1U);
  EXPECT_NE(base.warnings()[0].find("slip.rules:2:10"), std::string::npos);
  EXPECT_EQ(example("blocks").goals().front(), "above(a, b)");
  EXPECT_THROW(Base::from_text("if a then"), hornbook::Error);
  EXPECT_THROW(example("absent"), std::runtime_error);
  EXPECT_THROW(Session(Base::from_text("fact a\nnever a")), hornbook::Error);
}

TEST(Header1, ValuesOfEachType) {
  Session moved(example("eligibility"));
  Session session(std::move(moved));
  EXPECT_TRUE(session.give("age", 80));
  EXPECT_TRUE(session.give("savings", 16000.01));
  EXPECT_TRUE(session.give("tenure", Value("owner")));
  EXPECT_TRUE(session.give("main_home", true));
  EXPECT_TRUE(session.give("rating", "F"));
  EXPECT_TRUE(session.give("damp", {}));
  EXPECT_TRUE(session.give(std::string("years_resident = 9, not had_grant")));
  EXPECT_EQ(session.value("savings"), Value(16000.01));
  EXPECT_EQ(std::visit(Kind{}, session.value("age")), "number");
  EXPECT_EQ(std::visit(Kind{}, session.value("tenure")), "choice");
  EXPECT_EQ(std::visit(Kind{}, session.value("main_home")), "truth");
  EXPECT_EQ(std::visit(Kind{}, session.value("damp")), "unknown");
  EXPECT_TRUE(session.holds("tenure = owner"));
  EXPECT_TRUE(session.retract("age"));
  EXPECT_EQ(session.value("age"), Value());

  session = Session(example("automobile"), true);
  EXPECT_TRUE(session.holds("not FT"));
  session = Session(example("mycin"));
  session.give("morphology = rod, stain = gramneg, aerobicity = aerobic");
  EXPECT_DOUBLE_EQ(session.certainty("identity = enterobacteriaceae"), 0.8);
}

TEST(Header1, Questions) {
  const auto first = [](std::string_view rules) {
    return Session(Base::from_text(rules)).next_question().value_or(Question{});
  };
  const auto [name, type, text, choices, why] = first("ask x one of a, b \"Which?\"\nif x = a then g");
  EXPECT_EQ(name, "x");
  EXPECT_EQ(type, Question::Type::OneOf);
  EXPECT_EQ(text, "Which?");
  EXPECT_EQ(choices, (std::vector<Value>{"a", "b"}));
  EXPECT_EQ(why.size(), 1U);
  EXPECT_EQ(first("if n > 1 then g").type, Question::Type::Number);
  EXPECT_EQ(first("if a then g").type, Question::Type::YesNo);
}

TEST(Header1, Explanations) {
  Session session(example("automobile"));
  session.give("FT, FC, LW");
  const Explanation how = session.how("EGG");
  ASSERT_EQ(how.steps.size(), 3U);
  const Explanation::Step& step = how.steps.back();
  EXPECT_EQ(step.name, "EGG");
  EXPECT_EQ(step.value, Value(true));
  EXPECT_EQ(step.by, "rule");
  EXPECT_EQ(step.rule, "if FT and FC then EGG");
  EXPECT_EQ(step.from, (std::vector<std::size_t>{0, 1}));
  EXPECT_NE(how.text.find("EGG"), std::string::npos);
  EXPECT_NE(how.json.find("\"kind\": \"how\""), std::string::npos);
  EXPECT_FALSE(session.how().steps.empty());

  const Explanation::Blocked blocked = session.why_not("PSTM").blocked.at(0);
  EXPECT_EQ(blocked.name, "PSTM");
  EXPECT_EQ(blocked.rule, "if ETON and LW then PSTM");
  EXPECT_EQ(blocked.failed, Texts{});
  EXPECT_EQ(blocked.missing, Texts{"ETON"});

  const Explanation need = session.need("PIGN");
  EXPECT_TRUE(need.complete);
  const Explanation::Fact& wanted = need.options.at(0).at(0);
  EXPECT_EQ(wanted.name, "ETO");
  EXPECT_EQ(wanted.value, Value(true));
}

TEST(Header1, FactsWithArgumentsAndConflicts) {
  Session session(example("blocks"));
  EXPECT_FALSE(session.conflict());
  EXPECT_TRUE(session.give("on(d, a)"));
  EXPECT_TRUE(session.holds("above(d, c)"));
  EXPECT_EQ(session.value("above(d, nowhere)"), Value(false));
  EXPECT_FALSE(session.give("on(e, a)", true));
  EXPECT_EQ(session.conflict().value_or(Explanation{}).options.at(0).size(), 2U);
  EXPECT_TRUE(session.retract("on(d, a)"));
  EXPECT_FALSE(session.conflict());
  EXPECT_TRUE(session.holds("clear(a)"));
}

}  // namespace
