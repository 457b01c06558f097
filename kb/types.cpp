#include "kb/types.hpp"

namespace hornbook {
namespace {

struct ComparatorRow {
  std::string_view sign;
  Comparator negated;
  Comparator mirrored;
  bool if_less;
  bool if_equal;
  bool if_greater;
};

const ComparatorRow& row_of(Comparator comparator) {
  using enum Comparator;
  static constexpr std::array<ComparatorRow, 6> kRows{{
      {"<", AtLeast, Greater, true, false, false},
      {"<=", Greater, AtLeast, true, true, false},
      {">", AtMost, Less, false, false, true},
      {">=", Less, AtMost, false, true, true},
      {"=", Unequal, Equal, false, true, false},
      {"!=", Equal, Unequal, true, false, true},
  }};
  return kRows[static_cast<std::size_t>(comparator)];
}

template <class Held>
Value or_unknown(std::optional<Held> held) {
  return held ? Value(*std::move(held)) : Value();
}

constexpr std::string_view kOver = "÷";

Value read_number(std::string_view text) {
  const std::size_t over = text.find(kOver);
  const std::optional<Number> above = Number::parse(text.substr(0, over), Number::kWrittenDigits);
  if (!above || over == std::string_view::npos) return or_unknown(above);
  const Number below =
      Number::parse(text.substr(over + kOver.size()), Number::kWrittenDigits).value_or(Number());
  return below == Number() ? Value() : Value(*above / below);
}

constexpr Scale kNumbers{
    .encode = [](const Value& value) { return std::get<Number>(value); },
    .decode = [](const Number& code) { return Value(code); },
    .is_whole = false,
    .ends = std::nullopt,
    .limits = {{{"is.less", "is.less", "below", "below"},
                {"is.at_most", "range.at_most", "at_most", "at most"},
                {"is.greater", "is.greater", "above", "above"},
                {"is.at_least", "range.at_least", "at_least", "at least"}}},
    .json_range = {"from", "to"},
    .form = "form.number",
    .example = "",
};

constexpr Scale kDays{
    .encode = [](const Value& value) { return Number(std::get<Date>(value).days()); },
    .decode =
        [](const Number& code) {
          return or_unknown(Date::from_days(code.small_whole().value_or(INT64_MAX)));
        },
    .is_whole = true,
    .ends = {{Date::kFirstDay, Date::kLastDay}},
    .limits = {{{"is.before", "is.before", "latest", "before"},
                {"is.until", "range.until", "latest", "on or before"},
                {"is.after", "is.after", "earliest", "after"},
                {"is.since", "range.since", "earliest", "on or after"}}},
    .json_range = {"earliest", "latest"},
    .form = "form.date",
    .example = "2024-12-31",
};

// In the order of Type.
constexpr auto kDescriptors = std::to_array<TypeDescriptor>({
    {.name = "unknown",
     .noun = "unknown",
     .read = [](std::string_view /*text*/) { return Value(); },
     .write = [](const Value& /*value*/) { return std::string("unknown"); }},
    {.name = "yes-no",
     .noun = "a yes/no name",
     .read =
         [](std::string_view text) { return text == "yes" || text == "no" ? Value(text == "yes") : Value(); },
     .write = [](const Value& value) { return std::string(std::get<bool>(value) ? "yes" : "no"); }},
    {.name = "number",
     .noun = "a number",
     .read = read_number,
     .write = [](const Value& value) { return std::get<Number>(value).text(); },
     .scale = &kNumbers},
    {.name = "one-of",
     .noun = "text or a choice of values",
     .read = [](std::string_view text) { return Value(std::string(text)); },
     .write = [](const Value& value) { return std::get<std::string>(value); }},
    {.name = "date",
     .noun = "a date",
     .read = [](std::string_view text) { return or_unknown(Date::parse(text)); },
     .write = [](const Value& value) { return std::get<Date>(value).text(); },
     .scale = &kDays},
});
static_assert(kDescriptors.size() == std::variant_size_v<Value>);

}  // namespace

Comparator negated(Comparator comparator) { return row_of(comparator).negated; }
Comparator mirrored(Comparator comparator) { return row_of(comparator).mirrored; }
std::string_view sign_of(Comparator comparator) { return row_of(comparator).sign; }

bool holds(Comparator comparator, std::strong_ordering order) {
  const ComparatorRow& row = row_of(comparator);
  if (std::is_eq(order)) return row.if_equal;
  return std::is_lt(order) ? row.if_less : row.if_greater;
}

const TypeDescriptor& descriptor(Type type) { return kDescriptors[static_cast<std::size_t>(type)]; }

std::optional<Number> encoded(const Value& value) {
  const Scale* scale = descriptor(type_of(value)).scale;
  return scale != nullptr ? std::optional(scale->encode(value)) : std::nullopt;
}

Value read_ordered(std::string_view text) {
  for (const TypeDescriptor& type : kDescriptors) {
    if (type.scale == nullptr) continue;
    if (Value value = type.read(text); is_known(value)) return value;
  }
  return {};
}

std::string argument_text(const Value& value) {
  std::string text = constant_text(value);
  const auto* number = std::get_if<Number>(&value);
  if (number == nullptr || number->small_whole() || read_number(text) == value) return text;
  const auto [numerator, denominator] = number->fraction();
  return numerator + std::string(kOver) + denominator;
}

std::string value_text(const Value& value) {
  const auto* number = std::get_if<Number>(&value);
  return number != nullptr ? number->display() : constant_text(value);
}

}  // namespace hornbook
