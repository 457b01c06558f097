#include <algorithm>
#include <bitset>
#include <sstream>

#include "analysis/solve/solve.hpp"
#include "support/text.hpp"
#include "tests/helpers/helpers.hpp"

namespace hornbook {
namespace {

constexpr unsigned kVariables = 4;
using Table = std::bitset<1U << kVariables>;
// Distributed, each clause is known by its number of positive literals, up to 2.
using Clauses = std::set<unsigned>;

// A formula with its truth table, and the clauses that distributing it, or its negation, gives.
struct Sample {
  std::string text;
  Table table;
  Clauses clauses;
  Clauses negated;
};

Sample negation(const Sample& a) { return {"~" + a.text, ~a.table, a.negated, a.clauses}; }

Sample either(const Sample& a, const Sample& b) {
  Sample result{"(" + a.text + " | " + b.text + ")", a.table | b.table, {}, a.negated};
  result.negated.insert(b.negated.begin(), b.negated.end());
  for (const unsigned left : a.clauses) {
    for (const unsigned right : b.clauses) result.clauses.insert(std::min(left + right, 2U));
  }
  return result;
}

Sample both(const Sample& a, const Sample& b) { return negation(either(negation(a), negation(b))); }

Sample random_formula(model::Dice& dice, unsigned depth) {
  if (depth == 0 || dice.one_in(4)) {
    const unsigned variable = dice.below(kVariables);
    Sample leaf{"v" + std::to_string(variable), {}, {1}, {0}};
    for (std::size_t row = 0; row < leaf.table.size(); ++row) leaf.table[row] = (row >> variable & 1U) != 0;
    return dice.one_in(2) ? negation(leaf) : leaf;
  }
  const Sample a = random_formula(dice, depth - 1);
  const Sample b = random_formula(dice, depth - 1);
  const unsigned kind = dice.below(8);
  if (kind < 3) return kind == 0 ? negation(either(a, b)) : either(a, b);
  Sample result = kind < 5 ? both(a, b) : either(negation(a), b);
  if (kind == 7) result = both(result, either(a, negation(b)));
  result.text = "(" + a.text + std::array{" & ", " & ", " -> ", " -> ", " <-> "}.at(kind - 3) + b.text + ")";
  return result;
}

Solution solved(std::string_view text, std::string query = "", std::string_view given = "") {
  const Program base = program(text, {.classical = true, .query = std::move(query)});
  return solve(base, facts(base, given), std::chrono::seconds(60));
}

std::string model_text(const Solution& solution) {
  if (solution.verdict.outcome == Outcome::None) return "inconsistent";
  std::set<std::string> names;
  for (Atom atom{0}; atom < solution.verdict.model.size(); ++atom) {
    if (solution.verdict.model[atom] && !solution.base->atoms[atom].is_hidden())
      names.insert(solution.base->text(atom));
  }
  return joined({names.begin(), names.end()}, " ");
}

std::size_t row_of(const KnowledgeBase& kb, const std::vector<bool>& model) {
  std::size_t row = 0;
  for (unsigned variable = 0; variable < kVariables; ++variable) {
    const Atom atom = kb.find({"v" + std::to_string(variable)});
    if (atom != kNone && model[atom]) row |= 1U << variable;
  }
  return row;
}

void expect_minimal(const Core& core, const std::vector<Sample>& statements, Table supposed) {
  for (std::size_t dropped = 0; dropped <= core.rules.size(); ++dropped) {
    Table models = supposed;
    for (std::size_t i = 0; i < core.rules.size(); ++i)
      models &= i == dropped ? ~Table() : statements.at(core.rules[i]).table;
    EXPECT_EQ(models.none(), dropped == core.rules.size());
  }
}

void expect_answer(const Solution& solution, const std::vector<Sample>& statements, Table models,
                   Table query) {
  using Answer = Solution::Answer;
  const Answer otherwise = (models & query).none() ? Answer::Refuted : Answer::Neither;
  ASSERT_EQ(solution.answer, (models & ~query).none() ? Answer::Entailed : otherwise);
  if (models.none()) return expect_minimal(solution.verdict.core, statements, ~Table());
  if (solution.answer != Answer::Neither)
    expect_minimal(solution.grounds, statements, solution.answer == Answer::Entailed ? ~query : query);
  if (solution.counter_model) {
    EXPECT_TRUE((models & ~query)[row_of(*solution.base, *solution.counter_model)]);
  }
  const std::size_t found = row_of(*solution.base, solution.verdict.model);
  EXPECT_TRUE(models[found]);
  for (std::size_t row = 0; row < models.size() && solution.logic != LogicClass::General; ++row)
    EXPECT_TRUE(!models[row] || (row & found) == found);
}

TEST(Solve, AgreesWithTruthTablesAndDistribution) {
  std::map<LogicClass, int> seen;
  for (unsigned seed = 0; seed < seeds(4000) && !HasFailure(); ++seed) {
    model::Dice dice(seed);
    std::vector<Sample> statements;
    std::string text;
    Table models = ~Table();
    bool horn = true;
    for (unsigned i = 1 + dice.below(4); i != 0; --i) {
      const Sample& next = statements.emplace_back(random_formula(dice, 1 + dice.below(3)));
      text += "always " + next.text + "\n";
      models &= next.table;
      horn = horn && !next.clauses.contains(2);
    }
    const Sample query = random_formula(dice, 2);
    SCOPED_TRACE(text + "entails " + query.text);
    const Solution solution = solved(text, query.text);
    ++seen[solution.logic];
    ASSERT_EQ(solution.logic != LogicClass::General, horn);
    ASSERT_EQ(error_of(text).empty(), horn);
    expect_answer(solution, statements, models, query.table);
    if (horn) {
      EXPECT_EQ(run(program(text)).consistent(), models.any());
    }
  }
  for (const LogicClass logic : {LogicClass::Horn, LogicClass::HornNc, LogicClass::General})
    EXPECT_GT(seen[logic], static_cast<int>(enough(200)));
}

TEST(Solve, HornNcReferenceFormulas) {
  const std::vector<std::array<const char*, 3>> rows{
      {"(~B & ~D) | (C & A)", "B", "A B C"},
      {"(~B & D) | (C & ~A)", "", "general"},
      {"~A | ((~A | C) & D & (A | ~B))", "A", "A C D"},
      {"A | ((~A | C) & D & (A | ~B))", "", "general"},
      {"~(C & ~(~(~A & B) & ~(A | C)))", "C", "inconsistent"},
      {"E | (D & C) -> (~A | C) & D & (A | ~B)", "E, B", "A B C D E"},
      {"A & (~C | ~A | E) & (D | (~B & ~A)) & C", "", "A C D E"},
      {"(C | ~B) & (~A | ((~A | ~C) & (D | (~B & ~A)) & C)) & A", "", "inconsistent"},
      {"~C & (~A | E) & (((~F & ~C) | ~E) | (A & B))", "", ""},
      {"~C & ((A & ~C) | E)", "", "general"},
  };
  for (const auto& [formula, given, result] : rows) {
    const Solution solution = solved(std::string("always ") + formula, "", given);
    EXPECT_EQ(solution.logic == LogicClass::HornNc ? model_text(solution) : "general", result) << formula;
    EXPECT_NE(solution.logic, LogicClass::Horn) << formula;
  }
}

TEST(Solve, HornReferenceFormulas) {
  const std::string first =
      "fact A1, A2  if A1 and A2 then A3  if A3 then A4  if A3 then A5  if A5 and A6 then A7\n";
  EXPECT_EQ(model_text(solved(first)), "A1 A2 A3 A4 A5");
  EXPECT_EQ(model_text(solved(first + "never A4 and A6")), "A1 A2 A3 A4 A5");
  EXPECT_EQ(solved(first + "never A4 and A6", "A6").answer, Solution::Answer::Refuted);
  EXPECT_EQ(model_text(solved(first + "never A4 and A5")), "inconsistent");
  EXPECT_EQ(model_text(solved("TELL A; D; A→B; D→E; E→F; B∧D→C; B∧F→G; B∧G→H")), "A B C D E F G H");
  const Solution third =
      solved("always w∧y∧z→x  always x∧z→w  always x→y  fact x  always x∧y→w  never w∧x∧y  never z");
  EXPECT_EQ(third.verdict.core.rules, (std::vector{RuleId(2), RuleId(3), RuleId(4), RuleId(5)}));
  for (const char* text : {"always A1→A2∨A3", "always A∨B", "if not a then b"})
    EXPECT_EQ(solved(text).logic, LogicClass::General);
  EXPECT_EQ(solved(read_file(HORNBOOK_SOURCE "/examples/murder.rules"), "not innocent(butler)").answer,
            Solution::Answer::Entailed);
}

TEST(Solve, NothingIsMultipliedOut) {
  constexpr std::size_t kPairs = 100'000;
  std::string wide = "always g";
  std::string given;
  for (std::size_t i = 0; i < kPairs; ++i) {
    wide += " or (not a" + std::to_string(i) + " and not b" + std::to_string(i) + ")";
    given += "b" + std::to_string(i) + "\n";
  }
  const Program base = program(wide);
  EXPECT_LT(base.kb().literals.size(), 5 * kPairs);
  EXPECT_EQ(value(run(base, given), "g"), "yes");
  const Solution nested = solved("always " + repeated("(a <-> ", 100) + "b" + repeated(")", 100));
  EXPECT_EQ(nested.logic, LogicClass::General);
  EXPECT_LT(nested.base->literals.size(), 3000U);
}

std::string solved_text(std::string_view text) {
  std::ostringstream out;
  write_text(solved(text), out);
  return out.str();
}

TEST(Solve, ReadsDimacsAsItIsFound) {
  for (const char* text : {"p cnf 3 2\n1 0\n-1 2 0\n", "c x\np cnf 3 2\n1 0 -1\nc inside\n2\n0\n%\n0\n",
                           "p  cnf 3 9\r\n1 0\r\n-1 2 0", "1 0 -1 2 0 -3 0", "p cnf\n1 0 -1 2 0 -3"}) {
    EXPECT_EQ(solved_text(text), "s SATISFIABLE\nv 1 2 -3 0\n") << text;
  }
  EXPECT_EQ(solved("p cnf 3 9\n1 0\n").base->warnings.size(), 1U);
  EXPECT_TRUE(solved_text("p cnf 1 1\n0\n").starts_with("s UNSATISFIABLE"));
  EXPECT_TRUE(contains(error_of("p cnf 2 1\n1 x 0"), "2:3"));
  EXPECT_TRUE(contains(error_of("p cnf 2 1\n1 2 0"), "not Horn"));
  EXPECT_EQ(value("p cnf 2 2\n1 0\n-1 2 0\n", "", "2"), "yes");
}

TEST(Solve, ReadsTellAndAsk) {
  EXPECT_TRUE(solved_text("TELL\np2=> p3; b&e => f; a; p2;\nASK\np3").starts_with("YES"));
  EXPECT_TRUE(solved_text("ask\nA\ntell\na || b; ~b <=> a").starts_with("NO"));
  EXPECT_TRUE(solved_text("TELL\na;\nASK\nunheard_of").starts_with("NO"));
  EXPECT_EQ(value("TELL\na => b; a\nASK\nb", "", "b"), "yes");
}

TEST(Solve, PublicDimacsFiles) {
  const auto folder = shared_data("dimacs");
  if (folder.empty()) GTEST_SKIP() << "the public data is absent";
  const auto words = [](const std::string& text) {
    std::istringstream stream(text.substr(0, text.find("\nc ")));
    std::set<std::string> found(std::istream_iterator<std::string>(stream), {});
    return found;
  };
  int files = 0;
  for (std::filesystem::path path : std::filesystem::directory_iterator(folder)) {
    if (path.extension() != ".cnf") continue;
    ++files;
    const std::string ours = solved_text(read_file(path));
    EXPECT_EQ(words(ours), words(read_file(path.replace_extension(".out")))) << path;
  }
  EXPECT_EQ(files, 18);
}

}  // namespace
}  // namespace hornbook
