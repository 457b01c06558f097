#include "engine/certainty.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

namespace hornbook {
namespace {

constexpr double kThreshold = 0.2;

// So that 0.4 × 0.5 is not above 0.2.
double rounded(double value) { return std::round(value * 1e12) / 1e12; }

// What the atom's rules conclude on its own cycle, looking through helpers.
void add_dependents(const KnowledgeBase& kb, Atom atom, const Components& components,
                    std::set<std::uint32_t>& out) {
  for (const bool positive : {true, false}) {
    for (const ClauseId clause : kb.watchers[Literal::of(atom, positive).code]) {
      for (const Literal head : kb.heads(clause)) {
        const bool is_new =
            components.of[head.atom()] == components.of[atom] && out.insert(head.atom()).second;
        if (is_new && kb.atoms[head.atom()].kind == AtomKind::Helper)
          add_dependents(kb, head.atom(), components, out);
      }
    }
  }
}

}  // namespace

std::optional<double> share_of(double condition, double weight) {
  return condition > kThreshold ? std::optional(rounded(condition * weight)) : std::nullopt;
}

double combined_certainty(std::span<double> shares) {
  std::ranges::sort(shares);  // Doubles round, so even here order would show.
  double belief = 0;
  double doubt = 0;
  for (const double share : shares) {
    double& sum = share > 0 ? belief : doubt;
    sum += std::abs(share) * (1 - sum);
  }
  return belief == doubt ? 0 : rounded((belief - doubt) / (1 - std::min(belief, doubt)));
}

double condition_certainty(std::span<double> members, std::size_t need) {
  if (need == 0 || need > members.size()) return need == 0 ? 1 : -1;
  const auto kth = members.begin() + static_cast<std::ptrdiff_t>(need - 1);
  std::ranges::nth_element(members, kth, std::greater{});
  return *kth;
}

std::vector<std::pair<ClauseId, double>> weighed_clauses(const KnowledgeBase& kb, Atom atom) {
  std::vector<std::pair<ClauseId, double>> found;
  if (kb.atoms[atom].is_hidden() || kb.atoms[atom].is_attribute()) return found;
  for (const bool positive : {true, false}) {
    ClauseId previous = kNone;
    for (const ClauseId clause : kb.clauses_for(Literal::of(atom, positive))) {
      if (kb.clauses[clause].kind == ClauseKind::Waits) continue;
      if (std::exchange(previous, clause) == clause) continue;  // `then a and a` is one support
      const auto stated = kb.certainties.find(clause);
      found.emplace_back(clause, (stated == kb.certainties.end() ? 1 : stated->second) * (positive ? 1 : -1));
    }
  }
  return found;
}

Certainties::Certainties(const Session& session) : session_(&session) {
  const KnowledgeBase& kb = session.kb();
  for (const Fact& fact : session.facts()) {
    if (const Literal literal = fact.is_certain() ? Literal{} : kb.literal_of(fact); literal.exists()) {
      const double amount = literal.positive() ? fact.certainty : -fact.certainty;
      given_[literal.atom()].push_back({kNone, 1, amount, amount});
    }
  }
  if ((given_.empty() && kb.certainties.empty()) || !session.consistent()) return;
  values_.resize(kb.atoms.size());
  times_.resize(kb.atoms.size());
  const Components components(dependency_graph(kb, true));
  for (std::uint32_t component = 0; component < components.members.size(); ++component) {
    const auto nodes = components.members[component];
    if (components.cyclic[component]) {
      settle_cycle(components, component);
    } else if (nodes[0] < kb.atoms.size() && session.truth(Atom(nodes[0])) == Truth::Unknown) {
      settle(Atom(nodes[0]));
    }
  }
}

double Certainties::of(Literal literal) const {
  if (session_->truth(literal.atom()) != Truth::Unknown) return session_->holds(literal) ? 1 : -1;
  const KnowledgeBase& kb = session_->kb();
  if (values_.empty()) return 0;
  const AtomInfo& info = kb.atoms[literal.atom()];
  const double value = info.kind == AtomKind::Helper ? condition(info.clause()) : values_[literal.atom()];
  return literal.positive() ? value : -value;
}

double Certainties::condition(ClauseId clause) const {
  std::vector<double> members;
  for (const Literal member : session_->kb().body(clause)) members.push_back(of(member));
  return condition_certainty(members, session_->kb().clauses[clause].need);
}

std::vector<Share> Certainties::supports(Atom atom) const {
  std::vector<Share> found;
  if (const auto given = given_.find(atom); given != given_.end()) found = given->second;
  for (const auto& [clause, weight] : weighed_clauses(session_->kb(), atom)) {
    const double met = condition(clause);
    if (const std::optional<double> share = share_of(met, weight))
      found.push_back({clause, met, weight, *share});
  }
  return found;
}

void Certainties::settle(Atom atom) {
  std::vector<Share> found = supports(atom);
  if (found.empty()) return;
  std::vector<double> amounts(found.size());
  std::ranges::transform(found, amounts.begin(), &Share::amount);
  values_[atom] = combined_certainty(amounts);
  times_[atom] = ++clock_;
  shares_[atom] = std::move(found);
}

// Each round reads only the round before, so the order of rules cannot matter. A value gives way only to a
// stronger one, so the rounds end.
void Certainties::settle_cycle(const Components& components, std::uint32_t cycle) {
  const auto strength = [](const Share& share) { return std::pair(std::abs(share.amount), share.amount); };
  const auto nodes = components.members[cycle];
  for (std::set<std::uint32_t> due(nodes.begin(), nodes.end()); !due.empty();) {
    std::vector<std::pair<Atom, Share>> updates;
    for (const std::uint32_t node : std::exchange(due, {})) {
      if (node >= values_.size() || session_->truth(Atom(node)) != Truth::Unknown) continue;
      const std::vector<Share> found = supports(Atom(node));
      const auto best = std::ranges::max_element(found, {}, strength);
      if (best != found.end() && std::abs(best->amount) > std::abs(values_[node]))
        updates.emplace_back(node, *best);
    }
    ++clock_;
    for (const auto& [atom, share] : updates) {
      values_[atom] = share.amount;
      times_[atom] = clock_;
      shares_[atom] = {share};
      add_dependents(session_->kb(), atom, components, due);
    }
  }
}

const std::vector<Share>& Certainties::shares(Atom atom) const {
  static const std::vector<Share> none;
  const auto found = shares_.find(atom);
  return found == shares_.end() ? none : found->second;
}

std::vector<Atom> Certainties::ranked(Atom name) const {
  if (shares_.empty()) return {};
  const KnowledgeBase& kb = session_->kb();
  std::vector<Atom> atoms = kb.atoms[name].is_attribute() ? kb.attribute(name).values : std::vector{name};
  std::erase_if(atoms, [&](Atom atom) { return !shares_.contains(atom); });
  std::ranges::sort(atoms, {}, [&](Atom atom) { return std::pair(-values_[atom], kb.text(atom)); });
  return atoms;
}

}  // namespace hornbook
