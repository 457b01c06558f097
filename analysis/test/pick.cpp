// Greedy set cover, which is within ln n + 1 of the fewest rows (Johnson 1974).
#include <algorithm>
#include <map>

#include "analysis/test/testing.hpp"
#include "batch/batch.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

struct Candidate {
  std::size_t line;
  Facts facts;
};

Facts expectations(const Case& state) {
  const KnowledgeBase& kb = state.kb();
  Facts expected;
  for (const Atom goal : state.reported(false)) {
    const Value value = state.session().value(goal);
    // A number like a third cannot be written in full, so no test could match it.
    const auto* number = std::get_if<Number>(&value);
    if (number == nullptr || Number::parse(number->text()) == *number)
      expected.push_back({kb.name(goal), value});
    for (const Atom atom : state.certainties().ranked(goal)) {
      expected.push_back({kb.name(goal), atom == goal ? Value(true) : kb.value(atom), false,
                          state.certainties().of(Literal::of(atom))});
    }
  }
  return expected;
}

}  // namespace

void write_picked_tests(const Program& program, const std::string& path, const TableOptions& options,
                        bool closed_world, std::ostream& out) {
  std::map<std::vector<RuleId>, Candidate> candidates;  // the first row that fires each set of rules
  for_each_case(program.kb(), path, options, [&](const Facts& facts, std::size_t line) {
    const Case state(program, facts, closed_world);
    if (state.consistent()) candidates.try_emplace(fired_rules(state), Candidate{line, state.facts()});
  });
  std::vector<bool> covered(program.kb().rules.size());
  const auto gain = [&](const auto& candidate) {
    return std::pair(std::ranges::count_if(candidate.first, [&](RuleId rule) { return !covered[rule]; }),
                     SIZE_MAX - candidate.second.line);
  };
  while (!candidates.empty()) {
    const auto best = std::ranges::max_element(candidates, {}, gain);
    if (gain(*best).first == 0) break;
    for (const RuleId rule : best->first) covered[rule] = true;
    const Candidate& row = best->second;
    Facts expected = expectations(Case(program, row.facts, closed_world));
    if (expected.empty()) {
      out << "# No goal has a value here that a test could state exactly.\n";
      expected = row.facts;
    }
    out << "test \"line " << std::to_string(row.line) << "\"\n";
    if (!row.facts.empty()) out << "    given " << printable(joined(texts_of(row.facts))) << '\n';
    out << "    expect " << printable(joined(texts_of(expected))) << '\n';
  }
  out << "# These fire " << std::to_string(std::ranges::count(covered, true)) << " of "
      << counted(concluding_rules(program.kb()).size(), "rule") << "; no consistent row fires another.\n";
}

}  // namespace hornbook
