#include "analysis/check/check.hpp"

#include "analysis/graph/circuit.hpp"

namespace hornbook {
namespace {

bool is_pure_logic(const KnowledgeBase& kb) {
  const auto is_quantity = [&](const Attribute& each) {
    return is_ordered(kb.atoms[each.atom].type) && kb.atoms[each.atom].input;
  };
  return kb.computes.empty() && kb.computations.empty() && kb.templates.empty() &&
         std::ranges::none_of(kb.attributes, is_quantity) && kb.tables.empty();
}

}  // namespace

Audit check(const Program& program, const CheckOptions& options) {
  Audit audit;
  check_structure(program.kb(), audit);
  check_relations(program.kb(), audit);
  const std::string searched = "all that takes a search, as ";
  try {
    is_pure_logic(program.kb()) ? check_cases(program, options, audit)
                                : check_exactly(program, options, audit);
  } catch (const Circuit::TooLarge& error) {
    audit.undecided.push_back(searched + error.what());
  } catch (const InputError&) {
    audit.undecided.push_back(searched + "even small cases have too many instances");
  }
  std::erase_if(audit.findings, [&](const Finding& finding) { return !options.wants(finding.code); });
  const auto place = [&](const Finding& finding) {
    return program.kb().sources.as_written(finding.span).begin;
  };
  std::ranges::stable_sort(audit.findings, {}, place);
  return audit;
}

}  // namespace hornbook
