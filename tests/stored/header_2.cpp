// A program written against the second release. It uses all that its header added to the first, and must
// compile and pass unchanged.
#include <gtest/gtest.h>

#include <hornbook/hornbook.hpp>

namespace {

using hornbook::Base;
using hornbook::Question;
using hornbook::Session;
using hornbook::Value;
using Texts = std::vector<std::string>;

std::string stored(const std::string& file) { return HORNBOOK_SOURCE "/tests/stored/examples-2/" + file; }
Base example(const std::string& name) { return Base::from_file(stored(name + ".rules")); }

TEST(Header2, FactsWithoutRuleText) {
  Session session(Base::from_text("if age(?p) >= 18 and lives(?p, 7) then adult(?p)"));
  const Session::Argument ann(std::string("ann"));
  EXPECT_EQ(ann.text(), "ann");
  EXPECT_TRUE(session.give_fact("age", {ann}, 40));
  EXPECT_TRUE(session.give_fact("lives", {std::string_view("ann"), 7.0}));
  const Session::Changes changes = session.changes();
  ASSERT_EQ(changes.added.size(), 1U);
  EXPECT_EQ(changes.added[0].name, "adult(ann)");
  EXPECT_EQ(changes.added[0].relation, "adult");
  EXPECT_EQ(changes.added[0].arguments, Texts{"ann"});
  EXPECT_EQ(changes.added[0].value, Value(true));
  EXPECT_EQ(session.value_of("age", {"ann"}), Value(40.0));
  EXPECT_TRUE(session.retract_fact("lives", {"ann", 7}));
  EXPECT_EQ(session.changes().removed.size(), 1U);
}

TEST(Header2, QuestionsOfEachNewType) {
  Session pension(example("pension"));
  EXPECT_EQ(pension.next_question().value_or(Question()).type, Question::Type::Date);
  pension.give("born", std::string("1952-03-20"));
  const Question sex = pension.next_question().value_or(Question());
  EXPECT_EQ(pension.labels(sex).size(), sex.choices.size());
  pension.give(R"({"sex": "female"})");
  EXPECT_EQ(pension.value("pension_date"), Value("2014-03-06"));

  Session order(example("order"));
  EXPECT_EQ(order.next_question().value_or(Question()).type, Question::Type::List);
  const Session coded(Base::from_text(R"(ask code text hint "On the label" if code = a then known)"));
  const Question code = coded.next_question().value_or(Question());
  EXPECT_EQ(code.type, Question::Type::Text);
  EXPECT_EQ(coded.hint(code), "On the label");
}

TEST(Header2, Reports) {
  Session session(example("snap"));
  session.give(
      "state = VA, fiscal_year = 2021, household_size = 3, not elderly_or_disabled, earned_income = 1500, "
      "other_income = 0, assets = 2251, dependent_care = 0, child_support_paid = 0, rent_or_mortgage = 700, "
      "home_insurance_and_taxes = 0, utilities = heating_cooling");
  const Session::Report report = session.report();
  EXPECT_TRUE(report.html.starts_with("<!DOCTYPE html>"));
  EXPECT_NE(report.json.find(R"("kind": "report")"), std::string::npos);
  const Session::Report::Verdict& verdict = report.verdicts.at(0);
  EXPECT_EQ(verdict.name, "eligible");
  EXPECT_EQ(verdict.value, Value(false));
  EXPECT_NE(report.text.find(verdict.says), std::string::npos);
  EXPECT_EQ(verdict.because.back().name, "assets");
  EXPECT_FALSE(verdict.reasons.empty());
  EXPECT_EQ(verdict.instead.at(0).at(0).name, "assets");
  EXPECT_TRUE(session.report(false).verdicts.at(0).instead.empty());
  EXPECT_EQ(session.need("assets <= 5").options.at(0).at(0).name, "assets");

  const Session::Report::Verdict open = Session(example("pension")).report().verdicts.at(0);
  EXPECT_EQ(open.depends_on, (Texts{"sex", "born"}));
  EXPECT_EQ(open.advice, "");
}

TEST(Header2, Differences) {
  const hornbook::Difference all = diff(example("income-tax"), example("income-tax-amended"));
  EXPECT_TRUE(all.differs);
  EXPECT_FALSE(all.text.empty());
  const hornbook::Difference::Goal& tax = all.goals.at(0);
  EXPECT_EQ(tax.name, "tax");
  EXPECT_EQ(tax.result, "differs");
  EXPECT_FALSE(tax.example.empty());
  EXPECT_NE(tax.old_value, tax.new_value);

  const hornbook::Difference rows = diff(example("snap"), example("snap"), stored("snap.cases.csv"));
  EXPECT_FALSE(rows.differs);
  EXPECT_EQ(rows.rows, 3U);
  EXPECT_EQ(rows.changed, 0U);
  EXPECT_EQ(rows.goals.at(0).changed, 0U);
  EXPECT_NE(rows.json.find(R"("kind": "diff")"), std::string::npos);
}

}  // namespace
