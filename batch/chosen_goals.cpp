#include "batch/chosen_goals.hpp"

#include "kb/builder.hpp"
#include "kb/roles.hpp"
#include "support/diagnostic.hpp"
#include "support/text.hpp"

namespace hornbook {

Program with_goals(const Program& program, const std::vector<std::string>& words, bool all) {
  if (words.empty() && !all) return program;
  const std::shared_ptr<KnowledgeBase> kb = program.copy_without_instances();
  const auto has_names = [](const Predicate& each) {
    return each.internal == Internal::No && !each.is_on_demand;
  };
  for (const std::string& word : words) {
    const std::size_t before = kb->chosen_goals.size();
    if (const Atom atom = kb->find({word}); atom != kNone && kb->atoms[atom].is_public())
      kb->chosen_goals.push_back(kb->family(atom));
    const std::string stem = word.substr(0, word.find("(?"));
    for (std::uint32_t id = 0; id < kb->predicates.size(); ++id) {
      if (has_names(kb->predicates[id]) && kb->find_predicate(stem, kb->predicates[id].arity) == id)
        kb->chosen_goals.emplace_back(kNone, id);
    }
    if (kb->chosen_goals.size() == before)
      throw InputError({"goal"}, "the base has no name `" + shortened(word, 60) + "`",
                       word.ends_with(')') ? "name a relation by its word alone" : kb->nearest_hint(word));
  }
  for (Atom atom{0}; all && atom < kb->atoms.size(); ++atom) {
    const AtomInfo& info = kb->atoms[atom];
    if (info.is_public() && !info.input && (!info.relational || info.concluded) &&
        (!info.relational || has_names(kb->predicates[kb->tuple(atom)[0]])))
      kb->chosen_goals.push_back(kb->family(atom));
  }
  for (std::uint32_t id = 0; all && id < kb->predicates.size(); ++id) {
    if (has_names(kb->predicates[id]) && kb->predicates[id].concluded)
      kb->chosen_goals.emplace_back(kNone, id);
  }
  Builder builder(*kb);
  Diagnostics unused(kb->sources);
  finish_base(builder, unused);
  return {kb, program.max_instances()};
}

}  // namespace hornbook
