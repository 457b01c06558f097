#include "analysis/graph/expressions.hpp"

#include <algorithm>
#include <set>

namespace hornbook {
namespace {

constexpr std::size_t kMostNodes = 12'000'000;
constexpr int kMostAlternatives = 64;
constexpr std::int64_t kNoSuchDay = 100'000'000;

constexpr std::int64_t kMostFactors = 64;

// Where there is no result, a date stays outside the calendar, and a number is 0. Nothing if it is too large.
std::optional<Number> on_codes(const Function& row, const Number& left, const Number& right) {
  const auto argument = [&](std::size_t place, const Number& code) {
    const Type type = row.signature.parameters.at(place);
    return decoded(code, type == kAnyOrdered ? Type::Number : type);
  };
  const std::array arguments{argument(0, left), argument(1, right)};
  if (!std::ranges::all_of(arguments, is_known)) return Number(kNoSuchDay);
  const Evaluation result = row.evaluate(arguments);
  if (result.why_undefined == kTooManyDigits) return std::nullopt;
  return encoded(result.value).value_or(Number(row.signature.result == Type::Number ? 0 : kNoSuchDay));
}

class GraphRewriter final : public Rewriter {
 public:
  explicit GraphRewriter(Expressions& graph) : graph_(&graph) {}

  Expr rewrite(Function::Rewriting rewriting, Expr x, Expr y) { return in(rewriting(*this, out(x), out(y))); }

 private:
  static Expr in(Symbol symbol) { return {static_cast<std::uint32_t>(symbol)}; }
  static Symbol out(Expr expr) { return Symbol{expr.code}; }

  Symbol number(std::int64_t whole) override { return out(graph_->constant(whole)); }
  Symbol apply(Primitive what, Symbol x, Symbol y) override { return out(graph_->apply(what, in(x), in(y))); }
  Symbol compare(Comparator what, Symbol x, Symbol y) override {
    return out(graph_->compare(what, in(x), in(y)));
  }
  Symbol is_whole(Symbol x) override { return out(graph_->is_whole(in(x))); }
  Symbol both(Symbol one, Symbol other) override { return out(graph_->all({in(one), in(other)})); }
  Symbol either(Symbol one, Symbol other) override { return out(graph_->any({in(one), in(other)})); }

  Expressions* graph_;
};

}  // namespace

bool is_rounding(Primitive what) { return function(what).notation == Notation::Rounding; }

Number applied(Primitive what, const Number& left, const Number& right) {
  return on_codes(function(what), left, right).value_or(Number());
}

Number applied(const Expressions::Node& node, const Number& left, const Number& right) {
  // Most nodes are these, and the table of functions would take ten times as long.
  if (node.kind == Expressions::Kind::Apply && node.what == Primitive::Add) return left + right;
  if (node.kind == Expressions::Kind::Apply && node.what == Primitive::Subtract) return left - right;
  const Function& row = node.kind == Expressions::Kind::Call ? function(node.callee) : function(node.what);
  return on_codes(row, left, right).value_or(Number());
}

std::optional<Number> result_of(const Expressions::Node& node, const Number& left, const Number& right) {
  const Function& row = node.kind == Expressions::Kind::Call ? function(node.callee) : function(node.what);
  if (row.signature.parameters[0] == Type::Date) return on_codes(row, left, right);
  return encoded(row.evaluate(std::array<Value, 2>{left, right}).value);
}

Expressions::Expressions() : nodes_{{Kind::All}} {}

Expr Expressions::add(Node node) {
  if (nodes_.size() == kMostNodes) throw GraphTooLarge();
  if (!node.parts.empty()) {
    key_ = {static_cast<std::uint32_t>(node.kind) << 16U | static_cast<std::uint32_t>(node.what) << 8U |
            static_cast<std::uint32_t>(node.callee)};
    for (const Expr part : node.parts) key_.push_back(part.code);
    if (const std::uint32_t known = known_.id_of(key_); known != kNone) return {2 * known};
    known_.add(bytes_of(key_), NameTable::hash_words(key_), size32(nodes_));
  }
  nodes_.push_back(std::move(node));
  return {2 * (size32(nodes_) - 1)};
}

Expr Expressions::flag() { return add({Kind::Flag}); }

Expr Expressions::variable(Possible values) {
  const bool is_whole =
      values.choices.empty() ? values.is_whole : std::ranges::all_of(values.choices, &Number::is_whole);
  if (values.has_sorted_choices()) std::ranges::sort(values.choices);
  variables_.push_back(std::move(values));
  return add(
      {.kind = Kind::Variable, .is_whole = is_whole, .alternatives = 1, .index = size32(variables_) - 1});
}

void Expressions::allow(Expr variable, const std::vector<Number>& choices) {
  Possible& own = variables_[(*this)[variable].index];
  std::set<Number> known(own.choices.begin(), own.choices.end());
  std::ranges::copy_if(choices, std::back_inserter(own.choices),
                       [&](const Number& each) { return known.insert(each).second; });
  if (own.has_sorted_choices()) std::ranges::sort(own.choices);
}

Expr Expressions::constant(const Number& number) {
  const auto [place, is_new] = constant_nodes_.try_emplace(number);
  if (!is_new) return place->second;
  constants_.push_back(number);
  return place->second = add({.kind = Kind::Constant,
                              .is_whole = number.is_whole(),
                              .alternatives = 1,
                              .index = size32(constants_) - 1});
}

Expr Expressions::code(const std::string& key, const Value& choice) {
  const auto [place, is_new] = codes_.try_emplace(key, std::ssize(choices_));
  if (is_new) choices_.push_back(choice);
  return constant(place->second);
}

const Value& Expressions::choice(const Number& code) const {
  return choices_.at(static_cast<std::size_t>(code.small_whole().value_or(0)));
}

Expr Expressions::all(std::vector<Expr> conditions) {
  std::erase(conditions, kTrue);
  std::ranges::sort(conditions);
  conditions.erase(std::unique(conditions.begin(), conditions.end()), conditions.end());
  const auto are_opposed = [](Expr one, Expr other) { return one == !other; };
  if (conditions.size() < 2) return conditions.empty() ? kTrue : conditions[0];
  if (conditions[0] == kFalse || std::ranges::adjacent_find(conditions, are_opposed) != conditions.end())
    return kFalse;
  return add({.kind = Kind::All, .parts = std::move(conditions)});
}

Expr Expressions::any(std::vector<Expr> conditions) {
  for (Expr& each : conditions) each = !each;
  return !all(std::move(conditions));
}

Expr Expressions::at_least(std::size_t need, const std::vector<Expr>& conditions) {
  const std::size_t size = conditions.size();
  if (need == 0 || need > size) return need == 0 ? kTrue : kFalse;
  if (need == 1 || need == size) return need == 1 ? any(conditions) : all(conditions);
  // Counting those that fail gives the same nodes, so that a clause is dead exactly where it is not met.
  std::vector<Expr> opposite(size);
  std::ranges::transform(conditions, opposite.begin(), &Expr::operator!);
  if (2 * need > size + 1 || (2 * need == size + 1 && opposite[0] < conditions[0]))
    return !at_least(size + 1 - need, opposite);
  std::vector<Expr> reached(need + 1, kFalse);
  reached[0] = kTrue;
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t count = std::min(i + 1, need); count >= 1 && count + size - i > need; --count)
      reached[count] = any({reached[count], all({reached[count - 1], conditions[i]})});
  }
  return reached[need];
}

// An age on a known day only falls as the birthday moves, so a limit on it is a limit on the birthday. That
// spares the solver the calendar.
std::optional<Expr> Expressions::less_by_date(Expr left, Expr right) {
  const bool is_limit_first = value(left) != nullptr;
  const Number* limit = value(is_limit_first ? left : right);
  const Node count = (*this)[is_limit_first ? right : left];
  if (limit == nullptr || count.kind != Kind::Apply ||
      (count.what != Primitive::MonthsBetween && count.what != Primitive::YearsBetween))
    return std::nullopt;
  const bool is_start_known = value(count.parts[0]) != nullptr;
  const Number* known = value(count.parts[is_start_known ? 0 : 1]);
  if (known == nullptr) return std::nullopt;
  const auto is_less = [&](std::int64_t day) {
    const Number result =
        is_start_known ? applied(count.what, *known, Number(day)) : applied(count.what, Number(day), *known);
    return is_limit_first ? *limit < result : result < *limit;
  };
  const bool at_first = is_less(Date::kFirstDay);
  std::int64_t same = Date::kFirstDay;
  std::int64_t other = Date::kLastDay + 1;
  while (same + 1 < other) {
    const std::int64_t middle = same + (other - same) / 2;
    (is_less(middle) == at_first ? same : other) = middle;
  }
  const Expr is_early = compare(Comparator::Less, count.parts[is_start_known ? 1 : 0], constant(other));
  return at_first ? is_early : !is_early;
}

// A limit on a ratio is linear once it is multiplied out.
std::optional<Expr> Expressions::multiplied_out(Comparator what, Expr left, Expr right) {
  const bool is_limit_first = value(left) != nullptr;
  const Expr limit = is_limit_first ? left : right;
  const Node ratio = (*this)[is_limit_first ? right : left];
  if (value(limit) == nullptr || ratio.kind != Kind::Apply || ratio.what != Primitive::Divide)
    return std::nullopt;
  const auto compared = [&](Expr amount, Expr bound) {
    return is_limit_first ? compare(what, bound, amount) : compare(what, amount, bound);
  };
  const Expr zero = constant(0);
  const Expr scaled = apply(Primitive::Multiply, limit, ratio.parts[1]);
  const Expr if_not_positive = either(compare(Comparator::Less, ratio.parts[1], zero),
                                      compared(scaled, ratio.parts[0]), compared(zero, limit));
  return either(compare(Comparator::Less, zero, ratio.parts[1]), compared(ratio.parts[0], scaled),
                if_not_positive);
}

// What is left compares variables with constants, which takes no arithmetic.
std::optional<Expr> Expressions::for_each_alternative(Comparator what, Expr left, Expr right) {
  if (value(left) != nullptr && value(right) == nullptr)
    return for_each_alternative(mirrored(what), right, left);
  if (value(right) == nullptr || (*this)[left].alternatives < 2) return std::nullopt;
  const std::vector<Expr> parts = (*this)[left].parts;
  return either(parts[0], compare(what, parts[1], right), compare(what, parts[2], right));
}

Expr Expressions::compare(Comparator what, Expr left, Expr right) {
  if (const std::optional<Expr> limits = for_each_alternative(what, left, right)) return *limits;
  if (const std::optional<Expr> linear = multiplied_out(what, left, right)) return *linear;
  if (what == Comparator::Greater || what == Comparator::AtMost) std::swap(left, right);
  const bool is_order = !is_equality(what);
  if (const std::optional<Expr> less = is_order ? less_by_date(left, right) : std::nullopt)
    return what == Comparator::Less || what == Comparator::Greater ? *less : !*less;
  Expr result = is_order ? kFalse : kTrue;
  if (value(left) != nullptr && value(right) != nullptr) {
    result = (is_order ? *value(left) < *value(right) : left == right) ? kTrue : kFalse;
  } else if (left != right) {
    result = is_order ? add({.kind = Kind::Less, .parts = {left, right}})
                      : add({.kind = Kind::Equal, .parts = {std::min(left, right), std::max(left, right)}});
  }
  return what == Comparator::AtMost || what == Comparator::AtLeast || what == Comparator::Unequal ? !result
                                                                                                  : result;
}

Expr Expressions::is_whole(Expr number) {
  if ((*this)[number].is_whole || value(number) != nullptr) return (*this)[number].is_whole ? kTrue : kFalse;
  return add({.kind = Kind::IsWhole, .parts = {number}});
}

Expr Expressions::choose(Expr condition, Expr then, Expr otherwise) {
  if (condition.is_negated()) return choose(!condition, otherwise, then);
  if (condition == kTrue || then == otherwise) return then;
  const int one = (*this)[then].alternatives;
  const int other = (*this)[otherwise].alternatives;
  const bool are_few = one != 0 && other != 0 && one + other <= kMostAlternatives;
  return add({.kind = Kind::Choose,
              .is_whole = (*this)[then].is_whole && (*this)[otherwise].is_whole,
              .alternatives = static_cast<std::uint8_t>(are_few ? one + other : 0),
              .parts = {condition, then, otherwise}});
}

std::optional<Expr> Expressions::simplified(Primitive what, Expr left, Expr right) {
  using enum Primitive;
  const auto is = [&](Expr expr, int number) {
    return value(expr) != nullptr && *value(expr) == Number(number);
  };
  if (value(left) != nullptr && value(right) != nullptr) {
    const std::optional<Number> result = on_codes(function(what), *value(left), *value(right));
    return result ? std::optional(constant(*result)) : std::nullopt;
  }
  const std::optional<std::int64_t> times =
      value(right) != nullptr ? value(right)->small_whole() : std::nullopt;
  if (what == Power && times && std::abs(*times) <= kMostFactors) return power(left, *times);
  if (what == Divide && value(right) != nullptr)
    return apply(Multiply, left, constant(applied(what, Number(1), *value(right))));
  if ((what == Add && is(left, 0)) || (what == Multiply && (is(left, 1) || is(right, 0)))) return right;
  if (((what == Add || what == Subtract || what == AddMonths) && is(right, 0)) ||
      (what == Multiply && (is(right, 1) || is(left, 0))))
    return left;
  if (is_rounding(what) && is(right, 1) && (*this)[left].is_whole) return left;
  return std::nullopt;
}

Expr Expressions::apply(Primitive what, Expr left, Expr right) {
  using enum Primitive;
  const Function::Signature& signature = function(what).signature;
  if (signature.arity == 1) right = left;
  if (const std::optional<Expr> simpler = simplified(what, left, right)) return *simpler;
  if ((what == Add || what == Multiply || what == Min || what == Max) && right < left) std::swap(left, right);
  const bool are_whole = (*this)[right].is_whole && ((*this)[left].is_whole || is_rounding(what));
  return add(
      {.kind = Kind::Apply,
       .what = what,
       .is_whole = signature.parameters[0] == Type::Date || (are_whole && what != Divide && what != Power),
       .parts = {left, right}});
}

Expr Expressions::power(Expr base, std::int64_t times) {
  Expr product = constant(1);
  for (std::int64_t i = 0; i < std::abs(times); ++i) product = apply(Primitive::Multiply, product, base);
  return times < 0 ? apply(Primitive::Divide, constant(1), product) : product;
}

Expr Expressions::call(Operator callee, Expr left, Expr right) {
  const Function& row = function(callee);
  if (row.primitive) return apply(*row.primitive, left, right);
  if (row.rewriting != nullptr) return GraphRewriter(*this).rewrite(row.rewriting, left, right);
  const bool are_constant = value(left) != nullptr && value(right) != nullptr;
  const std::optional<Number> result =
      are_constant ? on_codes(row, *value(left), *value(right)) : std::nullopt;
  return result ? constant(*result) : add({.kind = Kind::Call, .callee = callee, .parts = {left, right}});
}

Expr Expressions::is_defined(Operator callee, Expr left, Expr right) {
  const Function::Rewriting condition = function(callee).is_defined;
  return condition == nullptr ? kTrue : GraphRewriter(*this).rewrite(condition, left, right);
}

Expr Expressions::rebuilt(const Node& node, std::vector<Expr> parts) {
  switch (node.kind) {
    case Kind::All: return all(std::move(parts));
    case Kind::Less: return compare(Comparator::Less, parts[0], parts[1]);
    case Kind::Equal: return compare(Comparator::Equal, parts[0], parts[1]);
    case Kind::IsWhole: return is_whole(parts[0]);
    case Kind::Choose: return choose(parts[0], parts[1], parts[2]);
    case Kind::Apply: return apply(node.what, parts[0], parts[1]);
    case Kind::Call: return call(node.callee, parts[0], parts[1]);
    case Kind::Least:
    case Kind::Greatest:
    case Kind::Flag:
    case Kind::Constant:
    case Kind::Variable: break;  // They are not made from parts.
  }
  return {};
}

Expr Expressions::substituted(Expr root, const std::map<Expr, Expr>& values) {
  std::unordered_map<std::uint32_t, Expr> changed;
  for (const auto& [variable, replacement] : values) changed[variable.node()] = replacement;
  const auto now = [&](Expr expr) {
    const auto found = changed.find(expr.node());
    return found == changed.end() ? expr : Expr{found->second.code ^ (expr.code & 1U)};
  };
  std::vector<std::uint32_t> fixpoints;
  for (const std::uint32_t index : cone({&root, 1})) {
    const Node old = nodes_[index];
    if (old.is_fixpoint()) {
      changed[fixpoints.emplace_back(index)] = fixpoint(old.kind);
      continue;
    }
    std::vector<Expr> parts(old.parts.size());
    std::ranges::transform(old.parts, parts.begin(), now);
    if (parts != old.parts) changed[index] = rebuilt(old, std::move(parts));
  }
  for (const std::uint32_t index : fixpoints) define(changed[index], now(nodes_[index].parts[0]));
  return now(root);
}

std::vector<std::uint32_t> Expressions::cone(std::span<const Expr> roots,
                                             const std::function<bool(std::uint32_t)>& enters) const {
  // Threads share the graph of a table. It is all zero between calls.
  thread_local std::vector<std::uint8_t> is_seen;
  is_seen.resize(std::max(is_seen.size(), nodes_.size()));
  std::vector<std::uint32_t> found;
  const auto reach = [&](Expr expr) {
    if (is_seen[expr.node()] == 0) found.push_back(expr.node());
    is_seen[expr.node()] = 1;
  };
  std::ranges::for_each(roots, reach);
  for (std::size_t at = 0; at < found.size(); ++at) {  // NOLINT(*-loop-convert): it grows
    if (!enters || enters(found[at])) std::ranges::for_each(nodes_[found[at]].parts, reach);
  }
  // Sorting a large share of the graph takes longer than a pass over all of it.
  if (constexpr std::size_t kLargeShare = 32; found.size() * kLargeShare > nodes_.size()) {
    found.clear();
    for (std::uint32_t index = 0; index < nodes_.size(); ++index) {
      if (is_seen[index] != 0) found.push_back(index);
    }
  } else {
    std::ranges::sort(found);
  }
  for (const std::uint32_t index : found) is_seen[index] = 0;
  return found;
}

}  // namespace hornbook
