// The proof checker's own arithmetic and calendar. They share nothing with the engine's but the way that a
// value is held.
#pragma once

#include <functional>
#include <optional>
#include <span>

#include "kb/computation.hpp"

namespace hornbook {

using Values = std::function<Value(Atom)>;

// A number, a date, or yes or no. Unknown where the manual says so.
Value replay(Operations expression, const Values& value_of);
Value replay(Operator what, const Value& left, const Value& right);
Value replay(Comparator what, const Value& left, const Value& right);

}  // namespace hornbook
