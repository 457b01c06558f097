#include "engine/case.hpp"

namespace hornbook {

Case::Case(const Program& program, Facts facts, bool closed_world, const std::vector<Name>& mentioned,
           GroundingOptions grounding)
    : Case(program, program.run(std::move(facts), closed_world, mentioned, RunFor::Explanations, grounding)) {
}

Case::Case(Program program, Session session)
    : run_(std::make_shared<const Run>(std::move(program), std::move(session))) {}

Case Case::for_values(const Program& program, Facts facts, bool closed_world,
                      const std::vector<Name>& mentioned) {
  return {program, program.run(std::move(facts), closed_world, mentioned, RunFor::Values)};
}

std::vector<Name> names_of(const std::vector<Target>& targets) {
  std::vector<Name> names;
  for (const Target& target : targets) names.push_back(target.name);
  return names;
}

Atom target_atom(const KnowledgeBase& kb, const Target& target) {
  const Atom name = kb.find(target.name);
  const Atom value = is_known(target.value) ? kb.find_value(name, target.value) : kNone;
  return value == kNone ? name : value;
}

Facts Case::assumed() const {
  Facts defaults;
  for (const Atom name : kb().defaulted) {
    if (session().origin(name).cause == Cause::Assumed)
      defaults.push_back({kb().name(name), session().value(name)});
  }
  if (kb().today != kNone && session().origin(kb().today).cause == Cause::Assumed)
    defaults.push_back({kb().name(kb().today), session().value(kb().today)});
  return defaults;
}

std::vector<Atom> Case::reported(bool all) const {
  std::vector<Atom> names;
  const auto consider = [&](Atom atom) {
    const AtomInfo& info = kb().atoms[atom];
    const bool instance = info.relational && !info.declared && !info.input && !kb().templates.empty();
    const bool fails = session().truth(atom) == Truth::False || session().has_no_value(atom);
    if ((info.is_public() && !(instance && fails)) ||
        (info.is_list && session().truth(atom) == Truth::Unknown))
      names.push_back(atom);
  };
  if (all) {
    for (Atom atom{0}; atom < kb().atoms.size(); ++atom) consider(atom);
  } else {
    for (const Atom goal : kb().goals) {
      if (!kb().atoms[goal].relational || kb().goal_condition(goal) == kNone) {
        consider(goal);
      } else if (!session().is_left_out(goal)) {
        names.push_back(goal);
      }
    }
  }
  return names;
}

}  // namespace hornbook
