#include <sstream>

#include "explain/documents.hpp"
#include "explain/verify/verify.hpp"
#include "tests/helpers/forgeries.hpp"

namespace hornbook {
namespace {

void expect_sound(const Case& state) {
  std::ostringstream text;
  if (state.consistent()) {
    How how(state, std::nullopt);
    how.names = state.reported(true);
    how.proof = prove(state, how.names);
    write_json(how, text);
  } else {
    write_json(find_conflict(state), text);
  }
  const Json proof = parsed(text.view());
  ASSERT_EQ(reason(state.program(), proof), "") << text.view();
  expect_forgeries_rejected(state.program(), proof);
}

TEST(Verify, OneRuleMaySpeakForAndAgainstAName) {
  expect_sound(run(program("if a then g and not g"), "a with certainty 0.5"));
}

TEST(Verify, AcceptsOurProofsAndRejectsForgeries) {
  for (unsigned seed = 0; seed < seeds(1000) && !HasFailure(); ++seed) {
    model::Dice dice(seed);
    const model::Base base(dice, {});
    model::Statements given = base.random_facts(dice, false);
    if (dice.one_in(10)) given.push_back(dice.pick(base.settings(dice.pick(base.names))));
    SCOPED_TRACE(base.text());
    expect_sound(run(program(base.text()), text_of(given), dice.one_in(5)));
  }
}

TEST(Verify, AcceptsAnyArithmeticAndRejectsAChangedDigit) {
  const std::vector<Program> bases{program("let y = a / b"),
                                   program("let y = (a / b) ^ n"),
                                   program("let y = a / b / b + 1 / 3"),
                                   program("let y = (a / b) rounded to 0.01"),
                                   program("let z = a / b  let y = (z * z rounded down to 0.001) + z"),
                                   program("let y = sqrt(abs(a) / b)"),
                                   program("add a / b to y  add b / 7 to y"),
                                   program("if a / b > -1000000 then y = b ^ n / 11")};
  for (unsigned seed = 0; seed < seeds(1500) && !HasFailure(); ++seed) {
    model::Dice dice(seed);
    const Program base = dice.pick(bases);
    std::string given = "a = " + std::to_string(static_cast<int>(dice.below(600)) - 300) +
                        (dice.one_in(3) ? ".25" : "") + ", b = " + std::to_string(1 + dice.below(120));
    if (base.kb().find({"n"}) != kNone) given += ", n = " + std::to_string(1 + dice.below(9));
    SCOPED_TRACE(std::string(base.kb().sources.files().front()->text) + " with " + given);
    Json proof = parsed(answer_text(base, Request::Kind::How, "y", given, Format::Json));
    ASSERT_EQ(reason(base, proof), "");
    std::string& digits = member(member(proof, "steps").items.back(), "value").text;
    std::size_t place = dice.below(digits.size());
    while (digits[place] < '0' || digits[place] > '9') ++place;
    digits[place] = digits[place] == '9' ? '8' : static_cast<char>(digits[place] + 1);
    EXPECT_NE(reason(base, proof), "") << digits;
  }
}

TEST(Verify, CoversEveryFeatureOfTheExamples) {
  for (const char* name :
       {"automobile", "network", "eligibility", "horn-nc", "mycin", "blocks", "configure", "murder"}) {
    const Program base = example(name);
    for (const TestCase& test :
         std::span(base.tests()).first(std::min<std::size_t>(base.tests().size(), 1 + enough(99))))
      expect_sound(Case(base, test.given));
  }
  expect_sound(
      run(program("let t = x / 3\nif t * 3 = 1 then \"a b\"\nif \"a b\" then \"c d\" = \"e f\""), "x = 1"));
  expect_sound(
      run(program("if a then b with certainty 0.6\nif b or c then c\nif c then b with certainty 0.9"), "a"));
  expect_sound(run(program("p cnf 3 3\n1 0\n-1 2 0\n-2 -3 0\n")));
}

TEST(Verify, ReadsBackAnyNameThatOutputWrites) {
  const Program base = program(R"(fact " a ", p(1)  if " a " then "x = " = " ? " and "not b" and y = "N/A"
                                if p(?n) and y != "a, b" and y != "1 = 2" then z(?n) != "u with certainty 0.5")");
  for (const char* name :
       {" a ", "x = ", "not b", "y", "y = a, b", "y = 1 = 2", "z(1) = u with certainty 0.5"})
    EXPECT_EQ(reason(base, parsed(answer_text(base, Request::Kind::How, name, "", Format::Json))), "")
        << name;
}

TEST(Verify, AProofOutlivesAChangeOfUnicodeForm) {
  const std::string proof =
      answer_text(program("if caf\u00e9 then g"), Request::Kind::How, "g", "caf\u00e9", Format::Json);
  EXPECT_EQ(reason(program("if cafe\u0301 then g"), parsed(proof)), "");
}

TEST(Verify, RejectsAStepThatLeansOnTooLittle) {
  const Program base = program("if a then g\nif b then g\nif a and b then h");
  for (const auto& [name, given] : {std::pair{"g", "not a, not b"}, {"h", "a, b"}}) {
    Json proof = parsed(answer_text(base, Request::Kind::How, name, given, Format::Json));
    Json unfounded = proof;
    member(member(proof, "steps").items.back(), "from").items.pop_back();
    EXPECT_TRUE(contains(reason(base, proof), "its premises do not make"));
    member(unfounded, "facts").items.pop_back();
    EXPECT_TRUE(contains(reason(base, unfounded), "not among the document's facts"));
  }
}

}  // namespace
}  // namespace hornbook
