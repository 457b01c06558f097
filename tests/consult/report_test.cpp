// Reports, against the naive models and as their readers get them.
#include <sstream>

#include "consult/report.hpp"
#include "io/facts/fact_reader.hpp"
#include "support/messages/catalogue.hpp"
#include "tests/helpers/computing_model.hpp"
#include "tests/helpers/helpers.hpp"

namespace hornbook {
namespace {

model::Statements replaced(model::Statements given, const model::Statements& changes) {
  std::erase_if(given, [&](const model::Statement& old) {
    return std::ranges::count(changes, old.name, &model::Statement::name) != 0;
  });
  given.insert(given.end(), changes.begin(), changes.end());
  return given;
}

// Defaults count as facts, so one that is left out must not come back by itself.
model::Base without_defaults(model::Base base) {
  base.defaults.clear();
  return base;
}

TEST(Report, BecauseGivesTheVerdictAndWouldNotWithOneFactDropped) {
  std::size_t dropped = 0;
  for (unsigned seed = 0; seed < seeds(2500); ++seed) {
    model::Dice dice(seed);
    const model::Base base(dice, {});
    const model::Statements given = base.random_facts(dice, true);
    const Case state = run(program(base.text()), text_of(given));
    if (!state.consistent()) continue;
    const model::Base bare = without_defaults(base);
    for (const Decision& decision : CaseReport(state, state.reported(true), false).decisions) {
      if (state.session().truth(decision.goal) == Truth::Unknown) continue;
      const std::string name = state.kb().text(decision.goal);
      const model::Statements because = statements_of(decision.grounds.facts());
      SCOPED_TRACE(base.text() + "given " + text_of(given) + "; " + name + " because " + text_of(because));
      ASSERT_TRUE(decision.grounds.minimal);
      const std::string verdict = model::Meaning(base, given, false).value(name);
      ASSERT_EQ(model::Meaning(bare, because, false).value(name), verdict);
      for (const model::Statement& each : because) {
        model::Statements fewer = because;
        std::erase_if(fewer, [&](const model::Statement& other) { return other.text() == each.text(); });
        ASSERT_NE(model::Meaning(bare, fewer, false).value(name), verdict) << each.text();
        ++dropped;
      }
    }
  }
  EXPECT_GT(dropped, enough(2000));
}

TEST(Report, BecauseGivesTheValueOfASum) {
  for (unsigned seed = 0; seed < seeds(250); ++seed) {
    model::Dice dice(seed);
    const model::Policy policy(dice);
    const std::string text = policy.text(dice);
    const std::string json = model::Policy::with_gaps(model::Policy::random_household(dice), dice).json();
    const Program base = program(text);
    const JsonText source{"case", json};
    const Case state(base, FactReader(base.kb()).from_json(source, source.parse()));
    if (!state.consistent()) continue;
    const CaseReport report(state, state.reported(true));
    ASSERT_FALSE(report.letter().paragraphs.empty());
    for (const Decision& decision : report.decisions) {
      const Target goal{state.kb().name(decision.goal)};
      if (!is_known(state.value_of(goal))) continue;
      ASSERT_EQ(Case(base, decision.grounds.facts(), false, {goal.name}).value_of(goal), state.value_of(goal))
          << text << json << goal.text();
    }
  }
}

// Whether some answers to the others leave the goal with another value for each of two answers to `name`.
bool can_matter(const model::Base& base, const model::Statements& given, const std::string& name,
                const std::string& goal) {
  return std::ranges::any_of(base.all_cases(true), [&](const model::Statements& others) {
    std::set<std::string> outcomes;
    model::Statements rest = replaced(others, given);
    std::erase_if(rest, [&](const model::Statement& each) { return each.name == name; });
    for (const model::Statements& answer : {model::Statements(), {{name, "", true}}, {{name, "", false}}}) {
      const model::Meaning meaning(base, replaced(rest, answer), false);
      if (meaning.consistent) outcomes.insert(meaning.value(goal));
    }
    return outcomes.size() > 1;
  });
}

TEST(Report, EachNameInDependsOnCanStillMatter) {
  std::size_t checked = 0;
  for (unsigned seed = 0; seed < seeds(600); ++seed) {
    model::Dice dice(seed);
    const model::Base base =
        without_defaults({dice, {.flags = 7, .rules = 5, .attributes = false, .numbers = false}});
    const model::Statements given = base.random_facts(dice, true);
    const Case state = run(program(base.text()), text_of(given));
    if (!state.consistent()) continue;
    for (const Decision& decision : CaseReport(state, state.reported(true), false).decisions) {
      for (const Atom input : decision.depends_on) {
        const std::string goal = state.kb().text(decision.goal);
        ASSERT_TRUE(can_matter(base, given, state.kb().text(input), goal))
            << base.text() << "given " << text_of(given) << "; " << goal << " by " << state.kb().text(input);
        ++checked;
      }
    }
  }
  EXPECT_GT(checked, enough(500));
}

TEST(Report, EachOptionInInsteadWorksAndLeavesFixedInputsAlone) {
  std::size_t options = 0;
  for (unsigned seed = 0; seed < seeds(800); ++seed) {
    model::Dice dice(seed);
    model::Base base(dice, {.declarations = false});
    const model::Statements given = base.random_facts(dice, true);
    std::string text = base.text();
    std::set<std::string> fixed;
    for (const model::Statement& fact : given) {
      if (fact.name[0] == 'p' && dice.one_in(3) && fixed.insert(fact.name).second)
        text += "ask " + fact.name + " fixed\n";
    }
    const Case state = run(program(text), text_of(given));
    if (!state.consistent()) continue;
    for (const Decision& decision : CaseReport(state, state.reported(true)).decisions) {
      for (const Instead::Option& option : (decision.instead ? decision.instead() : Instead()).options) {
        Facts changes;
        for (const Change& change : option.changes) changes.push_back(change.fact);
        SCOPED_TRACE(text + "given " + text_of(given) + "; " + option.sentence);
        const model::Meaning meaning(base, replaced(given, statements_of(changes)), false);
        ASSERT_TRUE(meaning.consistent && meaning.holds({state.kb().text(decision.goal)}));
        for (const Fact& change : changes) ASSERT_FALSE(fixed.contains(change.name.word));
        ++options;
      }
    }
  }
  EXPECT_GT(options, enough(200));
}

std::string letter(const Program& base, std::string_view given, Format format = Format::Text) {
  std::ostringstream out;
  answer(base, {.kind = Request::Kind::Report, .facts = facts(base, given)}).write(format, out);
  return out.str();
}

TEST(Report, RefusesTheGrantAsACaseworkerWould) {
  EXPECT_EQ(letter(example("eligibility"),
                   "age = 50, years_resident = 9, tenure = owner, main_home, rating = F, not had_grant, "
                   "on_benefit, not fraud, savings = 20000"),
            "You do not qualify for the grant.\n"
            "  Your savings of £20,000 are over the limit of £16,000 for people under 67.\n"
            "  You would qualify for the grant with savings of £16,000 or less.\n\n"
            "You can get an interest-free loan.\n  Apply with proof of your address.\n  The reasons\n"
            "    You are old enough to apply. Your age: 50, which is at least 18.\n"
            "    You count as a resident. Years in the district: 9, which is at least 2.\n"
            "    No grant was ever taken back from you.\n"
            "    You may have work done on your home. Your home: Owned. Your home is not for sale.\n"
            "    Your home is hard to heat. Energy rating: F.\n"
            "    No recent grant stands in the way. Your home has not had the grant before.\n"
            "    Your home qualifies. It is your main home.\n\n"
            "We assumed that your home is not for sale. Change this if it is wrong.\n");
}

TEST(Report, NeverPrintsTheTrueSentenceForAFalseName) {
  EXPECT_TRUE(letter(program("goal g means \"You qualify\" advice \"Apply.\"\nif a then g"), "not a")
                  .starts_with("It is not the case that you qualify.\n"));
  EXPECT_TRUE(letter(program("goal g means \"Flat battery\"\nif a then g"), "not a")
                  .starts_with("Flat battery? No.\n"));
}

TEST(Report, ADiagnosisListsNoRefusals) {
  EXPECT_EQ(letter(example("automobile"), "not ETO, LW"),
            "The problem is the starter motor.\n  The engine does not turn over.\n  The lights work.\n  Have "
            "the starter motor and its relay tested.\n");
  EXPECT_TRUE(letter(example("automobile"), "ETO, not FT")
                  .starts_with("None of these four faults fits.\n  Check that"));
  EXPECT_TRUE(contains(letter(program("if a and b then g\nif c and d then h"), "a, not b, not c, not d"),
                       "none of the possible conclusions.\n  This came nearest: “g”"));
}

TEST(Report, ShowsASumLineByLineAndACount) {
  const Program base = program(
      "ask pay number unit \"£\"\nlet tax = min(900, 20% of (pay - 1000)) unit \"£\" because \"A fifth of "
      "{pay}, {less} a bit.\"\ngoal tax\n"
      "goal g\nif at least 2 of (a, b, c) then g");
  const std::string text = letter(base, "pay = 4000.5, a, b, not c");
  for (const char* part :
       {"Tax: £600.10.\n  A fifth of £4,000.50, {less} a bit.", "20% × (£4,000.50 (pay) − £1,000) = £600.10",
        "the lesser of £900 and £600.10 is £600.10", "Conditions met: 2 of 3. At least 2 are needed."})
    EXPECT_TRUE(contains(text, part));
}

TEST(Report, KeepsEveryTextAsTextInHtml) {
  const Program base = program(R"(title "<i>" ask t text "<b>?" hint "<u>" ask m(?x) list "<s>"
      goal g means "<em>{t} {m}" advice "<q>{t}" if t != "x" and m(?_) then g because "<a>{t}")");
  const std::string html = letter(base, R"(t = "<script>{m}&", m("<img>"))", Format::Html);
  EXPECT_TRUE(contains(html, "&#60;em&#62;&#60;script&#62;{m}&#38; &#60;img&#62;"));
  for (const char* tag : {"<i>", "<b>", "<u>", "<s>", "<em>", "<q>", "<a>", "<script>", "<img>"})
    EXPECT_FALSE(contains(html, tag));
}

TEST(Report, SaysWhenItStopsShrinking) {
  std::string rule = "if a0";
  std::string given = "a0";
  for (int i = 1; i < 20000; ++i) {
    rule += " and a" + std::to_string(i);
    given += ", a" + std::to_string(i);
  }
  const Case state = run(program(rule + " then g"), given);
  const CaseReport report(state, state.reported(false));
  EXPECT_EQ(report.decisions[0].grounds.facts().size(), 20000U);
  EXPECT_FALSE(report.decisions[0].grounds.minimal);
  EXPECT_EQ(report.letter().paragraphs.back().lead, Catalogue::english()["not_minimal"]);
}

TEST(Catalogue, EachHasEveryMessageAndOnlyItsSlots) {
  ASSERT_EQ(catalogue_files().size(), 4U);
  for (const auto& [language, text] : catalogue_files()) {
    const auto catalogue = Catalogue::built_in(language);
    for (const auto& [key, english] : Catalogue::english().messages())
      EXPECT_TRUE(catalogue->messages().contains(key)) << language << " " << key;
    EXPECT_EQ(text.find("Model-translated") != std::string_view::npos, language != "en");
    const Scratch folder;
    folder.write("own.messages", text);
    EXPECT_NO_THROW(load_file(folder.write("base.rules", "language \"own.messages\"\nif a then b")))
        << language;
  }
}

TEST(Catalogue, ABaseCanNameItsOwn) {
  const Scratch folder;
  const std::string base =
      folder.write("base.rules", "language \"swiss.messages\"\nask n number unit \"CHF\"\ngoal n");
  folder.write("swiss.messages", "inherits = de\nnumber.decimal = .\nnumber.group = '\n");
  EXPECT_EQ(letter(load_file(base), "n = 1200.5"), "n: 1'200.50 CHF.\n");
  folder.write("swiss.messages", "number.groups = '\n");
  EXPECT_THROW(load_file(base), InputError);
}

}  // namespace
}  // namespace hornbook
