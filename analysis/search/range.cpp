#include "analysis/search/range.hpp"

#include "kb/computation.hpp"

namespace hornbook {

bool Range::contains(const Number& number) const {
  return (!low || number > *low || (includes_low && number == *low)) &&
         (!high || number < *high || (includes_high && number == *high));
}

Range Range::of_whole_numbers() const {
  Range whole;
  if (low) whole.low = includes_low ? -(-*low).floor() : low->floor() + Number(1);
  if (high) whole.high = includes_high ? high->floor() : -(-*high).floor() - Number(1);
  return whole;
}

std::string Range::text(Type type) const {
  const auto end = [&](Comparator kind, const Number& at) {
    return std::string(scale_of(type).words(kind).english) + " " + value_text(decoded(at, type));
  };
  const std::string from = low ? end(lower_limit(includes_low), *low) : "";
  const std::string to = high ? end(upper_limit(includes_high), *high) : "";
  if (low && high) return from + " and " + to;
  if (low || high) return from + to;
  return "any " + std::string(descriptor(type).name);
}

}  // namespace hornbook
