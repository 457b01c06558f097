#include "analysis/solvers/smt.hpp"

#include <algorithm>

#include "analysis/graph/range.hpp"
#include "analysis/solvers/loop_formulas.hpp"
#include "analysis/solvers/splitting.hpp"

namespace hornbook {

bool is_decimal(const Number& number) {
  return Number::parse(number.text(), Number::kWrittenDigits) == number;
}

Smt::Smt(Expressions& graph, Budget& budget)
    : graph_(&graph),
      budget_(&budget),
      sat_(graph, budget),
      z3_(graph, budget),
      local_(graph),
      case_(graph) {}

Outcome Smt::undecided(std::string why) {
  obstacle_ = std::move(why);
  return Outcome::Undecided;
}

Outcome Smt::find(Expr condition, Expr also) {
  const Expr both = graph_->all({condition, also});
  if (both == kTrue || both == kFalse) return both == kTrue ? take({}) : Outcome::None;
  if (!budget_->spend(0)) return undecided(budget_->why_spent());
  const std::vector<std::uint32_t> cone = graph_->cone({&both, 1});
  if (const std::optional<Outcome> outcome = find_in_halves(both, cone, kLimitsForSat)) return *outcome;
  return Solver::is_available() && !has_arithmetic(*graph_, cone)
             ? find_founded(condition, also, cone, true)
             : find_with_arithmetic(condition, also, cone);
}

std::optional<Outcome> Smt::find_in_halves(Expr condition, const std::vector<std::uint32_t>& cone,
                                           std::size_t few_limits) {
  const std::optional<std::array<Expr, 2>> halves = halves_of(*graph_, condition, cone, few_limits);
  if (!halves) return std::nullopt;
  const Outcome first = find(halves->front());
  const Outcome second = first == Outcome::Found ? first : find(halves->back());
  return second == Outcome::None ? first : second;
}

Outcome Smt::find_founded(Expr condition, Expr also, const std::vector<std::uint32_t>& cone, bool by_sat) {
  const Expr both = graph_->all({condition, also});
  std::optional<LoopFormulas> loops;
  for (Expr lemmas = kTrue;;) {
    std::map<Expr, Number> values;
    const Outcome outcome = by_sat ? sat_.find(condition, also, cone, values)
                                   : z3_.find(condition, graph_->all({also, lemmas}), cone, values);
    was_linear_ = by_sat || z3_.was_linear;
    if (outcome == Outcome::Undecided) return undecided(by_sat ? budget_->why_spent() : z3_.obstacle);
    if (outcome == Outcome::None) return outcome;
    if (!has_cycle(*graph_, cone) && (by_sat || z3_.was_exact)) return take(std::move(values));

    // A cycle that is wrong where the condition does not look does no harm.
    budget_->spend(cone.size());
    if (!loops) loops.emplace(*graph_, both, cone);
    const std::vector<Expr> formulas = loops->against(values);
    std::erase_if(values, [&](const auto& each) { return (*graph_)[each.first].is_fixpoint(); });
    if (loops->may_hold() && Valuation(*graph_, values).holds(both)) return take(std::move(values));
    if (formulas.empty())
      return undecided("the solver cannot follow a root, or a power with this many possible values");
    for (const Expr formula : formulas) {
      if (by_sat) sat_.require(formula);
      if (!by_sat) lemmas = graph_->all({lemmas, formula});
    }
  }
}

// A solver needs long to take in a whole law, and most questions about one have many answers or plainly none.
Outcome Smt::find_with_arithmetic(Expr condition, Expr also, const std::vector<std::uint32_t>& cone) {
  constexpr std::int64_t kShortTrial = 10;  // steps for each node
  const Expr both = graph_->all({condition, also});
  if (cone.size() > kLargeCone && find_by_trial(both, cone, kShortTrial * std::ssize(cone)))
    return Outcome::Found;
  // Its logic alone may rule it out.
  if (std::map<Expr, Number> unused; cone.size() > 2 * kLimitsForZ3 && Solver::is_available() &&
                                     sat_.find(condition, also, cone, unused) == Outcome::None)
    return Outcome::None;
  if (const std::optional<Outcome> outcome = find_in_halves(both, cone, kLimitsForZ3)) return *outcome;
  const Outcome outcome = find_founded(condition, also, cone, false);
  return outcome == Outcome::Undecided && find_by_trial(both, cone, budget_->share()) ? Outcome::Found
                                                                                      : outcome;
}

bool Smt::find_by_trial(Expr condition, const std::vector<std::uint32_t>& cone, std::int64_t steps) {
  if (has_cycle(*graph_, cone) || !budget_->spend(0)) return false;
  Budget own{steps, budget_->deadline};
  std::map<Expr, Number> values;
  const bool is_found = local_.find(condition, cone, own, values);
  budget_->spend(static_cast<std::size_t>(steps - own.steps));
  return is_found && take(std::move(values)) == Outcome::Found;
}

Outcome Smt::take(std::map<Expr, Number> values) {
  found_ = std::move(values);
  case_ = Valuation(*graph_, found_);
  return Outcome::Found;
}

void Smt::round_where_harmless(Expr condition, Expr variable) {
  const Possible& possible = graph_->values(variable);
  Number& value = found_[variable];
  const Number exact = value;
  for (std::int64_t scale = 1; scale <= 1'000'000; scale *= 10) {
    for (const Primitive way : {Primitive::Round, Primitive::RoundDown, Primitive::RoundUp}) {
      value = applied(way, exact, Number(1) / Number(scale));
      if (value == exact) return;
      if (value >= possible.least.value_or(value) && value <= possible.most.value_or(value) &&
          Valuation(*graph_, found_).holds(condition))
        return;
    }
  }
  value = exact;
}

Outcome Smt::find_tidy(Expr condition, Expr also) {
  const Outcome outcome = find(condition, also);
  if (outcome != Outcome::Found) return outcome;
  std::vector<Expr> untidy;
  for (const auto& [variable, value] : found_) {
    if ((*graph_)[variable].kind == Expressions::Kind::Variable && !(*graph_)[variable].is_whole &&
        graph_->values(variable).choices.empty())
      untidy.push_back(variable);
  }
  // One number at a time often works, and needs no search.
  for (const Expr variable : untidy) round_where_harmless(graph_->all({condition, also}), variable);
  take(found_);
  const auto can_be_typed = [&](Expr variable) { return is_decimal(number(variable)); };
  for (std::int64_t scale = 100; !std::ranges::all_of(untidy, can_be_typed); scale *= 10'000) {
    if (scale > 10'000'000'000) return undecided("the only cases found have numbers whose digits never end");
    std::vector<Expr> needs{also};
    for (const Expr variable : untidy)
      needs.push_back(
          graph_->is_whole(graph_->apply(Primitive::Multiply, variable, graph_->constant(scale))));
    if (find(condition, graph_->all(std::move(needs))) == Outcome::Undecided) return Outcome::Undecided;
  }
  return Outcome::Found;
}

// The solver likes the ends of ranges, such as an income of a hundred million.
void Smt::make_plain(Expr condition) {
  constexpr std::size_t kMostWork = 300'000;
  const std::vector<std::uint32_t> cone = graph_->cone({&condition, 1});
  Number usual(100);
  for (const std::uint32_t index : cone) {
    const Number* constant = graph_->value({2 * index});
    if (constant == nullptr || *constant == Number(Date::kFirstDay) || *constant == Number(Date::kLastDay))
      continue;
    usual = std::max({usual, *constant * Number(2), *constant * Number(-2)});
  }
  std::vector<Expr> needs;
  for (const auto& [variable, value] : found_) {
    if ((*graph_)[variable].kind != Expressions::Kind::Variable || !graph_->values(variable).choices.empty())
      continue;
    const Number start = nearest_to_zero(graph_->values(variable));
    needs.push_back(graph_->compare(Comparator::AtMost, variable, graph_->constant(start + usual)));
    needs.push_back(graph_->compare(Comparator::AtLeast, variable, graph_->constant(start - usual)));
  }
  std::map<Expr, Number> best = found_;
  const Expr is_usual = graph_->all(std::move(needs));
  if (!holds(is_usual) && was_linear_ && find_tidy(condition, is_usual) == Outcome::Found) best = found_;
  for (auto& [variable, value] : best) {
    if ((*graph_)[variable].kind != Expressions::Kind::Variable || best.size() * cone.size() > kMostWork)
      continue;
    const Number before = std::exchange(value, nearest_to_zero(graph_->values(variable)));
    if (before != value && !Valuation(*graph_, best).holds(condition)) value = before;
  }
  take(std::move(best));
}

}  // namespace hornbook
