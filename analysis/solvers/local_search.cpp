#include "analysis/solvers/local_search.hpp"

#include <algorithm>
#include <bit>
#include "analysis/graph/range.hpp"
#include "analysis/graph/valuation.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kEvaluationsInStep = 4;  // of the budget
constexpr std::size_t kMovesInAttempt = 200;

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

void LocalSearch::prepare(std::span<const std::uint32_t> cone) {
  values_.resize(graph_->size());
  leanings_.resize(graph_->size());
  due_.resize(graph_->size() / 64 + 1);
  was_granted_.assign(2 * graph_->size(), false);
  users_ = Graph(cone.back() + 1, [&](auto edge) {
    for (const std::uint32_t index : cone) {
      for (const Expr part : graph_->node(index).parts) edge(part.node(), index);
    }
  });
  is_leaf_known_.resize(graph_->size());
  for (const std::uint32_t index : cone) {
    if (!is_leaf_to_set(graph_->node(index)) || is_leaf_known_[index]) continue;
    is_leaf_known_[index] = true;
    last_found_.push_back(Valuation(*graph_).number(leaves_.emplace_back(Expr{2 * index})));
  }
}

// A case that was kept lacks the leaves that came after it.
void LocalSearch::start(std::span<const std::uint32_t> cone, const std::vector<Number>& leaves) {
  for (std::size_t i = 0; i < leaves_.size(); ++i)
    values_[leaves_[i].node()] = i < leaves.size() ? leaves[i] : last_found_[i];
  for (const std::uint32_t index : cone) {
    leanings_[index] = static_cast<std::uint32_t>(random_());
    if (!is_leaf_known_[index])
      values_[index] =
          evaluated(*graph_, {2 * index}, [&](Expr part) -> const Number& { return number(part); });
  }
}

std::vector<Number> LocalSearch::case_now() const {
  std::vector<Number> leaves;
  leaves.reserve(leaves_.size());
  for (const Expr leaf : leaves_) leaves.push_back(number(leaf));
  return leaves;
}

// The latest cases of the corpus have come furthest. A random one says yes with a chance of its own, since
// long chains need many inputs and exceptions few.
const std::vector<Number>& LocalSearch::next_start() {
  if (random_() % 4 != 0) {
    if (corpus_.empty() || random_() % 4 == 0) return last_found_;
    return corpus_[corpus_.size() - 1 -
                   random_() % std::min(corpus_.size(), std::size_t{1} << random_() % 10)];
  }
  const auto reluctance = static_cast<std::uint32_t>(random_()) >> (random_() % 4);
  drawn_.clear();
  for (const Expr leaf : leaves_) drawn_.push_back(random_value(leaf, reluctance));
  return drawn_;
}

void LocalSearch::keep_if_new() {
  constexpr std::size_t kMostKept = 512;
  for (const Expr condition : wished_) {
    is_new_ = is_new_ || (holds(condition) && !was_granted_[condition.code]);
    if (holds(condition)) was_granted_[condition.code] = true;
  }
  if (!std::exchange(is_new_, false)) return;
  if (corpus_.size() == kMostKept) corpus_.pop_front();
  corpus_.push_back(case_now());
}

// A node's users come after it, so one pass over the bits does them all in order.
std::size_t LocalSearch::set(Expr variable, const Number& value) {
  std::size_t last_word = 0;
  const auto change = [&](std::uint32_t index, Number now) {
    values_[index] = std::move(now);
    for (const std::uint32_t user : users_[index]) due_[user / 64] |= std::uint64_t{1} << (user % 64);
    if (!users_[index].empty()) last_word = std::max<std::size_t>(last_word, users_[index].back() / 64);
  };
  change(variable.node(), value);
  std::size_t count = 0;
  for (std::size_t word = variable.node() / 64; word <= last_word; ++word) {
    for (; due_[word] != 0; ++count) {
      const auto index =
          static_cast<std::uint32_t>(64 * word) + static_cast<std::uint32_t>(std::countr_zero(due_[word]));
      due_[word] &= due_[word] - 1;
      Number now = evaluated(*graph_, {2 * index}, [&](Expr part) -> const Number& { return number(part); });
      const auto small = now.small_fraction();
      if (small ? small != values_[index].small_fraction() : now != values_[index])
        change(index, std::move(now));
    }
  }
  return count;
}

// Whole numbers and cents make examples that can be typed, and keep the arithmetic small.
Number LocalSearch::allowed_near(Expr variable, const Number& target) const {
  const Possible& possible = graph_->values(variable);
  const Number& now = number(variable);
  if (!possible.choices.empty()) {
    if (simplest_in({target, target}, possible)) return target;
    return possible.choices[leanings_[variable.node()] % possible.choices.size()];
  }
  const Number step = possible.is_whole ? Number(1) : Number(1) / Number(100);
  Number value = applied(target > now ? Primitive::RoundUp : Primitive::RoundDown, target, step);
  const Number far(1'000'000'000'000);
  value = std::clamp(value, possible.least.value_or(-far), possible.most.value_or(far));
  return possible.is_whole && !value.is_whole() ? now : value;
}

bool LocalSearch::are_alike(Expr one, Expr other) const {
  return (*graph_)[one].kind < Expressions::Kind::Constant ? holds(one) == holds(other)
                                                           : number(one) == number(other);
}

bool LocalSearch::has_broken_path() const {
  return !std::ranges::all_of(relied_on_, [&](Expr each) { return holds(each); }) ||
         std::ranges::any_of(parted_, [&](const auto& each) { return are_alike(each.first, each.second); });
}

LocalSearch::Move LocalSearch::move(Expr condition) {
  path_.clear();
  wished_.clear();
  relied_on_.clear();
  parted_.clear();
  for (Next wish = Wish{Wish::Kind::Hold, condition}; wish;) {
    const Expr expr = wish->expr;
    path_.push_back(expr.node());
    if (wish->kind == Wish::Kind::Hold) wished_.push_back(expr);
    if (wish->kind != Wish::Kind::Differ && is_leaf_to_set((*graph_)[expr])) {
      const Number value = wish->kind == Wish::Kind::Hold ? Number(expr.is_negated() ? 0 : 1)
                                                          : allowed_near(expr, wish->target);
      if (value == number(expr)) break;
      const Number before = number(expr);
      const std::size_t evaluations = set(expr, value);
      if (!has_broken_path() || random_() % 6 == 0) return {true, evaluations};
      return {false, evaluations + set(expr, before)};
    }
    Dice dice(leanings_[expr.node()]);
    switch (wish->kind) {
      case Wish::Kind::Hold: wish = toward_truth(expr, dice); break;
      case Wish::Kind::Equal: wish = toward_number(expr, wish->target, dice); break;
      case Wish::Kind::Differ: wish = toward_difference(expr, wish->rival, dice); break;
    }
  }
  return {false, 0};
}

bool LocalSearch::find(Expr condition, std::span<const std::uint32_t> cone, Budget& budget,
                       std::map<Expr, Number>& values) {
  prepare(cone);
  start(cone, last_found_);
  for (std::size_t work = cone.size(), moves = 1; !holds(condition); ++moves) {
    if (!budget.spend(work / kEvaluationsInStep + 1)) return false;
    if (moves % kMovesInAttempt == 0) {
      start(cone, next_start());
      work = 3 * cone.size();
      continue;
    }
    const auto [is_made, evaluations] = move(condition);
    work = evaluations + path_.size();
    keep_if_new();
    // At a dead end, the fault is most likely near it.
    std::size_t back = random_() % path_.size();
    if (!is_made) back = random_() % (back + 1);
    if (!is_made || random_() % 2 == 0)
      leanings_[path_[path_.size() - 1 - back]] = static_cast<std::uint32_t>(random_());
  }
  last_found_ = case_now();
  for (const std::uint32_t index : cone) {
    if (is_leaf_known_[index]) values[{2 * index}] = values_[index];
  }
  return true;
}

}  // namespace hornbook
