// Arithmetic and logic on 512 cases at once, as a list of steps over columns of whole numbers and of bits.
#pragma once

#include <algorithm>
#include "analysis/graph/circuit.hpp"
#include "analysis/graph/lanes.hpp"
#include "kb/computation.hpp"

namespace hornbook {

struct alignas(64) Wholes {
  std::array<std::int64_t, Lanes::kCount> lanes{};
};

// A column, or a constant that is repeated for the width of one vector.
struct WholesView {
  static constexpr std::size_t kWidestVector = 8;

  const std::int64_t* first = nullptr;
  std::size_t lane_mask = 0;           // 0 for a constant
  const std::int64_t* high = nullptr;  // the upper 64 bits, where it has more

  const std::int64_t* at(std::size_t lane) const { return first + (lane & lane_mask); }
  std::int64_t operator[](std::size_t lane) const { return *at(lane); }
  Int128 wide(std::size_t lane) const {
    if (high == nullptr) return (*this)[lane];
    return Int128{high[lane & lane_mask]} * (Int128{1} << 64U) + static_cast<std::uint64_t>((*this)[lane]);
  }
  bool is_constant() const { return lane_mask == 0; }
};

struct FractionsView {
  WholesView above{};
  WholesView below{};  // positive

  bool is_wide() const { return above.high != nullptr || below.high != nullptr; }
  Number operator[](std::size_t lane) const {
    return Number::of_fraction(above.wide(lane), std::max<Int128>(below.wide(lane), 1));
  }
  char* write(char* out, std::size_t lane, char mark = '.') const {
    return is_wide() ? write_wide_fraction(out, above.wide(lane), below.wide(lane), mark)
                     : write_fraction(out, above[lane], below[lane], mark);
  }
};

class LongFormula;

struct LanesView {
  const Lanes* lanes = nullptr;
  std::uint64_t flip = 0;  // all ones to negate

  std::uint64_t word(std::size_t index) const { return lanes->words[index] ^ flip; }
  Lanes operator*() const { return flip == 0 ? *lanes : ~*lanes; }
};

// A cycle of the graph, and where its leaves come from.
struct ColumnCycle {
  Circuit circuit;
  std::vector<LanesView> leaves{};
};

struct ColumnStep {
  // No column holds more than this, so that one addition cannot wrap round.
  static constexpr std::int64_t kMost = (std::int64_t{1} << 62U) - 1;
  // A guarded result is kept within this, which leaves room to add a few without another guard.
  static constexpr std::int64_t kMostGuarded = std::int64_t{1} << 59U;

  // The same for columns of 128 bits.
  static constexpr Int128 kMostWide = (Int128{1} << 126U) - 1;
  static constexpr Int128 kMostWideGuarded = Int128{1} << 123U;

  enum class Kind : std::uint8_t {
    // These give bits.
    And,
    Less,
    Equal,
    // These give numbers.
    Add,
    Subtract,
    Min,
    Max,
    Select,
    Multiply,
    Divide,  // down, by a positive number
    Calendar,
    Settle,  // a cycle, whose circuit then has the results
    // These give numbers, and a bit for each that was too large and became zero.
    Guard,
    GuardedMultiply,
    Estimate,  // of a long formula
  };

  Kind kind = Kind::And;
  Primitive what = Primitive::Add;  // of Calendar
  WholesView left{};
  WholesView right{};
  LanesView first{};
  LanesView second{};
  std::int64_t* numbers = nullptr;
  std::int64_t* high = nullptr;
  Lanes* bits = nullptr;
  ColumnCycle* cycle = nullptr;
  LongFormula* formula = nullptr;

  bool is_wide() const { return high != nullptr || left.high != nullptr || right.high != nullptr; }
};

void run_steps(std::span<const ColumnStep> steps);

// The steps that vectors do not help.
void run_by_lane(const ColumnStep& step);
void run_wide(const ColumnStep& step);

}  // namespace hornbook
