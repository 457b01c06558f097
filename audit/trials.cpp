#include "audit/trials.hpp"

#include <algorithm>
#include <random>

namespace hornbook {
namespace {

constexpr std::size_t kWork = 30'000'000;  // edges evaluated
constexpr std::size_t kMostRounds = 400;

// Each lane says yes with a chance of its own, since long chains need many inputs and exceptions need few.
void draw_cases(const Explorer& explorer, std::mt19937& random, std::vector<Lanes>& wires) {
  const Circuit& circuit = explorer.circuit();
  std::vector<std::uint32_t> doubt(Lanes::kCount);
  for (std::uint32_t& each : doubt) each = static_cast<std::uint32_t>(random()) >> (random() % 8);
  for (const Domain& domain : explorer.domains()) {
    std::vector<Lanes> rows(domain.choices.size());
    for (std::size_t lane = 0; lane < Lanes::kCount; ++lane) {
      const bool says_yes =
          rows.size() > 1 && circuit.kb->atoms[domain.name].type == Type::YesNo && random() > doubt[lane];
      rows[says_yes ? 1 : random() % rows.size()].set(lane);
    }
    for (std::size_t i = 0; i < rows.size(); ++i) {
      if (!rows[i].any()) continue;
      for (const Wire leaf : circuit.leaves(domain.name, domain.choices[i].facts)) wires[leaf] |= rows[i];
    }
  }
}

}  // namespace

Trials::Trials(const Explorer& explorer, const std::vector<ClauseId>& clauses)
    : fires(clauses.size()), is_needed(clauses.size()) {
  const Circuit& circuit = explorer.circuit();
  const KnowledgeBase& kb = *circuit.kb;
  std::mt19937 random(1);  // NOLINT(cert-*): the same base must give the same findings
  std::vector<Lanes> wires;
  std::vector<std::size_t> suspects;
  const std::size_t rounds = std::min(kMostRounds, kWork / (circuit.inputs.edges() + 1) + 1);
  for (std::size_t round = 0; round < std::min(rounds, 4 + clauses.size()); ++round) {
    wires.assign(circuit.gates.size(), {});
    draw_cases(explorer, random, wires);
    // Now and then all rules are on. Otherwise each lane switches off one that is not yet known to be needed.
    suspects.clear();
    for (std::size_t i = 0; i < clauses.size() && round % 8 != 0; ++i) {
      if (fires[i] && !is_needed[i]) suspects.push_back(i);
    }
    for (std::size_t lane = 0; lane < Lanes::kCount && !suspects.empty(); ++lane) {
      wires[circuit.off[kb.clauses[clauses[suspects[(round * Lanes::kCount + lane) % suspects.size()]]].rule]]
          .set(lane);
    }
    for (std::size_t rule = 0; rule < circuit.on.size(); ++rule)
      wires[circuit.on[rule]] = ~wires[circuit.off[rule]];
    evaluate(circuit, wires);
    for (std::size_t i = 0; i < clauses.size(); ++i) {
      const Lanes met = wires[circuit.met[clauses[i]]];
      Lanes lacking;
      for (const Literal head : kb.heads(clauses[i])) lacking |= ~wires[Circuit::wire(head)];
      if (suspects.empty() && (met & ~wires[circuit.conflict]).any()) fires[i] = true;
      if ((met & lacking & wires[circuit.off[kb.clauses[clauses[i]].rule]]).any()) is_needed[i] = true;
    }
  }
}

}  // namespace hornbook
