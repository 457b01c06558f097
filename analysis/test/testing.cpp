#include "analysis/test/testing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <sstream>

#include "explain/documents.hpp"
#include "explain/values.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr double kTolerance = 0.0005;  // Certainties are shown to three places.

bool concludes(const KnowledgeBase& kb, ClauseId id) {
  const ClauseKind kind = kb.clauses[id].kind;
  const bool is_valued = (kind == ClauseKind::Assign || kind == ClauseKind::Part) &&
                         kb.rules[kb.clauses[id].rule].kind == RuleKind::If;
  return (kind == ClauseKind::Rule || kind == ClauseKind::Uncertain || is_valued) &&
         kb.atoms[kb.heads(id)[0].atom()].internal == Internal::No;
}

Target target_of(const Fact& fact) {
  if (const auto* truth = std::get_if<bool>(&fact.value)) return {fact.name, {}, *truth};
  return {fact.name, fact.value, !fact.excludes};
}

// What was found instead, or nothing when the expectation is met.
std::string mismatch(const Case& state, const Fact& expected, const Number* tolerance) {
  const Target target = target_of(expected);
  const Atom name = state.kb().find(expected.name);
  if (!expected.is_certain()) {
    const double certainty = state.certainties().of(Literal::of(state.atom_of(target), target.positive));
    return std::abs(certainty - expected.certainty) <= kTolerance
               ? ""
               : "its certainty is " + rounded_certainty(certainty);
  }
  if (const std::optional<Number> found = encoded(state.session().value(name));
      found && tolerance != nullptr) {
    const Number excess = *found - std::get<Number>(expected.value);
    if (std::max(excess, -excess) <= *tolerance) return "";
  }
  const bool met = is_known(expected.value) ? state.value_of(target) == Value(target.positive)
                                            : !is_known(state.session().value(name));
  return met ? "" : expected.name.text() + " is " + shown_value(state, name);
}

Case case_of(const Program& program, const TestCase& test, bool closed_world) {
  std::vector<Name> mentioned;
  for (const Fact& fact : test.expected) mentioned.push_back(fact.name);
  return {program, test.given, closed_world, mentioned};
}

TestResult run_test(const TestCase& test, const Case& state) {
  TestResult result{&test};
  std::ostringstream explanation;
  if (state.consistent() == test.expects_conflict) {
    result.failures.emplace_back(test.expects_conflict ? "expected a conflict, but the facts are consistent"
                                                       : "the facts are in conflict");
    if (!state.consistent()) write_text(outline_of(find_conflict(state)), explanation);
  }
  for (std::size_t i = 0; i < test.expected.size() && state.consistent(); ++i) {
    const Fact& expected = test.expected[i];
    const Number* tolerance = test.tolerances.contains(i) ? &test.tolerances.at(i) : nullptr;
    const std::string found = mismatch(state, expected, tolerance);
    if (found.empty()) continue;
    result.failures.push_back("expected " + expected.text() +
                              (tolerance != nullptr ? " within " + tolerance->text() : "") + ", but " +
                              found);
    const bool has_other = state.session().truth(state.kb().find(expected.name)) == Truth::True;
    if (has_other || !is_known(expected.value) || !expected.is_certain()) {
      write_text(outline_of(How(state, Target{expected.name})), explanation);
    } else {
      write_text(outline_of(why_not(state, target_of(expected)), kRulesShown), explanation, kDepthShown);
    }
  }
  result.explanation = explanation.str();
  return result;
}

}  // namespace

std::vector<RuleId> concluding_rules(const KnowledgeBase& kb) {
  std::vector<bool> found(kb.rules.size());
  for (ClauseId id{0}; id < kb.clause_count(); ++id) {
    if (concludes(kb, id)) found[kb.clauses[id].rule] = true;
  }
  std::vector<RuleId> rules;
  for (RuleId rule{0}; rule < kb.rules.size(); ++rule) {
    if (found[rule] || kb.rules[rule].kind == RuleKind::If) rules.push_back(rule);
  }
  return rules;
}

std::vector<RuleId> fired_rules(const Case& state) {
  const KnowledgeBase& kb = state.kb();
  std::vector<RuleId> rules;
  for (ClauseId id{0}; id < kb.clause_count(); ++id) {
    const auto has_share = [&](Literal head) {
      return std::ranges::count(state.certainties().shares(head.atom()), id, &Share::clause) != 0;
    };
    if (concludes(kb, id) &&
        (state.session().state().is_met(id) || std::ranges::any_of(kb.heads(id), has_share))) {
      rules.push_back(kb.clauses[id].rule);
    }
  }
  std::ranges::sort(rules);
  rules.erase(std::unique(rules.begin(), rules.end()), rules.end());
  return rules;
}

std::size_t TestRun::failed() const {
  return static_cast<std::size_t>(
      std::ranges::count_if(results, [](const TestResult& each) { return !each.failures.empty(); }));
}

TestResult run_test(const Program& program, const TestCase& test, bool closed_world) {
  return run_test(test, case_of(program, test, closed_world));
}

TestRun run_tests(const Program& program, bool closed_world) {
  TestRun run{.unfired = concluding_rules(program.kb())};
  run.rules = run.unfired.size();
  for (const TestCase& test : program.tests()) {
    const Case state = case_of(program, test, closed_world);
    run.results.push_back(run_test(test, state));
    const std::vector<RuleId> fired = fired_rules(state);
    std::erase_if(run.unfired, [&](RuleId rule) { return std::ranges::binary_search(fired, rule); });
  }
  return run;
}

std::string summary_of(const TestRun& run) {
  if (run.results.empty())
    return R"(The base has no tests. Write one like: test "a name" given FACTS expect FACTS)";
  return fmt::format("{} passed, {} failed. They fire {} of {}.",
                     counted(run.results.size() - run.failed(), "test"), run.failed(),
                     run.rules - run.unfired.size(), counted(run.rules, "rule"));
}

void write_text(const KnowledgeBase& kb, const TestRun& run, std::ostream& out) {
  for (const TestResult& result : run.results) {
    out << (result.failures.empty() ? "ok    " : "FAIL  ") << printable(result.test->name) << '\n';
    const Place place = kb.sources.place(result.test->span);
    for (const std::string& failure : result.failures)
      out << printable(fmt::format("      {}:{}: {}", place.file, place.line, failure)) << '\n';
    std::istringstream lines(result.explanation);
    for (std::string line; std::getline(lines, line);) out << (line.empty() ? "" : "      ") << line << '\n';
  }
  out << summary_of(run) << '\n';
  if (run.results.empty()) return;
  for (const RuleId rule : run.unfired) {
    const Citation citation = cite_rule(kb, rule);
    out << printable(fmt::format("  not fired: rule {} ({}:{}) {}", citation.name, citation.file,
                                 citation.line, shortened(citation.text, 70)))
        << '\n';
  }
}

void write_json(const KnowledgeBase& kb, const TestRun& run, std::ostream& out) {
  JsonWriter json(out);
  begin_document(json, "test");
  json.number("passed", run.results.size() - run.failed())
      .number("failed", run.failed())
      .begin_array("tests");
  for (const TestResult& result : run.results) {
    const std::uint32_t offset = result.test->span.begin;
    json.begin_object().string("name", result.test->name).string("file", kb.sources.file_at(offset).name);
    json.number("line", kb.sources.line(offset)).boolean("passed", result.failures.empty());
    json.strings("failures", result.failures).optional("explanation", result.explanation).end();
  }
  json.end().number("rules", run.rules).begin_array("unfired");
  for (const RuleId rule : run.unfired) write_rule(json, cite_rule(kb, rule));
  json.end().end();
}

void write_junit(const KnowledgeBase& kb, const TestRun& run, std::ostream& out) {
  const std::string suite = markup_text(kb.sources.files().front()->name);
  out << "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
      << fmt::format("<testsuite name=\"{}\" tests=\"{}\" failures=\"{}\" errors=\"0\">\n", suite,
                     run.results.size(), run.failed());
  std::set<std::string> names;  // Dashboards show only one of two tests with the same name.
  for (const TestResult& result : run.results) {
    const Place place = kb.sources.place(result.test->span);
    std::string name = markup_text(result.test->name);
    if (names.contains(name))
      name += markup_text(fmt::format(" ({}:{}:{})", place.file, place.line, place.column));
    while (!names.insert(name).second) name += '\'';
    out << fmt::format(R"(  <testcase classname="{}" name="{}">)", suite, name);
    if (!result.failures.empty()) {
      out << "<failure message=\"" << markup_text(joined(result.failures, "; ")) << "\">";
      std::istringstream lines(result.explanation);
      for (std::string line; std::getline(lines, line);) out << markup_text(line) << '\n';
      out << "</failure>";
    }
    out << "</testcase>\n";
  }
  out << "</testsuite>\n";
}

}  // namespace hornbook
