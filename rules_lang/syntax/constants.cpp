#include "rules_lang/syntax/constants.hpp"

#include "source/text.hpp"

namespace hornbook {

bool is_number(Node node) {
  return node.is(Syntax::Number) || (node.is(Syntax::Negative) && node.first().is(Syntax::Number));
}

Number number_of(Node node) {
  if (node.is(Syntax::Negative)) return -number_of(node.first());
  const std::optional<Number> number = Number::parse(node.source());
  if (!number) throw Fault{node.span(), "this number has more than 1,000 digits", "round it"};
  return *number;
}

std::string constant_text(Node node) {
  return is_number(node) && !is_code(node.source()) ? number_of(node).text() : node.text();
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

}  // namespace hornbook
