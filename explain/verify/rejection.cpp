#include "explain/verify/rejection.hpp"

#include <cmath>

#include "support/text.hpp"

namespace hornbook {

void require(bool holds, std::string_view otherwise) {
  if (!holds) throw Rejection{std::string(otherwise)};
}

double real_of(const Json& number) { return Number::parse(number.text).value_or(Number(2)).approximate(); }
bool is_close(double one, double other) { return std::abs(one - other) < 1e-9; }

// An editor may have saved the base in the other Unicode form since.
bool same_text(const std::string& one, const std::string& other) {
  return one == other || composed(one) == composed(other);
}

// A proof has the first 20 digits of a number that never ends. Read back, those lose any zeros at their end.
bool same(const Value& one, const Value& other) {
  const auto as_read = [](const Value& value) {
    const std::string text = written_value(value);
    const std::optional<Number> number =
        type_of(value) == Type::Number ? Number::parse(text, Number::kWrittenDigits) : std::nullopt;
    return number ? number->text() : text;
  };
  return one == other || (one.index() == other.index() && as_read(one) == as_read(other));
}

bool is_missing_or(const Json& member, const std::string& text) {
  return member.is(Json::Kind::Missing) || same_text(member.text, text);
}

}  // namespace hornbook
