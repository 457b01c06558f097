#include "kb/wording.hpp"

#include "support/text.hpp"

namespace hornbook {
namespace {

std::string unquoted(std::string_view text) {
  text = trimmed(text);
  return std::string(text.size() > 1 && text.starts_with('"') && text.ends_with('"')
                         ? text.substr(1, text.size() - 2)
                         : text);
}

Name name_in(std::string_view text, const Wording& wording) {
  const std::size_t open = text.ends_with(')') ? text.find('(') : std::string_view::npos;
  Name name{unquoted(text.substr(0, open))};
  for (std::size_t begin = open; begin < text.size() - 1;) {
    const std::size_t end = std::min(text.find(',', begin + 1), text.size() - 1);
    const std::string argument = unquoted(text.substr(begin + 1, end - begin - 1));
    name.arguments.push_back(Wording{argument, wording.bindings}.filled());
    begin = end;
  }
  return name;
}

std::string filled_in(std::string_view text, const Wording& wording, const Wording::Shown& shown) {
  std::string result;
  for (std::string_view rest = text; !rest.empty();) {
    std::size_t length = 1;
    std::string piece(1, rest.front());
    // The longest variable that fits: ?p must not cut ?person short.
    for (const auto& [variable, constant] : wording.bindings) {
      if (variable.size() <= length || !rest.starts_with(variable)) continue;
      length = variable.size();
      piece = constant;
    }
    const std::size_t close =
        shown && rest.front() == '{' ? rest.find_first_of("{}", 1) : std::string_view::npos;
    if (close != std::string_view::npos && close > 1 && rest[close] == '}') {
      if (std::optional<std::string> value = shown(name_in(rest.substr(1, close - 1), wording))) {
        length = close + 1;
        piece = *std::move(value);
      }
    }
    result += piece;
    rest.remove_prefix(length);
  }
  return result;
}

}  // namespace

std::string Wording::filled(const Shown& shown) const {
  return is_markdown(text) ? joined(plain_lines(marked_up(shown)), " ") : filled_in(text, *this, shown);
}

Markup Wording::marked_up(const Shown& shown) const {
  Markup markup = is_markdown(text) ? parse_markdown(text) : Markup();
  for (Mark& mark : markup) {
    if (mark.kind == Mark::Kind::Text) mark.text = filled_in(mark.text, *this, shown);
  }
  return markup;
}

}  // namespace hornbook
