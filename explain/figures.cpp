#include "explain/figures.hpp"

#include <fmt/format.h>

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
  return language.say("date.form", {{"day", std::to_string(day)},
                                    {"dd", fmt::format("{:02}", day)},
                                    {"month", language.words("month." + std::to_string(month)).front()},
                                    {"mm", fmt::format("{:02}", month)},
                                    {"year", std::to_string(year)}});
}

}  // namespace

bool is_money(std::string_view unit) {
  const Character sign = first_character(unit);
  return !unit.empty() && is_currency_sign(sign.code) && sign.bytes == unit.size();
}

std::string figure(const Catalogue& language, const Value& value, std::string_view unit) {
  if (const auto* date = std::get_if<Date>(&value)) return date_in_words(language, *date);
  if (type_of(value) != Type::Number) return value_text(value);
  const auto& number = std::get<Number>(value);
  const bool may_be_year =
      unit.empty() && number.is_whole() && number >= Number(1700) && number < Number(2200);
  const std::string digits = digits_of(language, size_of(number), !may_be_year, is_money(unit) ? 2 : 0);
  if (is_money(unit))
    return sign_of(number) + language.say("number.money", {{"sign", unit}, {"number", digits}});
  if (unit == "%") return sign_of(number) + language.say("number.percent", {{"number", digits}});
  return sign_of(number) + digits + (unit.empty() ? "" : " " + std::string(unit));
}

std::string ungrouped(const Catalogue& language, const Number& number) {
  return sign_of(number) + digits_of(language, size_of(number), false, 0);
}

}  // namespace hornbook
