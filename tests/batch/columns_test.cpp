// Answers by columns, against the engine's.
#include <fmt/format.h>

#include <sstream>

#include "analysis/graph/vectors.hpp"
#include "batch/batch.hpp"
#include "support/text.hpp"
#include "tests/helpers/computing_model.hpp"
#include "tests/helpers/helpers.hpp"

namespace hornbook {
namespace {

using Texts = std::vector<std::string>;

// Counts how many rows went by columns, so that a test cannot pass by leaving all to the engine.
struct BothWays {
  std::string expect_same(const Program& base, const std::string& table, BatchOptions options = {}) {
    const std::string path = folder.write("cases", table);
    std::array<std::string, 2> texts;
    for (const bool by_columns : {false, true}) {
      options.by_columns = by_columns;
      std::ostringstream out;
      try {
        const BatchCount count = Batch(base, path, options).run(out);
        out << count.problems << " problems, " << count.undefined << " undefined " << count.first_undefined;
        rows += by_columns ? count.rows : 0;
        quick += by_columns ? count.rows - count.by_engine : 0;
      } catch (const InputError& error) {
        out << error.what();
      }
      texts.at(by_columns ? 1 : 0) = out.str();
    }
    EXPECT_EQ(texts[0], texts[1]) << table.substr(0, 5000);
    return texts[1];
  }
  std::size_t percent_by_columns() const { return 100 * quick / rows; }

  Scratch folder;
  std::size_t rows = 0;
  std::size_t quick = 0;
};

Texts lines_of(const std::string& text) {
  std::istringstream stream(text);
  Texts lines;
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

std::string random_sum(model::Dice& dice, const Texts& names, unsigned depth) {
  if (depth == 0 || dice.one_in(5)) {
    return dice.one_in(3) ? dice.pick(Texts{"2", "3", "0.5", "-7", "12.5%", "1000000", "0.001", "4294967296"})
                          : dice.pick(names);
  }
  const std::string form = dice.pick(Texts{"({} + {})",
                                           "({} - {})",
                                           "({} * {})",
                                           "({} / {})",
                                           "({} mod {})",
                                           "min({}, {})",
                                           "max({}, {})",
                                           "abs({})",
                                           "({} / 3)",
                                           "({} / 2 rounded)",
                                           "({} rounded up)",
                                           "({} rounded down to 0.05)",
                                           "({} rounded to 0.01)",
                                           "({} / 2 rounded half even)",
                                           "({} ^ 2)",
                                           "({} + 2 ^ n)",
                                           "({} ^ n)",
                                           "({} * 1.15 ^ n)",
                                           "({} + (years from d to e))",
                                           "({} * (days from d to e))",
                                           "({} + month of (d + n months))",
                                           "({} - weekday of (e - n weeks))"});
  const std::string left = random_sum(dice, names, depth - 1);
  return fmt::format(fmt::runtime(form), left, random_sum(dice, names, depth - 1));
}

std::string random_arithmetic(model::Dice& dice) {
  std::string text =
      "ask a number\nask b number\nask c number from -1000 to 1000 default 2.5\nask n whole number\n"
      "ask d date\nask e date\nlet due = d + n months\ngoal due\n";
  Texts names{"a", "b", "c", "n"};
  for (int i = 0; i < 3; ++i) {
    const auto sum = [&] { return random_sum(dice, names, 1 + dice.below(2)); };
    const std::string name = "x" + std::to_string(i);
    const Texts parts{sum(), dice.pick(Texts{"<", "<=", "=", "!=", ">"}), sum(), sum(), sum()};
    text += dice.one_in(2) ? fmt::format("let {} = a * 0 + {}\n", name, parts[0])
                           : fmt::format("if b + {1} {2} {3} then {0} = c + {4} otherwise {0} = {5} - a\n",
                                         name, parts[0], parts[1], parts[2], parts[3], parts[4]);
    text += "goal " + names.emplace_back(name) + "\n";
  }
  return text;
}

std::string random_amount(model::Dice& dice, bool at_edges) {
  if (dice.one_in(15)) return "";
  if (at_edges && dice.one_in(4)) {
    return dice.pick(Texts{"", "-"}) +
           dice.pick(Texts{"9223372036854775807", "9223372036854775808", "4611686018427387904",
                           "99999999999999999", "100000000000000000", "576460752303423488", "3037000500",
                           "4294967296", "2147483648", "0.000000001", "0.3333333333333333",
                           "92233720368547758.07", "759250125"});
  }
  const int whole = static_cast<int>(dice.below(dice.one_in(2) ? 8 : 2000)) - 4;
  return std::to_string(whole) + dice.pick(Texts{"", "", ".5", ".25", ".005", ".10"});
}

TEST(Columns, ArithmeticEqualsRunOnEveryVectorTarget) {
  const Texts header{"a", "b", "c", "n", "d", "e"};
  const Texts days{"2024-02-29", "2023-01-31", "1999-12-31", "0001-01-01",
                   "9999-12-31", "2025-02-28", "3 Mar 2020", ""};
  BothWays ways;
  unsigned seed = 0;
  for (const std::int64_t target : vector_targets()) {
    use_vector_target(target);
    for (unsigned i = 0; i < seeds(40) && !HasFailure(); ++i) {
      model::Dice dice(++seed);
      const std::string text = random_arithmetic(dice);
      SCOPED_TRACE(text);
      const Program base = program(text);
      std::string table = joined(header, ",") + "\n";
      std::string expected;
      for (unsigned row = 0; row < (seed == 1 ? 600 : 40); ++row) {
        const Texts cells{random_amount(dice, i % 2 == 0),
                          random_amount(dice, i % 2 == 0),
                          dice.pick(Texts{"", "0", "-1000", "999.99", "1.5"}),
                          dice.pick(Texts{"0", "1", "-1", "3", "14", ""}),
                          dice.pick(days),
                          dice.pick(days)};
        table += joined(cells, ",") + "\n";
        Texts members;
        for (std::size_t at = 0; at < cells.size(); ++at)
          members.push_back(fmt::format(R"("{}": "{}")", header[at], cells[at]));
        const Case state(base, facts_in_json(base, "{" + joined(members) + "}"));
        for (const Atom goal : base.kb().goals) expected += constant_text(state.session().value(goal)) + ",";
        expected += "\n";
      }
      const std::string answers = ways.expect_same(base, table);
      EXPECT_EQ(answers.substr(answers.find('\n') + 1, expected.size()), expected);
    }
  }
  use_vector_target(vector_targets().front());
  EXPECT_GT(ways.percent_by_columns(), enough(40));
}

std::string as_nested_json(const model::Household& household, bool with_names, model::Dice& dice) {
  const auto member = [&](const std::string& key, const std::string& name) {
    const auto given = household.inputs.find(name);
    return fmt::format(R"("{}": {})", key,
                       given == household.inputs.end() ? "null" : std::to_string(given->second));
  };
  Texts items;
  for (const std::string& name : household.members.value_or(Texts())) {
    Texts details{member("npay", "npay(" + name + ")"), member("fill", "fill(" + name + ")")};
    if (with_names) details.push_back(R"("name": ")" + name + "\"");
    std::ranges::shuffle(details, dice.engine());
    items.push_back("{" + joined(details) + "}");
  }
  Texts members{R"("member": )" + (household.members ? "[" + joined(items) + "]" : "null")};
  for (const char* name : {"n0", "n1", "f0", "f1"}) members.push_back(member(name, name));
  std::ranges::shuffle(members, dice.engine());
  if (dice.one_in(5)) members.pop_back();
  return "{" + joined(members) + "}\n";
}

TEST(Columns, ListsChainsAndTotalsEqualTheEngine) {
  BothWays ways;
  for (unsigned seed = 0; seed < seeds(150) && !HasFailure(); ++seed) {
    model::Dice dice(seed);
    const model::Policy policy(dice);
    std::string text;
    // Goals about members have no columns.
    for (const std::string& line : lines_of(policy.text(dice)))
      text += line.starts_with("goal") && line.find('(') != std::string::npos ? "" : line + "\n";
    SCOPED_TRACE(text);
    std::string table;
    for (int row = 0; row < 16; ++row) {
      const model::Household whole = model::Policy::random_household(dice);
      const bool with_names = dice.one_in(2);
      table += as_nested_json(row % 2 == 0 ? whole : model::Policy::with_gaps(whole, dice), with_names, dice);
    }
    ways.expect_same(program(text), table, {.closed_world = dice.one_in(6)});
  }
  EXPECT_GT(ways.percent_by_columns(), enough(25));
}

TEST(Columns, CertaintyEqualsTheEngine) {
  BothWays ways;
  for (unsigned seed = 0; seed < seeds(200) && !HasFailure(); ++seed) {
    model::Dice dice(seed);
    const model::Base base(dice, {.flags = 12, .rules = 7});
    const auto doubt = [&] {
      return " with certainty " + dice.pick(Texts{"0.9", "0.5", "0.4", "0.25", "-0.6", "0.33"});
    };
    std::string text;
    for (const std::string& line : lines_of(base.text()))
      text += line + (line.starts_with("if ") && !dice.one_in(3) ? doubt() : "") + "\n";
    SCOPED_TRACE(text);
    Texts inputs;
    std::ranges::copy_if(base.names, std::back_inserter(inputs),
                         [&](const std::string& name) { return base.is_input(name); });
    std::string table = "id," + joined(inputs, ",") + "\n";
    for (int row = 0; row < 20; ++row) {
      table += std::to_string(row);
      for (const std::string& name : inputs) {
        const model::Statement said = dice.pick(base.settings(name));
        const std::string cell = said.value.empty() ? (said.positive ? "yes" : "no") : said.value;
        table += "," + (dice.one_in(5) ? "" : cell + (name[0] != 'n' && dice.one_in(3) ? doubt() : ""));
      }
      table += "\n";
    }
    ways.expect_same(program(text), table,
                     {.closed_world = dice.one_in(5), .output = seed % 2 == 0 ? ',' : kNoDelimiter});
  }
  EXPECT_GT(ways.percent_by_columns(), enough(25));
}

TEST(Columns, ReadNumbersAsTheValueReaderDoes) {
  const Texts pieces{"1", "0", "25", "000", "407", "1234", "9", ".", ".", ",",
                     ",", " ", "'",  "-",   "e",   "$",    "€", "(", ")", "m2"};
  BothWays ways;
  for (unsigned seed = 0; seed < seeds(60) && !HasFailure(); ++seed) {
    model::Dice dice(seed);
    const std::string asking = dice.pick(Texts{"number", "whole number", "number from -5.5 to 2000.25",
                                               "number unit \"$\"", "number unit \"m2\""});
    const char delimiter = dice.pick(kDelimiters);
    std::string table = std::string("id") + delimiter + "x\n";
    for (int row = 0; row < 600; ++row) {
      std::string cell;
      for (unsigned count = dice.below(6); count != 0; --count)
        cell += pieces[dice.below(dice.one_in(2) ? 11 : pieces.size())];
      const char* quote = cell.find(delimiter) != std::string::npos || dice.one_in(9) ? "\"" : "";
      table += fmt::format("{}{}{}{}{}\n", row, delimiter, quote, cell, quote);
    }
    const Decimals decimals = dice.pick(std::array{Decimals::Unknown, Decimals::Point, Decimals::Comma});
    ways.expect_same(program("ask x " + asking + "\nlet y = x\ngoal y"), table,
                     {.table = {.decimals = decimals}});
  }
  EXPECT_GT(ways.percent_by_columns(), enough(25));
}

TEST(Columns, CompareLongFloatsExactly) {
  const Program base = program(
      "ask x number from -1 to 1  ask y number  ask z number  ask item(?i) list\n"
      "if x > 0.5 then a  if x = 0.3 then b  if x >= -0.00000001 then c  if y < 0.3333333333 then d\n"
      "let e = sum of (z where item(?i))  goal a  goal b  goal c  goal d  goal e");
  const Texts floats{"0.5000000000000001",  "0.50000000000000000", "0.49999999999999994",
                     "0.30000000000000004", "-0.0000000100000001", "-0.00000000000001",
                     "1.0000000000000002",  "0.33333333329",       "0.3"};
  BothWays ways;
  std::string rows = "x,y\n";
  std::string lines;
  for (const std::string& each : floats) {
    rows += fmt::format("{0},0\n0,{0}\n", each);
    lines += fmt::format("{{\"x\": {0}}}\n{{\"z\": {0}, \"item\": [{{}}]}}\n", each);
  }
  ways.expect_same(base, rows);
  ways.expect_same(base, lines);
  EXPECT_EQ(ways.quick, 34U);
}

TEST(Columns, ReadRunsOfYesAndNoOnEveryVectorTarget) {
  Texts names;
  std::string text;
  for (int i = 0; i < 75; ++i) {
    names.push_back("p" + std::to_string(i));
    text += fmt::format("if p{0} then q{0}  goal q{0}\n", i);
  }
  const Program base = program(text);
  BothWays ways;
  unsigned seed = 0;
  for (const std::int64_t target : vector_targets()) {
    use_vector_target(target);
    model::Dice dice(++seed);
    const Texts usual =
        std::array{Texts{"yes", "no"}, Texts{"1", "0", ""}, Texts{"FALSE", "TRUE"}}.at(seed % 3);
    const Texts odd{"", "Y", "yess", " no", "\"yes\"", "\"a,no,\n\"", "no,no", "no\nno", "10"};
    // The words are learnt from the first block.
    std::string table = "note," + joined(names, ",") + "\n";
    for (int row = 0; row < 160; ++row) {
      table += std::string(row < 60 ? 5000 : dice.below(70), 'x');
      for (std::size_t i = 0; i < names.size(); ++i) table += "," + dice.pick(dice.one_in(100) ? odd : usual);
      table += "\n";
    }
    ways.expect_same(base, table);
  }
  use_vector_target(vector_targets().front());
  EXPECT_GT(ways.percent_by_columns(), enough(40));
}

constexpr const char* kShop = R"(ask item(?i) list  ask price(?i) number  ask extra(?e) list of wrap, card
    ask "to.zone" one of near, "far away"  ask rush default no  ask day date  ask code text
    let goods = sum of (price(?i) where item(?i)) + count of (extra(?e))
    if rush or "to.zone" = "far away" or code = VIP then post = "=air" otherwise post = "by, road"
    let due = day + 14 days  goal goods  goal post  goal due)";

TEST(Columns, ReadDamagedRowsAsTheEngineDoes) {
  const Texts headers{"id,extra,to.zone,rush,note,day,code\n", "{\"id\": 0, \"note\": 0}\n"};
  const std::array<Texts, 2> rows{
      Texts{R"(7,wrap; card,near,yes,"a ""b"", c",2024-01-31,vip)",
            R"(8,none,"far away",,=1+1,31 Jan 2024,x)", "9,,NEAR, no ,\"two\nlines\",,", ",,,,,,"},
      Texts{
          R"({"id": 7, "item": [{"name": "tea", "price": 3.5}, {"price": "1,200.50", "name": "Tee"}], "extra": []})",
          R"({"to": {"zone": "near", "x": [1]}, "note": "\u00e9\"", "rush": false, "code": "a", "day": "2024-01-31"})",
          R"({"id": -0.50, "item": [{"price": 1e2, "y": {}}, {"price": -0}], "extra": ["card"], "note": {"a":[true]}})",
          R"({"id": null, "item": ["a", "b", 1], "extra": "wrap", "to.zone": "far away", "rush": NaN, "problem": 1})"}};
  const Program base = program(kShop);
  BothWays ways;
  for (unsigned seed = 0; seed < seeds(60) && !HasFailure(); ++seed) {
    model::Dice dice(seed);
    std::string table = headers[seed % 2];
    for (int count = 0; count < 100; ++count) {
      std::string row = dice.pick(rows.at(seed % 2));
      const std::size_t at = dice.below(row.size());
      if (dice.one_in(2))
        row.replace(at, dice.below(2), dice.below(2), dice.pick(std::string_view(",\" :{}[]\\0aA.\t")));
      table += row + "\n";
    }
    ways.expect_same(base, table + "\"\n", {.output = dice.pick(std::array{',', '\t', kNoDelimiter})});
    ways.expect_same(base, table,
                     {.common = facts(base, "rush"), .output = dice.pick(std::array{',', kNoDelimiter})});
  }
  EXPECT_GT(ways.percent_by_columns(), enough(40));
}

std::string long_float(model::Dice& dice) {
  return fmt::format("{}{}.{:06}{:07}", dice.one_in(5) ? "-" : "", dice.below(5000), dice.below(1'000'000),
                     dice.below(10'000'000));
}

TEST(Columns, LongFloatsAndHighPowersEqualTheEngine) {
  const Texts sums{"a + b",
                   "a * b",
                   "a / 3 + b",
                   "a * 1.035 ^ n",
                   "(a + b) / 1.02 ^ n",
                   "max(a, b) * n * 99999999999",
                   "a * (1 + 5% / 12) ^ (12 * n)",
                   "a * 0.004 / (1 - 1.004 ^ (0 - n))",
                   "min(a * b, a + n) - 1 / 7"};
  BothWays ways;
  for (unsigned seed = 0; seed < seeds(60); ++seed) {
    model::Dice dice(seed);
    const std::string rounding = dice.pick(Texts{" rounded to 0.01", " rounded down", " rounded up to 5"});
    const Program base =
        program(fmt::format("ask a number  ask b number  ask n whole number from 0 to 40\nlet x = ({}){}\n"
                            "if {} > 2500 then high\nlet y = a - b  goal x  goal high  goal y",
                            dice.pick(sums), rounding, dice.pick(sums)));
    std::string table = "a,b,n\n";
    for (int row = 0; row < 40; ++row)
      table +=
          fmt::format("{},{},{}\n", seed % 2 == 0 ? long_float(dice) : std::to_string(dice.below(400) * 25),
                      dice.one_in(9) ? "" : (seed % 3 == 0 ? "0.5" : long_float(dice)), dice.below(41));
    ways.expect_same(base, table);
  }
  EXPECT_GT(ways.percent_by_columns(), 50U);
}

TEST(Columns, MembersGoalsNestedListsAndFunctionsEqualTheEngine) {
  const Texts extras{
      "", "goal rank(?p)  if person(?p) then rank(?p) = count of (person(?q) and earned(?q) > earned(?p))",
      "goal first  let first = sum of (earned(?p) where person(?p) and position of person(?p) = 1)",
      "goal net(?p, ?j)  if job(?p, ?j) then net(?p, ?j) = pay(?p, ?j) - taxed(pay(?p, ?j))",
      "goal saved  let saved = sum of (?k * years where ?k from 1 to years)",
      "goal rich(?p)  if person(?p) and earned(?p) > 900 then rich(?p)",
      // Columns have no roots, so these rows share a base for each shape.
      "goal root(?p)  if person(?p) and earned(?p) > 300 then root(?p) = sqrt(tax(?p)) / years"};
  BothWays ways;
  for (unsigned seed = 0; seed < seeds(42); ++seed) {
    model::Dice dice(seed);
    const Program base = program(
        "ask person(?p) list  ask job(?p, ?j) list  ask pay(?p, ?j) number  ask years whole number from 0 to "
        "6\n"
        "define taxed(?x)\n if ?x > 500 then taxed = 20% of (?x - 500) otherwise taxed = 0\nend\n"
        "for each person(?p)\n let earned(?p) = sum of (pay(?p, ?j) where job(?p, ?j))\n let tax(?p) = "
        "taxed(earned(?p))\nend\n"
        "let total = sum of (tax(?p) where person(?p))  goal total  goal tax(?p)\n" +
        extras[seed % extras.size()]);
    const auto some = [&](unsigned most, const auto& item) {
      Texts items(dice.below(most + 1));
      std::ranges::generate(items, item);
      return "[" + joined(items, ", ") + "]";
    };
    const auto job = [&] {
      return dice.one_in(30) ? "{}" : fmt::format(R"({{"pay": {}.5}})", dice.below(900));
    };
    const auto person = [&] { return dice.one_in(30) ? "{}" : R"({"job": )" + some(3, job) + "}"; };
    std::string lines;
    for (int row = 0; row < 30; ++row)
      lines += fmt::format(R"({{"years": {}, "person": {}}})"
                           "\n",
                           dice.below(7), some(4, person));
    ways.expect_same(base, lines);
  }
  EXPECT_GT(ways.percent_by_columns(), 60U);
}

TEST(Columns, LeaveOnlyTheOddRowsToTheEngine) {
  BothWays ways;
  const Program base = program("ask a number\nask b number\nlet third = a * a / b\ngoal third\nnever a = 13");
  EXPECT_TRUE(contains(ways.expect_same(base, "a,b\n1,3\n9999999999,1\n13,1\nx,1\n1,0\n2.5,\n"),
                       "\n0.33333333333333333333,\n99999999980000000001,\n"));
  EXPECT_EQ(ways.quick, 3U);

  const std::string item = R"({"price": 0.1, "quantity": 11, "kind": "food"},)";
  std::string orders;
  for (const std::size_t items : {0U, 5U, 100U, 200U})
    orders += R"({"item": [)" + repeated(item, items) + "{}]}\n";
  ways.expect_same(example("order"), orders);
  EXPECT_EQ(ways.quick, 6U);
}

}  // namespace
}  // namespace hornbook
