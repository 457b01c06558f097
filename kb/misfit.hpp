// Whether a value fits the range or the list that its name was declared with.
#pragma once

#include <string>

#include "kb/vocabulary.hpp"
#include "support/diagnostic.hpp"

namespace hornbook {

// Why a declared input cannot take a value, with a way out. Both are empty when it can.
struct Misfit {
  std::string message{};
  std::string hint{};
  std::string_view code = kOutOfRange;
};

// The one choice that is the same number, such as 01 for 1; else null.
const Value* same_number_among(const std::vector<Value>& choices, const Value& value);

// Also gives `value` its declared spelling.
Misfit misfit(const Vocabulary& vocabulary, const Declaration& declaration, const Name& name, Value& value);

}  // namespace hornbook
