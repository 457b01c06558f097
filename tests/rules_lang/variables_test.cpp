#include <algorithm>
#include <sstream>

#include "consult/interview.hpp"
#include "explain/phrases.hpp"
#include "support/text.hpp"
#include "tests/helpers/helpers.hpp"

namespace hornbook {
namespace {

// One stratified program, in our language and in clingo's. Relation i has i % 2 + 1 arguments.
class RandomProgram {
 public:
  explicit RandomProgram(unsigned seed) : dice_(seed) {
    for (unsigned relation = 0; relation < kRelations; ++relation) {
      ours += "goal " + atom(relation, {"?a", "?b"}, true) + "\n";
      for (unsigned i = relation < 3 ? 5 : 0; i != 0; --i) {
        const std::string fact = atom(relation, {"1", "2", "3", "4"});
        (dice_.one_in(3) ? given : ours += "fact ") += fact + "\n";
        theirs += fact + ".\n";
      }
    }
    for (int i = 0; i < 7; ++i) add_rule(2 + dice_.below(kRelations - 2));
  }

  std::string ours;
  std::string given;
  std::string theirs;

 private:
  static constexpr unsigned kRelations = 7;

  std::string atom(unsigned relation, const std::vector<std::string>& terms, bool in_order = false) {
    std::vector<std::string> arguments;
    for (unsigned i = 0; i <= relation % 2; ++i) arguments.push_back(in_order ? terms[i] : dice_.pick(terms));
    return "r" + std::to_string(relation) + "(" + joined(arguments, ",") + ")";
  }

  void add_rule(unsigned head) {
    std::vector<std::string> body;
    for (unsigned i = 1 + dice_.below(3); i != 0; --i)
      body.push_back(atom(dice_.below(head + 1), {"?X", "?X", "?Y", "?Y", "?Z", "?_", "2"}));
    std::vector<std::string> bound{"1"};
    for (const char* variable : {"?X", "?Y", "?Z"})
      bound.insert(bound.end(), joined(body).find(variable) == std::string::npos ? 0 : 3, variable);
    const std::string conclusion = atom(head, bound);
    if (dice_.one_in(3))
      body.push_back(dice_.pick(bound) + dice_.pick(std::vector{" != ", " < ", " + 1 = "}) +
                     dice_.pick(bound));
    std::vector<std::string> others{atom(dice_.below(head), bound), atom(dice_.below(head), bound)};
    bound.emplace_back("?_");
    if (dice_.one_in(2)) body.push_back("not " + atom(dice_.below(head), bound));
    const bool branches = dice_.one_in(4);
    ours += "if " + joined(body, " and ") + (branches ? " and (" + joined(others, " or ") + ")" : "") +
            " then " + conclusion + "\n";
    for (const std::string& other : others) {
      std::string rule = conclusion + " :- " + joined(body) + (branches ? ", " + other : "") + ".\n";
      std::erase(rule, '?');
      theirs += rule;
    }
  }

  model::Dice dice_;
};

TEST(Variables, AgreeWithClingo) {
  for (unsigned seed = 0; seed < seeds(300); ++seed) {
    const RandomProgram random(seed);
    const Case state = run(program(random.ours), random.given);
    std::set<std::string> ours{"SATISFIABLE"};
    for (const Atom name : state.reported(true)) {
      std::string text = state.kb().text(name);
      std::erase(text, ' ');
      ASSERT_EQ(state.session().truth(name), Truth::True) << random.ours;
      ours.insert(text);
    }
    std::istringstream theirs(output_of("clingo -V0 -Wnone", random.theirs));
    ASSERT_EQ(ours, std::set(std::istream_iterator<std::string>(theirs), {}))
        << random.ours << "given " << random.given;
  }
}

TEST(Variables, OpenRelationsAreAskedForEachNewConstant) {
  const Program base =
      program("ask fever(?p) \"Does ?p have a fever?\"\nif patient(?p) and fever(?p) then ill(?p)");
  Interview interview(base, {});
  EXPECT_FALSE(interview.question());
  interview.set(facts(base, "patient(Ann)"));
  EXPECT_EQ(Phrases(interview.kb()).question(interview.question().value_or(Question{Atom(0)}).input),
            "Does Ann have a fever?");
  interview.set(facts(base, "fever(Ann)"));
  EXPECT_EQ(value(interview.snapshot(), "ill(Ann)"), "yes");
  interview.retract({"patient", {"Ann"}});
  EXPECT_EQ(value(interview.snapshot({{"ill", {"Ann"}}}), "ill(Ann)"), "no");
}

TEST(Variables, WorkOnAttributesAndAlternatives) {
  EXPECT_EQ(value("if age(?p) >= 18 then adult(?p)", "age(ann) = 20, age(bo) = 7", "adult(ann)"), "yes");
  EXPECT_EQ(value("if age(?p) >= 18 then adult(?p)", "age(ann) = 20, age(bo) = 7", "adult(bo)"), "no");
  EXPECT_EQ(value("if paint(?x, ?c) then colour(?x) = ?c", "paint(car, red)", "colour(car)"), "red");
  EXPECT_EQ(value("if at least 2 of (p(?x), q(?x), r(?x)) then g(?x)", "p(1), r(1), q(2)", "g(1)"), "yes");
  EXPECT_EQ(value("if at least 2 of (p(?x), q(?x), r(?x)) then g(?x)", "p(1), r(1), q(2)", "g(2)"), "no");
}

TEST(Variables, OneInstanceIsEnoughForWhatTheBaseSettles) {
  const char* rules =
      "fact e(1,2), e(2,1), e(1,1)\nif e(?x,?y) then t(?x,?y)\nif e(?x,?y) and t(?y,?z) then t(?x,?z)";
  EXPECT_EQ(program(rules).kb().clause_count(), 1U + 4U + 1U);  // and the second rule's first
}

TEST(Variables, TooManyInstancesNameTheRule) {
  try {
    program("fact p(1), p(2), p(3)\nrule all: if p(?x) and p(?y) then q(?x, ?y)", {.max_instances = 8});
    FAIL();
  } catch (const InputError& error) {
    EXPECT_TRUE(contains(error.what(), "rule all has too many instances"));
  }
}

}  // namespace
}  // namespace hornbook
