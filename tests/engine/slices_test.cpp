#include <fmt/format.h>

#include "engine/live_session.hpp"
#include "tests/helpers/helpers.hpp"

namespace hornbook {
namespace {

constexpr int kProducts = 70;

// A shop with a random catalogue, in one of many shapes.
class Shop {
 public:
  explicit Shop(model::Dice& dice) : dice_(&dice), is_asked_(dice.one_in(2)) {
    text = is_asked_ ? "ask sku(?l) text\n" : "";
    text +=
        "ask line(?l) list  ask qty(?l) number  ask member  goal total  goal cost(?l)  "
        "goal odd  goal band(?l)\n";
    dice.one_in(2) ? add_facts() : add_table();
    // An asked name binds no variable.
    for (std::size_t at = 0; is_asked_ && (at = text.find("sku(?l) = ?p", at)) != std::string::npos; at += 30)
      text.insert(at, "product(?p) and ");
    text += "if line(?l) and sku(?l) = none then odd\n";
    text += one_of({"", "for each line(?l) if cost(?l) > 100 then odd end\n",
                    "never line(?l) and sku(?l) = p3 and member\n",
                    "for each line(?l) if band(?l) = b1 then odd end\n",
                    "if line(?l) and not band(?l) = b2 then odd\n",
                    "goal count(?b) if line(?l) and band(?l) = ?b then add 1 to count(?b)\n"});
    text += "for each line(?l) add cost(?l) to total end\n";
  }

  std::string order() {
    std::vector<std::string> facts{one_of({"member", "not member", "member = unknown"})};
    for (int line = number(4); line-- != 0;) {
      const std::string name = dice_->one_in(3) ? product() : fmt::format("l{}", line);
      facts.push_back(fmt::format("line({})", name));
      if (!dice_->one_in(8))
        facts.push_back(fmt::format("sku({}) {} {}", name, dice_->one_in(12) ? "!=" : "=", product()));
      if (!dice_->one_in(8)) facts.push_back(fmt::format("qty({}) = {}", name, number(kProducts * 3)));
    }
    if (text.find("fact price") != std::string::npos && dice_->one_in(8))
      facts.push_back(fmt::format("price({}) = 7", product()));
    return joined(facts);
  }

  std::string text;

 private:
  int number(int end) { return static_cast<int>(dice_->below(static_cast<unsigned>(end))); }
  std::string one_of(const std::vector<std::string>& texts) { return dice_->pick(texts); }
  std::string product() { return fmt::format("{}{}", dice_->one_in(9) ? "P" : "p", number(kProducts + 8)); }

  void add_facts() {
    for (int i = 0; i < kProducts; ++i) {
      text += fmt::format("fact product(p{0})  fact price(p{0}) = {1}  fact kind(p{0}) = b{2}\n", i,
                          number(50), number(4));
      if (dice_->one_in(2))
        text += fmt::format("fact stock(w{}, p{})  fact part(p{}, {})\n", number(3), i, i, product());
    }
    text += one_of(
        {"if line(?l) and sku(?l) = ?p then cost(?l) = price(?p) * qty(?l)\n",
         "for each line(?l) let cost(?l) = price(?l) * qty(?l) end\n",
         "if line(?l) and sku(?l) = ?p and price(?p) = ?x then cost(?l) = ?x\n",
         "if line(?l) and sku(?l) = ?p and part(?p, ?q) and part(?q, ?r) then add price(?r) to cost(?l)\n"});
    text += one_of(
        {"if line(?l) and sku(?l) = ?p and kind(?p) = ?k then band(?l) = ?k\n",
         "if price(?p) > 25 then dear(?p)  if line(?l) and sku(?l) = ?p and dear(?p) then band(?l) = b1\n",
         "if line(?l) and sku(?l) = ?p and not stock(?_, ?p) then band(?l) = b2\n",
         ("if part(?p, ?q) then has(?p, ?q)  if part(?p, ?q) and has(?q, ?r) then has(?p, ?r)\n"
          "if line(?l) and has(?l, p5) then band(?l) = b1\n"),
         ("if member and price(?p) > 40 then tag(?p) = a  if kind(?p) = b1 then tag(?p) = b\n"
          "if line(?l) and tag(?l) = b then band(?l) = b1\n")});
    text += one_of({"", "", "never price(?p) > 60\n", "if price(?p) > 48 and stock(w1, ?p) then odd\n",
                    "if price(p9) > 20 then odd\n"});
  }

  std::string key_cell(const std::string& heading, int row) {
    if (heading != "qty(?l)")
      return dice_->one_in(9) ? fmt::format("p{}, {}", row, product()) : fmt::format("p{}", row);
    return dice_->one_in(3) ? std::to_string(3 * row) : fmt::format("{} to {}", 3 * row, 3 * row + number(4));
  }

  void add_table() {
    const std::string key = one_of({"sku(?l)", "sku(?l)", "qty(?l)", "?l", "code(?l)"});
    const bool is_first = dice_->one_in(2);
    const int bands = dice_->one_in(4) ? 60 : 3;
    text += "for each line(?l)\n";
    if (key == "code(?l)")
      text += "if member then code(?l) = p4 otherwise if sku(?l) = p3 then code(?l) = p5\n";
    text += fmt::format("rule prices: table {}\n| {} | member | then each(?l) | then band(?l) |\n",
                        is_first ? "first" : "", key);
    for (int row = 0; row < 2 * kProducts; ++row) {
      text += fmt::format("| {} | {} | {} | b{} |\n", key_cell(key, row), one_of({"-", "-", "yes", "no"}),
                          number(50), number(bands));
    }
    text += is_first && dice_->one_in(2) ? "| - | - | 1 | b0 |\nend\n" : "end\n";
    text +=
        one_of({"", "otherwise each(?l) = 2\n", "exception to prices if qty(?l) > 200 then each(?l) = 0\n"});
    text += "let cost(?l) = each(?l) * qty(?l)\nend\n";
  }

  model::Dice* dice_;
  bool is_asked_;
};

std::map<std::string, std::string> goals_of(const Case& state) {
  if (!state.consistent()) return {{"conflict", ""}};
  std::map<std::string, std::string> values;
  for (const Atom goal : state.reported(false))
    values[folded(state.kb().text(goal))] = folded(value_text(state.session().value(goal)));
  return values;
}

TEST(Slices, GiveTheValuesOfTheWholeBase) {
  unsigned sliced = 0;
  for (unsigned seed = 0; seed < seeds(150); ++seed) {
    model::Dice dice(seed);
    Shop shop(dice);
    const Program base = program(shop.text, {.for_many_cases = true});
    for (int order = 0; order < 12; ++order) {
      const std::string given = shop.order();
      const bool closed = dice.one_in(5);
      const Case whole = run(base, given, closed);
      const Case part = Case::for_values(base, facts(base, given), closed);
      ASSERT_EQ(goals_of(part), goals_of(whole)) << shop.text << given << (closed ? ", closed" : "");
      sliced += part.kb().clause_count() < whole.kb().clause_count() / 2 ? 1U : 0U;
    }
  }
  EXPECT_GT(sliced, enough(600));
}

// Two tables, of which the second may go by what the first concludes.
std::string tariff(model::Dice& dice, const std::string& of) {
  const auto any = [&](const std::vector<std::string>& texts) { return dice.pick(texts); };
  const auto about = [&](const std::string& text) { return fmt::format(fmt::runtime(text), of); };
  std::string text = about(
      "ask sku{0} text  ask qty{0} number  ask member  ask size one of s, m, 01\ngoal cost{0}  goal note{0}  "
      "goal dear{0}\n");
  text += of.empty() ? "" : "ask line(?l) list\nfor each line(?l)\n";
  text += about("let twice{0} = 2 * qty{0}\nrule zones: table ") + any({"", "first"}) +
          about("\n| sku{0} | member | then zone{0} | then note{0} |\n");
  for (int row = 0; row < 150; ++row)
    text +=
        fmt::format("| {} | {} | z{} | \"Note {}\" |\n", dice.one_in(40) ? "p1, P2" : fmt::format("p{}", row),
                    any({"-", "-", "yes", "no"}), dice.below(4), row);
  text += "end\n" + any({"", about("otherwise zone{0} = z0\n")});
  text += "rule prices: table " + any({"", "first"}) +
          about("\n| " + any({"qty{0}", "twice{0}"}) + " | " + any({"zone{0}", "size"}) +
                " | then each{0} | then dear{0} |\n");
  const bool by_zone = text.find("| size |") == std::string::npos;
  for (unsigned row = 0; row < 150; ++row)
    text += fmt::format("| {} to {} | {} | {} | {} |\n", 3 * row, 3 * row + 2 + (dice.one_in(20) ? 2 : 0),
                        by_zone ? any({"-", "-", "z1", "not z2", "z0, z3"}) : any({"-", "s", "not m"}),
                        dice.below(50), any({"yes", "no", "-"}));
  text +=
      "end\n" + about(any({"", "otherwise each{0} = 2\n", "exception to prices if member then each{0} = 0\n",
                           "if each{0} = 7 then dear{0}\n", "never each{0} > 48\n"}));
  return text + about("let cost{0} = each{0} * qty{0}\n") + (of.empty() ? "" : "end\n");
}

TEST(Slices, LookUpPlainTablesWithoutLoweringThem) {
  unsigned looked_up = 0;
  for (unsigned seed = 0; seed < seeds(60); ++seed) {
    model::Dice dice(seed);
    const std::string rules = tariff(dice, seed % 2 == 0 ? "" : "(?l)");
    const Program base = program(rules, {.for_many_cases = true});
    for (int order = 0; order < 20; ++order) {
      std::string given = dice.pick(
          std::array{"member, size = s", "not member, size = m", "not member, size = 01", "size = s"});
      for (unsigned line = 0; line == 0 || (seed % 2 != 0 && line < 3 && dice.one_in(2)); ++line) {
        const std::string of = seed % 2 == 0 ? "" : fmt::format("(l{})", line);
        given += fmt::format("{0}, sku{1} = {2}{3}", of.empty() ? "" : ", line" + of, of,
                             dice.one_in(5) ? "P" : "p", dice.below(160));
        if (!dice.one_in(12)) given += fmt::format(", qty{} = {}", of, dice.below(240));
      }
      const bool closed = dice.one_in(5);
      const Case part = Case::for_values(base, facts(base, given), closed);
      ASSERT_EQ(goals_of(part), goals_of(run(base, given, closed)))
          << rules << given << (closed ? ", closed" : "");
      looked_up += part.session().semantics().supplied ? 1U : 0U;
    }
  }
  EXPECT_GT(looked_up, enough(400));
}

TEST(Slices, ServeASessionThatChanges) {
  for (unsigned seed = 0; seed < seeds(60); ++seed) {
    model::Dice dice(seed);
    Shop shop(dice);
    const Program base = program(shop.text, {.for_many_cases = true});
    LiveSession part(base, {}, false, {}, RunFor::Values);
    LiveSession whole(base, {}, false);
    for (const Fact& fact : facts(base, shop.order())) {
      SCOPED_TRACE(shop.text + joined(texts_of(whole.session().facts())) + " and then " + fact.text());
      part.apply({{}, {fact}});
      whole.apply({{}, {fact}});
      ASSERT_EQ(part.session().consistent(), whole.session().consistent());
      if (!whole.session().consistent()) break;
      for (const char* name : {"total", "odd", "cost(l0)", "band(l1)", "band(l0) = b2", "cost(p2)"})
        ASSERT_EQ(part.value(target(base, name)), whole.value(target(base, name))) << name;
      if (dice.one_in(6)) {
        ASSERT_EQ(part.changes().added.size(), whole.changes().added.size());
      }
    }
  }
}

TEST(Slices, FindTheRowsOfARangeWithoutVariables) {
  model::Dice dice(1);
  std::string text = "ask weight number  goal fee\ntable first\n| weight | then fee |\n";
  for (unsigned row = 0; row < 300; ++row) {
    const unsigned low = 10 * dice.below(300);
    text += dice.one_in(30) ? fmt::format("| > {} | {} |\n", 2700 + low, row)
                            : fmt::format("| {} to {} | {} |\n", low, low + dice.below(25), row);
  }
  const Program base = program(text + "end", {.for_many_cases = true});
  ASSERT_NE(base.slicer(), nullptr);
  for (int weight = -5; weight < 3500; weight += 5) {
    const std::string given = fmt::format("weight = {}", weight);
    ASSERT_EQ(goals_of(Case::for_values(base, facts(base, given), false)), goals_of(run(base, given)))
        << given;
  }
}

TEST(Slices, DoNotGrowWithTheData) {
  const auto clauses_for = [](int products, bool as_table) {
    std::string text = "ask line(?l) list  ask sku(?l) text  goal total\n";
    text += as_table ? "for each line(?l) add price(?l) to total\ntable first\n| sku(?l) | then price(?l) |\n"
                     : "if line(?l) and sku(?l) = ?p then add price(?p) to total\n";
    for (int i = 0; i < products; ++i)
      text += as_table ? fmt::format("| p{0} | {0} |\n", i) : fmt::format("fact price(p{0}) = {0}\n", i);
    const Program base = program(text + (as_table ? "end end" : ""), {.for_many_cases = true});
    const Case state =
        Case::for_values(base, facts(base, "line(a), sku(a) = p7, line(b), sku(b) = p30"), false);
    EXPECT_EQ(value(state, "total"), "37");
    return state.kb().clause_count();
  };
  for (const bool as_table : {false, true}) EXPECT_EQ(clauses_for(50, as_table), clauses_for(2000, as_table));
}

}  // namespace
}  // namespace hornbook
