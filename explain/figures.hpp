// Numbers and dates as a language writes them.
#pragma once

#include <string>
#include <string_view>

#include "kb/date.hpp"
#include "kb/number.hpp"
#include "kb/types.hpp"
#include "support/messages/catalogue.hpp"

namespace hornbook {

// Decimal places are counted as for money. Any other number gets a few more.
constexpr std::size_t kUsualPlaces = 2;
constexpr std::size_t kAllPlaces = 40;
Value as_shown(const Value& value, std::string_view unit, std::size_t places);  // rounded to them

template <class Test>
std::size_t fewest_places(const Test& are_enough) {
  constexpr std::size_t kMostTried = 12;
  for (std::size_t places = kUsualPlaces; places <= kMostTried; ++places) {
    if (are_enough(places)) return places;
  }
  return kAllPlaces;
}

std::string ungrouped(const Catalogue& language, const Number& number);
// A unit of time is put into the singular or the plural.
std::string figure(const Catalogue& language, const Value& value, std::string_view unit = {},
                   std::size_t places = kAllPlaces);
std::string unit_of_time(const Catalogue& language, std::string_view key);  // "days", for unit.days

bool is_money(std::string_view unit);     // It is a sign, such as £.
bool is_currency(std::string_view unit);  // or a code, such as CHF

}  // namespace hornbook
