// Plans column steps. It knows how large each number can be, and guards only those that might overflow.
#pragma once

#include <deque>
#include <map>
#include <vector>

#include "analysis/graph/column_steps.hpp"
#include "analysis/graph/long_formula.hpp"

namespace hornbook {

// Steps, with the memory that they work in.
struct StepList {
  struct alignas(64) Constant {
    std::array<std::int64_t, WholesView::kWidestVector> lanes{};
  };

  std::vector<ColumnStep> steps;
  std::deque<Wholes> columns;
  std::deque<Lanes> bits;
  std::deque<Constant> constants;
  std::deque<ColumnCycle> cycles;
  std::deque<LongFormula> formulas;
};

class StepBuilder {
 public:
  // The lowest bit negates.
  struct Bits {
    std::uint32_t code = 1;

    Bits operator!() const { return {code ^ 1U}; }
    auto operator<=>(const Bits&) const = default;
  };
  struct Whole {
    std::uint32_t id = kNone;

    auto operator<=>(const Whole&) const = default;
  };
  struct Unfit {};  // thrown for a constant that no column can hold

  static constexpr Bits kAll{0};
  static constexpr Bits kNoLane{1};

  // Of a long formula: the columns that one of its terms reads.
  struct Leaf {
    std::size_t term;
    Whole above{};
    Whole below{};
    Bits condition = kAll;
  };

  // If it `may_be_wide`, a number takes 128 bits where 64 might not do.
  explicit StepBuilder(bool may_be_wide);
  Int128 limit() const { return may_be_wide_ ? ColumnStep::kMostWide : ColumnStep::kMost; }

  Bits input(const Lanes& lanes);
  Whole input(WholesView column, Int128 most);  // of its absolute values
  Whole constant(Int128 number);
  std::optional<Int128> value(Whole whole) const;  // of a constant

  Bits both(Bits one, Bits other);
  Bits either(Bits one, Bits other) { return !both(!one, !other); }
  Bits less(Whole left, Whole right);
  Bits equal(Whole left, Whole right);

  Whole add(Whole left, Whole right);
  Whole subtract(Whole left, Whole right);
  Whole negate(Whole whole) { return subtract(constant(0), whole); }
  Whole multiply(Whole left, Whole right);
  Whole divide(Whole left, Whole positive);  // rounded down
  Whole least(Whole left, Whole right);
  Whole greatest(Whole left, Whole right);
  Whole select(Bits condition, Whole then, Whole otherwise);
  Whole narrowed(Whole whole);  // to 64 bits
  Whole estimate(LongFormula formula, std::vector<Leaf> leaves);
  Whole calendar(Primitive what, Whole left, Whole right);

  Circuit& settle(Circuit cycle, std::vector<Bits> leaves);  // Its wires may be inputs of later steps.
  // The lanes that overflowed in the steps asked for since the last call.
  Bits take_overflows() { return std::exchange(overflows_, kNoLane); }

  void keep(Bits bits) { values_[bits.code / 2].is_kept = true; }
  void keep(Whole whole) { values_[whole.id].is_kept = true; }
  // Lays out the steps that the kept values need. Throws GraphTooLarge.
  void finish(StepList& list);
  LanesView view(Bits bits) const;
  WholesView view(Whole whole) const { return values_[whole.id].numbers; }

 private:
  using Kind = ColumnStep::Kind;
  struct Recipe {
    Kind kind = Kind::And;
    Primitive what = Primitive::Add;
    Whole left{};
    Whole right{};
    Bits first = kAll;
    Bits second = kAll;

    auto operator<=>(const Recipe&) const = default;
  };
  struct Planned {
    std::optional<Recipe> recipe{};  // none for an input or a constant
    Int128 most = 0;
    std::optional<Int128> constant{};
    bool is_kept = false;
    WholesView numbers{};
    const Lanes* bits = nullptr;
  };

  std::uint32_t planned(const Recipe& recipe, Int128 most = 0);
  Int128 guarded_limit() const {
    return may_be_wide_ ? ColumnStep::kMostWideGuarded : ColumnStep::kMostGuarded;
  }
  Whole guarded(const Recipe& recipe, Int128 most);
  void connect(ColumnStep& step, const Recipe& recipe, StepList& list) const;
  Whole sum(Kind kind, Whole left, Whole right);
  Int128 most(Whole whole) const { return values_[whole.id].most; }
  std::vector<std::uint32_t> parts_of(std::uint32_t id) const;
  std::vector<std::uint32_t> order() const;

  bool may_be_wide_;
  std::vector<Planned> values_;
  std::map<Recipe, std::uint32_t> known_;
  std::map<Int128, Whole> constants_;
  Bits overflows_ = kNoLane;
  std::deque<ColumnCycle> cycles_;
  std::vector<std::vector<Bits>> cycle_leaves_;
  std::deque<LongFormula> formulas_;
  std::vector<std::vector<Leaf>> formula_leaves_;
};

}  // namespace hornbook
