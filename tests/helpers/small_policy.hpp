// Random bases that compute, with so few cases that the model can try them all.
#pragma once

#include "tests/helpers/computing_model.hpp"

namespace hornbook::model {

struct SmallPolicy {
  explicit SmallPolicy(Dice& dice);  // It has no list, and its two numbers are whole, from -1 to 4.

  SmallPolicy mutated(Dice& dice) const;  // in one number or comparison, if it has any
  std::string text(Dice& dice) const;
  static std::vector<Household> all_cases();

  Policy policy;
};

}  // namespace hornbook::model
