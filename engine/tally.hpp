// A running total over parts that may still be open.
#pragma once

#include <optional>

#include "kb/computation.hpp"

namespace hornbook {

struct Bounds {
  Number low{};
  Number high{};

  // Whether `x what other` holds for each x within them, or for none.
  std::optional<bool> settle(Comparator what, const Number& other) const;
};

struct Part {
  enum class State : std::uint8_t {
    Out,  // Its condition is false.
    In,
    Open,       // Only its condition is unknown.
    Unbounded,  // Its amount is, or how many it stands for.
  };

  State state = State::Out;
  Number amount{};
};

class Tally {
 public:
  void add(const Part& part) { count(part, 1); }
  void remove(const Part& part) { count(part, -1); }

  bool is_complete() const { return open_ == 0; }
  bool has_overflowed() const { return has_overflowed_; }  // From then on, its bounds are stale.
  std::optional<Bounds> bounds() const {
    return unbounded_ == 0 && !has_overflowed_ ? std::optional(bounds_) : std::nullopt;
  }

 private:
  void count(const Part& part, int sign);

  Bounds bounds_;
  std::int64_t open_ = 0;
  std::int64_t unbounded_ = 0;
  bool has_overflowed_ = false;
};

}  // namespace hornbook
