// A sum as lines that a person can check by hand.
#pragma once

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

// Each operand must have a value. The result takes `unit` where it has none of its own.
WorkedExpression evaluate_in_words(const Session& session, Operations operations,
                                   const std::string& unit = {});

}  // namespace hornbook
