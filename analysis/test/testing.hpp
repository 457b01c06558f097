// Runs a base's `test` statements, and picks new ones from a table of cases.
#pragma once

#include <ostream>
#include <string>
#include <vector>

#include "batch/layout.hpp"
#include "engine/case.hpp"

namespace hornbook {

struct TestResult {
  const TestCase* test;
  std::vector<std::string> failures{};
  std::string explanation{};  // the `how` or `why-not` of each
};

struct TestRun {
  std::vector<TestResult> results{};
  std::size_t rules = 0;
  std::vector<RuleId> unfired{};

  std::size_t failed() const;
};

TestResult run_test(const Program& program, const TestCase& test, bool closed_world);
TestRun run_tests(const Program& program, bool closed_world);

std::string summary_of(const TestRun& run);
void write_text(const KnowledgeBase& kb, const TestRun& run, std::ostream& out);
void write_json(const KnowledgeBase& kb, const TestRun& run, std::ostream& out);
void write_junit(const KnowledgeBase& kb, const TestRun& run, std::ostream& out);

// The rules that concluded something or added to a certainty, in ascending order.
std::vector<RuleId> fired_rules(const Case& state);
std::vector<RuleId> concluding_rules(const KnowledgeBase& kb);

// Few rows that together fire every rule that any row fires, as `test` statements.
void write_picked_tests(const Program& program, const std::string& path, const TableOptions& options,
                        bool closed_world, std::ostream& out);

}  // namespace hornbook
