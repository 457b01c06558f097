#include "analysis/graph/step_builder.hpp"

#include <algorithm>

namespace hornbook {
namespace {

constexpr std::size_t kMostLiveColumns = 6000;  // 24 MiB

const Lanes& every_lane() {
  static const Lanes all = ~Lanes{};
  return all;
}

WholesView constant_in(StepList& list, Int128 value, bool is_wide) {
  const auto repeated = [&](Int128 half) {
    list.constants.emplace_back().lanes.fill(static_cast<std::int64_t>(half));
    return list.constants.back().lanes.data();
  };
  return {repeated(value), 0, is_wide ? repeated(value >> 64U) : nullptr};
}

}  // namespace

StepBuilder::StepBuilder(bool may_be_wide) : may_be_wide_(may_be_wide), values_{{.bits = &every_lane()}} {}

StepBuilder::Bits StepBuilder::input(const Lanes& lanes) {
  values_.push_back({.bits = &lanes});
  return {2 * (size32(values_) - 1)};
}

StepBuilder::Whole StepBuilder::input(WholesView column, Int128 most) {
  values_.push_back({.most = most, .numbers = column});
  return {size32(values_) - 1};
}

StepBuilder::Whole StepBuilder::constant(Int128 number) {
  if (number > limit() || number < -limit()) throw Unfit();
  const auto [place, is_new] = constants_.try_emplace(number, Whole{size32(values_)});
  if (is_new) values_.push_back({.most = number < 0 ? -number : number, .constant = number});
  return place->second;
}

std::optional<Int128> StepBuilder::value(Whole whole) const { return values_[whole.id].constant; }

std::uint32_t StepBuilder::planned(const Recipe& recipe, Int128 most) {
  const auto [place, is_new] = known_.try_emplace(recipe, size32(values_));
  if (is_new) values_.push_back({recipe, most});
  return place->second;
}

StepBuilder::Whole StepBuilder::guarded(const Recipe& recipe, Int128 most) {
  const std::uint32_t id = planned(recipe, most);
  overflows_ = either(overflows_, {2 * id});
  return {id};
}

StepBuilder::Bits StepBuilder::both(Bits one, Bits other) {
  if (other < one) std::swap(one, other);
  if (one == kAll || one == other) return other;
  if (one == kNoLane || one == !other) return kNoLane;
  return {2 * planned({.kind = Kind::And, .first = one, .second = other})};
}

StepBuilder::Bits StepBuilder::less(Whole left, Whole right) {
  return {2 * planned({.kind = Kind::Less, .left = left, .right = right})};
}

StepBuilder::Bits StepBuilder::equal(Whole left, Whole right) {
  return left == right ? kAll : Bits{2 * planned({.kind = Kind::Equal, .left = left, .right = right})};
}

StepBuilder::Whole StepBuilder::sum(Kind kind, Whole left, Whole right) {
  if (value(right) == 0) return left;
  if (const auto [one, other] = std::pair(value(left), value(right)); one && other)
    return constant(kind == Kind::Add ? *one + *other : *one - *other);
  const Whole result{planned({.kind = kind, .left = left, .right = right}, most(left) + most(right))};
  if (most(result) <= limit()) return result;
  return guarded({.kind = Kind::Guard, .left = result, .right = constant(guarded_limit())}, guarded_limit());
}

StepBuilder::Whole StepBuilder::add(Whole left, Whole right) {
  return value(left) == 0 ? right : sum(Kind::Add, left, right);
}

StepBuilder::Whole StepBuilder::subtract(Whole left, Whole right) { return sum(Kind::Subtract, left, right); }

StepBuilder::Whole StepBuilder::multiply(Whole left, Whole right) {
  if (value(left) == 1 || value(right) == 0) return right;
  if (value(right) == 1 || value(left) == 0) return left;
  const bool fits = most(left) <= limit() / std::max<Int128>(most(right), 1);
  if (const auto [one, other] = std::pair(value(left), value(right)); one && other)
    return constant(fits ? *one * *other : limit() + 1);
  if (right < left) std::swap(left, right);
  if (!fits) return guarded({.kind = Kind::GuardedMultiply, .left = left, .right = right}, guarded_limit());
  return {planned({.kind = Kind::Multiply, .left = left, .right = right}, most(left) * most(right))};
}

StepBuilder::Whole StepBuilder::divide(Whole left, Whole positive) {
  if (value(positive) == 1) return left;
  const std::optional<Int128> divisor = value(positive);
  return {planned({.kind = Kind::Divide, .left = left, .right = positive},
                  divisor ? most(left) / *divisor + 1 : most(left))};
}

StepBuilder::Whole StepBuilder::least(Whole left, Whole right) {
  return {planned({.kind = Kind::Min, .left = left, .right = right}, std::max(most(left), most(right)))};
}

StepBuilder::Whole StepBuilder::greatest(Whole left, Whole right) {
  return {planned({.kind = Kind::Max, .left = left, .right = right}, std::max(most(left), most(right)))};
}

StepBuilder::Whole StepBuilder::select(Bits condition, Whole then, Whole otherwise) {
  if (condition == kAll || then == otherwise) return then;
  return {planned({.kind = Kind::Select, .left = then, .right = otherwise, .first = condition},
                  std::max(most(then), most(otherwise)))};
}

StepBuilder::Whole StepBuilder::narrowed(Whole whole) {
  if (most(whole) <= ColumnStep::kMost) return whole;
  return guarded({.kind = Kind::Guard, .left = whole, .right = constant(ColumnStep::kMostGuarded)},
                 ColumnStep::kMostGuarded);
}

StepBuilder::Whole StepBuilder::estimate(LongFormula formula, std::vector<Leaf> leaves) {
  const Whole index = constant(std::ssize(formulas_));
  formulas_.push_back(std::move(formula));
  formula_leaves_.push_back(std::move(leaves));
  return guarded({.kind = Kind::Estimate, .left = index, .right = index}, ColumnStep::kMostGuarded);
}

StepBuilder::Whole StepBuilder::calendar(Primitive what, Whole left, Whole right) {
  return {planned({Kind::Calendar, what, narrowed(left), narrowed(right)}, Date::kLastDay + 1)};
}

// Kept values are laid out in the order of their making, so the leaves come before it, and its users after.
Circuit& StepBuilder::settle(Circuit cycle, std::vector<Bits> leaves) {
  for (const Bits leaf : leaves) keep(leaf);
  const Whole index = constant(std::ssize(cycles_));
  keep(Whole{planned({.kind = Kind::Settle, .left = index, .right = index})});
  cycle_leaves_.push_back(std::move(leaves));
  return cycles_.emplace_back(ColumnCycle{std::move(cycle)}).circuit;
}

std::vector<std::uint32_t> StepBuilder::parts_of(std::uint32_t id) const {
  const std::optional<Recipe>& recipe = values_[id].recipe;
  if (!recipe) return {};
  std::vector<std::uint32_t> parts{recipe->first.code / 2, recipe->second.code / 2};
  if (recipe->left.id != kNone) parts.insert(parts.end(), {recipe->left.id, recipe->right.id});
  if (recipe->kind != Kind::Estimate) return parts;
  for (const Leaf& leaf : formula_leaves_[static_cast<std::size_t>(value(recipe->left).value_or(0))]) {
    parts.push_back(leaf.condition.code / 2);
    if (leaf.above.id != kNone) parts.insert(parts.end(), {leaf.above.id, leaf.below.id});
  }
  return parts;
}

// A number is worked out only when a comparison or a result wants it, so few columns are alive at once.
std::vector<std::uint32_t> StepBuilder::order() const {
  std::vector<bool> is_needed(values_.size());
  for (std::uint32_t id = size32(values_); id-- != 0;) {
    if (!is_needed[id] && !values_[id].is_kept) continue;
    is_needed[id] = true;
    for (const std::uint32_t part : parts_of(id)) is_needed[part] = true;
  }
  std::vector<std::uint32_t> found;
  for (std::uint32_t id = 0; id < values_.size(); ++id) {
    const std::optional<Recipe>& recipe = values_[id].recipe;
    if (!values_[id].is_kept && (!recipe || recipe->kind > Kind::Equal)) continue;
    for (std::vector<std::uint32_t> open{id}; !open.empty();) {
      const std::uint32_t next = open.back();
      const std::size_t before = open.size();
      if (is_needed[next])
        std::ranges::copy_if(parts_of(next), std::back_inserter(open),
                             [&](std::uint32_t part) -> bool { return is_needed[part]; });
      if (open.size() != before) continue;
      if (is_needed[next]) found.push_back(next);
      is_needed[next] = false;
      open.pop_back();
    }
  }
  return found;
}

void StepBuilder::connect(ColumnStep& step, const Recipe& recipe, StepList& list) const {
  if (recipe.kind == Kind::And) return;
  std::tie(step.left, step.right) = std::pair(view(recipe.left), view(recipe.right));
  const auto index = static_cast<std::size_t>(value(recipe.left).value_or(0));
  if (recipe.kind == Kind::Settle) {
    step.cycle = &list.cycles[index];
    for (const Bits leaf : cycle_leaves_[index]) step.cycle->leaves.push_back(view(leaf));
  }
  if (recipe.kind != Kind::Estimate) return;
  step.formula = &list.formulas[index];
  for (const Leaf& leaf : formula_leaves_[index]) {
    LongFormula::Term& term = step.formula->terms[leaf.term];
    term.condition = view(leaf.condition);
    if (leaf.above.id != kNone) term.column = {view(leaf.above), view(leaf.below)};
  }
}

void StepBuilder::finish(StepList& list) {
  const std::vector<std::uint32_t> ids = order();
  list.cycles = std::move(cycles_);
  list.formulas = std::move(formulas_);
  std::vector<std::uint32_t> uses(values_.size());
  for (const std::uint32_t id : ids) {
    for (const std::uint32_t part : parts_of(id)) ++uses[part];
  }
  std::vector<std::int64_t*> spare_columns;
  std::vector<Lanes*> spare_bits;
  std::vector<std::size_t> step_of(values_.size());
  const auto taken = [](auto& spare) {
    auto* const last = spare.back();
    spare.pop_back();
    return last;
  };
  for (const std::uint32_t id : ids) {
    Planned& own = values_[id];
    const bool is_wide = may_be_wide_ && own.most > ColumnStep::kMost;
    if (own.constant) own.numbers = constant_in(list, *own.constant, is_wide);
    if (!own.recipe) continue;
    const Recipe& recipe = *own.recipe;
    step_of[id] = list.steps.size();
    ColumnStep& step = list.steps.emplace_back(ColumnStep{.kind = recipe.kind,
                                                          .what = recipe.what,
                                                          .first = view(recipe.first),
                                                          .second = view(recipe.second)});
    connect(step, recipe, list);
    // Each lane is read before it is written, so a step may write over a part.
    for (const std::uint32_t part : parts_of(id)) {
      if (--uses[part] != 0 || values_[part].is_kept || !values_[part].recipe) continue;
      const ColumnStep& source = list.steps[step_of[part]];
      if (source.numbers != nullptr) spare_columns.push_back(source.numbers);
      if (source.high != nullptr) spare_columns.push_back(source.high);
      if (source.bits != nullptr) spare_bits.push_back(source.bits);
    }
    const auto column = [&] {
      return spare_columns.empty() ? list.columns.emplace_back().lanes.data() : taken(spare_columns);
    };
    if (recipe.kind > Kind::Equal) step.numbers = column();
    if (recipe.kind > Kind::Equal && is_wide) step.high = column();
    if (recipe.kind <= Kind::Equal || recipe.kind >= Kind::Guard)
      step.bits = spare_bits.empty() ? &list.bits.emplace_back() : taken(spare_bits);
    if (list.columns.size() > kMostLiveColumns) throw GraphTooLarge();
    own.numbers = {step.numbers, ~std::size_t{0}, step.high};
    own.bits = step.bits;
  }
}

LanesView StepBuilder::view(Bits bits) const {
  return {values_[bits.code / 2].bits, bits.code % 2 == 0 ? 0 : ~std::uint64_t{0}};
}

}  // namespace hornbook
