#include "analysis/solvers/local_search.hpp"

#include <algorithm>
#include <queue>
#include "analysis/graph/valuation.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kEvaluationsInStep = 3;  // of the budget
constexpr std::size_t kMovesInAttempt = 500;

bool is_leaf_to_set(const Expressions::Node& node) {
  return node.kind == Expressions::Kind::Flag || node.kind == Expressions::Kind::Variable;
}

}  // namespace

Number LocalSearch::random_value(Expr variable, std::uint32_t reluctance) {
  if ((*graph_)[variable].kind == Expressions::Kind::Flag) return Number(random_() >= reluctance ? 1 : 0);
  const Possible& possible = graph_->values(variable);
  if (!possible.choices.empty()) return possible.choices[random_() % possible.choices.size()];
  const bool is_plain = random_() % 2 == 0;
  const Number size(static_cast<std::int64_t>(random_() % (std::uint32_t{1} << random_() % 15)));
  return is_plain ? nearest_to_zero(possible) : allowed_near(variable, nearest_to_zero(possible) + size);
}

// Each random start says yes with a chance of its own, since long chains need many inputs and exceptions few.
void LocalSearch::start(std::span<const std::uint32_t> cone, bool at_random) {
  const auto reluctance = static_cast<std::uint32_t>(random_()) >> (random_() % 4);
  for (const std::uint32_t index : cone) {
    const Expr own{2 * index};
    leanings_[index] = static_cast<std::uint32_t>(random_());
    values_[index] = evaluated(*graph_, own, [&](Expr part) -> const Number& { return number(part); });
    if (!is_leaf_to_set((*graph_)[own])) continue;
    if (at_random) {
      values_[index] = random_value(own, reluctance);
    } else if (const auto last = last_found_.find(own); last != last_found_.end()) {
      values_[index] = last->second;
    }
  }
}

std::size_t LocalSearch::set(Expr variable, const Number& value) {
  std::priority_queue<std::uint32_t, std::vector<std::uint32_t>, std::greater<>> due;
  const auto change = [&](std::uint32_t index, Number now) {
    if (values_[index] == now) return;
    values_[index] = std::move(now);
    for (const std::uint32_t user : users_[index]) {
      if (is_due_[user] == 0) due.push(user);
      is_due_[user] = 1;
    }
  };
  std::size_t count = 0;
  for (change(variable.node(), value); !due.empty(); ++count) {
    const std::uint32_t index = due.top();
    due.pop();
    is_due_[index] = 0;
    change(index, evaluated(*graph_, {2 * index}, [&](Expr part) -> const Number& { return number(part); }));
  }
  return count;
}

// Whole numbers and cents make examples that can be typed, and keep the arithmetic small.
Number LocalSearch::allowed_near(Expr variable, const Number& target) const {
  const Possible& possible = graph_->values(variable);
  const Number& now = number(variable);
  if (!possible.choices.empty()) {
    if (std::ranges::count(possible.choices, target) != 0) return target;
    return possible.choices[leanings_[variable.node()] % possible.choices.size()];
  }
  const Number step = possible.is_whole ? Number(1) : Number(1) / Number(100);
  Number value = applied(target > now ? Primitive::RoundUp : Primitive::RoundDown, target, step);
  const Number far(1'000'000'000'000);
  value = std::clamp(value, possible.least.value_or(-far), possible.most.value_or(far));
  return possible.is_whole && !value.is_whole() ? now : value;
}

std::size_t LocalSearch::move(Expr condition) {
  path_.clear();
  for (Next wish = Wish{Wish::Kind::Hold, condition}; wish;) {
    const Expr expr = wish->expr;
    path_.push_back(expr.node());
    if (wish->kind != Wish::Kind::Differ && is_leaf_to_set((*graph_)[expr])) {
      const Number value = wish->kind == Wish::Kind::Hold ? Number(expr.is_negated() ? 0 : 1)
                                                          : allowed_near(expr, wish->target);
      return value == number(expr) ? 0 : 1 + set(expr, value);
    }
    Dice dice(leanings_[expr.node()]);
    switch (wish->kind) {
      case Wish::Kind::Hold: wish = toward_truth(expr, dice); break;
      case Wish::Kind::Equal: wish = toward_number(expr, wish->target, dice); break;
      case Wish::Kind::Differ: wish = toward_difference(expr, wish->rival, dice); break;
    }
  }
  return 0;
}

bool LocalSearch::find(Expr condition, std::span<const std::uint32_t> cone, Budget& budget,
                       std::map<Expr, Number>& values) {
  values_.resize(graph_->size());
  leanings_.resize(graph_->size());
  is_due_.resize(graph_->size());
  users_ = Graph(cone.back() + 1, [&](auto edge) {
    for (const std::uint32_t index : cone) {
      for (const Expr part : graph_->node(index).parts) edge(part.node(), index);
    }
  });
  start(cone, false);
  for (std::size_t work = cone.size(), moves = 1; !holds(condition); ++moves) {
    if (!budget.spend(work / kEvaluationsInStep + 1)) return false;
    if (moves % kMovesInAttempt == 0) {
      start(cone, random_() % 2 == 0);
      work = 3 * cone.size();
      continue;
    }
    const std::size_t evaluations = move(condition);
    work = evaluations + path_.size();
    // At a dead end, the fault is most likely near it.
    std::size_t back = random_() % path_.size();
    if (evaluations == 0) back = random_() % (back + 1);
    if (evaluations == 0 || random_() % 2 == 0)
      leanings_[path_[path_.size() - 1 - back]] = static_cast<std::uint32_t>(random_());
  }
  for (const std::uint32_t index : cone) {
    if (is_leaf_to_set(graph_->node(index))) last_found_[{2 * index}] = values[{2 * index}] = values_[index];
  }
  return true;
}

}  // namespace hornbook
