#include "analysis/search/box.hpp"

#include <algorithm>

namespace hornbook {
namespace {

// A range ends where the condition first fails.
std::optional<Bound> just_before(const std::optional<Bound>& failure) {
  return failure ? std::optional(Bound{failure->at, !failure->is_included}) : std::nullopt;
}

}  // namespace

std::optional<Number> typed_near(const Range& range, const Number& end, bool upward) {
  if (range.contains(end) && is_decimal(end)) return end;
  Number step(1);
  for (int tries = 0; tries < 20; ++tries, step = step / Number(100)) {
    const Number next = upward ? applied(Primitive::RoundDown, end, step) + step
                               : applied(Primitive::RoundUp, end, step) - step;
    if (range.contains(next)) return next;
  }
  return std::nullopt;
}

Expr within(Expressions& graph, Expr variable, const Range& range) {
  return graph.all(
      {range.low ? graph.compare(lower_limit(range.includes_low), variable, graph.constant(*range.low))
                 : kTrue,
       range.high ? graph.compare(upper_limit(range.includes_high), variable, graph.constant(*range.high))
                  : kTrue});
}

std::optional<Bound> Box::nearest(Expr condition, Expr variable, const Bound& start, bool upward) {
  const Boundary found = nearest_where(*smt_, condition, variable, start, upward);
  is_exact_ = is_exact_ && found.outcome != Outcome::Undecided;
  return found.outcome == Outcome::Found ? std::optional(found.bound) : std::nullopt;
}

void Box::set_range(Side& side, const std::optional<Bound>& low, const std::optional<Bound>& high) const {
  const Possible& possible = graph_->values(side.variable);
  const Range range{low ? low->at : possible.least, high ? high->at : possible.most, !low || low->is_included,
                    !high || high->is_included};
  side.range = possible.is_whole ? range.of_whole_numbers() : range;
}

void Box::move_nearer() {
  for (Side& side : sides_) move_nearer(side);
}

void Box::move_nearer(Side& side) {
  std::map<Expr, Expr> others;
  for (const Side& other : sides_) {
    if (&other != &side) others[other.variable] = graph_->constant(other.example);
  }
  const Expr holds = graph_->substituted(condition_, others);
  if (Valuation(*graph_, {{side.variable, side.origin}}).holds(holds)) {
    side.example = side.origin;
    return;
  }
  const Boundary up = nearest_where(*smt_, holds, side.variable, {side.origin, false}, true);
  const Boundary down = nearest_where(*smt_, holds, side.variable, {side.origin, false}, false);
  const auto bound_of = [](const Boundary& found) {
    return found.outcome == Outcome::None ? std::nullopt : std::optional(found.bound);
  };
  const std::optional<Bound> above = bound_of(up);
  const std::optional<Bound> below = bound_of(down);
  // Keeping the sign counts first: a height of -1.6 has the same square, and is no help.
  const auto distance = [&](const Bound& bound) {
    return std::pair((bound.at < Number()) != (side.origin < Number()),
                     std::max(bound.at - side.origin, side.origin - bound.at));
  };
  const bool upward = above && (!below || distance(*above) <= distance(*below));
  const std::optional<Bound>& near = upward ? above : below;
  if (!near) return;
  if ((upward ? up : down).outcome == Outcome::Undecided) {
    // It has no exact end, but the next hundredth past what is ruled out may well do.
    is_exact_ = false;
    const Number step = Number(1) / Number((*graph_)[side.variable].is_whole ? 1 : 100);
    const Number next = upward ? applied(Primitive::RoundDown, near->at, step) + step
                               : applied(Primitive::RoundUp, near->at, step) - step;
    const Possible& possible = graph_->values(side.variable);
    if (Range{possible.least, possible.most}.contains(next) &&
        Valuation(*graph_, {{side.variable, next}}).holds(holds))
      side.example = next;
    return;
  }
  const std::optional<Bound> far = just_before(nearest(!holds, side.variable, {near->at, false}, upward));
  Side moved = side;
  set_range(moved, upward ? near : far, upward ? far : near);
  const std::optional<Number> example = typed_near(moved.range.value_or(Range()), near->at, upward);
  if (!example || !is_exact_) return;
  side.example = *example;
  if (sides_.size() == 1) side.range = moved.range;
}

void Box::widen(const std::set<Expr>& except) {
  for (Side& side : sides_) {
    if (!side.range && is_exact_ && !except.contains(side.variable)) widen(side);
  }
}

void Box::widen(Side& side) {
  std::map<Expr, Expr> points;
  std::vector<Expr> needs;
  for (const Side& other : sides_) {
    if (other.range && !other.range->is_point()) {
      needs.push_back(within(*graph_, other.variable, *other.range));
    } else if (&other != &side) {
      points[other.variable] = graph_->constant(other.example);
    }
  }
  needs.push_back(!graph_->substituted(condition_, points));
  const Expr fails = graph_->all(std::move(needs));
  const std::optional<Bound> low = just_before(nearest(fails, side.variable, {side.example, false}, false));
  const std::optional<Bound> high = just_before(nearest(fails, side.variable, {side.example, false}, true));
  if (is_exact_) set_range(side, low, high);
}

std::set<Expr> Box::entangled() const {
  std::set<Expr> found_so_far;
  std::unordered_map<std::uint32_t, std::uint32_t> source;  // by number: its variable
  for (const std::uint32_t index : graph_->cone({&condition_, 1})) {
    const Expressions::Node& node = graph_->node(index);
    if (node.kind == Expressions::Kind::Variable) source[index] = index;
    for (const Expr part : node.is_gate() ? std::vector<Expr>() : node.parts) {
      const auto found = source.find(part.node());
      if (found == source.end()) continue;
      const std::uint32_t variable = found->second;
      const std::uint32_t first = source.try_emplace(index, variable).first->second;
      if (first != variable) found_so_far.insert({{2 * first}, {2 * variable}});
    }
  }
  return found_so_far;
}

}  // namespace hornbook
