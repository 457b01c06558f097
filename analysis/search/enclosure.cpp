#include "analysis/search/enclosure.hpp"

#include <algorithm>

namespace hornbook {
namespace {

using Symbol = Rewriter::Symbol;

std::optional<Number> evaluated(const Function& row, const Number& x, const Number& y) {
  const auto argument = [&](std::size_t place, const Number& code) {
    return row.signature.parameters.at(place) == Type::Date ? decoded(code, Type::Date) : Value(code);
  };
  const std::array arguments{argument(0, x), argument(1, y)};
  return std::ranges::all_of(arguments, is_known) ? encoded(row.evaluate(arguments).value) : std::nullopt;
}

// A grain of 0 stands for none.
bool is_multiple(const Number& own_grain, const Number& grain) {
  return own_grain != Number() && grain != Number() && (own_grain / grain).is_whole();
}

}  // namespace

Symbol Enclosures::add(Form made) {
  if (made.low.is_too_large() || made.high.is_too_large()) return kAnyValue;
  if (made.is_constant()) made = {made.low, {}, made.low, made.low, made.low};
  forms_.push_back(std::move(made));
  return static_cast<Symbol>(forms_.size() - 1);
}

Symbol Enclosures::constant(const Number& value) { return add({.low = value, .high = value}); }

Enclosures::Form Enclosures::unknown(const Number& low, const Number& high) {
  return {low, {{unknowns_++, high - low}}, low, high};
}

Symbol Enclosures::between(const Number& low, const Number& high, const Number& grain) {
  Form made = unknown(low, high);
  made.grain = grain;
  return add(std::move(made));
}

Enclosures::Form Enclosures::scaled(Form x, const Number& factor) {
  for (auto& [unknown, multiple] : x.terms) multiple = multiple * factor;
  for (Number* part : {&x.base, &x.low, &x.high, &x.grain}) *part = *part * factor;
  if (x.low > x.high) std::swap(x.low, x.high);
  return x;
}

Enclosures::Form Enclosures::sum(const Form& x, const Form& y) {
  if (x.is_constant() && x.low == Number()) return y;
  if (y.is_constant() && y.low == Number()) return x;
  Form made{x.base + y.base};
  auto other = y.terms.begin();
  for (auto [unknown, multiple] : x.terms) {
    for (; other != y.terms.end() && other->first < unknown; ++other) made.terms.push_back(*other);
    if (other != y.terms.end() && other->first == unknown) multiple = multiple + (other++)->second;
    if (multiple != Number()) made.terms.emplace_back(unknown, multiple);
  }
  made.terms.insert(made.terms.end(), other, y.terms.end());
  made.low = made.high = made.base;
  for (const auto& [unknown, multiple] : made.terms) {
    Number& end = multiple < Number() ? made.low : made.high;
    end = end + multiple;
  }
  made.low = std::max(made.low, x.low + y.low);
  made.high = std::min(made.high, x.high + y.high);
  if (x.grain == Number() || y.grain == Number()) return made;
  for (const Number& grain : {x.grain, y.grain, Number(1), Number(1) / Number(100)}) {
    if (made.grain == Number() && is_multiple(x.grain, grain) && is_multiple(y.grain, grain))
      made.grain = grain;
  }
  return made;
}

// For a function that only rises or only falls with each of its arguments.
Symbol Enclosures::at_corners(const Function& row, const Form& x, const Form& y) {
  std::vector<Number> corners;
  for (const Number& one : {x.low, x.high}) {
    for (const Number& other : {y.low, y.high}) {
      const std::optional<Number> value = evaluated(row, one, other);
      if (!value) return kAnyValue;
      if (x.is_constant() && y.is_constant()) return constant(*value);
      corners.push_back(*value);
    }
  }
  return between(std::ranges::min(corners), std::ranges::max(corners));
}

// With a `sign` of -1, the greater.
Symbol Enclosures::lesser(Symbol x, Symbol y, const Number& sign) {
  const Form gap = scaled(sum(form(y), scaled(form(x), Number(-1))), sign);
  if (gap.low >= Number()) return x;
  if (gap.high <= Number()) return y;
  const auto pick = [&](const Number& one, const Number& other) {
    return sign > Number() ? std::min(one, other) : std::max(one, other);
  };
  return between(pick(form(x).low, form(y).low), pick(form(x).high, form(y).high),
                 sum(form(x), form(y)).grain);
}

Symbol Enclosures::rounded(Primitive primitive, Symbol x, const Number& step) {
  if (is_multiple(form(x).grain, step)) return x;
  const auto [known, is_new] = roundings_.try_emplace({primitive, x, step}, kAnyValue);
  const std::optional<Number> low = evaluated(function(primitive), form(x).low, step);
  const std::optional<Number> high = evaluated(function(primitive), form(x).high, step);
  if (!is_new || !low || !high) return known->second;
  const Number least = primitive == Primitive::RoundUp
                           ? Number()
                           : (primitive == Primitive::RoundDown ? -step : -step / Number(2));
  Form made = sum(form(x), unknown(least, least + step));
  std::tie(made.low, made.high, made.grain) = std::tie(*low, *high, step);
  return known->second = add(std::move(made));
}

Symbol Enclosures::apply(Primitive primitive, Symbol x, Symbol y) {
  if (x == kAnyValue || y == kAnyValue) return kAnyValue;
  const Form one = form(x);
  const Form other = form(y);
  const Function& row = function(primitive);
  if (one.is_constant() && other.is_constant()) return at_corners(row, one, other);
  switch (primitive) {
    case Primitive::Add: return add(sum(one, other));
    case Primitive::Subtract: return add(sum(one, scaled(other, Number(-1))));
    case Primitive::Multiply:
      if (one.is_constant()) return add(scaled(other, one.low));
      return other.is_constant() ? add(scaled(one, other.low)) : at_corners(row, one, other);
    case Primitive::Divide:
      if (other.low <= Number() && other.high >= Number()) return kAnyValue;
      return other.is_constant() ? add(scaled(one, Number(1) / other.low)) : at_corners(row, one, other);
    case Primitive::Power: return one.low > Number() ? at_corners(row, one, other) : kAnyValue;
    case Primitive::Min: return lesser(x, y, Number(1));
    case Primitive::Max: return lesser(x, y, Number(-1));
    case Primitive::Round:
    case Primitive::RoundUp:
    case Primitive::RoundDown:
    case Primitive::RoundHalfEven:
      return other.is_constant() && other.low > Number() ? rounded(primitive, x, other.low) : kAnyValue;
    case Primitive::Month:
    case Primitive::Day:
    case Primitive::Weekday: {
      // They rise until they start again, which is within a week at the least.
      const bool is_short = one.high - one.low < Number(primitive == Primitive::Weekday ? 7 : 28);
      const bool rises = is_short && evaluated(row, one.low, {}) <= evaluated(row, one.high, {});
      return rises ? at_corners(row, one, one) : between(Number(1), Number(31), Number(1));
    }
    case Primitive::Year:
    case Primitive::AddMonths:
    case Primitive::MonthsBetween:
    case Primitive::YearsBetween: break;
  }
  return at_corners(row, one, other);
}

Symbol Enclosures::call(const Function& row, Symbol x, Symbol y) {
  if (row.primitive) return apply(*row.primitive, x, y);
  if (row.rewriting != nullptr) return row.rewriting(*this, x, y);
  if (x == kAnyValue || y == kAnyValue || row.is_of_text()) return kAnyValue;
  const bool rises = row.id == Operator::Sqrt || row.id == Operator::Ln || row.id == Operator::Exp;
  return rises || (form(x).is_constant() && form(y).is_constant())
             ? at_corners(row, Form(form(x)), Form(form(y)))
             : kAnyValue;
}

Symbol Enclosures::of(Operations expression, const std::function<Symbol(Atom)>& operand) {
  std::vector<Symbol> stack;
  for (const Operation& each : expression) {
    if (each.kind == Operation::Kind::Call) {
      const Symbol last = stack.back();
      if (function(each.callee).signature.arity == 2) stack.pop_back();
      if (const Function::Rewriting is_defined = function(each.callee).is_defined)
        have_results.push_back(outcome(Comparator::Equal, is_defined(*this, stack.back(), last), number(1)));
      stack.back() = call(function(each.callee), stack.back(), last);
    } else if (each.is_operand()) {
      stack.push_back(operand(each.atom()));
    } else {
      const std::optional<Number> code = encoded(each.constant);
      stack.push_back(code ? constant(*code) : kAnyValue);
    }
  }
  return stack.back();
}

std::optional<bool> Enclosures::outcome(Comparator comparator, Symbol x, Symbol y) const {
  if (x == kAnyValue || y == kAnyValue) return std::nullopt;
  const Form gap = sum(form(x), scaled(form(y), Number(-1)));
  const bool passes_zero = gap.low < Number() && gap.high > Number();
  const bool at_low = holds(comparator, gap.low <=> Number());
  return !passes_zero && at_low == holds(comparator, gap.high <=> Number()) ? std::optional(at_low)
                                                                            : std::nullopt;
}

Symbol Enclosures::is_whole(Symbol x) {
  if (x == kAnyValue) return x;
  if (form(x).is_constant() || is_multiple(form(x).grain, Number(1))) return truth(form(x).low.is_whole());
  return form(x).high.floor() < form(x).low ? truth(false) : kAnyValue;
}

Symbol Enclosures::joined(Symbol one, Symbol other, const Number& decisive) {
  const auto decides = [&](Symbol each) { return each != kAnyValue && form(each).low == decisive; };
  return decides(one) || (one == kAnyValue && !decides(other)) ? one : other;
}

}  // namespace hornbook
