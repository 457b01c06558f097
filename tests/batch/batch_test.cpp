#include <sstream>

#include "analysis/graph/vectors.hpp"
#include "batch/batch.hpp"
#include "io/facts/relation_table.hpp"
#include "support/text.hpp"
#include "tests/helpers/helpers.hpp"

namespace hornbook {
namespace {

std::string screened(const Program& base, std::string_view table, BatchOptions options = {}) {
  const Scratch folder;
  std::ostringstream out;
  try {
    Batch(base, folder.write("cases", table), std::move(options)).run(out);
  } catch (const InputError& error) {
    return error.what();
  }
  return out.str();
}

void expect_rows_equal_run(unsigned seed, std::size_t rows, unsigned threads) {
  model::Dice dice(seed);
  const model::Base base(dice, {.rules = 12});
  const Program read =
      program(base.text() +
              (base.names.contains("n0") && seed % 2 == 0 ? "let m = n0 * 2\nif m > n0 + 1 then q" : ""));
  const bool closed = dice.one_in(5);
  std::vector<std::string> inputs;
  std::ranges::copy_if(base.names, std::back_inserter(inputs),
                       [&](const std::string& name) { return base.is_input(name); });
  if (inputs.empty()) return;
  std::string table = "id," + joined(inputs) + "\n";
  std::vector<std::string> expected;
  for (std::size_t row = 0; row < rows; ++row) {
    model::Statements cells = base.random_facts(dice, true);
    std::erase_if(cells, [](const model::Statement& each) { return !each.positive && !each.value.empty(); });
    const Case state = run(read, text_of(cells), closed);
    table += expected.emplace_back(std::to_string(row) + std::string(rows > 1000 ? 300 : 0, 'x'));
    for (const std::string& name : inputs) {
      const auto fact = std::ranges::find(state.facts(), Name{name}, &Fact::name);
      table += "," + (fact == state.facts().end() ? "" : value_text(fact->value));
    }
    table += "\n";
    for (const Atom goal : read.kb().goals)
      expected.back() += "," + (state.consistent() ? value_text(state.session().value(goal)) : "");
    expected.back() += state.consistent() ? ",\n" : ",conflict";
  }
  std::istringstream out(screened(read, table, {.closed_world = closed, .threads = threads}));
  std::string line;
  std::getline(out, line);
  for (const std::string& start : expected) {
    std::getline(out, line);
    std::erase(line, '"');
    ASSERT_EQ((line + "\n").substr(0, start.size()), start) << base.text();
  }
  EXPECT_FALSE(std::getline(out, line));
}

TEST(Batch, HasTheInstancesOfEachRow) {
  const Program birds = program("if bird(?x) then flies(?x)\ngoal flies(?x)");
  const std::string rows = "{\"bird(tweety)\": true}\n{\"bird(polly)\": true}\n";
  EXPECT_TRUE(
      contains(screened(birds, rows), R"x({"flies(tweety)": false, "flies(polly)": true, "problem": ""})x"));
  EXPECT_TRUE(
      contains(screened(birds, rows, {.output = ','}), "line 2: the goal `flies(polly)` has no column"));

  const Program ill =
      program("ask ill(?p)\nif fever(?p) then ill(?p)\nif ill(ann) then stay_home\ngoal stay_home");
  EXPECT_EQ(screened(ill, "ill(ann),ill(bob)\nyes,no\n"), "stay_home,problem\nyes,\n");

  const Program ages = program(
      "if age(?x) >= 18 then adult(?x)\nif person(?x) and not adult(?x) then minor(?x)\ngoal minor(bob)");
  const char* table = "person(bob),age(bob)\nyes,\nyes,7\nno,\nyes,30\n";
  EXPECT_EQ(screened(ages, table), "minor(bob),problem\nunknown,\nyes,\nno,\nno,\n");
  EXPECT_EQ(screened(ages, table, {.common = facts(ages, "age(bob) = 5")}),
            "minor(bob),problem\nyes,\nyes,\nno,\nno,\n");
}

TEST(Batch, FindsAConflictThatUndoesItsOwnCondition) {
  for (const char* rules : {"ask n number goal n if n < 2 then n = 2",
                            "ask n number goal m if n > 0 then m = n if m < 2 then m = n + 1"})
    EXPECT_TRUE(contains(screened(program(rules), "n\n1\n", {}), "conflict")) << rules;
}

TEST(Batch, EqualsRunOnEveryVectorTarget) {
  const auto targets = vector_targets();
  ASSERT_FALSE(targets.empty());
  unsigned seed = 0;
  for (const auto each : targets) {
    use_vector_target(each);
    for (unsigned i = 0; i < seeds(120) && !HasFailure(); ++i)
      expect_rows_equal_run(++seed, i < 2 ? 600 : 30, 1);
  }
  use_vector_target(targets.front());
}

TEST(Batch, EqualsRunOnAnyNumberOfThreads) {
  for (const unsigned threads : {2U, 3U, 8U}) expect_rows_equal_run(threads, 5000, threads);
}

constexpr const char* kRules = "ask größe number\nask has_car\nif größe > 1.5 and has_car then g";

TEST(Batch, ReadsTablesAsPeopleSaveThem) {
  const std::vector<std::string> forms{
      "id,größe,has_car\né,1.75,yes\nb,1,no\nc,,Y\n",
      "\xEF\xBB\xBFid,größe,has_car\r\né,1.75,TRUE\r\nb,1,0\r\nc,N/A,1",
      "id,gr\xF6\xDF\x65,has_car\r\xE9,1.75,yes\rb,1,no\rc,?,y\r",
      "id;GRÖSSE;Has Car\né;1,75;yes\nb;1;no\nc;NA;y\n",
      "id\tgro\u0308ße\thas\u00a0car\né\t1,75\tyes\nb\t1\tno\nc\tnull\ty\n",
      "sep=|\nid|größe|has_car\né|1.75|yes\nb|1|no\nc|unknown|y\n",
      "\"id\",\"größe\",\"has_car\"\n\"é\",\"1,75\",\"yes\"\n\"b\",\"1\",\"no\"\n\"c\",\"\",\"y\"\n",
      "Survey, spring\n\nid , größe , has_car,,\né, 1.75 , yes\u00a0,,\n\n,,,,\nb,1, no\nc,  ,y\n\n",
      "id;größe;has_car\né;1.234,5;yes\nb;-1\u202f000;no\nc;;y\n",
      R"({"id":"é","größe":1.75,"has_car":true}

{"has_car":"no","id":"b"}
{"id":"c","größe":null,"has_car":1})",
  };
  for (const std::string& form : forms)
    EXPECT_EQ(screened(program(kRules), form, {.output = ','}), "id,g,problem\né,yes,\nb,no,\nc,unknown,\n")
        << form;
}

TEST(Batch, KeepsEveryRowAndSaysWhatIsWrong) {
  const std::string out = screened(
      program(kRules), "id,größe,has_car\n\"two\nlines\",\"1,234\",y\n=1+1,2,maybe\nshort,2\n-5,2,y,extra\n");
  for (const char* part : {"\"two\nlines\",,\"line 2", "--decimal comma", "\n'=1+1,,\"line 4",
                           "short,,\"line 5", "\n-5,,line 6"})
    EXPECT_TRUE(contains(out, part));
  EXPECT_EQ(
      screened(program(kRules), "größe,has_car\n\"1,234\",y\n", {.table = {.decimals = Decimals::Comma}}),
      "g,problem\nno,\n");
}

TEST(Batch, RefusesATableThatItWouldMisread) {
  const std::map<std::string, std::string> cases{
      {"has_car,Has Car\ny,n\n", "--ignore 2"}, {"has_car,g\ny,n\n", "--ignore \"g\""},
      {"a,b\n1,2\n", "no column is named"},     {"PK\x03\x04zip", "cut off"},
      {"has_car\n\"yes\nno\n", "never closed"}, {"", "empty"}};
  for (const auto& [table, words] : cases) EXPECT_TRUE(contains(screened(program(kRules), table), words));
  EXPECT_EQ(screened(program(kRules), "has_car,g\nn,y\n", {.table = {.ignored = {"g"}}}), "g,problem\nno,\n");
}

TEST(Batch, CoversCertaintyVariablesAndProofs) {
  EXPECT_EQ(screened(program("if a then x = u with certainty 0.5"), "a\nyes\nyes with certainty 0.8\n"),
            "x,x certainty,problem\nunknown,u 0.500,\nunknown,u 0.400,\n");
  EXPECT_EQ(screened(program("goal g\nif p(?x) and not q(?x) then g"), "p(1),q(1)\ny,n\ny,y\n,\n"),
            "g,problem\nyes,\nno,\nno,\n");
  EXPECT_EQ(
      parsed(screened(program("if a then g"), "a\nyes\n", {.explain = true}))["proof"]["steps"].items.size(),
      2U);
}

TEST(Batch, LoadsARelation) {
  const Scratch folder;
  const Program base = program("if edge(?from, ?to) then g(?from)");
  for (const char* table : {"1,2\n2,x\n", "from;to\n1;2\n\n2;x\n", "left,right\n1,2\n2,x", "1,2,\n2,x,\n",
                            "Roads, old and new;\n\nleft;right\n1;2,0\n2;x", "1;2,0\n2,0;x"}) {
    std::vector<Diagnostic> notes;
    EXPECT_EQ(joined(texts_of(
                  read_relation(base.kb(), "edge", folder.write("e.csv", table), {}, Header::Detect, notes))),
              "edge(1, 2), edge(2, x)");
  }
}

TEST(Batch, AStatedHeaderCostsNoRowOfData) {
  const Scratch folder;
  const Program base = program("if edge(?from, ?to) then g(?from)");
  for (const char* table : {"edges\n1,2\n2,3\n", "left,\n1,2\n2,3\n", "Roads\nleft,right\n1,2\n2,3\n"}) {
    std::vector<Diagnostic> notes;
    const Facts read =
        read_relation(base.kb(), "edge", folder.write("e.csv", table), {}, Header::Present, notes);
    EXPECT_EQ(joined(texts_of(read)), "edge(1, 2), edge(2, 3)") << table;
  }
}

TEST(Batch, MarksExactlyThePoisonousMushrooms) {
  const auto path = shared_data("mushroom/cases.csv");
  if (path.empty()) GTEST_SKIP() << "the public data is absent";
  std::istringstream out(screened(example("mushroom"), read_file(path)));
  std::map<std::string, int> counts;
  for (std::string line; std::getline(out, line);)
    ++counts[line.substr(0, 2) + line.substr(line.rfind(',', line.size() - 2) + 1)];
  EXPECT_EQ(counts["p,yes,"], 3916);
  EXPECT_EQ(counts["e,no,"], 8124 - 3916);
}

}  // namespace
}  // namespace hornbook
