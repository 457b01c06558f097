#include "analysis/solvers/sat_search.hpp"

#include <algorithm>
#include <unordered_map>

#include "analysis/graph/range.hpp"

namespace hornbook {

class SatSearch::Encoding {
 public:
  Encoding(const Expressions& graph, Budget& budget)
      : graph_(&graph), solver_(0, budget), always_(solver_.gate(true, {})) {}

  std::size_t size() const { return literals_.size(); }

  Outcome find(Expr condition, Expr also, const std::vector<std::uint32_t>& cone,
               std::map<Expr, Number>& values) {
    const Outcome outcome = solver_.solve({encode(condition), encode(also)});
    for (const std::uint32_t index :
         outcome == Outcome::Found ? std::span(cone) : std::span<const std::uint32_t>()) {
      const Expressions::Node& node = graph_->node(index);
      const Expr own{2 * index};
      if (node.kind == Expressions::Kind::Variable) values.emplace_hint(values.end(), own, value_of(own));
      if ((node.kind == Expressions::Kind::Flag || node.is_fixpoint()) && literals_.contains(index))
        values.emplace_hint(values.end(), own, Number(solver_.value(literal(own)) ? 1 : 0));
    }
    return outcome;
  }

  void require(Expr lemma) { solver_.add({encode(lemma)}); }

 private:
  using Ceiling = std::pair<Number, bool>;  // and whether it is included

  int literal(Expr condition) const {
    return literals_.at(condition.node()) * (condition.is_negated() ? -1 : 1);
  }

  int encode(Expr root) {
    const auto is_new = [&](std::uint32_t index) { return !literals_.contains(index); };
    std::vector<std::uint32_t> nodes = graph_->cone(
        {&root, 1}, [&](std::uint32_t index) { return is_new(index) && graph_->node(index).is_gate(); });
    std::erase_if(nodes, std::not_fn(is_new));
    for (const std::uint32_t index : nodes) {
      const std::optional<VariableLimit> limit = limit_on_any_number(*graph_, {2 * index});
      literals_[index] = limit ? encode(*limit) : solver_.fresh();
    }
    for (const std::uint32_t index : nodes) {
      if (!graph_->node(index).is_gate()) continue;
      std::vector<int> parts;
      for (const Expr part : graph_->node(index).parts) parts.push_back(literal(part));
      solver_.define(literals_[index], true, std::move(parts));
    }
    return literal(root);
  }

  int encode(const VariableLimit& limit) {
    const auto below = [&] { return under(limit.variable, {*limit.constant, false}); };
    const auto at_most = [&] { return under(limit.variable, {*limit.constant, true}); };
    if (limit.what == Comparator::Equal) return solver_.gate(true, {at_most(), -below()});
    return limit.what == Comparator::Less ? below() : -at_most();
  }

  // Two ceilings with no possible value between them share a literal, so that every model stands for a value.
  int under(Expr variable, const Ceiling& ceiling) {
    std::map<Ceiling, int>& known = ceilings_[variable];
    const auto next = known.lower_bound(ceiling);
    const Ceiling* const lower = next == known.begin() ? nullptr : &std::prev(next)->first;
    const Ceiling* const higher = next == known.end() ? nullptr : &next->first;
    const int under_lower = lower == nullptr ? -always_ : std::prev(next)->second;
    const int under_higher = higher == nullptr ? always_ : next->second;
    if (!value_between(variable, lower, &ceiling)) return under_lower;
    if (!value_between(variable, &ceiling, higher)) return under_higher;
    const int own = known[ceiling] = solver_.fresh();
    solver_.add({-under_lower, own});
    solver_.add({-own, under_higher});
    return own;
  }

  std::optional<Number> value_between(Expr variable, const Ceiling* above, const Ceiling* under) const {
    Range range;
    if (above != nullptr) std::tie(range.low, range.includes_low) = std::pair(above->first, !above->second);
    if (under != nullptr) std::tie(range.high, range.includes_high) = *under;
    const Expressions::Node& node = (*graph_)[variable];
    return node.kind == Expressions::Kind::Variable ? simplest_in(range, graph_->values(variable))
                                                    : simplest_in(range, {node.is_whole});
  }

  Number value_of(Expr variable) {
    const Ceiling* above = nullptr;
    for (const auto& [ceiling, literal] : ceilings_[variable]) {
      if (solver_.value(literal)) return value_between(variable, above, &ceiling).value_or(Number());
      above = &ceiling;
    }
    return value_between(variable, above, nullptr).value_or(Number());
  }

  const Expressions* graph_;
  Solver solver_;
  int always_;
  std::unordered_map<std::uint32_t, int> literals_;  // by node
  std::map<Expr, std::map<Ceiling, int>> ceilings_;  // by variable
};

SatSearch::SatSearch(const Expressions& graph, Budget& budget) : graph_(&graph), budget_(&budget) {}
SatSearch::~SatSearch() = default;

Outcome SatSearch::find(Expr condition, Expr also, const std::vector<std::uint32_t>& cone,
                        std::map<Expr, Number>& values) {
  // A solver gives a value to every variable that it has, so a small question is better off with a new one.
  constexpr std::size_t kCostOfNewSolver = 200;
  if (lasting_ && 10 * cone.size() + kCostOfNewSolver < lasting_->size() && !has_cycle(*graph_, cone))
    return Encoding(*graph_, *budget_).find(condition, also, cone, values);
  if (!lasting_) lasting_ = std::make_unique<Encoding>(*graph_, *budget_);
  return lasting_->find(condition, also, cone, values);
}

void SatSearch::require(Expr lemma) { lasting_->require(lemma); }

}  // namespace hornbook
