#include "rules_lang/check/sums.hpp"

#include "support/text.hpp"

namespace hornbook {
namespace {

Operator operator_of(Node node) {
  switch (node.kind()) {
    case Syntax::Plus: return Operator::Add;
    case Syntax::Minus: return Operator::Subtract;
    case Syntax::Times: return Operator::Multiply;
    case Syntax::Divide: return Operator::Divide;
    case Syntax::Modulo: return Operator::Modulo;
    case Syntax::Less: return Operator::Less;
    case Syntax::AtMost: return Operator::AtMost;
    case Syntax::Greater: return Operator::Greater;
    case Syntax::AtLeast: return Operator::AtLeast;
    case Syntax::Equal: return Operator::Equal;
    default: return Operator::Unequal;
  }
}

// Keywords that can stand in one place differ in their first letter.
char initial_of(Node keyword) { return lower(keyword.source().front()); }

class SumWriter {
 public:
  SumWriter(const Draft& draft, const LeafReader& leaf) : draft_(&draft), leaf_(&leaf) {}

  void append(Node node, bool as_date) {
    const bool is_leaf =
        node.is(Syntax::Variable) || node.is_aggregate() || (node.is_name() && !is_function(node));
    if (!node.is(Syntax::Variable) && !is_function(node) && as_date != gives_date(node, *draft_))
      refuse(node, as_date);
    if (is_number(node) || is_date(node, *draft_)) {
      out.push_back(constant_operation(as_date ? Value(date_of(node)) : Value(number_of(node))));
    } else if (is_leaf) {
      out.push_back((*leaf_)(node, as_date));
      out.back().span = node.span();
      out.back().is_date = as_date;
    } else if (is_function(node)) {
      append_function(node, as_date);
    } else if (as_date) {
      append_moved_date(node);
    } else {
      append_number(node);
    }
  }

  std::vector<Operation> out;

 private:
  void apply(Operator what, const Number& constant) {
    out.insert(out.end(), {constant_operation(constant), {what}});
  }

  void append_number(Node node) {
    const Node first = node.first();
    switch (node.kind()) {
      case Syntax::Negative: append(first, false); return out.push_back({Operator::Negate});
      case Syntax::Percent: append(first, false); return apply(Operator::Multiply, Number(1) / Number(100));
      case Syntax::Power:
        append(first, false);
        append(first.next(), false);
        return out.push_back({Operator::Power});
      case Syntax::Rounded: return append_rounded(node);
      case Syntax::DatePart:
      case Syntax::Between: return append_of_dates(node);
      case Syntax::Sum:
      case Syntax::Product:
        append(first, false);
        for (Node sign = first.next(); sign; sign = sign.next().next()) {
          append(sign.next(), false);
          out.push_back({operator_of(sign)});
        }
        return;
      default:
        throw Fault{node.span(), quoted_source(node) + " is not a number",
                    "use a number, a numeric name or a sum here"};
    }
  }

  void append_rounded(Node node) {
    append(node.first(), false);
    const Node way = node.part(Syntax::Keyword);
    const Node step = (way ? way : node.first()).next();
    if (step && number_of(step) == Number())
      throw Fault{step.span(), "nothing can be rounded to 0", "give the step, such as `to 0.01` for cents"};
    Operator what = way ? Operator::RoundHalfEven : Operator::Round;
    if (way && initial_of(way) != 'h')
      what = initial_of(way) == 'u' ? Operator::RoundUp : Operator::RoundDown;
    apply(what, step ? number_of(step) : Number(1));
  }

  void append_of_dates(Node node) {
    for (Node date = node.first().next(); date; ++date) append(date, true);
    const bool of_one = node.is(Syntax::DatePart);
    switch (initial_of(node.first())) {
      case 'y': return out.push_back({of_one ? Operator::Year : Operator::YearsBetween});
      case 'm': return out.push_back({of_one ? Operator::Month : Operator::MonthsBetween});
      case 'd': return out.push_back({of_one ? Operator::Day : Operator::DaysBetween});
      default: return out.push_back({Operator::Weekday});
    }
  }

  // A count is checked for a fraction before it is scaled: 1.5 years are unknown, and not 18 months.
  void append_moved_date(Node sum) {
    append(sum.first(), true);
    for (Node sign = sum.first().next(); sign; sign = sign.next().next()) {
      const Node term = sign.next();
      if (!term.is(Syntax::Duration))
        throw Fault{term.span(), quoted_source(term) + " has no unit of time",
                    "put `days`, `weeks`, `months` or `years` after it"};
      append(term.first(), false);
      if (sign.is(Syntax::Minus)) out.push_back({Operator::Negate});
      const char unit = initial_of(term.last());
      const Operator what = unit == 'y' || unit == 'm' ? Operator::AddMonths : Operator::AddDays;
      out.push_back({.what = what, .constant = Number(unit == 'y' ? 12 : (unit == 'w' ? 7 : 1))});
    }
  }

  void append_function(Node node, bool as_date) {
    const Node argument = node.first().next();
    const bool is_abs = is_word(node.first().source(), "abs");
    if (is_abs && as_date) refuse(node, as_date);
    if (is_abs && argument.next())
      throw Fault{node.span(), "`abs` takes one number", "write `abs(a - b)` for a distance"};
    append(argument, as_date);
    if (is_abs) out.push_back({Operator::Abs});
    for (Node more = argument.next(); more; ++more) {
      append(more, as_date);
      out.push_back({is_word(node.first().source(), "min") ? Operator::Min : Operator::Max});
    }
  }

  [[noreturn]] static void refuse(Node node, bool as_date) {
    if (as_date) {
      throw Fault{
          node.span(), quoted_source(node) + " is not a date",
          "write a date as 2024-04-01; for a number from a date, write `year of d` or `years from a to b`"};
    }
    throw Fault{node.span(), quoted_source(node) + " is a date, and a number belongs here",
                "to move a date, write `d + 30 days`; for the time between two, `days from a to b`"};
  }

  const Draft* draft_;
  const LeafReader* leaf_;
};

}  // namespace

bool is_function(Node node) {
  if (!node.is(Syntax::Applied)) return false;
  const std::string_view word = node.first().source();
  return is_word(word, "min") || is_word(word, "max") || is_word(word, "abs");
}

bool is_arithmetic(Node node) {
  return is_function(node) ||
         (node.kind() >= Syntax::Negative && node.kind() <= Syntax::Gather && !is_number(node));
}

bool is_date(Node node, const Draft& draft) {
  return node.is(Syntax::Word) && Date::has_shape(node.source()) && draft.type_of(node) == Type::Undecided;
}

bool gives_date(Node sum, const Draft& draft) {
  if (sum.is(Syntax::Sum)) return static_cast<bool>(sum.part(Syntax::Duration));
  if (sum.is(Syntax::Item)) return gives_date(sum.first(), draft);
  if (!is_function(sum) && !sum.is(Syntax::Gather))
    return is_date(sum, draft) || draft.type_of(sum) == Type::Date;
  if (is_word(sum.first().source(), "sum") || is_word(sum.first().source(), "abs")) return false;
  for (Node argument = sum.first().next(); argument; ++argument) {
    if (gives_date(argument, draft)) return true;
  }
  return false;
}

Computation computation_of(Node sum, bool as_date, const Draft& draft, const LeafReader& leaf) {
  SumWriter writer(draft, leaf);
  writer.append(sum, as_date);
  return {std::move(writer.out), sum.span(), as_date};
}

Computation computation_of(Node node, const Draft& draft, const LeafReader& leaf) {
  if (!node.is(Syntax::Comparison)) return computation_of(node, gives_date(node, draft), draft, leaf);
  const bool as_date = gives_date(node.first(), draft) || gives_date(node.last(), draft);
  SumWriter writer(draft, leaf);
  writer.append(node.first(), as_date);
  writer.append(node.last(), as_date);
  writer.out.push_back({operator_of(node.first().next())});
  return {std::move(writer.out), node.span()};
}

}  // namespace hornbook
