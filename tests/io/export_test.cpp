#include <sstream>

#include "io/formats/exports.hpp"
#include "support/text.hpp"
#include "tests/helpers/helpers.hpp"

namespace hornbook {
namespace {

model::Base with_facts(model::Dice& dice, model::Shape shape) {
  model::Base base(dice, shape);
  for (const model::Statement& fact : base.random_facts(dice, true)) base.facts.push_back(fact);
  return base;
}

std::set<std::string> true_names(const Case& state) {
  std::set<std::string> names;
  for (Atom atom{0}; atom < state.kb().atoms.size(); ++atom) {
    const AtomInfo& info = state.kb().atoms[atom];
    if (!info.is_hidden() && !info.is_attribute() && state.session().truth(atom) == Truth::True)
      names.insert(state.kb().text(atom));
  }
  return names;
}

TEST(Export, ClingoAgrees) {
  int exported = 0;
  for (unsigned seed = 0; seed < seeds(400); ++seed) {
    model::Dice dice(seed);
    const std::string rules = with_facts(dice, {.flags = 12, .numbers = false, .declarations = false}).text();
    const Case state = run(program(rules));
    std::ostringstream asp;
    try {
      write_asp(state.kb(), asp);
    } catch (const InputError& error) {
      ASSERT_TRUE(contains(error.what(), "circle through `not`"));
      continue;
    }
    ++exported;
    const std::string answer = output_of("clingo -V0 -Wnone 0", asp.str());
    ASSERT_EQ(count_lines(answer), state.consistent() ? 2U : 1U) << rules << answer;
    std::set<std::string> theirs;
    for (std::size_t at = answer.find("(\""); at != std::string::npos; at = answer.find("(\"", at + 1)) {
      theirs.insert(answer.substr(at + 2, answer.find('"', at + 2) - at - 2));
    }
    ASSERT_EQ(theirs, state.consistent() ? true_names(state) : std::set<std::string>()) << rules;
  }
  EXPECT_GT(exported, static_cast<int>(enough(200)));
}

TEST(Export, MinisatAgrees) {
  for (unsigned seed = 0; seed < seeds(300); ++seed) {
    model::Dice dice(seed);
    const std::string rules =
        with_facts(dice, {.negation = false, .numbers = false, .declarations = false}).text();
    const Case state = run(program(rules));
    std::ostringstream cnf;
    write_dimacs(state.kb(), false, cnf);
    const std::string verdict = state.consistent() ? "\nSATISFIABLE" : "\nUNSATISFIABLE";
    ASSERT_TRUE(contains(output_of("minisat", cnf.str()), verdict)) << rules;
    // The least model is what no model can do without.
    for (Atom atom(seed % 4); atom < state.kb().atoms.size() && state.consistent(); atom = Atom(atom + 4)) {
      if (state.kb().atoms[atom].is_attribute()) continue;
      const bool forced = contains(output_of("minisat", cnf.str() + "-" + std::to_string(atom + 1) + " 0\n"),
                                   "UNSATISFIABLE");
      ASSERT_EQ(forced, state.session().truth(atom) == Truth::True) << rules;
    }
  }
}

TEST(Export, RefusesWhatATargetCannotSay) {
  std::ostringstream out;
  EXPECT_THROW(write_dimacs(program("if not a then b").kb(), false, out), InputError);
  for (const char* rules :
       {"if x > 1 then g", "ask a default no", "if a then b with certainty 0.5", "if p(?x) then g"}) {
    EXPECT_THROW(write_asp(program(rules).kb(), out), InputError) << rules;
  }
  write_clauses(program("if a and (b or x = v) then c and not d").kb(), out);
  EXPECT_EQ(out.str(), "b or x = v -> $1  # rule 1\na and $1 -> c and not d  # rule 1\n");
}

}  // namespace
}  // namespace hornbook
