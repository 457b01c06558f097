#include <algorithm>

#include "consult/interview.hpp"
#include "tests/helpers/helpers.hpp"

namespace hornbook {
namespace {

void expect_meaning(const Session& session, const model::Base& base, const model::Meaning& meaning) {
  ASSERT_EQ(session.consistent(), meaning.consistent);
  if (!meaning.consistent) return;
  const KnowledgeBase& kb = session.kb();
  for (const std::string& name : base.names)
    ASSERT_EQ(value_text(session.value(kb.find({name}))), meaning.value(name)) << name;
  for (Atom atom{0}; atom < kb.atoms.size(); ++atom) {
    if (kb.atoms[atom].kind == AtomKind::Value) {
      ASSERT_EQ(value_text(session.value(atom)), meaning.value(kb.text(atom))) << kb.text(atom);
    }
  }
}

TEST(Meaning, AgreesWithTheNaiveModelInAnyOrder) {
  int consistent = 0;
  for (unsigned seed = 0; seed < seeds(5000) && !HasFailure(); ++seed) {
    model::Dice dice(seed);
    model::Base base(dice, {.rules = 14});
    model::Statements given = base.random_facts(dice, false);
    const bool closed_world = dice.one_in(5);
    const model::Meaning meaning(base, given, closed_world);
    consistent += meaning.consistent ? 1 : 0;
    for (int order = 0; order < 2; ++order) {
      SCOPED_TRACE(base.text() + "given " + text_of(given));
      expect_meaning(run(program(base.text()), text_of(given), closed_world).session(), base, meaning);
      std::ranges::shuffle(base.rules, dice.engine());
      std::ranges::shuffle(given, dice.engine());
    }
  }
  EXPECT_GT(consistent, static_cast<int>(enough(2000)));
}

TEST(Meaning, EveryEditOfAnInterviewEqualsAFreshRun) {
  for (unsigned seed = 0; seed < seeds(1500) && !HasFailure(); ++seed) {
    model::Dice dice(seed);
    const model::Base base(dice,
                           {.flags = seed % 2 == 0 ? 7U : 20U, .rules = 14, .attributes = seed % 2 == 0});
    const Program read = program(base.text());
    Interview interview(read, {});
    std::vector<std::string> states{""};
    const auto state = [&] {
      model::Statements given = statements_of(interview.facts());
      std::ranges::sort(given, {}, &model::Statement::name);
      return text_of(given);
    };
    for (int edit = 0; edit < 12; ++edit) {
      const std::string name = dice.pick(base.names);
      if (dice.one_in(5)) {
        if (interview.undo()) states.pop_back();
      } else if (!(dice.one_in(3) ? interview.retract({name})
                                  : interview.set(facts(read, dice.pick(base.settings(name)).text())))) {
        states.push_back(state());
      }
      SCOPED_TRACE(base.text() + "given " + state());
      ASSERT_EQ(state(), states.back());
      expect_meaning(interview.session(), base, {base, statements_of(interview.facts()), false});
    }
  }
}

TEST(Meaning, AGivenNameOutlastsTheRuleThatAlsoConcludesIt) {
  const Program read = program("ask b\nif a then b");
  Interview interview(read, facts(read, "a"));
  interview.set(facts(read, "b"));
  interview.retract({"a"});
  EXPECT_EQ(interview.session().truth(read.kb().find({"b"})), Truth::True);
}

TEST(Meaning, RetractionLeavesNoCycleHoldingItselfUp) {
  for (const char* cycle :
       {"if b then n = 1\nif n < 2 then c", "ask x one of u, v\nif b then x = u\nif x != v then c",
        "never b and d\nif not d then c"}) {
    const Program read =
        program(std::string("if a then e\nif e then f\nif f then b\nif c then h\nif h then e\n") + cycle);
    Interview interview(read, facts(read, "a"));
    interview.retract({"a"});
    EXPECT_EQ(interview.session().truth(read.kb().find({"e"})), Truth::Unknown) << cycle;
  }
}

// The height of each true name: the round of naive forward chaining that first finds it.
std::map<std::string, std::size_t> rounds(const model::Base& base, const model::Statements& given) {
  model::Base no_rules = base;
  no_rules.rules.clear();
  model::Meaning known(no_rules, given, false);
  std::map<std::string, std::size_t> height;
  for (std::size_t round = 0; round <= base.names.size(); ++round) {
    for (const std::string& name : known.yes) height.try_emplace(name, round);
    const model::Meaning before = known;
    for (const model::Rule& rule : base.rules) {
      for (const model::Statement& head : before.is(rule.condition, true) ? rule.heads : model::Statements())
        known.yes.insert(head.name);
    }
  }
  return height;
}

TEST(Meaning, HornProofsHaveTheLeastHeight) {
  for (unsigned seed = 0; seed < seeds(1500); ++seed) {
    model::Dice dice(seed);
    const model::Base base(
        dice, {.flags = 10, .rules = 25, .negation = false, .attributes = false, .declarations = false});
    const model::Statements given = base.random_facts(dice, false);
    const Case state = run(program(base.text()), text_of(given));
    if (!state.consistent()) continue;
    const Proof proof = prove(state, state.reported(true));
    std::vector<std::size_t> heights;
    for (const Step& step : proof.steps) {
      std::size_t height = 0;
      for (const Premise& premise : proof[step.premises])
        height = std::max(height, heights.at(premise.step) + 1);
      heights.push_back(height);
      if (step.literal.positive()) {
        ASSERT_EQ(height, rounds(base, given).at(proof.name(step))) << base.text() << text_of(given);
      }
    }
  }
}

// Large enough for the second thread and for the scout, whom the side rules mislead.
TEST(Meaning, ALargeBaseIsChainedLikeASmallOne) {
  std::string text = "fact p0\nif a and gap then b\nif b then a\nif gap then open\n";
  for (int i = 51'000; i != 0; --i) {
    text += "if P" + std::to_string(i - 1) + " then p" + std::to_string(i) + "\n";
    if (i % 100 == 0)
      text += "if p" + std::to_string(i - 1) + " and gap then side" + std::to_string(i) + "\n";
  }
  const Case state = run(program(text));
  EXPECT_EQ(value(state, "p51000"), "yes");
  EXPECT_EQ(value(state, "side500"), "unknown");
  EXPECT_EQ(value(state, "a"), "no");
}

TEST(Meaning, UnknownIsNotNo) {
  EXPECT_EQ(value("if age != 10 then g", "", "g"), "unknown");
  const char* rules = "if age >= 18 then adult\nif not adult then minor";
  EXPECT_EQ(value(rules, "age = 12", "minor"), "yes");
  EXPECT_EQ(value(rules, "", "minor"), "unknown");
  EXPECT_EQ(value("if not m then m", "", "m"), "unknown");
  EXPECT_EQ(value("if a then g if not a then g", "", "g"), "unknown");
}

TEST(Meaning, ADefaultStandsInForAnUnknown) {
  const char* rules = "ask w default no\nif not w then g";
  EXPECT_EQ(value(rules, "", "g"), "yes");
  EXPECT_EQ(value(rules, "w = unknown", "g"), "yes");
  EXPECT_EQ(value(rules, "w", "g"), "no");
}

TEST(Meaning, BlocksWorld) {
  const char* rules = R"(fact On[P1,B1], On[B2,B1]
      if On[P1,B1] ∧ On[B1,B2] then On_table[P2]
      never On[P1,B1] ∧ On[P1,B2]  never On[P1,B1] ∧ On[P2,B1]  never On[P1,B1] ∧ On_table[P1]  never On[P1,P1])";
  EXPECT_EQ(value(rules, "", "On(P1, B1)"), "yes");
  EXPECT_EQ(value(rules, "", "On_table[P2]"), "no");
  EXPECT_EQ(value(rules, "On[P2,B1]", "On(P1, B1)"), "conflict");
}

TEST(Meaning, GutMetabolism) {
  const auto folder = shared_data("metabolism");
  if (folder.empty()) GTEST_SKIP() << "the public data is absent";
  const Case state = run(load_file(folder / "gut.rules"));
  std::set<std::string> ours;
  for (const Atom name : state.reported(true)) {
    if (state.session().truth(name) == Truth::True) ours.insert(state.kb().text(name));
  }
  std::istringstream known(read_file(folder / "gut.true"));
  EXPECT_EQ(ours, std::set(std::istream_iterator<std::string>(known), {}));
  EXPECT_EQ(ours.size(), 744U);
}

}  // namespace
}  // namespace hornbook
