// One step down a move of the local search: from what a node should be, to what one of its parts should.
#include <algorithm>
#include "analysis/solvers/local_search.hpp"

namespace hornbook {
namespace {

// A fair one of `count`. The first numbers of a small generator are too like its seed.
std::size_t one_of(std::size_t count, std::minstd_rand& dice) { return (dice() >> 8U) % count; }
Number distance(const Number& one, const Number& other) { return one < other ? other - one : one - other; }

}  // namespace

// By 1 or by some power of ten, as a limit may call for just enough or for plenty.
LocalSearch::Wish LocalSearch::shifted(Expr expr, const Number& from, bool upward, Dice& dice) {
  constexpr std::array<std::int64_t, 6> kMargins{1, 1, 10, 100, 1000, 10'000};
  const std::int64_t most = kMargins.at(one_of(kMargins.size(), dice));
  const Number margin(most == 1 ? 1 : most * static_cast<std::int64_t>(1 + random_() % 5));
  return {Wish::Kind::Equal, expr, upward ? from + margin : from - margin};
}

LocalSearch::Next LocalSearch::toward_truth(Expr condition, Dice& dice) {
  const Expressions::Node& node = (*graph_)[condition];
  if (node.parts.empty()) return std::nullopt;
  if (node.kind == Expressions::Kind::IsWhole) {
    const Number whole = number(node.parts[0]).floor();
    return Wish{Wish::Kind::Equal, node.parts[0],
                condition.is_negated() ? whole + Number(1) / Number(2) : whole};
  }
  if (node.kind != Expressions::Kind::All) return toward_comparison(condition, dice);
  const std::size_t first = one_of(node.parts.size(), dice);
  if (condition.is_negated()) return flipped(node.parts[first]);
  std::ranges::copy_if(node.parts, std::back_inserter(relied_on_), [&](Expr part) { return holds(part); });
  for (std::size_t i = 0; i < node.parts.size(); ++i) {
    if (const Expr part = node.parts[(first + i) % node.parts.size()]; !holds(part)) return flipped(part);
  }
  return std::nullopt;
}

LocalSearch::Next LocalSearch::toward_comparison(Expr condition, Dice& dice) {
  const Expressions::Node& node = (*graph_)[condition];
  std::size_t side = one_of(2, dice);
  if (is_fixed(node.parts[side])) side = 1 - side;
  const Expr own = node.parts[side];
  const Expr other = node.parts[1 - side];
  if (node.kind == Expressions::Kind::Less) {
    if (condition.is_negated() && one_of(3, dice) == 0) return Wish{Wish::Kind::Equal, own, number(other)};
    return shifted(own, number(other), (side == 1) != condition.is_negated(), dice);
  }
  if (!condition.is_negated()) return Wish{Wish::Kind::Equal, own, number(other)};
  return Wish{Wish::Kind::Differ, own, {}, other};
}

LocalSearch::Next LocalSearch::toward_number(Expr expr, const Number& target, Dice& dice) {
  const Expressions::Node& node = (*graph_)[expr];
  if (node.parts.empty() || target.is_too_large()) return std::nullopt;
  if (node.kind == Expressions::Kind::Choose) {
    const bool is_first = holds(node.parts[0]);
    const Expr taken = node.parts[is_first ? 1 : 2];
    const Expr spare = node.parts[is_first ? 2 : 1];
    const bool is_spare_nearer = distance(number(spare), target) < distance(number(taken), target);
    const bool switches = is_fixed(taken) || (one_of(4, dice) != 0 ? is_spare_nearer : !is_fixed(spare));
    if (!switches) relied_on_.push_back(is_first ? node.parts[0] : !node.parts[0]);
    return switches ? flipped(node.parts[0]) : Wish{Wish::Kind::Equal, taken, target};
  }
  const std::size_t side = one_of(2, dice);
  if (Next wish = toward_operand(expr, target, side)) return wish;
  return toward_operand(expr, target, 1 - side);
}

// What that operand would have to be, if the other stayed.
LocalSearch::Next LocalSearch::toward_operand(Expr expr, const Number& target, std::size_t side) {
  using enum Primitive;
  const Expressions::Node& node = (*graph_)[expr];
  const Expr own = node.parts[side];
  if (is_fixed(own)) return std::nullopt;
  const Number& other = number(node.parts[1 - side]);
  const Number change = target - number(expr);
  const auto wish = [&](const Number& value) { return Next(Wish{Wish::Kind::Equal, own, value}); };
  const auto by_days = [&](std::int64_t each) { return wish(number(own) + change * Number(each)); };
  const auto by_a_step = [&] { return wish(number(own) + Number(change > Number() ? 1 : -1)); };
  if (node.kind == Expressions::Kind::Call) return by_a_step();
  switch (node.what) {
    case Add: return wish(target - other);
    case Subtract: return wish(side == 0 ? target + other : other - target);
    case Multiply:
      if (other != Number()) return wish(target / other);
      return number(own) == Number() ? wish(Number(1)) : std::nullopt;
    case Divide:
      if (side == 0) return other == Number() ? std::nullopt : wish(target * other);
      return wish(target == Number() || other == Number() ? number(own) + Number(1) : other / target);
    case Min:
    case Max: {
      const bool must_both_move = (node.what == Min) == (change > Number());
      return must_both_move && number(own) != number(expr) ? std::nullopt : wish(target);
    }
    case Round:
    case RoundUp:
    case RoundDown:
    case RoundHalfEven:
      return side == 0 ? wish(applied(change > Number() ? RoundUp : RoundDown, target, other)) : std::nullopt;
    case Power: return by_a_step();
    case Year: return by_days(365);
    case Month: return by_days(30);
    case Day:
    case Weekday: return by_days(1);
    case AddMonths: return side == 0 ? by_days(1) : wish(number(own) + change / Number(30));
    case MonthsBetween: return by_days(side == 0 ? -31 : 31);
    case YearsBetween: break;
  }
  return by_days(side == 0 ? -366 : 366);
}

// The two have the same value now.
LocalSearch::Next LocalSearch::toward_difference(Expr one, Expr other, Dice& dice) {
  using enum Expressions::Kind;
  const Expressions::Node& node = (*graph_)[one];
  const Expressions::Node& twin = (*graph_)[other];
  const bool are_conditions = node.kind < Constant;
  std::vector<std::pair<Expr, Expr>> pairs;
  if (node.kind == twin.kind && node.what == twin.what && one.is_negated() == other.is_negated()) {
    std::vector<Expr> own = node.parts;
    std::vector<Expr> others = twin.parts;
    // The graph sorts the parts of some nodes, so those that are the same may stand at other places.
    for (const Expr part : node.kind == Choose ? std::vector<Expr>() : node.parts) {
      if (std::erase(others, part) != 0) std::erase(own, part);
    }
    for (std::size_t i = 0; i < std::min(own.size(), others.size()); ++i) {
      if (own[i] != others[i]) pairs.emplace_back(own[i], others[i]);
    }
  }
  if (pairs.empty() || one_of(16, dice) == 0) {
    if (is_fixed(one) || (!is_fixed(other) && one_of(2, dice) == 0)) std::swap(one, other);
    return are_conditions ? flipped(one) : shifted(one, number(one), one_of(4, dice) != 0, dice);
  }
  const auto [part, counterpart] = pairs[one_of(pairs.size(), dice)];
  if (are_alike(part, counterpart)) return Wish{Wish::Kind::Differ, part, {}, counterpart};
  parted_.emplace_back(part, counterpart);
  // No wish is about the negation of a number, so its code is free to note this.
  const std::uint32_t code = (!std::max(part, counterpart)).code;
  is_new_ = is_new_ || !was_granted_[code];
  was_granted_[code] = true;
  return unmasking(one, part, dice);
}

// What would let a change of that part show in the node.
LocalSearch::Next LocalSearch::unmasking(Expr expr, Expr part, Dice& dice) {
  using enum Expressions::Kind;
  const Expressions::Node& node = (*graph_)[expr];
  if (node.kind == All) {
    const auto masks = [&](Expr each) { return each != part && !holds(each); };
    const auto mask = std::ranges::find_if(node.parts, masks);
    return mask == node.parts.end() ? Next() : flipped(*mask);
  }
  if (node.kind == Choose && part != node.parts[0]) return flipped(node.parts[0]);
  if (node.kind == Choose) return Wish{Wish::Kind::Differ, node.parts[1], {}, node.parts[2]};
  const Expr other = node.parts.back() == part ? node.parts.front() : node.parts.back();
  const bool moves_other = !is_fixed(other) && (is_fixed(part) || one_of(2, dice) == 0);
  const auto [moved, stays] = moves_other ? std::pair(other, part) : std::pair(part, other);
  if (node.kind == Apply && (node.what == Primitive::Min || node.what == Primitive::Max))
    return shifted(moved, number(stays), (node.what == Primitive::Min) == moves_other, dice);
  if (node.kind == Apply) return shifted(moved, number(moved), true, dice);
  // A comparison only shows it at its limit, or just to one side.
  return Wish{Wish::Kind::Equal, moved, number(stays) + Number(static_cast<std::int64_t>(random_() % 3) - 1)};
}

}  // namespace hornbook
