// The numbers, or the dates, between two ends.
#pragma once

#include <optional>
#include <string>

#include "kb/number.hpp"
#include "kb/types.hpp"

namespace hornbook {

struct Range {
  std::optional<Number> low{};
  std::optional<Number> high{};
  bool includes_low = true;
  bool includes_high = true;

  bool is_point() const { return low && low == high; }
  bool contains(const Number& number) const;
  Range of_whole_numbers() const;                    // from its first to its last
  std::string text(Type type = Type::Number) const;  // "at least 18 and below 65"
};

}  // namespace hornbook
