#include "kb/typed_numbers.hpp"

#include <algorithm>

#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr char kPointCurrency = '$';
constexpr char kOtherCurrency = '#';

// One ASCII character for each, with two that stand for all currency signs.
std::string simplified(std::string_view text) {
  std::string result;
  const std::string plain = composed(text);
  for (std::string_view rest = trimmed(plain); !rest.empty();) {
    const Character next = first_character(rest);
    rest.remove_prefix(std::max<std::size_t>(next.bytes, 1));
    if (is_currency_sign(next.code)) {
      result += next.code == '$' || next.code == U'£' || next.code == U'￡' ? kPointCurrency : kOtherCurrency;
    } else if (is_space(next.code)) {
      result += ' ';
    } else if (next.code == U'−' || next.code == U'–') {
      result += '-';
    } else {
      result += next.bytes == 1 && next.code != kOtherCurrency ? static_cast<char>(next.code) : '?';
    }
  }
  return result;
}

// In threes, or as in India in twos before the last three.
bool is_grouped(std::string_view whole, char mark) {
  const auto fits = [&](std::size_t size) {
    std::string_view rest = whole;
    for (std::size_t group = 3; rest.find(mark) != std::string_view::npos; group = size) {
      if (rest.size() - rest.rfind(mark) != group + 1) return false;
      rest.remove_suffix(group + 1);
    }
    return !rest.empty() && rest.size() <= size && !rest.starts_with('0');
  };
  return whole.find(mark) != std::string_view::npos && (fits(3) || (mark == ',' && fits(2)));
}

std::optional<Number> read_with(std::string_view digits, char decimal, bool negative) {
  const std::string_view exponent = digits.substr(std::min(digits.find_first_of("eE"), digits.size()));
  digits.remove_suffix(exponent.size());
  std::string whole(digits.substr(0, digits.find(decimal)));
  const std::string_view fraction = digits.substr(std::min(whole.size() + 1, digits.size()));
  for (const char mark : {decimal == ',' ? '.' : ',', ' ', '\''}) {
    // Nobody groups the digits before an exponent, so there the mark is a decimal one.
    if (exponent.empty() && is_grouped(whole, mark)) {
      std::erase(whole, mark);
      break;
    }
  }
  if (!std::ranges::all_of(whole, is_digit) || !std::ranges::all_of(fraction, is_digit)) return std::nullopt;
  return Number::parse((negative ? "-" : "") + whole + "." + std::string(fraction) + std::string(exponent));
}

// Takes the signs off both ends.
class Affixes {
 public:
  Affixes(std::string_view& text, bool brackets_negate) : text_(&text) {
    take_currency();
    if (brackets_negate && text.starts_with('(') && text.ends_with(')')) {
      text = trimmed(text.substr(1, text.size() - 2));
      negative = true;
    } else if (text.starts_with('-') || text.starts_with('+')) {
      negative = text.front() == '-';
      text.remove_prefix(1);
    }
    take_currency();
  }

  bool negative = false;
  char currency = 0;

 private:
  void take_currency() {
    const auto is_sign = [](char c) { return c == kPointCurrency || c == kOtherCurrency; };
    if (currency != 0 || text_->empty() || (!is_sign(text_->front()) && !is_sign(text_->back()))) return;
    const bool leads = is_sign(text_->front());
    // "40,000 $" is how French Canada writes forty dollars, so only a sign in front tells the mark.
    currency = leads ? text_->front() : kOtherCurrency;
    *text_ = trimmed(text_->substr(leads ? 1 : 0, text_->size() - 1));
  }

  std::string_view* text_;
};

}  // namespace

TypedNumber read_number(std::string_view text, bool brackets_negate) {
  if (std::ranges::all_of(text, is_digit)) {
    const std::optional<Number> whole = Number::parse(text);
    return {whole, whole};
  }
  const std::string simple = simplified(text);
  std::string_view digits = simple;
  const Affixes affixes(digits, brackets_negate);
  return {read_with(digits, '.', affixes.negative), read_with(digits, ',', affixes.negative),
          digits.find(',') != std::string_view::npos, affixes.currency != 0,
          affixes.currency == kPointCurrency};
}

// A currency sign is left to the reader of numbers, since it can tell the decimal mark.
std::string_view without_unit(std::string_view text, std::string_view unit) {
  if (unit.empty() || unit.size() >= text.size() ||
      (first_character(unit).bytes == unit.size() && is_currency_sign(first_character(unit).code)))
    return text;
  if (folded(text.substr(text.size() - unit.size())) == folded(unit))
    return trimmed(text.substr(0, text.size() - unit.size()));
  return folded(text.substr(0, unit.size())) == folded(unit) ? trimmed(text.substr(unit.size())) : text;
}

// A unit converts nothing, so $5 cannot be taken for £5.
bool has_other_currency(std::string_view text, std::string_view unit) {
  const auto sign_in = [](std::string_view rest) {
    for (Character next; (next = first_character(rest)).bytes != 0; rest.remove_prefix(next.bytes)) {
      if (is_currency_sign(next.code)) return next.code;
    }
    return char32_t{0};
  };
  return sign_in(unit) != 0 && sign_in(text) != 0 && sign_in(text) != sign_in(unit);
}

}  // namespace hornbook
