#include "explain/verify/rejection.hpp"

#include <charconv>
#include <cmath>

#include "support/text.hpp"

namespace hornbook {

void require(bool holds, std::string_view otherwise) {
  if (!holds) throw Rejection{std::string(otherwise)};
}

std::size_t index_of(const Json& number) {
  std::size_t index = SIZE_MAX;
  const char* end = number.text.data() + number.text.size();
  return number.is(Json::Kind::Number) && std::from_chars(number.text.data(), end, index).ptr == end
             ? index
             : SIZE_MAX;
}

double real_of(const Json& number) { return Number::parse(number.text).value_or(Number(2)).approximate(); }
bool is_close(double one, double other) { return std::abs(one - other) < 1e-9; }

// An editor may have saved the base in the other Unicode form since.
bool same_text(const std::string& one, const std::string& other) {
  return one == other || composed(one) == composed(other);
}

bool same(const Value& one, const Value& other) {
  return one.index() == other.index() && written_value(one) == written_value(other);
}

bool is_missing_or(const Json& member, const std::string& text) {
  return member.is(Json::Kind::Missing) || same_text(member.text, text);
}

}  // namespace hornbook
