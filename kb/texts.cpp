#include "kb/texts.hpp"

#include "support/text.hpp"

namespace hornbook::texts {
namespace {

constexpr std::size_t kLongest = 100'000;  // bytes, so that repeated joining cannot exhaust memory
constexpr std::string_view kNoPlace = "has a place in a text that is not whole";

std::string text_of(const Value& value) { return composed(std::get<std::string>(value)); }

// The bytes of the first `count` characters.
std::size_t bytes_before(std::string_view text, const Number& count) {
  std::size_t at = 0;
  for (std::int64_t left = count < Number() ? 0 : count.small_whole().value_or(INT64_MAX);
       left > 0 && at < text.size(); --left) {
    for (++at; at < text.size() && is_continuation(text[at]);) ++at;
  }
  return at;
}

}  // namespace

Evaluation length(Arguments given) {
  return {Number(static_cast<std::int64_t>(count_characters(text_of(given[0]))))};
}

Evaluation from(Arguments given) {
  const auto& place = std::get<Number>(given[0]);
  const std::string text = text_of(given[1]);
  return place.is_whole() ? Evaluation{text.substr(bytes_before(text, place - Number(1)))}
                          : Evaluation{{}, kNoPlace};
}

Evaluation up_to(Arguments given) {
  const auto& place = std::get<Number>(given[0]);
  const std::string text = text_of(given[1]);
  return place.is_whole() ? Evaluation{text.substr(0, bytes_before(text, place))} : Evaluation{{}, kNoPlace};
}

Evaluation without(Arguments given) {
  const std::string text = text_of(given[0]);
  const std::string part = text_of(given[1]);
  std::string kept;
  std::size_t done = 0;
  for (std::size_t at = 0; !part.empty() && (at = text.find(part, done)) != std::string::npos;
       done = at + part.size())
    kept.append(text, done, at - done);
  return {kept.append(text, done)};
}

Evaluation as_number(Arguments given) {
  const std::optional<Number> number = Number::parse(trimmed(text_of(given[0])));
  return number ? Evaluation{*number} : Evaluation{{}, "has a text that is no number"};
}

Evaluation starts_with(Arguments given) { return {text_of(given[0]).starts_with(text_of(given[1]))}; }
Evaluation ends_with(Arguments given) { return {text_of(given[0]).ends_with(text_of(given[1]))}; }
Evaluation contains(Arguments given) {
  return {text_of(given[0]).find(text_of(given[1])) != std::string::npos};
}
Evaluation in_one_case(Arguments given) { return {folded(std::get<std::string>(given[0]))}; }
Evaluation shown(Arguments given) { return {value_text(given[0])}; }

Evaluation join(Arguments given) {
  std::string text = std::get<std::string>(given[0]) + std::get<std::string>(given[1]);
  return text.size() <= kLongest ? Evaluation{std::move(text)}
                                 : Evaluation{{}, "has a text that is too long to hold"};
}

}  // namespace hornbook::texts
