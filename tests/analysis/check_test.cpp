#include <sstream>

#include "analysis/check/check.hpp"
#include "analysis/test/testing.hpp"
#include "support/text.hpp"
#include "tests/helpers/helpers.hpp"

namespace hornbook {
namespace {

std::string findings(const Program& base) {
  std::vector<std::string> lines;
  for (const Finding& finding : check(base).findings) {
    lines.push_back(std::string(finding.code) + " " + joined(finding.names, " ") +
                    (finding.example ? ": " + joined(texts_of(*finding.example)) : ""));
  }
  return joined(lines, "; ");
}

TEST(Check, FindsEachKindOfFault) {
  const std::map<std::string, std::string> cases{
      {"if n >= 10 then size = big\nif n <= 10 then size = small", "conflict size: n = 10"},
      {"if n > 10 then size = big\nif n < 10 then size = small", "gap size: n = 10"},
      {"if n > 10 then size = big\nif n <= 10 then size = small", ""},
      {"if n > 10 and n < 5 then g", "cannot-fire g"},
      {"if a then g\nif a and b then g", "redundant g"},
      {"if not p then q\nif not q then p", "negative-cycle q p; cannot-fire q; cannot-fire p"},
      {"goal g\nif a then h", "never-concluded g; unused h"},
      {"ask a\nask b\nif a and c then g", "unused b; undeclared c"},
      {"if a then g\nnever a and b", ""},
  };
  for (const auto& [rules, expected] : cases) EXPECT_EQ(findings(program(rules)), expected) << rules;
  EXPECT_TRUE(contains(findings(program("if b then c\nif c then b")), "never-concluded b"));
  EXPECT_EQ(findings(example("automobile")), "never-concluded PBAT");
}

class BruteForce {
 public:
  explicit BruteForce(const model::Base& base)
      : base_(&base), partial_(base.all_cases(true)), total_(base.all_cases(false)) {}

  std::set<std::string> findings(const KnowledgeBase& kb) const {
    Audit shape;
    check_structure(kb, shape);
    const bool has_cycle = std::ranges::count(shape.findings, "negative-cycle", &Finding::code) != 0;
    std::set<std::string> found;
    const auto unexcused = [&](const model::Statements& given) {
      return !meaning(given).consistent && !breaks_a_never(given);
    };
    if (!meaning({}).consistent || std::ranges::any_of(total_, unexcused)) found.insert("conflict");
    for (const Atom goal : kb.goals) {
      const auto is_gap = [&](const model::Statements& given) {
        return meaning(given).consistent && meaning(given).value(kb.text(goal)) == "unknown";
      };
      const AtomInfo& info = kb.atoms[goal];
      if ((info.is_attribute() || !has_cycle) && info.concluded && !info.input &&
          std::ranges::any_of(total_, is_gap))
        found.insert("gap " + kb.text(goal));
    }
    if (std::ranges::none_of(partial_,
                             [&](const model::Statements& given) { return meaning(given).consistent; }))
      return found;
    for (std::size_t i = 0; i < base_->rules.size(); ++i) {
      if (!base_->rules[i].heads.empty()) add_rule_finding(i, found);
    }
    return found;
  }

 private:
  model::Meaning meaning(const model::Statements& given) const { return {*base_, given, false}; }

  bool breaks_a_never(const model::Statements& given) const {
    model::Base bare = *base_;
    bare.rules.clear();
    bare.facts.clear();
    bare.asked = bare.names;
    const model::Meaning stated(bare, given, false);
    return std::ranges::any_of(base_->rules, [&](const model::Rule& rule) {
      return rule.heads.empty() && stated.is(rule.condition, true);
    });
  }

  void add_rule_finding(std::size_t index, std::set<std::string>& found) const {
    const model::Rule& rule = base_->rules[index];
    const auto fires = [&](const model::Statements& given) {
      const model::Meaning whole = meaning(given);
      return whole.consistent && whole.is(rule.condition, true);
    };
    const auto is_needed = [&](const model::Statements& given) {
      const model::Meaning without(*base_, given, false, index);
      return (without.consistent || meaning(given).consistent) && without.is(rule.condition, true) &&
             !std::ranges::all_of(rule.heads,
                                  [&](const model::Statement& head) { return without.holds(head); });
    };
    if (std::ranges::none_of(partial_, fires)) {
      found.insert("cannot-fire " + std::to_string(index));
    } else if (std::ranges::none_of(partial_, is_needed)) {
      found.insert("redundant " + std::to_string(index));
    }
  }

  const model::Base* base_;
  std::vector<model::Statements> partial_;
  std::vector<model::Statements> total_;
};

TEST(Check, AgreesWithBruteForce) {
  std::map<std::string_view, int> seen;
  for (unsigned seed = 0; seed < seeds(700); ++seed) {
    model::Dice dice(seed);
    const model::Base base(dice, {.flags = 5, .rules = 6});
    if (base.all_cases(true).size() > 250) continue;
    const Program read = program(base.text());
    const Audit audit =
        check(read, {.allowed = {"never-concluded", "negative-cycle", "unused", "undeclared"}});
    std::set<std::string> ours;
    for (const Finding& finding : audit.findings) {
      ++seen[finding.code];
      const std::string subject = finding.code == "gap" ? finding.names[0] : std::to_string(finding.rule);
      ours.insert(finding.code == "conflict" ? "conflict" : std::string(finding.code) + " " + subject);
    }
    ASSERT_EQ(ours, BruteForce(base).findings(read.kb())) << base.text();
    ASSERT_TRUE(audit.undecided.empty());
  }
  for (const char* code : {"conflict", "gap", "cannot-fire", "redundant"})
    EXPECT_GT(seen[code], static_cast<int>(enough(20))) << code;
}

TEST(Tests, ExplainFailuresAndListUnfiredRules) {
  const Program base = program(R"(if a and b then g  if c then h
      test "good" given a, b expect g, h = unknown  test "<bad>" given a expect g  test "wrong" given a, b expect not g)");
  const TestRun result = run_tests(base, false);
  EXPECT_EQ(result.failed(), 2U);
  std::ostringstream out;
  write_text(base.kb(), result, out);
  write_junit(base.kb(), result, out);
  for (const char* part :
       {"b is unknown: not given", "g, by rule 1", "not fired: rule 2", "name=\"&#60;bad&#62;\"><failure"})
    EXPECT_TRUE(contains(out.str(), part));
}

TEST(Tests, PickedRowsFireEveryRuleAndPass) {
  const Scratch folder;
  const std::string rules = "if a then g\nif b then h\nif n > 1.5 then x = \"very big\"\n";
  std::ostringstream out;
  write_picked_tests(program(rules),
                     folder.write("cases.csv", "a,b,n\nyes,no,0\nyes,yes,\nno,yes,0\nno,no,2\n"), {}, false,
                     out);
  const Program extended = program(rules + out.str());
  const TestRun result = run_tests(extended, false);
  EXPECT_EQ(result.results.size(), 2U);
  EXPECT_EQ(result.failed() + result.unfired.size(), 0U);
}

}  // namespace
}  // namespace hornbook
