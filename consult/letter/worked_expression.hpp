// A sum as lines that a person can check by hand.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "explain/phrases.hpp"

namespace hornbook {

struct WorkedExpression {
  std::vector<std::string> lines{};  // each with its result; none for a bare name or number
  std::string result{};              // "$1,500 (earned income)" for a bare name
  std::string unit{};
  Value value{};
};

struct Showing {
  std::string unit{};  // of the result
  std::size_t places = kUsualPlaces;
  std::function<bool(Atom operand)> is_named{};  // Without it, all but the hidden ones are.
};

// Each operand must have a value.
WorkedExpression evaluate_in_words(const Session& session, Operations operations,
                                   const Showing& showing = {});

// Without the roundings and the floors of zero that change nothing, and perhaps without terms of zero.
std::vector<Operation> simplified(const Session& session, Operations operations, bool drops_zeros);

bool is_kept_out(const Session& session, Atom name);  // by `hidden`

}  // namespace hornbook
