#include "rules_lang/syntax/constants.hpp"

#include "support/text.hpp"

namespace hornbook {

bool is_number(Node node) {
  if (node.is(Syntax::Negative)) node = node.first();
  return (node.is(Syntax::Percent) ? node.first() : node).is(Syntax::Number);
}

Number number_of(Node node) {
  if (node.is(Syntax::Negative)) return -number_of(node.first());
  if (node.is(Syntax::Percent)) return number_of(node.first()) / Number(100);
  const std::optional<Number> number = Number::parse(node.source());
  if (!number) throw Fault{node.span(), "this number has more than 1,000 digits", "round it"};
  return *number;
}

std::string constant_text(Node node) {
  return is_number(node) && !is_code(node.source()) ? number_of(node).text() : node.text();
}

std::string text_as_written(Node node) {
  const bool has_plus =
      node.is(Syntax::Number) && *std::prev(node.source().data()) == '+';  // No value starts a text.
  return (has_plus ? "+" : "") + node.text();
}

std::optional<bool> yes_or_no(Node node) {
  if (node.is(Syntax::True) || is_word(node.source(), "yes")) return true;
  if (node.is(Syntax::False) || is_word(node.source(), "no")) return false;
  return std::nullopt;
}

double certainty_of(Node number) { return certainty_of(number_of(number), number.span()); }

double certainty_of(const Number& certainty, Span span) {
  if (certainty < Number(-1) || certainty > Number(1)) {
    throw Fault{span, "a certainty lies between -1 and 1", "write 0.8 for 80%"};
  }
  return certainty.approximate();
}

Date date_of(Node node) {
  if (const std::optional<Date> date = Date::parse(node.text())) return *date;
  throw Fault{node.span(),
              quoted_source(node) +
                  (Date::has_shape(node.text()) ? " is not a day of the calendar" : " is not a date"),
              "write the year, the month and the day, as in 2024-02-29"};
}

}  // namespace hornbook
