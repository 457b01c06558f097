#include "audit/check.hpp"

#include "circuit/circuit.hpp"

namespace hornbook {

Audit check(const Program& program, const CheckOptions& options) {
  Audit audit;
  check_structure(program.kb(), audit);
  try {
    if (program.kb().computes.empty()) check_cases(program, options, audit);
    if (!program.kb().computes.empty())
      audit.undecided.emplace_back(
          "cannot-fire, redundant, conflict and gap, as formulas, totals, dates and lists are not searched");
  } catch (const Circuit::TooLarge& error) {
    audit.undecided.push_back(std::string("cannot-fire, redundant, conflict and gap: ") + error.what());
  }
  std::erase_if(audit.findings, [&](const Finding& finding) { return !options.wants(finding.code); });
  std::ranges::stable_sort(audit.findings, {}, [](const Finding& finding) { return finding.span.begin; });
  return audit;
}

}  // namespace hornbook
