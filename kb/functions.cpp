#include "kb/functions.hpp"

#include <algorithm>

#include "kb/logarithms.hpp"
#include "kb/texts.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

using Arguments = std::span<const Value>;
using Symbol = Rewriter::Symbol;

constexpr std::string_view kDivisionByZero = "has a division by zero";

const Number& x_of(Arguments given) { return std::get<Number>(given[0]); }
const Number& y_of(Arguments given) { return std::get<Number>(given[1]); }
Date start_of(Arguments given) { return std::get<Date>(given[0]); }
Date end_of(Arguments given) { return std::get<Date>(given[1]); }

Evaluation exact(Number number) {
  if (number.is_too_large()) return {.why_undefined = kTooManyDigits};
  return {std::move(number)};
}

Evaluation if_held(std::optional<Number> number) {
  return number ? exact(*std::move(number)) : Evaluation{.why_undefined = kTooManyDigits};
}

Evaluation quotient(Arguments given) {
  if (y_of(given) == Number()) return {.why_undefined = kDivisionByZero};
  return exact(x_of(given) / y_of(given));
}

Evaluation remainder(Arguments given) {
  if (y_of(given) == Number()) return {.why_undefined = kDivisionByZero};
  return exact(x_of(given) - y_of(given) * (x_of(given) / y_of(given)).floor());
}

Evaluation square_root(Arguments given) {
  if (x_of(given) < Number()) return {.why_undefined = "has the square root of a negative number"};
  return exact(x_of(given).square_root());
}

Evaluation natural_logarithm(Arguments given) {
  if (x_of(given) <= Number()) return {.why_undefined = "has the logarithm of a number that is not above 0"};
  return exact(logarithm(x_of(given)));
}

Evaluation raised(Arguments given) {
  const Number& exponent = y_of(given);
  if (x_of(given) == Number() && exponent < Number()) return {.why_undefined = kDivisionByZero};
  if (!exponent.is_whole()) {
    if (x_of(given) < Number())
      return {.why_undefined = "has a negative number to a power that is not whole"};
    return x_of(given) == Number() ? Evaluation{Number()} : if_held(real_power(x_of(given), exponent));
  }
  const std::optional<std::int64_t> times = exponent.small_whole();
  const std::optional<Number> power =
      times ? x_of(given).power(static_cast<std::uint64_t>(std::abs(*times))) : std::nullopt;
  if (!power) return {.why_undefined = kTooManyDigits};
  return exact(exponent < Number() ? Number(1) / *power : *power);
}

// Each takes a number to a whole one.
Number down(const Number& x) { return x.floor(); }
Number up(const Number& x) { return -(-x).floor(); }
Number toward_zero(const Number& x) { return x < Number() ? up(x) : down(x); }
Number half_away(const Number& x) {
  const Number half = Number(1) / Number(2);
  return x < Number() ? up(x - half) : down(x + half);
}
Number half_even(const Number& x) {
  const bool is_tie = !x.is_whole() && (x * Number(2)).is_whole();
  return is_tie ? half_away(x / Number(2)) * Number(2) : half_away(x);
}

template <Number (*kToWhole)(const Number&)>
Evaluation rounded(Arguments given) {
  return exact(kToWhole(x_of(given) / y_of(given)) * y_of(given));
}

// The count is checked for a fraction before it is scaled: 1.5 years are unknown, and not 18 months.
template <int kDaysEach, int kMonthsEach>
Evaluation moved(Arguments given) {
  if (!y_of(given).is_whole()) return {.why_undefined = "moves a date by a fraction"};
  const auto count =
      std::clamp<std::int64_t>(y_of(given).small_whole().value_or(INT32_MAX), INT32_MIN, INT32_MAX);
  const std::optional<Date> date = kMonthsEach != 0
                                       ? start_of(given).plus_months(count * kMonthsEach)
                                       : Date::from_days(start_of(given).days() + count * kDaysEach);
  if (!date) return {.why_undefined = "has a date outside the years 1 to 9999"};
  return {*date};
}

Symbol y_is_not_zero(Rewriter& r, Symbol /*x*/, Symbol y) {
  return r.compare(Comparator::Unequal, y, r.number(0));
}
Symbol y_is_whole(Rewriter& r, Symbol /*x*/, Symbol y) { return r.is_whole(y); }

Symbol has_power(Rewriter& r, Symbol x, Symbol y) {
  const auto sign = [&](Symbol number, Comparator what) { return r.compare(what, number, r.number(0)); };
  return r.both(r.either(r.is_whole(y), sign(x, Comparator::AtLeast)),
                r.either(sign(x, Comparator::Unequal), sign(y, Comparator::AtLeast)));
}

Symbol negation(Rewriter& r, Symbol x, Symbol /*y*/) { return r.apply(Primitive::Subtract, r.number(0), x); }

Symbol toward_zero_by_rounding(Rewriter& r, Symbol x, Symbol y) {
  return r.apply(Primitive::Add, r.apply(Primitive::Max, r.apply(Primitive::RoundDown, x, y), r.number(0)),
                 r.apply(Primitive::Min, r.apply(Primitive::RoundUp, x, y), r.number(0)));
}

Symbol remainder_by_rounding(Rewriter& r, Symbol x, Symbol y) {
  const Symbol times = r.apply(Primitive::RoundDown, r.apply(Primitive::Divide, x, y), r.number(1));
  return r.apply(Primitive::Subtract, x, r.apply(Primitive::Multiply, y, times));
}

Evaluation month_start(Arguments given) {
  const Date day = start_of(given);
  return {Date::of({day.parts().year, day.parts().month, 1}).value_or(day)};
}

Evaluation month_end(Arguments given) {
  Date::Parts last = start_of(given).parts();
  for (last.day = 31; !Date::of(last);) --last.day;
  return {Date::of(last).value_or(start_of(given))};
}

Symbol month_start_by_days(Rewriter& r, Symbol x, Symbol y) {
  return r.apply(Primitive::Subtract, r.apply(Primitive::Add, x, r.number(1)), r.apply(Primitive::Day, x, y));
}

Symbol month_end_by_days(Rewriter& r, Symbol x, Symbol y) {
  return r.apply(Primitive::Subtract,
                 r.apply(Primitive::AddMonths, month_start_by_days(r, x, y), r.number(1)), r.number(1));
}

template <Primitive kStep, int kTimes>
Symbol repeated(Rewriter& r, Symbol x, Symbol y) {
  return r.apply(kStep, x, r.apply(Primitive::Multiply, y, r.number(kTimes)));
}

constexpr Function::Signature kOfNumber{1, {Type::Number}, Type::Number};
constexpr Function::Signature kOfTwoNumbers{2, {Type::Number, Type::Number}, Type::Number};
constexpr Function::Signature kPicksOne{2, {kAnyOrdered, kAnyOrdered}, kAnyOrdered};
constexpr Function::Signature kOfDate{1, {Type::Date}, Type::Number};
constexpr Function::Signature kDateOfDate{1, {Type::Date}, Type::Date};
constexpr Function::Signature kMovesDate{2, {Type::Date, Type::Number}, Type::Date};
constexpr Function::Signature kOfTwoDates{2, {Type::Date, Type::Date}, Type::Number};
constexpr Function::Signature kCountsText{1, {Type::Choice}, Type::Number};
constexpr Function::Signature kCutsText{2, {Type::Number, Type::Choice}, Type::Choice};
constexpr Function::Signature kOfTwoTexts{2, {Type::Choice, Type::Choice}, Type::Choice};
constexpr Function::Signature kTestsText{2, {Type::Choice, Type::Choice}, Type::YesNo};

// clang-format off
constexpr auto kTable = std::to_array<Function>({
    {Operator::Negate, Notation::Prefix, "-", kOfNumber,
     [](Arguments given) { return Evaluation{-x_of(given)}; },
     {.sign = "-"}, nullptr, {}, negation},
    {Operator::Add, Notation::Infix, "+", kOfTwoNumbers,
     [](Arguments given) { return exact(x_of(given) + y_of(given)); },
     {.sign = "+"}, nullptr, Primitive::Add},
    {Operator::Subtract, Notation::Infix, "-", kOfTwoNumbers,
     [](Arguments given) { return exact(x_of(given) - y_of(given)); },
     {.sign = "−"}, nullptr, Primitive::Subtract},
    {Operator::Multiply, Notation::Infix, "*", kOfTwoNumbers,
     [](Arguments given) { return exact(x_of(given) * y_of(given)); },
     {.sign = "×"}, nullptr, Primitive::Multiply},
    {Operator::Divide, Notation::Infix, "/", kOfTwoNumbers, quotient,
     {.sign = "÷"}, y_is_not_zero, Primitive::Divide},
    {Operator::Modulo, Notation::Infix, "mod", kOfTwoNumbers, remainder,
     {"sum.mod"}, y_is_not_zero, {}, remainder_by_rounding},
    {Operator::Power, Notation::Infix, "^", kOfTwoNumbers, raised,
     {.sign = "^"}, has_power, Primitive::Power},
    {Operator::Abs, Notation::Call, "abs", kOfNumber,
     [](Arguments given) { return Evaluation{std::max(x_of(given), -x_of(given))}; },
     {"sum.abs"}, nullptr, {},
     [](Rewriter& r, Symbol x, Symbol y) { return r.apply(Primitive::Max, x, negation(r, x, y)); }},
    {.id = Operator::Sqrt, .notation = Notation::Call, .spelling = "sqrt", .signature = kOfNumber,
     .evaluate = square_root, .words = {.message = "sum.sqrt", .keeps_unit = false},
     .is_defined = [](Rewriter& r, Symbol x, Symbol /*y*/) { return r.compare(Comparator::AtLeast, x, r.number(0)); },
     .is_reserved = false},
    {.id = Operator::Ln, .notation = Notation::Call, .spelling = "ln", .signature = kOfNumber,
     .evaluate = natural_logarithm, .words = {.message = "sum.ln", .keeps_unit = false},
     .is_defined = [](Rewriter& r, Symbol x, Symbol /*y*/) { return r.compare(Comparator::Greater, x, r.number(0)); },
     .is_reserved = false},
    {.id = Operator::Exp, .notation = Notation::Call, .spelling = "exp", .signature = kOfNumber,
     .evaluate = [](Arguments given) { return if_held(exponential(x_of(given))); },
     .words = {.message = "sum.exp", .keeps_unit = false}, .is_reserved = false},
    {.id = Operator::Min, .notation = Notation::Call, .spelling = "min", .signature = kPicksOne,
     .evaluate = [](Arguments given) { return Evaluation{std::min(given[0], given[1])}; },
     .words = {"sum.min"}, .primitive = Primitive::Min, .is_variadic = true},
    {.id = Operator::Max, .notation = Notation::Call, .spelling = "max", .signature = kPicksOne,
     .evaluate = [](Arguments given) { return Evaluation{std::max(given[0], given[1])}; },
     .words = {"sum.max"}, .primitive = Primitive::Max, .is_variadic = true},

    {Operator::Round, Notation::Rounding, "", kOfTwoNumbers, rounded<half_away>,
     {"sum.round_to", "sum.round"}, nullptr, Primitive::Round},
    {Operator::RoundUp, Notation::Rounding, "up", kOfTwoNumbers, rounded<up>,
     {"sum.up_to", "sum.up"}, nullptr, Primitive::RoundUp},
    {Operator::RoundDown, Notation::Rounding, "down", kOfTwoNumbers, rounded<down>,
     {"sum.down_to", "sum.down"}, nullptr, Primitive::RoundDown},
    {Operator::RoundHalfEven, Notation::Rounding, "half", kOfTwoNumbers, rounded<half_even>,
     {"sum.even"}, nullptr, Primitive::RoundHalfEven},
    {Operator::RoundTowardZero, Notation::Rounding, "toward", kOfTwoNumbers, rounded<toward_zero>,
     {"sum.toward_zero"}, nullptr, {}, toward_zero_by_rounding},

    {Operator::Year, Notation::Of, "year", kOfDate,
     [](Arguments given) { return Evaluation{Number(start_of(given).parts().year)}; },
     {"sum.year"}, nullptr, Primitive::Year},
    {Operator::Month, Notation::Of, "month", kOfDate,
     [](Arguments given) { return Evaluation{Number(start_of(given).parts().month)}; },
     {"sum.month"}, nullptr, Primitive::Month},
    {Operator::Day, Notation::Of, "day", kOfDate,
     [](Arguments given) { return Evaluation{Number(start_of(given).parts().day)}; },
     {"sum.day"}, nullptr, Primitive::Day},
    {Operator::Weekday, Notation::Of, "weekday", kOfDate,
     [](Arguments given) { return Evaluation{Number(start_of(given).weekday())}; },
     {"sum.weekday"}, nullptr, Primitive::Weekday},
    {.id = Operator::MonthStart, .notation = Notation::Of, .spelling = "month_start", .signature = kDateOfDate,
     .evaluate = month_start, .words = {"sum.month_start"}, .rewriting = month_start_by_days, .is_reserved = false},
    {.id = Operator::MonthEnd, .notation = Notation::Of, .spelling = "month_end", .signature = kDateOfDate,
     .evaluate = month_end, .words = {"sum.month_end"}, .rewriting = month_end_by_days, .is_reserved = false},

    {Operator::AddDays, Notation::Duration, "days", kMovesDate, moved<1, 0>,
     {.period = "unit.days"}, y_is_whole, {}, repeated<Primitive::Add, 1>},
    {Operator::AddWeeks, Notation::Duration, "weeks", kMovesDate, moved<7, 0>,
     {.period = "unit.weeks"}, y_is_whole, {}, repeated<Primitive::Add, 7>},
    {Operator::AddMonths, Notation::Duration, "months", kMovesDate, moved<0, 1>,
     {.period = "unit.months"}, y_is_whole, Primitive::AddMonths},
    {Operator::AddYears, Notation::Duration, "years", kMovesDate, moved<0, 12>,
     {.period = "unit.years"}, y_is_whole, {}, repeated<Primitive::AddMonths, 12>},

    {Operator::DaysBetween, Notation::FromTo, "days", kOfTwoDates,
     [](Arguments given) { return Evaluation{Number(end_of(given).days() - start_of(given).days())}; },
     {.period = "unit.days"}, nullptr, {},
     [](Rewriter& r, Symbol x, Symbol y) { return r.apply(Primitive::Subtract, y, x); }},
    {Operator::MonthsBetween, Notation::FromTo, "months", kOfTwoDates,
     [](Arguments given) { return Evaluation{Number(start_of(given).months_to(end_of(given)))}; },
     {.period = "unit.months"}, nullptr, Primitive::MonthsBetween},
    {Operator::YearsBetween, Notation::FromTo, "years", kOfTwoDates,
     [](Arguments given) { return Evaluation{Number(start_of(given).months_to(end_of(given)) / 12)}; },
     {.period = "unit.years"}, nullptr, Primitive::YearsBetween},

    {.id = Operator::Length, .notation = Notation::Of, .spelling = "length", .signature = kCountsText,
     .evaluate = texts::length, .words = {"text.length"}, .is_reserved = false},
    {Operator::CharactersFrom, Notation::Text, "characters from", kCutsText, texts::from, {"text.from"}},
    {Operator::CharactersTo, Notation::Text, "characters to", kCutsText, texts::up_to, {"text.to"}},
    {Operator::Without, Notation::Text, "without", kOfTwoTexts, texts::without, {"text.without"}},
    {Operator::AsNumber, Notation::Text, "as number", kCountsText, texts::as_number, {"text.number"}},
    {Operator::StartsWith, Notation::Text, "starts with", kTestsText, texts::starts_with, {"text.starts"}},
    {Operator::EndsWith, Notation::Text, "ends with", kTestsText, texts::ends_with, {"text.ends"}},
    {Operator::Contains, Notation::Text, "contains", kTestsText, texts::contains, {"text.contains"}},
    {Operator::Folded, Notation::Text, "folded", {1, {Type::Choice}, Type::Choice}, texts::in_one_case, {}},
    {Operator::Shown, Notation::Text, "shown", {1, {kAnyOrdered}, Type::Choice}, texts::shown, {}},
    {Operator::Joined, Notation::Text, "joined", kOfTwoTexts, texts::join, {}},
});
// clang-format on

static_assert(std::ranges::all_of(kTable,
                                  [](const Function& row) {
                                    return &row == &kTable.at(static_cast<std::size_t>(row.id));
                                  }),
              "The rows stand in the order of Operator.");

}  // namespace

std::span<const Function> functions() { return kTable; }

const Function& function(Primitive primitive) {
  return *std::ranges::find(kTable, primitive, &Function::primitive);
}

const Function* find_function(Notation notation, std::string_view spelling) {
  const auto initial = [](std::string_view word) {
    return static_cast<unsigned char>(word.empty() ? ' ' : lower(word[0]));
  };
  // The compiler asks this of each name with brackets, and hardly any is one.
  static const auto by_initial = [&] {
    std::array<std::vector<const Function*>, 256> rows;
    for (const Function& row : kTable) rows.at(initial(row.spelling)).push_back(&row);
    return rows;
  }();
  for (const Function* row : by_initial.at(initial(spelling))) {
    const bool is_singular = notation == Notation::Duration &&
                             is_word(spelling, row->spelling.substr(0, row->spelling.size() - 1));
    if (row->notation == notation && (is_word(spelling, row->spelling) || is_singular)) return row;
  }
  return nullptr;
}

}  // namespace hornbook
