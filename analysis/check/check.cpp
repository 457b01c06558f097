#include "analysis/check/check.hpp"
#include "analysis/graph/expressions.hpp"
#include "support/sorting.hpp"

namespace hornbook {

Audit check(const Program& program, const CheckOptions& options) {
  Audit audit;
  check_structure(program.kb(), audit);
  check_relations(program.kb(), audit);
  const std::string searched = "all that takes a search, as ";
  try {
    check_cases(program, options, audit);
  } catch (const GraphTooLarge& error) {
    audit.undecided.push_back(searched + error.what());
  } catch (const LimitError&) {
    audit.undecided.push_back(searched + "even small cases have too many instances");
  } catch (const InputError& error) {
    audit.undecided.push_back(searched + "in a small case " + error.diagnostics().front().message);
  }
  std::erase_if(audit.findings, [&](const Finding& finding) { return !options.wants(finding.code); });
  const auto place = [&](const Finding& finding) {
    return program.kb().sources.as_written(finding.span).begin;
  };
  sort_by(audit.findings, place);
  return audit;
}

}  // namespace hornbook
