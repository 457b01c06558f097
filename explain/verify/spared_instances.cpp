#include "explain/verify/spared_instances.hpp"

#include <algorithm>
#include <map>

namespace hornbook {

bool concludes(const KnowledgeBase& kb, const Template& rule, const Json& bindings, Atom head,
               Assumptions premises) {
  std::vector<std::uint32_t> constants;
  std::map<std::uint32_t, Value> numbers;
  for (const std::string& variable : rule.variables) {
    if (constants.emplace_back(kb.constant_ids.id_of(bindings[variable].text)) == kNone) return false;
    if (const auto number = Number::parse(bindings[variable].text)) numbers[constants.back()] = *number;
  }
  const auto atom_of = [&](const Pattern& pattern) {
    std::vector<std::uint32_t> tuple;
    append_tuple(pattern, constants, tuple);
    return kb.tuples.atom_of(tuple);
  };
  const auto holds = [&](const Pattern& relation) {
    const Atom atom = atom_of(relation);
    return atom != kNone && premises.degree(Literal::of(atom)) == 1;
  };
  const auto passes = [&](const Filter& filter) {
    return filter.passes(constants,
                         [&](std::uint32_t constant) -> const Value& { return numbers[constant]; });
  };
  return std::ranges::count(rule.heads, head, atom_of) != 0 &&
         std::ranges::all_of(rule.disjuncts[0].relations, holds) &&
         std::ranges::all_of(rule.plans[0].filters, passes) && premises.all_consulted();
}

}  // namespace hornbook
