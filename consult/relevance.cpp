#include "consult/relevance.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>

#include "analysis/search/domain.hpp"
#include "consult/stuck_sums.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kMostLiterals = 5000;

bool differ(const std::vector<Lanes>& one, const std::vector<Lanes>& other) {
  Lanes consistent;
  for (const Lanes& cases : other) consistent |= cases;
  for (std::size_t i = 0; i < one.size(); ++i) {
    if ((one[i] & consistent & ~other[i]).any()) return true;
  }
  return false;
}

}  // namespace

bool Relevance::can_judge(const Session& session) {
  const KnowledgeBase& kb = session.kb();
  return kb.literals.size() + kb.atoms.size() <= kMostLiterals && kb.certainties.empty() &&
         kb.computes.empty() && std::ranges::all_of(session.facts(), &Fact::is_certain);
}

Relevance::Relevance(const Circuit& circuit, const Session& session, std::size_t steps)
    : circuit_(&circuit),
      session_(&session),
      kb_(&session.kb()),
      owners_(circuit.gates.size(), kNone),
      wires_(circuit.gates.size()),
      steps_(steps) {
  add_inputs();
  add_sums();
  find_constant_wires();
}

void Relevance::add_variable(Variable variable) {
  for (const std::vector<Wire>& leaves : variable.choices) {
    for (const Wire leaf : leaves) owners_[leaf] = size32(variables_);
  }
  variables_.push_back(std::move(variable));
}

void Relevance::add_inputs() {
  std::unordered_map<Atom, Facts> given;
  for (const Fact& fact : session_->facts()) given[kb_->find(fact.name)].push_back(fact);
  for (const Atom name : circuit_->names) {
    const Facts& said = given[name];
    Variable variable{name, {circuit_->leaves(name, said)}};
    if (!kb_->atoms[name].input || session_->is_answered(name) ||
        (session_->truth(name) != Truth::Unknown && !kb_->atoms[name].has_default)) {
      for (const Wire leaf : variable.choices[0]) wires_[leaf] = ~Lanes{};
      continue;
    }
    for (Choice& choice : choices_for(*kb_, name)) {
      choice.facts.insert(choice.facts.end(), said.begin(), said.end());
      variable.choices.push_back(circuit_->leaves(name, choice.facts));
    }
    add_variable(std::move(variable));
  }
}

void Relevance::add_sums() {
  StuckSums stuck(*session_);
  for (const Atom sum : circuit_->sums) {
    const auto leaf = [&](bool holds) { return circuit_->given[Literal::of(sum, holds).code]; };
    if (session_->truth(sum) != Truth::Unknown) {
      wires_[leaf(session_->truth(sum) == Truth::True)] = ~Lanes{};
    } else if (!stuck.has(sum)) {
      add_variable({sum, {{}, {leaf(true)}, {leaf(false)}}});
    }
  }
}

// The circuit has no `not`. So a wire is constant if it is the same with every open leaf off, and with every
// one on.
void Relevance::find_constant_wires() {
  for (Wire wire = 0; wire < owners_.size(); ++wire) {
    if (owners_[wire] != kNone) wires_[wire].set(1);
  }
  evaluate(*circuit_, wires_);
  for (const Lanes& wire : wires_) is_constant_.push_back(wire[0] == wire[1]);
}

Relevance::Variables Relevance::variables_under(std::vector<Wire> wires) const {
  std::vector<bool> is_done = is_constant_;
  Variables found;
  while (!wires.empty()) {
    const Wire wire = wires.back();
    wires.pop_back();
    if (is_done[wire]) continue;
    is_done[wire] = true;
    if (owners_[wire] != kNone) found.push_back(owners_[wire]);
    wires.insert(wires.end(), circuit_->inputs[wire].begin(), circuit_->inputs[wire].end());
  }
  std::ranges::sort(found);
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}

std::vector<Wire> Relevance::wires_of(Atom goal) const {
  std::vector<Wire> wires{Circuit::wire(Literal::of(goal)), Circuit::wire(Literal::of(goal, false))};
  for (const Atom value : kb_->atoms[goal].is_attribute() ? kb_->attribute(goal).values : std::vector<Atom>())
    wires.insert(wires.end(), {Circuit::wire(Literal::of(value)), Circuit::wire(Literal::of(value, false))});
  return wires;
}

// Any other input is best left unknown, as an answer could only add a conflict. But one could replace a
// default that does.
Relevance::Variables Relevance::deciding(Atom goal) const {
  Variables found = variables_under(wires_of(goal));
  for (const std::uint32_t other : variables_under({circuit_->conflict})) {
    if (!variables_[other].choices[0].empty() && std::ranges::count(found, other) == 0)
      found.push_back(other);
  }
  return found;
}

bool Relevance::feeds(std::uint32_t input, Atom sum) const {
  for (std::vector<Atom> open{sum}, seen; !open.empty();) {
    const Atom next = open.back();
    open.pop_back();
    for (const Operation& operation : kb_->computation(next).operations) {
      const Atom number = operation.operand;
      if (!operation.is_operand() || std::ranges::count(seen, number) != 0) continue;
      seen.push_back(number);
      if (number == variables_[input].atom) return true;
      if (kb_->is_computed(number)) {
        open.push_back(number);
        continue;
      }
      for (const std::uint32_t under : variables_under(wires_of(number))) {
        if (under == input) return true;
        if (const Atom inner = variables_[under].atom; kb_->atoms[inner].is_hidden()) open.push_back(inner);
      }
    }
  }
  return false;
}

void Relevance::choose(const Variable& variable, std::size_t choice, const Lanes& lanes) {
  for (const std::vector<Wire>& leaves : variable.choices) {
    for (const Wire leaf : leaves) wires_[leaf] = wires_[leaf] & ~lanes;
  }
  for (const Wire leaf : variable.choices[choice]) wires_[leaf] |= lanes;
}

// Sets the leaves for each block of cases in turn, until one passes the test. Past the budget, one might.
template <class Test>
bool Relevance::any_block(const Variables& varied, std::size_t runs, Test test) {
  const std::size_t cost = runs * wires_.size() + Lanes::kCount * varied.size();
  std::size_t cases = 1;
  for (const std::uint32_t each : varied) {
    cases *= variables_[each].choices.size();
    if (spent_ + cases / Lanes::kCount * cost > steps_) return true;
  }
  // In a scattered order, the first block is a fair sample, and mostly the last that is needed.
  std::size_t stride = cases * 5 / 8 + 1;
  while (std::gcd(stride, cases) != 1) ++stride;
  for (const Variable& variable : variables_) choose(variable, 0, ~Lanes{});
  std::vector<std::uint32_t> codes(std::min(cases, Lanes::kCount));
  for (std::size_t first = 0; first < cases; first += Lanes::kCount) {
    spent_ += cost;
    for (std::size_t lane = 0; lane < codes.size(); ++lane)
      codes[lane] = static_cast<std::uint32_t>((first + lane) * stride % cases);
    for (const std::uint32_t each : varied) {
      const std::uint32_t count = size32(variables_[each].choices);
      std::vector<Lanes> picks(count);
      for (std::size_t lane = 0; lane < codes.size(); ++lane)
        picks[std::exchange(codes[lane], codes[lane] / count) % count].set(lane);
      choose(variables_[each], 0, ~Lanes{});
      for (std::size_t choice = 1; choice < count; ++choice) choose(variables_[each], choice, picks[choice]);
    }
    if (test()) return true;
  }
  return false;
}

Relevance::Outcomes Relevance::outcomes(Atom goal) {
  evaluate(*circuit_, wires_);
  Outcomes found;
  Lanes rest = ~wires_[circuit_->conflict];
  const auto take = [&](const Lanes& cases) {
    found.push_back(rest & cases);
    rest = rest & ~cases;
  };
  const auto wire = [&](Atom atom, bool holds) { return wires_[Circuit::wire(Literal::of(atom, holds))]; };
  Lanes fails = wire(goal, false);
  if (kb_->atoms[goal].is_attribute()) {
    fails = ~Lanes{};
    for (const Atom value : kb_->attribute(goal).values) {
      take(wire(value, true));
      fails = fails & wire(value, false);
    }
  }
  take(wire(goal, true));
  take(fails);
  take(~Lanes{});
  return found;
}

bool Relevance::changes(std::uint32_t variable, Atom goal, Variables others) {
  if (std::erase(others, variable) == 0) return false;
  const Variable& asked = variables_[variable];
  return any_block(others, asked.choices.size(), [&] {
    Outcomes earlier;  // Until two differ, each case has one outcome at most.
    for (std::size_t choice = 0; choice < asked.choices.size(); ++choice) {
      choose(asked, choice, ~Lanes{});
      const Outcomes now = outcomes(goal);
      earlier.resize(now.size());
      if (differ(now, earlier)) return true;
      for (std::size_t i = 0; i < now.size(); ++i) earlier[i] |= now[i];
    }
    return false;
  });
}

bool Relevance::matters(Atom input, std::span<const Atom> goals) {
  const auto asked =
      static_cast<std::uint32_t>(std::ranges::find(variables_, input, &Variable::atom) - variables_.begin());
  if (asked == variables_.size()) return true;
  return std::ranges::any_of(goals, [&](Atom goal) {
    if (session_->truth(goal) != Truth::Unknown) return false;
    if (goal == input && kb_->atoms[goal].is_attribute() && kb_->asking(goal).choices.empty())
      return true;  // No wire tells its unlisted values apart.
    if (kb_->is_computed(goal)) return !StuckSums(*session_).has(goal) && feeds(asked, goal);
    const Variables varied = deciding(goal);
    return std::ranges::any_of(varied, [&](std::uint32_t each) {
      const Atom atom = variables_[each].atom;
      return (each == asked || (kb_->atoms[atom].is_hidden() && feeds(asked, atom))) &&
             changes(each, goal, varied);
    });
  });
}

bool Relevance::can_change(Atom goal) {
  if (session_->truth(goal) != Truth::Unknown || kb_->is_computed(goal)) return false;
  std::vector<bool> is_seen;
  return any_block(deciding(goal), 1, [&] {
    const Outcomes now = outcomes(goal);
    is_seen.resize(now.size());
    for (std::size_t i = 0; i < now.size(); ++i) is_seen[i] = is_seen[i] || now[i].any();
    return std::ranges::count(is_seen, true) > 1;
  });
}

}  // namespace hornbook
