#include "kb/facts.hpp"

#include <fmt/format.h>

#include <array>
#include <functional>
#include <map>

#include "support/text.hpp"

namespace hornbook {
namespace {

bool is_bare_word(std::string_view word) {
  constexpr std::array<std::string_view, 8> kReserved{"if",  "then",   "and",  "or",
                                                      "not", "unless", "true", "false"};
  if (std::ranges::any_of(kReserved, std::bind_front(is_word, word))) return false;
  const auto is_letter = [](char c) { return lower(c) >= 'a' && lower(c) <= 'z'; };
  const auto is_plain = [&](char c) { return is_letter(c) || is_digit(c) || c == '_'; };
  if (!word.empty() && is_letter(word.front()) && std::ranges::all_of(word, is_plain))
    return true;  // most are
  if (Number::parse(word)) return false;
  bool after_letter = false;
  while (!word.empty()) {
    const Character next = first_character(word);
    const bool letter = next.code == '_' || is_letter_or_digit(next.code);
    if (!letter && (next.code != '-' || !after_letter)) return false;
    after_letter = letter;
    word.remove_prefix(next.bytes);
  }
  return after_letter;
}

// One that reads back as the same constant: 1.5 and 007, but not 1.50.
bool is_bare_number(std::string_view word) {
  const std::optional<Number> number = Number::parse(word);
  return number && (is_code(word) || number->text() == word);
}

}  // namespace

std::string written_word(std::string_view word) {
  return is_bare_word(word) ? std::string(word) : in_quotes(word);
}

Name Name::whole_list() const {
  Name list = *this;
  if (!arguments.empty()) list.arguments.back() = kAnything;
  return list;
}

std::string Name::text() const { return arguments.empty() ? word : written(); }

std::string Name::written() const {
  if (arguments.empty()) return written_word(word);
  const bool is_position = word.starts_with(kPositionOf) && is_bare_word(word.substr(kPositionOf.size()));
  std::string text = is_position ? word : written_word(word);
  for (const std::string& argument : arguments) {
    const bool variable = argument.starts_with('?') && is_bare_word(argument.substr(1));
    text += &argument == arguments.data() ? "(" : ", ";
    if (variable || (!argument.empty() && std::ranges::all_of(argument, is_digit)) ||
        is_bare_word(argument) || is_bare_number(argument)) {
      text += argument;
    } else {
      text += in_quotes(argument);
    }
  }
  return text += ')';
}

std::string written_value(const Value& value) {
  if (const auto* number = std::get_if<Number>(&value)) return number->text();
  const auto* choice = std::get_if<std::string>(&value);
  if (choice == nullptr) return value_text(value);
  return is_word(*choice, "unknown") ? in_quotes(*choice) : written_word(*choice);
}

std::string certainty_text(double certainty) {
  std::string text = fmt::format("{:.12f}", certainty);
  text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text;
}

std::string Fact::text() const {
  const std::string suffix = is_certain() ? "" : " with certainty " + certainty_text(certainty);
  if (const auto* truth = std::get_if<bool>(&value)) return (*truth ? "" : "not ") + name.written() + suffix;
  return name.written() + (excludes ? " != " : " = ") + written_value(value) + suffix;
}

std::vector<std::string> texts_of(const Facts& facts) {
  std::vector<std::string> texts;
  for (const Fact& fact : facts) texts.push_back(fact.text());
  return texts;
}

Facts changed(Facts facts, const Facts& changes) {
  std::map<Name, bool> is_informed;
  for (const Fact& change : changes) is_informed[change.name] |= is_known(change.value);
  std::erase_if(facts, [&](const Fact& fact) {
    const auto name = is_informed.find(fact.name);
    return name != is_informed.end() && (name->second || !fact.excludes);
  });
  facts.insert(facts.end(), changes.begin(), changes.end());
  return facts;
}

std::string Target::text() const {
  return is_known(value) ? name.text() + " = " + value_text(value) : name.text();
}

std::string with_unit(const Number& number, std::string_view unit) {
  if (unit.empty()) return number.display();
  if (!is_currency_sign(first_character(unit).code) || first_character(unit).bytes != unit.size())
    return fmt::format("{}{}{}", number.display(), unit == "%" ? "" : " ", unit);
  const std::string digits = (number < Number() ? -number : number).display();
  const bool lacks_cent = digits.size() > 2 && digits[digits.size() - 2] == '.';
  return fmt::format("{}{}{}{}", number < Number() ? "-" : "", unit, digits, lacks_cent ? "0" : "");
}

}  // namespace hornbook
