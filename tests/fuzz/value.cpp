// The value reader. Two routes never take one text for different values, and what we write reads back.
#include <cstdlib>
#include <optional>

#include "support/decoder.hpp"
#include "tests/fuzz/target.hpp"

namespace hornbook {
namespace {

std::optional<Value> read(const char* name, std::string_view text, const Origin& origin) {
  try {
    return FactReader(fixed_base().kb(), origin).typed({name}, text).value;
  } catch (const Fault&) {
    return std::nullopt;
  }
}

}  // namespace

void fuzz(std::string_view input) {
  const TextBuffer text = decoded("value", input);
  for (const char* name : {"a", "size", "c", "x"}) {
    for (const Decimals decimals : {Decimals::Unknown, Decimals::Point, Decimals::Comma}) {
      std::optional<Value> first;
      for (const Origin::Kind kind : {Origin::Kind::Program, Origin::Kind::Person, Origin::Kind::Table}) {
        for (const char delimiter : {',', ';'}) {
          const std::optional<Value> value = read(name, text, {kind, decimals, delimiter});
          if (first && value && *first != *value) std::abort();
          if (value) first = value;
        }
      }
      const auto* number = first ? std::get_if<Number>(&*first) : nullptr;
      if (number != nullptr && Number::parse(number->text(), Number::kWrittenDigits) != *number) std::abort();
    }
  }
}

}  // namespace hornbook
