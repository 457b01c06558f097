// Where a rule came from, and what the compiler's own names for chains and exceptions stand for.
#pragma once

#include <string>
#include <string_view>

#include "kb/literal.hpp"

namespace hornbook {

// Its rows are rules that follow one another.
struct DecisionTable {
  std::string name;  // its label, or else its number
  std::string because;
  RuleId first_row = kNone;
  std::uint32_t rows = 0;
};

struct RuleOrigin {
  std::string name{};  // its label or number, or that of its table; a fact and a `let` have none
  std::string_view because{};
  std::uint32_t row = 0;  // from 1

  std::string title() const { return row == 0 ? name : name + ", row " + std::to_string(row); }
};

// An internal name that holds where a link of a chain applies, or an exception does.
struct Marker {
  RuleOrigin rule;
  bool is_any_row = false;   // of that rule's table
  bool has_earlier = false;  // or a link before it
  std::string concluded{};   // by an exception

  // What it says. Proofs know the marker by its positive form.
  std::string text(bool positive = true) const;
};

}  // namespace hornbook
