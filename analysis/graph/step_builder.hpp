// Plans column steps. It knows how large each number can be, and guards only those that might overflow.
#pragma once

#include <deque>
#include <map>
#include <vector>

#include "analysis/graph/column_steps.hpp"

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

  StepBuilder();

  Bits input(const Lanes& lanes);
  Whole input(const Wholes& column, std::int64_t most);  // of its absolute values
  Whole constant(std::int64_t number);
  std::optional<std::int64_t> value(Whole whole) const;  // of a constant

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
  Whole calendar(Primitive what, Whole left, Whole right);

  Circuit& settle(Circuit cycle, std::vector<Bits> leaves);  // Its wires may be inputs of later steps.
  void give_up(Bits lanes) { overflows_ = either(overflows_, lanes); }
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
  __extension__ using Bound = __int128;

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
    std::int64_t most = 0;
    std::optional<std::int64_t> constant{};
    bool is_kept = false;
    WholesView numbers{};
    const Lanes* bits = nullptr;
  };

  std::uint32_t planned(const Recipe& recipe, Bound most = 0);
  Whole guarded(const Recipe& recipe);
  Whole sum(Kind kind, Whole left, Whole right);
  Bound most(Whole whole) const { return values_[whole.id].most; }
  std::vector<std::uint32_t> parts_of(std::uint32_t id) const;
  std::vector<std::uint32_t> order() const;

  std::vector<Planned> values_;
  std::map<Recipe, std::uint32_t> known_;
  std::map<std::int64_t, Whole> constants_;
  Bits overflows_ = kNoLane;
  std::deque<ColumnCycle> cycles_;
  std::vector<std::vector<Bits>> cycle_leaves_;
};

}  // namespace hornbook
