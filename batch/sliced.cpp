#include "batch/sliced.hpp"

#include <algorithm>

namespace hornbook {

SlicedCases::SlicedCases(const Circuit& circuit, const Facts& common)
    : circuit_(&circuit), kb_(circuit.kb), common_numbers_(*kb_), wires_(circuit.gates.size()) {
  for (Wire wire = 0; wire < circuit.gates.size(); ++wire) {
    if (circuit.gates[wire] == Gate::Leaf) leaves_.push_back(wire);
  }
  std::unordered_map<Atom, Facts> given;
  for (const Fact& fact : common) {
    const Atom name = kb_->find(fact.name);
    given[name].push_back(fact);
    if (kb_->atoms[name].is_attribute()) common_numbers_.set(name, fact.value);
  }
  for (const Atom name : circuit.names) {
    is_common_.push_back(given.contains(name));
    resting_.push_back(circuit.leaves(name, is_common_.back() ? given[name] : Facts()));
  }
  for (const Atom goal : kb_->goals) {
    const bool givable = circuit.given[Literal::of(goal).code] != kNone;
    if (kb_->is_computed(goal) || (kb_->atoms[goal].is_attribute() && givable)) valued_goals_.push_back(goal);
  }
}

SlicedCases::Effect SlicedCases::effect_of(const Cell& cell) const {
  const auto& names = circuit_->names;
  const auto name = std::ranges::lower_bound(names, kb_->find(cell.fact.name));
  if (name == names.end() || *name != kb_->find(cell.fact.name) || !cell.problem.empty() ||
      !cell.fact.is_certain() || !cell.more.empty())
    return {};
  const auto index = static_cast<std::uint32_t>(name - names.begin());
  return is_common_[index] ? Effect{} : Effect{index, circuit_->leaves(*name, {&cell.fact, 1})};
}

void SlicedCases::evaluate(const Sheet& sheet) {
  if (std::exchange(generation_, sheet.generation) != sheet.generation) effects_.clear();
  while (effects_.size() < sheet.cells.size()) effects_.push_back(effect_of(sheet.cells[effects_.size()]));
  irregular_ = undefined_ = {};
  for (std::size_t row = 0; row < sheet.size; ++row) {
    for (const CellCode code : sheet.codes_of(row)) effects_[code].rows.set(row);
    if (!sheet.rows[row].problem.empty()) irregular_.set(row);
  }

  for (const Wire leaf : leaves_) wires_[leaf] = {};
  std::vector<Lanes> answered(resting_.size());
  for (Effect& effect : effects_) {
    const Lanes rows = std::exchange(effect.rows, {});
    if (!rows.any()) continue;
    irregular_ |= effect.name == kNone ? rows : rows & answered[effect.name];
    if (effect.name != kNone) answered[effect.name] |= rows;
    for (const Wire leaf : effect.leaves) wires_[leaf] |= rows;
  }
  for (std::size_t name = 0; name < resting_.size(); ++name) {
    for (const Wire leaf : resting_[name]) wires_[leaf] |= ~answered[name];
  }
  if (!circuit_->sums.empty() || !valued_goals_.empty()) compute_sums(sheet);
  hornbook::evaluate(*circuit_, wires_);
  irregular_ |= wires_[circuit_->conflict];
  // The engine tells whether the sum is the reason.
  for (std::size_t row = 0; row < sheet.size && undefined_.any(); ++row) {
    const auto has_value = [&](Atom goal) { return is_known(value(goal, row)); };
    if (undefined_[row] && !std::ranges::all_of(kb_->goals, has_value)) irregular_.set(row);
  }
}

// Exact decimals cannot be sliced into bits, so sums are worked out row by row and enter as leaves.
void SlicedCases::compute_sums(const Sheet& sheet) {
  goal_values_.clear();
  Sums sums = common_numbers_;
  for (std::size_t row = 0; row < sheet.size; ++row) {
    sums = common_numbers_;
    for (const CellCode code : sheet.codes_of(row)) {
      const Atom name = effects_[code].name == kNone ? kNone : circuit_->names[effects_[code].name];
      if (name != kNone && kb_->atoms[name].is_attribute()) sums.set(name, sheet.cells[code].fact.value);
    }
    Undefined why = Undefined::No;
    sums.compute_lets(&why);
    for (const Atom sum : circuit_->sums) {
      const Value result = sums.value(kb_->computation(sum), &why);
      if (is_known(result)) wires_[circuit_->given[Literal::of(sum, std::get<bool>(result)).code]].set(row);
    }
    for (const Atom goal : valued_goals_) goal_values_.push_back(sums.number(goal));
    if (why != Undefined::No) undefined_.set(row);
  }
}

Truth SlicedCases::truth(Atom atom, std::size_t row) const {
  if (wires_[Circuit::wire(Literal::of(atom))][row]) return Truth::True;
  return wires_[Circuit::wire(Literal::of(atom, false))][row] ? Truth::False : Truth::Unknown;
}

Value SlicedCases::value(Atom goal, std::size_t row) const {
  if (!kb_->atoms[goal].is_attribute()) {
    const Truth known = truth(goal, row);
    return known == Truth::Unknown ? Value() : Value(known == Truth::True);
  }
  for (const Atom value : kb_->attribute(goal).values) {
    if (truth(value, row) == Truth::True) return kb_->value(value);
  }
  const auto place = static_cast<std::size_t>(std::ranges::find(valued_goals_, goal) - valued_goals_.begin());
  return place == valued_goals_.size() ? Value() : goal_values_[row * valued_goals_.size() + place];
}

}  // namespace hornbook
