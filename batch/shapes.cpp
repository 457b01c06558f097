#include "batch/shapes.hpp"

#include <algorithm>

#include "explain/undefined.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kRowsToPayOff = 3;
constexpr std::size_t kMostFacts = 1000;
constexpr std::size_t kMostLiterals = 2'000'000;

bool can_share(const Program& program) {
  const KnowledgeBase& kb = program.kb();
  return !kb.templates.empty() && !kb.has_soft_joins && !kb.has_value_variables && kb.timelines.empty() &&
         kb.certainties.empty() && program.slicer() == nullptr;
}

SharedBase base_for_any_values(const Program& program, const Facts& facts, const std::vector<Name>& goals) {
  Facts widest;
  for (const Fact& fact : facts) widest.push_back({fact.name, !fact.name.is_whole_list()});
  const Facts none;
  try {
    SharedBase base = program.base_for(widest, goals, {.wide = true, .fixed = &none});
    const auto is_asked = [&](Atom goal) { return base->atoms[goal].relational && base->atoms[goal].input; };
    return base->has_late_lookups || std::ranges::any_of(base->goals, is_asked) ? nullptr : base;
  } catch (const InputError&) {
    return nullptr;  // No real row need have the instance that was at fault.
  }
}

}  // namespace

std::optional<Case> Shapes::run(const Program& program, const Facts& given, bool closed_world,
                                const std::vector<Name>& goals) {
  const auto is_plain = [](const Fact& fact) { return fact.is_certain() && !fact.excludes; };
  if (!can_share(program) || given.size() > kMostFacts || !std::ranges::all_of(given, is_plain))
    return std::nullopt;
  Facts facts = program.completed(given);
  std::string key;
  for (const Fact& fact : facts) {
    if (!fact.name.arguments.empty()) key.append(fact.name.text()).push_back('\0');
  }
  if (literals_ > kMostLiterals) *this = {};
  Shape& shape = shapes_[key];
  if (++shape.rows == 1) literals_ += key.size();
  if (shape.rows == kRowsToPayOff && (shape.base = base_for_any_values(program, facts, goals)))
    literals_ += shape.base->literals.size();
  if (!shape.base) return std::nullopt;

  Case state(program, Session(shape.base, std::move(facts), {.closed_world = closed_world}));
  // Where an instance is unknown, the row's own run may not have it at all.
  const auto is_doubtful = [&](Atom goal) {
    return state.kb().atoms[goal].relational && !state.session().is_decided(goal);
  };
  if (!state.consistent() || std::ranges::any_of(state.reported(false), is_doubtful) ||
      !undefined_notes(state.session(), state.kb().goals).empty())
    return std::nullopt;
  return state;
}

}  // namespace hornbook
