#include "io/facts/values.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "kb/misfit.hpp"
#include "rules_lang/syntax/syntax.hpp"
#include "support/messages/catalogue.hpp"
#include "support/sheet.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

[[noreturn]] void refuse(const Name& name, std::string_view text, std::string_view wanted) {
  throw Fault{{},
              fmt::format("`{}` cannot be `{}`", name.text(), shortened(text, 60)),
              fmt::format("give {}, or unknown", wanted)};
}

void refuse_faulty_cell(std::string_view text) {
  if (text.starts_with(kFaultyCell)) throw Fault{{}, fault_of_cell(text), kMendCell};
}

std::string_view what_to_give(std::string_view text) {
  if (text.ends_with('%')) return "a number without the percent sign, in the unit that the base uses";
  if (text.starts_with('(')) return "a number, with a minus if it is negative";
  return !text.empty() && is_digit(text.front()) && !is_digit(text.back())
             ? "a number in full, in digits alone"
             : "a number";
}

}  // namespace

Value ValueReader::value(const Name& name, Type type, const Declaration& asking,
                         std::string_view text) const {
  refuse_faulty_cell(text);
  if (type == Type::Choice) return choice(name, asking, text);
  text = trimmed(text);
  if (means_unknown(text)) return {};
  if (type == Type::YesNo) {
    if (const std::optional<bool> truth = truth_in(text)) return *truth;
    for (const bool truth : {true, false}) {
      if (kb_->language && kb_->language->has_word(truth ? "typed.yes" : "typed.no", text)) return truth;
    }
    refuse(name, text, "yes or no");
  }
  if (type == Type::Date) return date(name, text);
  assert(type == Type::Number);
  if (!asking.unit.empty() && has_other_currency(text, asking.unit))
    refuse(name, text, "an amount in " + asking.unit);
  if (const std::optional<Number> read = number(without_unit(text, asking.unit))) return *read;
  if (const std::optional<Number> share = this->share(text)) return *share;
  refuse(name, text, asking.unit.empty() ? what_to_give(text) : "a number of " + asking.unit);
}

const Catalogue* ValueReader::language() const {
  return origin_->kind == Origin::Kind::Person ? kb_->language.get() : nullptr;
}

Date ValueReader::date(const Name& name, std::string_view text) const {
  const auto [day_first, month_first] =
      language() != nullptr ? read_date(text, *language()) : read_date(text);
  const std::string_view usual = language() != nullptr ? std::string_view((*language())["date.order"]) : "";
  if (origin_->dates != DateOrder::Unknown || usual == "dmy" || usual == "mdy") {
    const bool by_day =
        origin_->dates == DateOrder::Unknown ? usual == "dmy" : origin_->dates == DateOrder::DayFirst;
    if (const std::optional<Date> date = by_day ? day_first : month_first) return *date;
    refuse(name, text, by_day ? "a date such as 31/12/2024" : "a date such as 12/31/2024");
  }
  if (day_first && month_first && day_first != month_first) {
    throw Fault{
        {},
        fmt::format("`{}` is ambiguous: it may be {} or {}", text, day_first->text(), month_first->text()),
        origin_->kind == Origin::Kind::Table ? "say which with --dates dmy or --dates mdy"
                                             : "write one of those, or the month's name"};
  }
  if (const std::optional<Date> date = day_first ? day_first : month_first) return *date;
  refuse(name, text, "a date such as 2024-12-31 or 31 Dec 2024");
}

// As the base spells it, if it lists this value or a rule tests for it.
std::optional<std::string> ValueReader::named_value(const Name& name, const Declaration& asking,
                                                    std::string_view text) const {
  const Value typed = std::string(text);
  if (const Atom attribute = kb_->find(name); attribute != kNone) {
    if (const Atom named = kb_->find_value(attribute, typed); named != kNone)
      return value_text(kb_->value(named));
  }
  if (name.arguments.empty()) return std::nullopt;
  const std::string key = kb_->value_key(typed);
  for (const Value& each : asking.choices) {
    if (kb_->value_key(each) == key) return value_text(each);
  }
  const Predicate& predicate = kb_->predicates[kb_->find_predicate(name.word, name.arguments.size())];
  const auto found = predicate.value_places.find(key);
  if (!asking.choices.empty() || found == predicate.value_places.end()) return std::nullopt;
  return value_text(predicate.values[found->second]);
}

Value ValueReader::choice(const Name& name, const Declaration& asking, std::string_view text) const {
  if (std::optional<std::string> named = named_value(name, asking, text))
    return asking.form == Declaration::Form::Text && kb_->works_on_texts ? std::string(trimmed(text))
                                                                         : *std::move(named);
  if (origin_->kind == Origin::Kind::Stored) return std::string(text);
  text = trimmed(text);
  if (asking.form == Declaration::Form::Text) return means_unknown(text) ? Value() : Value(std::string(text));
  // In a rule, 1.50 is the value 1.5. A code keeps its zeros.
  const std::optional<Number> plain = is_code(text) ? std::nullopt : Number::parse(text);
  for (const std::string& spelling : {std::string(text), plain ? plain->text() : std::string(text)}) {
    if (std::optional<std::string> named = named_value(name, asking, spelling)) return *std::move(named);
  }
  return means_unknown(text) ? Value() : Value(std::string(text));
}

std::optional<std::string> ValueReader::argument(std::string_view text) const {
  refuse_faulty_cell(text);
  text = trimmed(text);
  if (const std::optional<Number> share = this->share(text)) return share->text();
  if (kb_->constant_ids.id_of(text) != kNone && !Number::parse(text)) return std::string(text);
  if (means_unknown(text) && (origin_->kind != Origin::Kind::Person || !is_also_a_name(text)))
    return std::nullopt;
  // A sheet's numbers come in their shortest form, so 8471.30 is a text there, such as a code.
  if (origin_->is_sheet && Number::parse(text)) return std::string(text);
  const std::optional<Number> read = is_code(composed(text)) ? std::nullopt : number(text);
  return read ? read->text() : std::string(text);
}

// A workbook shows 0.075 as 7.5%.
std::optional<Number> ValueReader::share(std::string_view text) const {
  const std::optional<Number> percent =
      origin_->is_sheet && text.ends_with('%') ? number(text.substr(0, text.size() - 1)) : std::nullopt;
  return percent ? std::optional(*percent / Number(100)) : std::nullopt;
}

std::optional<Number> ValueReader::number(std::string_view text) const {
  const bool in_table = origin_->kind == Origin::Kind::Table;
  const TypedNumber typed = read_number(text, in_table);
  if (typed.with_point && typed.with_comma)
    return typed.is_ambiguous() ? settle(typed, *typed.with_point, *typed.with_comma, text)
                                : typed.with_point;
  // A table has one decimal mark throughout, so the other is a sign that --decimal is wrong.
  const Decimals mark = typed.with_point ? Decimals::Point : Decimals::Comma;
  if (in_table && (typed.with_point || typed.with_comma) && origin_->decimals != Decimals::Unknown &&
      origin_->decimals != mark) {
    throw Fault{
        {},
        fmt::format("`{}` has a decimal {}", trimmed(text), mark == Decimals::Point ? "point" : "comma"),
        "write the other mark, or drop --decimal"};
  }
  return typed.with_point ? typed.with_point : typed.with_comma;
}

Number ValueReader::settle(const TypedNumber& typed, const Number& with_point, const Number& with_comma,
                           std::string_view text) const {
  const auto shown = [&](const Number& reading) {
    if (origin_->show) origin_->show(trimmed(text), reading);
    return reading;
  };
  const Decimals stated = origin_->decimals;
  if (stated == Decimals::Point || (stated == Decimals::Unknown && typed.implies_point)) return with_point;
  if (stated == Decimals::Comma && !typed.implies_point) return with_comma;
  if (stated == Decimals::Unknown && language() != nullptr && (*language())["number.decimal"] == ",")
    return typed.has_comma || !origin_->is_interview ? shown(with_comma) : with_comma;
  if (typed.has_plain_point(origin_->delimiter))
    return origin_->is_interview && trimmed(text).ends_with('0') ? shown(with_point) : with_point;

  const std::string readings = fmt::format("`{}` is ambiguous: it may be {} or {}", trimmed(text),
                                           with_point.text(), with_comma.text());
  if (origin_->kind == Origin::Kind::Table && !origin_->is_of_base) {
    throw Fault{{},
                readings,
                stated == Decimals::Unknown ? "say which with --decimal point or --decimal comma"
                                            : "its sign and --decimal disagree, so drop one of them"};
  }
  if (origin_->kind != Origin::Kind::Person || stated != Decimals::Unknown)
    throw Fault{{}, readings, "write one of those"};
  return shown(with_point);
}

}  // namespace hornbook
