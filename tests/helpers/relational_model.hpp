// Random bases with variables, and their naive grounding: every rule for every choice of constants.
#pragma once

#include "tests/helpers/model.hpp"

namespace hornbook::model {

struct RelationalBase {
  // With `soft`, a variable may be bound by a number in a comparison alone. It then ranges over the numbers
  // that the case has, which a naive grounding cannot tell.
  RelationalBase(Dice& dice, bool soft);

  std::string text() const;
  Statement random_fact(Dice& dice) const;

  Base written;  // Its names hold variables.
  Base ground;
};

}  // namespace hornbook::model
