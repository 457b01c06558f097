#include <algorithm>

#include "tests/helpers/helpers.hpp"

namespace hornbook {
namespace {

std::string certainty(const Case& state, std::string_view name) {
  return rounded_certainty(state.certainties().of(Literal::of(state.atom_of(target(state.program(), name)))));
}

TEST(Certainty, MycinInEveryOrder) {
  const std::string text = read_file(HORNBOOK_SOURCE "/examples/mycin.rules");
  std::vector<std::string> rules;
  for (std::size_t at = text.find("\nif "); at != std::string::npos; at = text.find("\nif ", at + 1)) {
    rules.push_back(text.substr(at, text.find('\n', text.find("then", at)) - at));
  }
  ASSERT_EQ(rules.size(), 4U);
  std::ranges::sort(rules);
  const std::string host = "compromised, burn = serious, morphology = rod, site = blood, portal = GI, ";
  do {
    const Program base = program(rules[0] + rules[1] + rules[2] + rules[3]);
    const Case sure = run(base, host + "stain = gramneg, aerobicity = aerobic");
    EXPECT_EQ(
        certainty(sure, "identity = enterobacteriaceae") + " " + certainty(sure, "identity = pseudomonas"),
        "0.800 0.760");
    EXPECT_EQ(value(sure, "identity"), "unknown");
    const Case unsure = run(base, host + "stain = gramneg with certainty 0.8, aerobicity = anaerobic");
    EXPECT_EQ(certainty(unsure, "identity = bacteroides") + " " + certainty(unsure, "identity = pseudomonas"),
              "0.720 0.646");
  } while (std::ranges::next_permutation(rules).found);
}

TEST(Certainty, ConnectivesAndCombination) {
  const Program base = program(R"(if a and b then both  if a or b then either  if not c then neither
      if at least 2 of (a, b, c) then two  if a then mixed with certainty 0.5  if b then not mixed with certainty 0.5
      if a then half with certainty 0.25  if half then weak)");
  const Case state = run(base, "a with certainty 0.8, b with certainty 0.4, c with certainty -0.6");
  const std::map<std::string, std::string> expected{
      {"both", "0.400"},  {"either", "0.800"}, {"neither", "0.600"}, {"two", "0.400"},
      {"mixed", "0.250"}, {"half", "0.200"},   {"weak", "0.000"}};
  for (const auto& [name, figure] : expected) EXPECT_EQ(certainty(state, name), figure) << name;
}

TEST(Certainty, NothingAddsUpInACycle) {
  const Case state =
      run(program("if a then b with certainty 0.6\nif b then c\nif c then b with certainty 0.9"), "a");
  EXPECT_EQ(certainty(state, "b"), "0.600");
  EXPECT_EQ(certainty(state, "c"), "0.600");
}

TEST(Certainty, TravelsRoundACycleThroughNestedConditions) {
  const Program base =
      program("if a then b with certainty 0.6\nif a and (b or e) then c\nif c then d\nif d then b");
  EXPECT_EQ(certainty(run(base, "a"), "d"), "0.600");
}

TEST(Certainty, KeepsAConclusionOpenAndNeverContradicts) {
  const char* rules = "if a then x = u with certainty 0.9\nif a then x = v with certainty 0.9";
  EXPECT_EQ(value(rules, "a", "x = u"), "unknown");
  EXPECT_EQ(value(rules, "not a", "x = u"), "no");
}

}  // namespace
}  // namespace hornbook
