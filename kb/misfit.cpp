#include "kb/misfit.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "kb/computation.hpp"
#include "support/spelling.hpp"
#include "support/text.hpp"

namespace hornbook {

const Value* same_number_among(const std::vector<Value>& choices, const Value& value) {
  const auto* text = std::get_if<std::string>(&value);
  const std::optional<Number> number = text != nullptr ? Number::parse(*text) : std::nullopt;
  const auto is_same = [&](const Value& choice) { return Number::parse(value_text(choice)) == number; };
  return number && std::ranges::count_if(choices, is_same) == 1 ? &*std::ranges::find_if(choices, is_same)
                                                                : nullptr;
}

Misfit misfit(const Vocabulary& vocabulary, const Declaration& declaration, const Name& name, Value& value) {
  const std::optional<Number> number = encoded(value);
  if (number && declaration.least && declaration.most &&
      (*number < *declaration.least || *number > *declaration.most)) {
    const Type type = type_of(value);
    return {fmt::format("{} is outside the range of `{}`", value_text(value), name.text()),
            fmt::format("give {} from {} to {}", descriptor(type).noun,
                        constant_text(decoded(*declaration.least, type)),
                        constant_text(decoded(*declaration.most, type)))};
  }
  if (number && declaration.form == Declaration::Form::Whole && !number->is_whole())
    return {fmt::format("`{}` cannot be {}", name.text(), number->display()), "give a whole number",
            kBadValue};
  if (declaration.form == Declaration::Form::Text) return {};
  const Atom attribute = vocabulary.find(name);
  const bool indexed = attribute != kNone && vocabulary.atoms[attribute].is_attribute() &&
                       vocabulary.atoms[attribute].type != Type::Undecided;
  const Atom known = indexed ? vocabulary.find_value(attribute, value) : kNone;
  if (known != kNone) value = vocabulary.value(known);
  if (known != kNone || declaration.choices.empty()) return {};

  NearestWord nearest(value_text(value));
  std::vector<std::string> choices;
  for (const Value& choice : declaration.choices) {
    if (vocabulary.value_key(choice) == vocabulary.value_key(value)) {
      value = choice;
      return {};
    }
    nearest.consider(choices.emplace_back(value_text(choice)));
  }
  if (const Value* code = same_number_among(declaration.choices, value)) {
    value = *code;
    return {};
  }
  return {fmt::format("`{}` is not a value of `{}`", shortened(value_text(value), 60), name.text()),
          nearest.is_close() ? nearest.hint() : "its values are " + listed(choices)};
}

}  // namespace hornbook
