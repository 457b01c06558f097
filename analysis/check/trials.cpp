#include "analysis/check/trials.hpp"

#include <random>

#include "analysis/graph/case_lanes.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kWork = 30'000'000;  // edges evaluated
constexpr std::size_t kMostRounds = 400;

std::vector<Expr> roots_of(const std::vector<Suspect>& suspects) {
  std::vector<Expr> roots;
  for (const Suspect& each : suspects) roots.insert(roots.end(), {each.is_off, each.fires, each.is_missed});
  return roots;
}

class Trials {
 public:
  Trials(const KnowledgeBase& kb, Expressions& graph, const Givens& inputs, std::vector<Suspect>& suspects)
      : kb_(&kb),
        graph_(&graph),
        inputs_(inputs.begin(), inputs.end()),
        suspects_(&suspects),
        lanes_(graph, roots_of(suspects)) {}

  void run() {
    if (!lanes_.opaque().empty()) return;
    const std::size_t rounds =
        std::min({kMostRounds, kWork / (lanes_.circuit.inputs.edges() + 1) + 1, 4 + suspects_->size()});
    for (std::size_t first = 0; first < std::min(suspects_->size(), rounds * Lanes::kCount);
         first += Lanes::kCount) {
      std::vector<const Suspect*> aims;
      for (std::size_t i = first; i < std::min(first + Lanes::kCount, suspects_->size()); ++i)
        aims.push_back(&(*suspects_)[i]);
      aim_at(aims);
      judge({});
      judge(aims);
    }
    // Now and then all rules are on. Otherwise each lane switches off one that is not yet known to be needed.
    const auto is_cleared = [](const Suspect& each) { return each.has_fired && each.is_needed; };
    for (std::size_t round = 0; round < rounds && !std::ranges::all_of(*suspects_, is_cleared); ++round) {
      std::vector<const Suspect*> open;
      for (const Suspect& each : *suspects_) {
        if (round % 8 != 0 && each.has_fired && !each.is_needed) open.push_back(&each);
      }
      std::vector<const Suspect*> off(open.empty() ? 0 : Lanes::kCount);
      for (std::size_t lane = 0; lane < off.size(); ++lane)
        off[lane] = open[(round * Lanes::kCount + lane) % open.size()];
      draw();
      judge(off);
    }
  }

 private:
  // Each lane says yes with a chance of its own, since long chains need many inputs and exceptions need few.
  void draw() {
    std::vector<std::uint32_t> reluctance(Lanes::kCount);
    for (std::uint32_t& each : reluctance) each = static_cast<std::uint32_t>(random_()) >> (random_() % 8);
    for (const auto& [name, input] : inputs_) {
      const bool is_attribute = kb_->atoms[name].is_attribute();
      std::vector<Number>& values = values_[name];
      if (values.empty())
        values = is_attribute ? lanes_.values_worth_trying(input.value) : std::vector{Number(1), Number()};
      std::vector<Lanes> picks(values.size() + 1);  // The last is "unknown".
      for (std::size_t lane = 0; lane < Lanes::kCount; ++lane)
        picks[!is_attribute && random_() > reluctance[lane] ? 0 : random_() % picks.size()].set(lane);
      lanes_.set(input.known, false, picks.back());
      give(input, values, picks);
    }
  }

  // The values of a variable are ascending.
  void give(const Given& input, const std::vector<Number>& values, const std::vector<Lanes>& picks) {
    const bool is_variable = (*graph_)[input.value].kind == Expressions::Kind::Variable;
    if (is_variable) lanes_.set(input.value, values, picks);
    for (std::size_t i = 0; i < values.size(); ++i) {
      lanes_.set(input.known, true, picks[i]);
      if (!is_variable) lanes_.set(input.value, values[i] == Number(1), picks[i]);
    }
  }

  // Each lane gives what its clause plainly needs, and nothing else.
  void aim_at(const std::vector<const Suspect*>& aims) {
    constexpr std::size_t kMostVisits = 200;
    for (const auto& each : inputs_) lanes_.set(each.second.known, false, ~Lanes{});
    std::map<Atom, std::map<std::size_t, Number>> wanted;  // by input, and then by lane
    for (std::size_t lane = 0; lane < aims.size(); ++lane) {
      std::vector<ClauseId> open{aims[lane]->clause};
      for (std::size_t visit = 0; visit < std::min(open.size(), kMostVisits); ++visit) {
        const auto body = kb_->body(open[visit]);
        for (const Literal member :
             body.first(std::min<std::size_t>(kb_->clauses[open[visit]].need, body.size()))) {
          const auto input = inputs_.find(kb_->subject(member.atom()));
          if (input == inputs_.end() && !kb_->clauses_for(member).empty())
            open.push_back(kb_->clauses_for(member).front());
          if (input != inputs_.end()) wanted[input->first][lane] = value_for(member);
        }
      }
    }
    for (const auto& [name, by_lane] : wanted) {
      std::map<Number, Lanes> by_value;
      for (const auto& [lane, value] : by_lane) by_value[value].set(lane);
      std::vector<Number> values;
      std::vector<Lanes> picks;
      for (const auto& [value, lanes] : by_value) {
        values.push_back(value);
        picks.push_back(lanes);
      }
      give(inputs_.at(name), values, picks);
    }
  }

  Number value_for(Literal member) const {
    if (kb_->atoms[member.atom()].kind != AtomKind::Value) return Number(member.positive() ? 1 : 0);
    return *graph_->value(constant_for(*graph_, *kb_, kb_->value(member.atom())));
  }

  // `off` has, for each lane, the rule that is switched off.
  void judge(const std::vector<const Suspect*>& off) {
    Circuit& circuit = lanes_.circuit;
    for (const Suspect& each : *suspects_) circuit.at(each.is_off) = {};
    for (std::size_t lane = 0; lane < off.size(); ++lane) circuit.at(off[lane]->is_off).set(lane);
    circuit.evaluate();
    for (Suspect& each : *suspects_) {
      each.has_fired = each.has_fired || (off.empty() && circuit[each.fires].any());
      each.is_needed = each.is_needed || (circuit[each.is_missed] & circuit[each.is_off]).any();
    }
  }

  const KnowledgeBase* kb_;
  Expressions* graph_;
  std::map<Atom, Given> inputs_;
  std::map<Atom, std::vector<Number>> values_;  // worth trying
  std::vector<Suspect>* suspects_;
  CaseLanes lanes_;
  std::mt19937 random_{1};  // NOLINT(cert-*): the same base must give the same findings
};

}  // namespace

void run_trials(const KnowledgeBase& kb, Expressions& graph, const Givens& inputs,
                std::vector<Suspect>& suspects) {
  Trials(kb, graph, inputs, suspects).run();
}

}  // namespace hornbook
