#include "explain/figures.hpp"

#include <fmt/format.h>

#include <array>

#include "kb/functions.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

std::string digits_of(const Catalogue& language, const Number& size, bool groups,
                      std::size_t least_decimals) {
  const std::string plain = size.display();
  const std::size_t end = std::min(plain.find_first_not_of("0123456789"), plain.size());
  std::string text;
  for (std::size_t i = 0; i < end; ++i) {
    if (groups && i != 0 && (end - i) % 3 == 0) text += language["number.group"];
    text += plain[i];
  }
  if (plain[end] != '.') return text + plain.substr(end);
  std::string decimals = plain.substr(end + 1);
  if (decimals.size() < least_decimals) decimals.resize(least_decimals, '0');
  return text + language["number.decimal"] + decimals;
}

Number size_of(const Number& number) { return number < Number() ? -number : number; }
std::string sign_of(const Number& number) { return number < Number() ? "-" : ""; }

std::string date_in_words(const Catalogue& language, Date date) {
  const auto [year, month, day] = date.parts();
  return language.say("date.form", {{"day", day == 1 ? language["date.first"] : std::to_string(day)},
                                    {"dd", fmt::format("{:02}", day)},
                                    {"month", language.words("month." + std::to_string(month)).front()},
                                    {"mm", fmt::format("{:02}", month)},
                                    {"year", std::to_string(year)}});
}

std::string word_in(std::string form) {
  if (const std::size_t slot = form.find("{count}"); slot != std::string::npos) form.erase(slot, 7);
  return std::string(trimmed(form));
}

std::string counted_unit(const Catalogue& language, std::string_view unit, const Number& count) {
  for (const char* key :
       {"unit.days", "unit.weeks", "unit.months", "unit.years", "unit.hours", "unit.minutes"}) {
    const std::vector<std::string> forms = language.words(key);
    if (std::ranges::any_of(forms, [&](const std::string& form) { return word_in(form) == unit; }))
      return word_in(count == Number(1) ? forms.front() : forms.back());
  }
  return std::string(unit);
}

Value rounded_to(const Value& number, std::size_t places) {
  const Number step = Number(1) / Number(10).power(places).value_or(Number(1));
  return function(Operator::Round).evaluate(std::array{number, Value(step)}).value;
}

}  // namespace

bool is_currency(std::string_view unit) {
  constexpr std::array<std::string_view, 16> kCodes{"AUD", "BRL", "CAD", "CHF", "CZK", "DKK", "EUR", "GBP",
                                                    "INR", "MXN", "NOK", "NZD", "PLN", "SEK", "USD", "ZAR"};
  return is_money(unit) || std::ranges::count(kCodes, unit) != 0;
}

Value as_shown(const Value& value, std::string_view unit, std::size_t places) {
  constexpr std::size_t kShort = 6;
  const auto* number = std::get_if<Number>(&value);
  if (number == nullptr || places >= kAllPlaces || number->is_whole()) return value;
  if (!is_currency(unit)) {
    if (rounded_to(value, kShort) == value) return value;
    places += 2;
    for (Number size = size_of(*number); size * Number(10) < Number(1) && places < kAllPlaces;
         size = size * Number(10))
      ++places;
  }
  const Value rounded = rounded_to(value, places);
  return is_known(rounded) ? rounded : value;
}

std::string unit_of_time(const Catalogue& language, std::string_view key) {
  const std::vector<std::string> forms = language.words(key);
  return forms.empty() ? "" : word_in(forms.back());
}

bool is_money(std::string_view unit) {
  const Character sign = first_character(unit);
  return !unit.empty() && is_currency_sign(sign.code) && sign.bytes == unit.size();
}

std::string figure(const Catalogue& language, const Value& value, std::string_view unit, std::size_t places) {
  if (const auto* date = std::get_if<Date>(&value)) return date_in_words(language, *date);
  if (type_of(value) != Type::Number) return value_text(value);
  const auto number = std::get<Number>(as_shown(value, unit, places));
  const bool may_be_year =
      unit.empty() && number.is_whole() && number >= Number(1700) && number < Number(2200);
  std::string digits = digits_of(language, size_of(number), !may_be_year, is_currency(unit) ? 2 : 0);
  if (is_currency(unit) && number.is_whole() && Value(number) != value)
    digits += language["number.decimal"] + "00";
  if (is_money(unit))
    return sign_of(number) + language.say("number.money", {{"sign", unit}, {"number", digits}});
  if (unit == "%") return sign_of(number) + language.say("number.percent", {{"number", digits}});
  return sign_of(number) + digits + (unit.empty() ? "" : " " + counted_unit(language, unit, size_of(number)));
}

std::string ungrouped(const Catalogue& language, const Number& number) {
  return sign_of(number) + digits_of(language, size_of(number), false, 0);
}

}  // namespace hornbook
