// Logarithms, exponentials and powers that are not whole. Each is exact where it is a fraction, and else the
// nearest number with 30 significant digits. They are worked out in software, so every machine has the same.
#pragma once

#include <optional>

#include "kb/number.hpp"

namespace hornbook {

Number logarithm(const Number& positive);
// These give nothing if the result is too large or too small to hold.
std::optional<Number> exponential(const Number& x);
std::optional<Number> real_power(const Number& positive, const Number& exponent);

}  // namespace hornbook
