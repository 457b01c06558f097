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

std::string Range::text(bool of_dates) const {
  const auto end = [&](const Number& at, const char* of_date, const char* of_number) {
    return of_dates ? of_date + value_text(as_value(at, true)) : of_number + at.display();
  };
  const std::string from = low ? end(*low, "on or after ", includes_low ? "at least " : "above ") : "";
  const std::string to = high ? end(*high, "on or before ", includes_high ? "at most " : "below ") : "";
  if (low && high) return from + " and " + to;
  if (low || high) return from + to;
  return of_dates ? "any date" : "any number";
}

}  // namespace hornbook
