#include "analysis/solvers/z3_terms.hpp"

#include <algorithm>
#include <array>

namespace hornbook {
namespace {

using NodeKind = Expressions::Kind;

constexpr std::size_t kMostCases = 400;
constexpr int kDeepestCases = 400;

}  // namespace

Z3Terms::Z3Terms(const Z3Library& z3, Z3_context context, const Expressions& graph)
    : z3_(&z3),
      context_(context),
      graph_(&graph),
      int_(z3.mk_int_sort(context)),
      real_(z3.mk_real_sort(context)) {}

Z3Terms::Formula Z3Terms::formula(Expr root) {
  converted_.resize(graph_->size());
  const std::vector<std::uint32_t> nodes = graph_->cone({&root, 1});
  for (const std::uint32_t index : nodes) {
    if (converted_[index].value.term == nullptr) convert(index);
  }
  Formula result{existing(root), {}, nodes.size()};
  for (const std::uint32_t index : nodes) {
    const Converted& each = converted_[index];
    if (graph_->node(index).is_fixpoint())
      result.definitions.push_back(
          z3_->mk_eq(context_, each.value.term, existing(graph_->node(index).parts[0])));
    result.definitions.insert(result.definitions.end(), each.definitions.begin(), each.definitions.end());
    result.is_linear = result.is_linear && each.is_linear;
    result.is_expressible = result.is_expressible && each.is_expressible;
  }
  add_order_of_roundings(nodes, result.definitions);
  return result;
}

// Rounding keeps order. Untold, the solver tries whole numbers one by one to see that equal sums round alike.
void Z3Terms::add_order_of_roundings(const std::vector<std::uint32_t>& nodes,
                                     std::vector<Z3_ast>& definitions) const {
  constexpr std::size_t kMostAlike = 12;
  std::map<std::pair<Primitive, Expr>, std::vector<Expr>> alike;
  for (const std::uint32_t index : nodes) {
    const Expressions::Node& node = graph_->node(index);
    if (node.kind == NodeKind::Apply && is_rounding(node.what))
      alike[{node.what, node.parts[1]}].push_back({2 * index});
  }
  for (const auto& [kind, group] : alike) {
    for (const Expr one : group.size() <= kMostAlike ? group : std::vector<Expr>()) {
      for (const Expr other : group) {
        if (one == other) continue;
        definitions.push_back(
            any({compared(Comparator::Less, value((*graph_)[other].parts[0]), value((*graph_)[one].parts[0])),
                 compared(Comparator::AtMost, value(one), value(other))}));
      }
    }
  }
}

Z3_ast Z3Terms::existing(Expr expr) const {
  Z3_ast term = expr.node() < converted_.size() ? converted_[expr.node()].value.term : nullptr;
  return term != nullptr && expr.is_negated() ? z3_->mk_not(context_, term) : term;
}

Z3Terms::Sorted Z3Terms::numeral(const Number& number) const {
  const auto [above, below] = number.fraction();
  return {z3_->mk_numeral(context_, (below == "1" ? above : above + "/" + below).c_str(),
                          below == "1" ? int_ : real_),
          below == "1"};
}

Z3_ast Z3Terms::compared(Comparator what, Sorted left, Sorted right) const {
  const auto make =
      what == Comparator::Less ? z3_->mk_lt : (what == Comparator::AtMost ? z3_->mk_le : z3_->mk_eq);
  return left.is_int && right.is_int ? make(context_, left.term, right.term)
                                     : make(context_, real(left), real(right));
}

Z3Terms::Sorted Z3Terms::combined(Primitive what, Sorted left, Sorted right) const {
  const bool is_int = left.is_int && right.is_int;
  const std::array parts{is_int ? left.term : real(left), is_int ? right.term : real(right)};
  const auto make =
      what == Primitive::Add ? z3_->mk_add : (what == Primitive::Subtract ? z3_->mk_sub : z3_->mk_mul);
  return {make(context_, 2, parts.data()), is_int};
}

Z3Terms::Sorted Z3Terms::chosen(Z3_ast condition, Sorted then, Sorted otherwise) const {
  const bool is_int = then.is_int && otherwise.is_int;
  return {
      is_int ? choose(condition, then.term, otherwise.term) : choose(condition, real(then), real(otherwise)),
      is_int};
}

Z3_ast Z3Terms::linear(std::initializer_list<std::pair<std::int64_t, Z3_ast>> terms,
                       std::int64_t constant) const {
  Sorted sum = numeral(Number(constant));
  for (const auto& [factor, term] : terms)
    sum = combined(Primitive::Add, sum, combined(Primitive::Multiply, numeral(Number(factor)), {term, true}));
  return sum.term;
}

Z3_ast Z3Terms::floor(Sorted number) {
  if (number.is_int) return number.term;
  Z3_ast below = fresh(int_);
  current_->definitions.push_back(compared(Comparator::AtMost, {below, true}, number));
  current_->definitions.push_back(compared(Comparator::Less, number, {linear({{1, below}}, 1), true}));
  return below;
}

void Z3Terms::convert(std::uint32_t index) {
  const Expressions::Node& node = graph_->node(index);
  current_ = &converted_[index];
  Sorted& result = current_->value;
  std::vector<Z3_ast> parts;
  for (const Expr part : node.parts) parts.push_back(existing(part));
  switch (node.kind) {
    case NodeKind::Least:
    case NodeKind::Greatest:
    case NodeKind::Flag: result = {fresh(z3_->mk_bool_sort(context_))}; break;
    case NodeKind::All: result = {parts.empty() ? z3_->mk_true(context_) : all(parts)}; break;
    case NodeKind::Less:
      result = {compared(Comparator::Less, value(node.parts[0]), value(node.parts[1]))};
      break;
    case NodeKind::Equal:
      result = {compared(Comparator::Equal, value(node.parts[0]), value(node.parts[1]))};
      break;
    case NodeKind::IsWhole:
      result = {compared(Comparator::Equal, value(node.parts[0]), {floor(value(node.parts[0])), true})};
      break;
    case NodeKind::Constant: result = numeral(*graph_->value({2 * index})); break;
    case NodeKind::Variable: result = variable({2 * index}); break;
    case NodeKind::Choose: result = chosen(parts[0], value(node.parts[1]), value(node.parts[2])); break;
    case NodeKind::Apply: result = applied_term(node); break;
    case NodeKind::Call: result = any_number(); break;
  }
}

Z3Terms::Sorted Z3Terms::variable(Expr expr) {
  const Possible& values = graph_->values(expr);
  const Sorted own{fresh((*graph_)[expr].is_whole ? int_ : real_), (*graph_)[expr].is_whole};
  if (values.least)
    current_->definitions.push_back(compared(Comparator::AtMost, numeral(*values.least), own));
  if (values.most) current_->definitions.push_back(compared(Comparator::AtMost, own, numeral(*values.most)));
  std::vector<Z3_ast> ways;
  for (const Number& choice : values.choices)
    ways.push_back(compared(Comparator::Equal, own, numeral(choice)));
  if (!ways.empty()) current_->definitions.push_back(any(ways));
  return own;
}

Z3Terms::Sorted Z3Terms::applied_term(const Expressions::Node& node) {
  using enum Primitive;
  const Sorted left = value(node.parts[0]);
  const Sorted right = value(node.parts[1]);
  switch (node.what) {
    case Add:
    case Subtract: return combined(node.what, left, right);
    case Min: return chosen(compared(Comparator::Less, left, right), left, right);
    case Max: return chosen(compared(Comparator::Less, right, left), left, right);
    case Round:
    case RoundUp:
    case RoundDown:
    case RoundHalfEven:
      return graph_->value(node.parts[1]) != nullptr ? rounded(node.what, left, *graph_->value(node.parts[1]))
                                                     : any_number();
    case Multiply:
    case Divide:
    case Power: return product(node);
    case Year:
    case Month:
    case Day:
    case Weekday:
    case AddMonths:
    case MonthsBetween:
    case YearsBetween: break;
  }
  return dated(node);
}

Z3Terms::Sorted Z3Terms::any_number() {
  current_->is_expressible = false;
  return {fresh(real_)};
}

Z3Terms::Sorted Z3Terms::product(const Expressions::Node& node) {
  const bool is_product = node.what == Primitive::Multiply;
  const bool has_constant =
      graph_->value(node.parts[0]) != nullptr || graph_->value(node.parts[1]) != nullptr;
  if (is_product && has_constant) return combined(node.what, value(node.parts[0]), value(node.parts[1]));
  const auto count = [&](Expr part) {
    const std::optional<Cases>& found = cases(part);
    return found ? found->size() : SIZE_MAX;
  };
  const bool by_left = is_product && count(node.parts[0]) < count(node.parts[1]);
  const Sorted other = value(node.parts[by_left ? 1 : 0]);
  const std::optional<Cases>& factors =
      node.what == Primitive::Power ? cases({2 * static_cast<std::uint32_t>(current_ - converted_.data())})
                                    : cases(node.parts[by_left ? 0 : 1]);
  if (!factors) {
    if (node.what == Primitive::Power) return any_number();
    current_->is_linear = false;
    return is_product ? combined(node.what, value(node.parts[0]), value(node.parts[1]))
                      : Sorted{z3_->mk_div(context_, real(other), real(value(node.parts[1])))};
  }
  Sorted result;
  for (const auto& [number, conditions] : *factors) {
    const Sorted factor =
        numeral(node.what == Primitive::Divide ? applied(node.what, Number(1), number) : number);
    const Sorted term = node.what == Primitive::Power ? factor : combined(Primitive::Multiply, factor, other);
    result = result.term == nullptr ? term : chosen(any(conditions), term, result);
  }
  return result;
}

Z3Terms::Sorted Z3Terms::rounded(Primitive what, Sorted number, const Number& step) {
  const auto scaled = [&](const Number& factor) {
    return combined(Primitive::Multiply, numeral(factor / step), number);
  };
  const Sorted half = numeral(Number(1) / Number(2));
  Z3_ast steps = fresh(int_);
  // How far the number is above the result, in steps.
  const Sorted excess = combined(Primitive::Subtract, scaled(Number(1)), {steps, true});
  const auto within = [&](const Number& low, bool includes_low) {
    return all(
        {compared(includes_low ? Comparator::AtMost : Comparator::Less, numeral(low), excess),
         compared(includes_low ? Comparator::Less : Comparator::AtMost, excess, numeral(low + Number(1)))});
  };
  const Number minus_half = Number(-1) / Number(2);
  Z3_ast rule = what == Primitive::RoundUp ? within(Number(-1), false) : within(Number(), true);
  if (what == Primitive::Round) {
    current_->definitions.push_back(all({compared(Comparator::AtMost, numeral(minus_half), excess),
                                         compared(Comparator::AtMost, excess, half)}));
    rule = choose(compared(Comparator::Less, number, numeral(Number())), within(minus_half, false),
                  within(minus_half, true));
  } else if (what == Primitive::RoundHalfEven) {
    Z3_ast is_even = z3_->mk_eq(context_, z3_->mk_mod(context_, steps, whole(2)), whole(0));
    rule = choose(is_even, any({within(minus_half, false), within(minus_half, true)}),
                  all({within(minus_half, false), within(minus_half, true)}));
  }
  current_->definitions.push_back(rule);
  return combined(Primitive::Multiply, numeral(step), {steps, true});
}

// Small whole numbers for each cycle of the calendar keep it linear. The day is left for the caller to bound.
Z3Terms::Civil Z3Terms::fresh_civil(std::vector<Z3_ast>& definitions) {
  const auto up_to = [&](std::int64_t most) {
    Z3_ast part = fresh(int_);
    definitions.push_back(
        all({z3_->mk_le(context_, whole(0), part), z3_->mk_le(context_, part, whole(most))}));
    return part;
  };
  const auto is = [&](Z3_ast part, std::int64_t number) { return z3_->mk_eq(context_, part, whole(number)); };
  Z3_ast era = fresh(int_);
  Z3_ast century = up_to(3);
  Z3_ast leap_cycle = up_to(24);
  Z3_ast year = up_to(3);
  Civil date{.year = linear({{400, era}, {100, century}, {4, leap_cycle}, {1, year}}),
             .month = up_to(11),
             .day = fresh(int_)};
  date.months = linear({{12, date.year}, {1, date.month}});
  date.month_length =
      choose(all({is(year, 3), any({z3_->mk_not(context_, is(leap_cycle, 24)), is(century, 3)})}), whole(29),
             whole(28));
  const auto days_before = [](std::int64_t month) { return (153 * month + 2) / 5; };
  Z3_ast before = up_to(days_before(11));
  // The cases below imply this, but with it the solver need not try them to know roughly where a month lies.
  Z3_ast slack = linear({{153, date.month}, {-5, before}}, 2);
  definitions.push_back(all({z3_->mk_le(context_, whole(0), slack), z3_->mk_le(context_, slack, whole(4))}));
  definitions.push_back(any({z3_->mk_not(context_, is(date.month, 11)), is(before, days_before(11))}));
  for (std::int64_t month = 0; month < 11; ++month) {
    definitions.push_back(
        any({z3_->mk_not(context_, is(date.month, month)), is(before, days_before(month))}));
    date.month_length =
        choose(is(date.month, month), whole(days_before(month + 1) - days_before(month)), date.month_length);
  }
  definitions.push_back(
      all({z3_->mk_le(context_, whole(1), date.day), z3_->mk_le(context_, date.day, whole(31)),
           z3_->mk_le(context_, date.day, date.month_length)}));
  constexpr std::int64_t kDaysBefore1970 = 719'469;
  date.days =
      linear({{146'097, era}, {36'524, century}, {1461, leap_cycle}, {365, year}, {1, before}, {1, date.day}},
             -kDaysBefore1970);
  return date;
}

// Its definitions go with each node that uses it, so that a formula which only compares the date stays
// simple.
const Z3Terms::Civil& Z3Terms::civil(Expr date) {
  Converted& own = converted_[date.node()];
  const Number* days = graph_->value(date);
  if (const auto day = days == nullptr ? std::nullopt : Date::from_days(days->small_whole().value_or(0));
      day && !own.civil) {
    const std::int64_t months = 12 * day->parts().year + day->parts().month - 3;
    own.civil = {whole(months), whole(months / 12), whole(months % 12), whole(day->parts().day)};
  } else if (!own.civil) {
    const std::size_t first = current_->definitions.size();
    const Civil parts = fresh_civil(current_->definitions);
    Z3_ast count = floor(own.value);
    current_->definitions.push_back(z3_->mk_eq(context_, parts.days, count));
    own.civil_definitions.assign(current_->definitions.begin() + static_cast<std::ptrdiff_t>(first),
                                 current_->definitions.end());
    return own.civil.emplace(parts);
  }
  current_->definitions.insert(current_->definitions.end(), own.civil_definitions.begin(),
                               own.civil_definitions.end());
  return *own.civil;
}

Z3Terms::Sorted Z3Terms::dated(const Expressions::Node& node) {
  using enum Primitive;
  if (node.what == Weekday)
    return {linear({{1, z3_->mk_mod(context_, linear({{1, floor(value(node.parts[0]))}}, 3), whole(7))}}, 1),
            true};
  const Civil from = civil(node.parts[0]);
  Z3_ast is_winter = z3_->mk_le(context_, whole(10), from.month);
  if (node.what == Year) return {linear({{1, from.year}, {1, choose(is_winter, whole(1), whole(0))}}), true};
  if (node.what == Month)
    return {linear({{1, from.month}, {1, choose(is_winter, whole(-9), whole(3))}}), true};
  if (node.what == Day) return {from.day, true};
  if (node.what == AddMonths) {
    const Civil to = current_->civil.emplace(fresh_civil(current_->definitions));
    Z3_ast count = floor(value(node.parts[1]));
    current_->definitions.push_back(z3_->mk_eq(context_, to.months, linear({{1, from.months}, {1, count}})));
    current_->definitions.push_back(
        z3_->mk_eq(context_, to.day,
                   choose(z3_->mk_le(context_, from.day, to.month_length), from.day, to.month_length)));
    return {to.days, true};
  }
  const Civil to = civil(node.parts[1]);
  const auto whole_ones = [&](const Civil& early, const Civil& late) {
    Z3_ast months = linear({{1, late.months},
                            {-1, early.months},
                            {-1, choose(z3_->mk_lt(context_, late.day, early.day), whole(1), whole(0))}});
    return node.what == MonthsBetween ? months : z3_->mk_div(context_, months, whole(12));
  };
  return {choose(compared(Comparator::Less, value(node.parts[1]), value(node.parts[0])),
                 linear({{-1, whole_ones(to, from)}}), whole_ones(from, to)),
          true};
}

const std::optional<Z3Terms::Cases>& Z3Terms::cases(Expr expr, int depth) {
  auto& known = converted_[expr.node()].cases;
  if (known) return *known;
  std::optional<Cases> found = depth < kDeepestCases ? find_cases(expr, depth + 1) : std::nullopt;
  return known.emplace(found && found->size() <= kMostCases ? std::move(found) : std::nullopt);
}

std::optional<Z3Terms::Cases> Z3Terms::find_cases(Expr expr, int depth) {
  const Expressions::Node& node = (*graph_)[expr];
  if (node.kind == NodeKind::Constant) return Cases{{*graph_->value(expr), {z3_->mk_true(context_)}}};
  Cases found;
  if (node.kind == NodeKind::Variable) {
    auto [is_whole, least, most, choices] = graph_->values(expr);
    if (choices.empty() && (!is_whole || !least || !most || *most - *least > Number(kMostCases)))
      return std::nullopt;
    if (choices.empty() && least && most) {
      for (Number next = -(-*least).floor(); next <= *most; next = next + Number(1)) choices.push_back(next);
    }
    for (const Number& each : choices)
      found[each] = {compared(Comparator::Equal, value(expr), numeral(each))};
    return found;
  }
  const bool chooses = node.kind == NodeKind::Choose;
  const std::optional<Cases>& first = cases(node.parts[chooses ? 1 : 0], depth);
  const std::optional<Cases>& second = cases(node.parts.back(), depth);
  if (!first || !second || (!chooses && first->size() * second->size() > 4 * kMostCases)) return std::nullopt;
  for (const auto& [left, conditions] : *first) {
    if (chooses) found[left].push_back(all({existing(node.parts[0]), any(conditions)}));
    for (auto right = second->begin(); !chooses && right != second->end(); ++right)
      found[applied(node, left, right->first)].push_back(all({any(conditions), any(right->second)}));
  }
  for (auto right = second->begin(); chooses && right != second->end(); ++right)
    found[right->first].push_back(all({existing(!node.parts[0]), any(right->second)}));
  return found;
}

}  // namespace hornbook
