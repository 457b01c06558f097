#include "analysis/graph/column_program.hpp"
#include <map>
#include "analysis/graph/fraction_steps.hpp"

namespace hornbook {
namespace {

using Bits = StepBuilder::Bits;
using Whole = StepBuilder::Whole;

class NodeSteps {
 public:
  struct Lowered {
    Bits holds{};
    WideFraction number{};
    Bits lost = StepBuilder::kNoLane;
    bool is_long = false;  // Its exact value is likely to outgrow any column.
  };
  NodeSteps(const Expressions& graph, StepBuilder& steps)
      : graph_(&graph), steps_(&steps), fractions_(steps), nodes_(graph.size(), {.number = zero()}) {}

  void bind(const ColumnProgram::Input& input) {
    Lowered& own = nodes_[input.expr.node()];
    if (input.bits != nullptr) own.holds = steps_->input(*input.bits);
    if (input.numerators.first == nullptr) return;
    own.number.numerator = steps_->input(input.numerators, input.most);
    own.number.scale = input.denominator;
  }

  void lower_all(std::span<const Expr> roots) {
    for_each_in_order(
        *graph_, graph_->cone(roots),
        [&](Expr next) { guarding(nodes_[next.node()].lost, [&] { lower(next); }); },
        std::bind_front(&NodeSteps::lower_cycle, this));
  }

  Bits holds(Expr condition) const { return {nodes_[condition.node()].holds.code ^ (condition.code & 1U)}; }
  Bits lost(Expr expr) const { return nodes_[expr.node()].lost; }

  std::pair<Whole, Whole> result(Expr expr) {
    std::pair both(zero().numerator, zero().divisor);
    guarding(nodes_[expr.node()].lost, [&] { both = fractions_.result(nodes_[expr.node()].number); });
    return both;
  }

 private:
  WideFraction zero() { return fractions_.constant(Number()); }

  template <class Work>
  void guarding(Bits& lost, Work work) {
    try {
      work();
    } catch (const StepBuilder::Unfit&) {
      lost = StepBuilder::kAll;
    }
    lost = steps_->either(lost, steps_->take_overflows());
  }

  void lower_cycle(std::span<const Expr> fixpoints, Circuit cycle) {
    std::vector<Bits> leaves;
    Bits any_lost = StepBuilder::kNoLane;
    for (const Expr leaf : cycle.leaves) {
      leaves.push_back(holds(leaf));
      any_lost = steps_->either(any_lost, lost(leaf));
    }
    Circuit& settled = steps_->settle(std::move(cycle), std::move(leaves));
    for (const Expr each : fixpoints) {
      nodes_[each.node()].holds = steps_->input(settled.at(each));
      nodes_[each.node()].lost = any_lost;
    }
  }

  void lower(Expr expr) {
    using enum Expressions::Kind;
    const Expressions::Node& node = (*graph_)[expr];
    Lowered& own = nodes_[expr.node()];
    const auto number = [&](std::size_t place) { return nodes_[node.parts[place].node()].number; };
    const auto is_long = [&](Expr part) { return nodes_[part.node()].is_long; };
    const bool has_long_part = std::ranges::any_of(node.parts, is_long);
    if (has_long_part &&
        (node.kind == Less || node.kind == Equal || (node.kind == Apply && is_rounding(node.what))))
      return lower_by_estimate(node, own);
    own.lost = lost_through(node);
    own.is_long = node.kind >= Constant;  // until it is known to fit
    if (node.kind == All) {
      own.holds = StepBuilder::kAll;
      for (const Expr part : node.parts) own.holds = steps_->both(own.holds, holds(part));
    }
    if (node.kind == Less) own.holds = fractions_.less(number(0), number(1));
    if (node.kind == Equal) own.holds = fractions_.equal(number(0), number(1));
    if (node.kind == IsWhole) own.holds = fractions_.is_whole(number(0));
    if (node.kind == Constant) own.number = fractions_.constant(*graph_->value(expr));
    if (node.kind == Choose) own.number = fractions_.choose(holds(node.parts[0]), number(1), number(2));
    if (node.kind == Apply) own.number = fractions_.apply(node.what, number(0), number(1));
    if (node.kind == Call) throw StepBuilder::Unfit();
    constexpr Int128 kLongScale = Int128{1} << 88U;
    own.is_long = own.is_long && (has_long_part || own.number.scale > kLongScale);
  }

  // The long nodes under it become one step, which reads the columns of the others.
  void lower_by_estimate(const Expressions::Node& node, Lowered& own) {
    using enum Expressions::Kind;
    std::vector<LongFormula::Term> terms;
    std::vector<StepBuilder::Leaf> leaves;
    std::map<std::uint32_t, std::size_t> places;
    for (const std::uint32_t index :
         graph_->cone(node.parts, [&](std::uint32_t each) { return nodes_[each].is_long; })) {
      const Expressions::Node& part = graph_->node(index);
      if (part.kind != Constant && !nodes_[index].is_long)
        own.lost = steps_->either(own.lost, nodes_[index].lost);
      if (part.kind < Constant) continue;
      places[index] = terms.size();
      LongFormula::Term& term = terms.emplace_back(LongFormula::Term{part});
      if (part.kind == Constant) {
        term.constant = *graph_->value({2 * index});
      } else if (!nodes_[index].is_long) {
        term.node = {Variable};
        leaves.push_back(
            {places[index], nodes_[index].number.numerator, fractions_.denominator(nodes_[index].number)});
      } else {
        term.parts = {places.at(part.parts[part.parts.size() - 2].node()),
                      places.at(part.parts.back().node())};
        if (part.kind == Choose) leaves.push_back({.term = places[index], .condition = holds(part.parts[0])});
      }
    }
    const bool rounds = node.kind == Apply;
    terms.push_back({{Apply, rounds ? Primitive::Divide : Primitive::Subtract},
                     {places.at(node.parts[0].node()), places.at(node.parts[1].node())}});
    const Whole result = steps_->estimate(
        {std::move(terms), rounds ? std::optional(node.what) : std::nullopt}, std::move(leaves));
    if (!rounds) {
      own.holds = node.kind == Less ? steps_->less(result, steps_->constant(0))
                                    : steps_->equal(result, steps_->constant(0));
      return;
    }
    own.lost = steps_->either(own.lost, lost(node.parts[1]));
    own.number =
        fractions_.apply(Primitive::Multiply, fractions_.whole(result), nodes_[node.parts[1].node()].number);
  }

  // A lost part does no harm in the branch that is not taken, nor beside a condition that surely fails.
  Bits lost_through(const Expressions::Node& node) {
    StepBuilder& s = *steps_;
    if (node.kind == Expressions::Kind::Choose) {
      const Bits taken = holds(node.parts[0]);
      return s.either(lost(node.parts[0]),
                      s.either(s.both(taken, lost(node.parts[1])), s.both(!taken, lost(node.parts[2]))));
    }
    Bits any = StepBuilder::kNoLane;
    for (const Expr part : node.parts) any = s.either(any, lost(part));
    if (node.kind != Expressions::Kind::All || any == StepBuilder::kNoLane) return any;
    for (const Expr part : node.parts) any = s.both(any, s.either(holds(part), lost(part)));
    return any;
  }

  const Expressions* graph_;
  StepBuilder* steps_;
  FractionSteps fractions_;
  std::vector<Lowered> nodes_;
};

}  // namespace

ColumnProgram::ColumnProgram(const Expressions& graph, std::span<const Input> inputs,
                             std::span<const Expr> roots, bool may_be_wide) {
  StepBuilder steps(may_be_wide);
  NodeSteps nodes(graph, steps);
  for (const Input& input : inputs) nodes.bind(input);
  nodes.lower_all(roots);
  Bits lost = StepBuilder::kNoLane;
  std::vector<std::pair<Whole, Whole>> numbers;
  for (const Expr root : roots) {
    const auto [numerator, divisor] = numbers.emplace_back(nodes.result(root));
    steps.keep(numerator);
    steps.keep(divisor);
    steps.keep(nodes.holds(root));
    lost = steps.either(lost, nodes.lost(root));
  }
  steps.keep(lost);
  steps.finish(list_);
  for (std::size_t i = 0; i < roots.size(); ++i) {
    results_.push_back(
        {steps.view(nodes.holds(roots[i])), {steps.view(numbers[i].first), steps.view(numbers[i].second)}});
  }
  lost_ = steps.view(lost);
}

}  // namespace hornbook
