#include "kb/typed_dates.hpp"

#include <array>
#include <charconv>
#include <string>
#include <vector>

#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr std::array<std::string_view, 12> kMonths{"january",   "february", "march",    "april",
                                                   "may",       "june",     "july",     "august",
                                                   "september", "october",  "november", "december"};

// Spreadsheets and databases add one to a date. Any other time is no date of ours.
std::string_view without_midnight(std::string_view text) {
  const std::size_t colon = text.find(':');
  const std::size_t start = colon == std::string_view::npos ? colon : text.find_last_of(" t", colon);
  if (start == std::string_view::npos) return text;
  std::string_view time = text.substr(start + 1);
  const bool is_twelve = time.starts_with("12:") && time.ends_with("am");
  if (is_twelve) time = trimmed(time.substr(2, time.size() - 4));
  if (time.ends_with('z')) time.remove_suffix(1);
  return time.find_first_not_of("0:.+") == std::string_view::npos ? trimmed(text.substr(0, start)) : text;
}

// Runs of digits and of letters. Empty if there is anything else but the usual marks.
std::vector<std::string_view> fields_of(std::string_view text) {
  const auto is_letter = [](char c) { return c >= 'a' && c <= 'z'; };
  std::vector<std::string_view> fields;
  while (!text.empty()) {
    const auto end = is_digit(text.front()) ? std::ranges::find_if_not(text, is_digit)
                                            : std::ranges::find_if_not(text, is_letter);
    const std::string_view field(text.begin(), end);
    if (field.empty() && (text.find_first_of(" ,./-") != 0 || fields.empty())) return {};
    const bool is_ordinal = field == "st" || field == "nd" || field == "rd" || field == "th" || field == "of";
    if (!field.empty() && (!is_ordinal || fields.empty())) fields.push_back(field);
    text.remove_prefix(std::max<std::size_t>(field.size(), 1));
  }
  return fields;
}

// 0 for what cannot be that field.
int number_in(std::string_view field, std::size_t least_digits, std::size_t most_digits) {
  int number = 0;
  if (field.size() >= least_digits && field.size() <= most_digits)
    std::from_chars(field.data(), field.data() + field.size(), number);
  return number;
}

int month_in(std::string_view field) {
  const auto named = std::ranges::find_if(
      kMonths, [&](std::string_view month) { return field.size() >= 3 && month.starts_with(field); });
  return named != kMonths.end() ? static_cast<int>(named - kMonths.begin()) + 1 : number_in(field, 1, 2);
}

std::optional<Date> date_in(std::string_view year, std::string_view month, std::string_view day) {
  return Date::of({number_in(year, 4, 4), month_in(month), number_in(day, 1, 2)});
}

}  // namespace

TypedDate read_date(std::string_view text) {
  if (const std::optional<Date> date = Date::parse(text)) return {date, date};
  const std::string plain = folded(trimmed(text));
  std::vector<std::string_view> fields = fields_of(without_midnight(plain));
  // 20240104. With the day first, the month would be 19 or 20.
  if (fields.size() == 1 && fields[0].size() == 8 &&
      (fields[0].starts_with("19") || fields[0].starts_with("20")))
    fields = {fields[0].substr(0, 4), fields[0].substr(4, 2), fields[0].substr(6)};
  if (fields.size() != 3) return {};
  const bool starts_with_year = fields[0].size() == 4 && is_digit(fields[0].front());
  TypedDate typed{date_in(fields[2], fields[1], fields[0]), date_in(fields[2], fields[0], fields[1])};
  if (starts_with_year) typed.day_first = date_in(fields[0], fields[1], fields[2]);
  // A year in front, or a month's name, leaves no doubt in either order.
  if (starts_with_year || !is_digit(fields[1].front())) typed.month_first = typed.day_first;
  if (!is_digit(fields[0].front())) typed.day_first = typed.month_first;
  return typed;
}

TypedDate read_date(std::string_view text, const Catalogue& language) {
  constexpr const char* kNotLetters = "0123456789 ,./-:+";
  const std::string plain = folded(text);
  std::string english;
  for (std::string_view rest = plain; !rest.empty();) {
    const std::string_view word = rest.substr(0, std::max<std::size_t>(rest.find_first_of(kNotLetters), 1));
    rest.remove_prefix(word.size());
    std::vector<std::string_view> months;
    for (std::size_t month = 0; month < kMonths.size() && word.size() >= 3; ++month) {
      const auto starts = [&](const std::string& name) { return folded(name).starts_with(word); };
      if (std::ranges::any_of(language.words("month." + std::to_string(month + 1)), starts))
        months.push_back(kMonths.at(month));
    }
    english += months.size() == 1 ? months[0] : (language.has_word("date.fillers", word) ? " " : word);
  }
  return read_date(english);
}

}  // namespace hornbook
