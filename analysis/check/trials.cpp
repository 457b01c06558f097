#include "analysis/check/trials.hpp"

#include <algorithm>
#include <random>
#include <unordered_map>

namespace hornbook {
namespace {

constexpr std::size_t kWork = 30'000'000;  // edges evaluated
constexpr std::size_t kMostRounds = 400;

// A case for each lane: one choice from each domain.
class Draw {
 public:
  explicit Draw(const Explorer& explorer) : explorer_(&explorer), circuit_(&explorer.circuit()) {
    for (const Domain& domain : explorer.domains()) {
      std::vector<std::vector<Wire>>& own = leaves_.emplace_back();
      for (const Choice& choice : domain.choices) {
        for (const Wire leaf : own.emplace_back(circuit_->leaves(domain.name, choice.facts)))
          sources_.try_emplace(leaf, leaves_.size() - 1, own.size() - 1);
      }
    }
  }

  // Each lane says yes with a chance of its own, since long chains need many inputs and exceptions need few.
  void at_random(std::vector<Lanes>& wires) {
    std::vector<std::uint32_t> doubt(Lanes::kCount);
    for (std::uint32_t& each : doubt) each = static_cast<std::uint32_t>(random_()) >> (random_() % 8);
    for (std::size_t domain = 0; domain < leaves_.size(); ++domain) {
      std::vector<Lanes> rows(leaves_[domain].size());
      const bool is_yes_no =
          rows.size() > 1 && circuit_->kb->atoms[explorer_->domains()[domain].name].type == Type::YesNo;
      for (std::size_t lane = 0; lane < Lanes::kCount; ++lane)
        rows[is_yes_no && random_() > doubt[lane] ? 1 : random_() % rows.size()].set(lane);
      for (std::size_t choice = 0; choice < rows.size(); ++choice) set(domain, choice, rows[choice], wires);
    }
  }

  // Each lane gives what its clause plainly needs, and nothing else.
  void aimed_at(const std::vector<ClauseId>& clauses, std::vector<Lanes>& wires) const {
    constexpr std::size_t kMostVisits = 200;
    const KnowledgeBase& kb = *circuit_->kb;
    std::vector<Lanes> chosen(leaves_.size());
    for (std::size_t lane = 0; lane < clauses.size(); ++lane) {
      std::vector<ClauseId> open{clauses[lane]};
      for (std::size_t visit = 0; visit < std::min(open.size(), kMostVisits); ++visit) {
        for (const Literal member :
             kb.body(open[visit])
                 .first(std::min<std::size_t>(kb.clauses[open[visit]].need, kb.body(open[visit]).size()))) {
          const auto source = sources_.find(circuit_->given[member.code]);
          if (source == sources_.end() && !kb.clauses_for(member).empty())
            open.push_back(kb.clauses_for(member).front());
          if (source == sources_.end() || chosen[source->second.first][lane]) continue;
          chosen[source->second.first].set(lane);
          for (const Wire leaf : leaves_[source->second.first][source->second.second]) wires[leaf].set(lane);
        }
      }
    }
    for (std::size_t domain = 0; domain < leaves_.size(); ++domain) set(domain, 0, ~chosen[domain], wires);
  }

 private:
  void set(std::size_t domain, std::size_t choice, const Lanes& lanes, std::vector<Lanes>& wires) const {
    for (const Wire leaf : leaves_[domain][choice]) wires[leaf] |= lanes;
  }

  const Explorer* explorer_;
  const Circuit* circuit_;
  std::vector<std::vector<std::vector<Wire>>> leaves_;  // by domain and choice
  std::unordered_map<Wire, std::pair<std::size_t, std::size_t>>
      sources_;             // the first of those to give each leaf
  std::mt19937 random_{1};  // NOLINT(cert-*): the same base must give the same findings
};

}  // namespace

Trials::Trials(const Explorer& explorer, const std::vector<ClauseId>& clauses)
    : fires(clauses.size()), is_needed(clauses.size()) {
  const Circuit& circuit = explorer.circuit();
  Draw draw(explorer);
  std::vector<Lanes> wires;
  const std::size_t rounds =
      std::min({kMostRounds, kWork / (circuit.inputs.edges() + 1) + 1, 4 + clauses.size()});
  for (std::size_t first = 0; first < std::min(clauses.size(), rounds * Lanes::kCount);
       first += Lanes::kCount) {
    const std::span<const ClauseId> part =
        std::span(clauses).subspan(first, std::min(Lanes::kCount, clauses.size() - first));
    const std::vector aims(part.begin(), part.end());
    for (const std::vector<ClauseId>& off : {std::vector<ClauseId>(), aims}) {
      wires.assign(circuit.gates.size(), {});
      draw.aimed_at(aims, wires);
      judge(circuit, clauses, off, wires);
    }
  }
  // Now and then all rules are on. Otherwise each lane switches off one that is not yet known to be needed.
  for (std::size_t round = 0;
       round < rounds && std::ranges::count(fires, false) + std::ranges::count(is_needed, false) != 0;
       ++round) {
    std::vector<ClauseId> suspects;
    for (std::size_t i = 0; i < clauses.size() && round % 8 != 0; ++i) {
      if (fires[i] && !is_needed[i]) suspects.push_back(clauses[i]);
    }
    std::vector<ClauseId> off(suspects.empty() ? 0 : Lanes::kCount);
    for (std::size_t lane = 0; lane < off.size(); ++lane)
      off[lane] = suspects[(round * Lanes::kCount + lane) % suspects.size()];
    wires.assign(circuit.gates.size(), {});
    draw.at_random(wires);
    judge(circuit, clauses, off, wires);
  }
}

void Trials::judge(const Circuit& circuit, const std::vector<ClauseId>& clauses,
                   const std::vector<ClauseId>& off, std::vector<Lanes>& wires) {
  const KnowledgeBase& kb = *circuit.kb;
  for (std::size_t lane = 0; lane < off.size(); ++lane)
    wires[circuit.off[kb.clauses[off[lane]].rule]].set(lane);
  for (std::size_t rule = 0; rule < circuit.on.size(); ++rule)
    wires[circuit.on[rule]] = ~wires[circuit.off[rule]];
  evaluate(circuit, wires);
  for (std::size_t i = 0; i < clauses.size(); ++i) {
    const Lanes met = wires[circuit.met[clauses[i]]];
    Lanes lacking;
    for (const Literal head : kb.heads(clauses[i])) lacking |= ~wires[Circuit::wire(head)];
    if (off.empty() && (met & ~wires[circuit.conflict]).any()) fires[i] = true;
    if ((met & lacking & wires[circuit.off[kb.clauses[clauses[i]].rule]]).any()) is_needed[i] = true;
  }
}

}  // namespace hornbook
