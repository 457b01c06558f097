#include "rules_lang/lower/ways.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "rules_lang/check/comparisons.hpp"
#include "rules_lang/lower/equations.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kMaxWays = 4096;
constexpr std::size_t kMaxVariables = 64;

using Ways = std::vector<Way>;

struct Member {
  Node node;
  bool positive;
};

class WayFinder {
 public:
  WayFinder(const CoreRule& core, Scope& scope, Draft& draft, Template& rule)
      : core_(&core), draft_(&draft), scope_(&scope), result_(&rule) {}

  Ways find() {
    VariableSet all = 0;
    core_->for_each_node([&](Node node) { all |= variables_in(node); });
    result_->is_on_demand = core_->is_on_demand(draft_->kb);
    const VariableSet demanded =
        result_->is_on_demand ? variables_of(scope_->pattern(core_->heads[0].internal).terms) : 0;
    const std::vector<Member> members = conditions();
    Ways ways = conjunction(members, demanded);
    const auto is_loose = [&](const Way& way) { return (way.bound | demanded) != all; };
    // A value binds a variable only where no argument does, since a table's header cannot foresee values.
    values_bind_ = std::ranges::any_of(ways, is_loose);
    if (values_bind_) ways = conjunction(members, demanded);
    if (all == 0) ways = {Way{}};
    for (const Head& head : core_->heads) add_head(head);
    for (Way& way : ways) {
      way.demanded = demanded;
      if (is_loose(way)) bind_by_amounts(way);
      if (is_loose(way))
        refuse_unbound(static_cast<std::size_t>(std::countr_zero(all & ~(way.bound | demanded))));
    }
    result_->definite = exact_ && !core_->heads.empty() && ways.size() == 1;
    result_->variables = scope_->variables;
    return ways;
  }

 private:
  std::vector<Member> conditions() {
    std::vector<Member> members;
    for (const Conjunct& each : core_->condition) {
      if (each.node) note_uses(members.emplace_back(Member{each.node, each.positive}).node);
      exact_ = exact_ && each.node;
      result_->negates = result_->negates || !each.node;
    }
    return members;
  }

  VariableSet variables_in(Node node) {
    VariableSet set = 0;
    for_each_variable(node, *draft_, [&](Node variable) {
      const Term term = scope_->term(variable);
      if (scope_->variables.size() > kMaxVariables)
        throw Fault{variable.span(), "this rule has more than 64 variables", "split it"};
      if (term.kind == Term::Kind::Variable && term.id == first_uses_.size())
        first_uses_.push_back(variable.span());
      set |= variables_of({term});
    });
    return set;
  }

  // `sum of (price(?i))` ranges over the prices that are mentioned, as a comparison would.
  void bind_by_amounts(Way& way) {
    for (const Head& head : core_->heads) {
      if (!head.amount) continue;
      expression_of(head.amount, expression_type(head.amount, *draft_), *draft_,
                    [&](Node operand, Type /*type*/) {
                      bind(way, operand, {}, true);
                      return Operation{};
                    });
    }
  }

  bool bind(Way& way, Node name, ValueTerm value = {}, bool compared = false) {
    if (!name.is(Syntax::Applied) || is_open(draft_->predicate(name))) return false;
    Pattern pattern = scope_->pattern(name);
    way.bound |= variables_of(pattern.terms);
    if (values_bind_ && value.variable != kNone && !has_anything(pattern) &&
        !draft_->kb.predicates[pattern.predicate].has_free_number)
      way.bound |= only_variable(value.variable);
    pattern.value = std::move(value);
    way.relations.push_back({std::move(pattern), compared});
    return true;
  }

  bool is_open(std::uint32_t predicate) const {
    const KnowledgeBase& kb = draft_->kb;
    return std::ranges::any_of(kb.predicates[predicate].declarations, [&](std::uint32_t each) {
      return kb.declarations[each].role == Declaration::Role::Ask;
    });
  }

  // `?_` may only be an argument of a closed relation that is tested on its own.
  void note_uses(Node node, bool anything_fits = true) {
    if (node.is_aggregate()) return;  // It has rules of its own.
    if (node.is(Syntax::Variable) && node.source() == "?_") refuse_anything(node);
    if (node.is(Syntax::Applied) && draft_->type_of(node) != Type::Undecided) {
      const Pattern pattern = scope_->pattern(node);
      draft_->kb.predicates[pattern.predicate].used |=
          draft_->kb.rules[result_->rule].kind != RuleKind::Never;
      if (!has_anything(pattern)) return;
      if (!anything_fits || is_open(pattern.predicate)) refuse_anything(node);
      exact_ = false;
      return;
    }
    if (node.is_word() && draft_->type_of(node) != Type::Undecided)
      result_->plain_conditions.push_back(draft_->word(node));
    const bool numeric =
        node.is(Syntax::Comparison) && Comparison(node, *draft_).kind == Comparison::Kind::Numeric;
    for (const Node child : node) note_uses(child, anything_fits && !numeric);
  }

  void add_head(const Head& head) {
    if (head.kind == Head::Kind::Stated) return add_heads(head.node, true);
    exact_ = false;
    if (head.amount) note_uses(head.amount, false);
    if (head.node) return add_head(head.node, {}, true);
    if (head.internal.atom != kNone)
      return draft_->mark_concluded(result_->plain_heads.emplace_back(head.internal.atom));
    draft_->kb.predicates[head.internal.predicate].concluded = true;
    result_->heads.push_back(scope_->pattern(head.internal));
  }

  // An uncertain conclusion keeps its name open, whichever way it points.
  void add_heads(Node node, bool positive, bool weighed = false) {
    exact_ = exact_ && node.is(Syntax::Applied);
    if (node.is(Syntax::Weighed)) {
      add_heads(node.first(), true, true);
    } else if (node.is(Syntax::Not)) {
      add_heads(node.first(), !positive, weighed);
    } else if (node.is(Syntax::Comparison)) {
      const Comparison comparison(node, *draft_);
      if (comparison.values[0].source() == "?_") refuse_anything(node);
      add_head(comparison.left, value_of(comparison), weighed || positive == affirms(comparison));
    } else {
      add_head(node, {}, weighed || positive);
    }
  }

  void add_head(Node name, ValueTerm value, bool positive) {
    if (name.is_word()) {
      if (positive) draft_->mark_concluded(result_->plain_heads.emplace_back(draft_->word(name)));
      return;
    }
    Pattern pattern = scope_->pattern(name);
    if (has_anything(pattern)) refuse_anything(name);
    pattern.value = std::move(value);
    draft_->kb.predicates[pattern.predicate].concluded |= positive;
    if (positive) result_->heads.push_back(std::move(pattern));
  }

  // Of `x = v`, where x is an attribute.
  ValueTerm value_of(const Comparison& comparison) {
    const Type type = draft_->type_of(comparison.left);
    return type == Type::YesNo || comparison.values.size() != 1 ? ValueTerm{}
                                                                : scope_->value(comparison.values[0], type);
  }

  // Whether it says that its name is true or has a value.
  bool affirms(const Comparison& comparison) const {
    const bool says_no =
        draft_->type_of(comparison.left) == Type::YesNo &&
        std::ranges::any_of(comparison.values, [](Node each) { return yes_or_no(each) != true; });
    return comparison.values.size() > 1 ? !says_no && !comparison.negated : comparison.negated == says_no;
  }

  Ways ways_of(Member member, VariableSet bound) {
    const Node node = member.node;
    result_->negates = result_->negates || !member.positive || node.contains(Syntax::Not);
    if (node.is(Syntax::AtMostOf) || node.is(Syntax::ExactlyOf)) {
      exact_ = false;
      result_->negates = true;
      return {Way{}};
    }
    if (node.is(Syntax::Not)) return ways_of({node.first(), !member.positive}, bound);
    if (!node.is(Syntax::And) && !node.is(Syntax::Or) && !node.is(Syntax::Threshold)) return {leaf(member)};
    std::vector<Member> members;
    for (Node each = node.is(Syntax::Threshold) ? node.first().next() : node.first(); each; ++each) {
      members.push_back({each, member.positive});
    }
    std::size_t need = node.is(Syntax::And) ? members.size() : 1;
    if (node.is(Syntax::Threshold)) need = std::stoul(number_of(node.first()).text());
    if (!member.positive) need = members.size() - need + 1;
    if (need == members.size()) return conjunction(members, bound);
    exact_ = false;
    if ((variables_in(node) & ~bound) == 0) return {Way{}};
    Ways ways;
    std::vector<Member> chosen;
    choose(members, need, chosen, bound, ways);
    return ways;
  }

  void choose(std::span<const Member> rest, std::size_t need, std::vector<Member>& chosen, VariableSet bound,
              Ways& out) {
    if (need > kMaxVariables) refuse_ways();
    if (need == 0) std::ranges::move(conjunction(chosen, bound), std::back_inserter(out));
    if (out.size() > kMaxWays) refuse_ways();
    for (; need != 0 && rest.size() >= need; rest = rest.subspan(1)) {
      chosen.push_back(rest.front());
      choose(rest.subspan(1), need - 1, chosen, bound, out);
      chosen.pop_back();
    }
  }

  // Plain members go first: an `or` is multiplied out only if it must bind a variable that they do not.
  Ways conjunction(std::vector<Member> members, VariableSet bound) {
    std::stable_partition(members.begin(), members.end(),
                          [](const Member& each) { return each.node.kind() <= Syntax::Comparison; });
    Ways ways{Way{}};
    for (const Member& member : members) {
      const Ways more = ways_of(member, bound);
      if (ways.size() * more.size() > kMaxWays) refuse_ways();
      Ways product;
      VariableSet always = ~VariableSet{0};
      for (const Way& extra : more) {
        always &= extra.bound;
        for (Way way : ways) {
          way.relations.insert(way.relations.end(), extra.relations.begin(), extra.relations.end());
          way.filters.insert(way.filters.end(), extra.filters.begin(), extra.filters.end());
          way.comparisons.insert(way.comparisons.end(), extra.comparisons.begin(), extra.comparisons.end());
          way.bound |= extra.bound;
          product.push_back(std::move(way));
        }
      }
      ways = std::move(product);
      bound |= always;
    }
    return ways;
  }

  Way leaf(Member member) {
    const Node node = member.node;
    Way way;
    if (!node.is(Syntax::Comparison)) {
      exact_ = member.positive && bind(way, node) && exact_;
      return way;
    }
    const Comparison comparison(node, *draft_);
    Filter filter{member.positive != comparison.negated, variables_in(node)};
    bool needs_facts = comparison.kind == Comparison::Kind::Membership;
    if (needs_facts) {
      result_->negates = result_->negates || !affirms(comparison);
      if (member.positive && affirms(comparison)) bind(way, comparison.left, value_of(comparison));
    } else if (comparison.kind == Comparison::Kind::Identity) {
      filter.identity.push_back(scope_->term(comparison.left));
      for (const Node value : comparison.values) filter.identity.push_back(scope_->term(value));
    } else {
      filter.computation = comparison_of(node, *draft_, [&](Node operand, Type /*type*/) {
        if (operand.is(Syntax::Variable))
          return Operation{.kind = Operation::Kind::Variable, .operand = scope_->term(operand).id};
        needs_facts = true;
        if (member.positive) bind(way, operand, {}, true);
        return Operation{};
      });
      filter.divides = filter.computation.may_be_undefined();
    }
    exact_ = exact_ && !needs_facts && !filter.divides;
    if (!needs_facts) {
      solve_for_variables(filter);
      way.filters.push_back(std::move(filter));
      way.comparisons.push_back(node.span());
    }
    return way;
  }

  [[noreturn]] void refuse_unbound(std::size_t variable) const {
    const std::string& name = scope_->variables[variable];
    throw Fault{
        first_uses_[variable],
        fmt::format("`{}` is not bound on every way of satisfying the condition", name),
        fmt::format(
            "add a relation that lists what {0} may be, such as `thing({0})`, not negated, and with no "
            "`ask` but as a `list`; for \"there is none\", write `?_`",
            name)};
  }

  [[noreturn]] static void refuse_anything(Node node) {
    throw Fault{node.span(), "`?_` cannot stand here",
                "use it as an argument in a condition, of a relation that has no `ask`; elsewhere, name the "
                "variable"};
  }

  [[noreturn]] void refuse_ways() const {
    throw Fault{core_->written.span(), "this condition binds its variables in too many ways",
                "bind them all with plain relations at the start of the condition"};
  }

  const CoreRule* core_;
  Draft* draft_;
  Scope* scope_;
  Template* result_;
  std::vector<Span> first_uses_;
  bool exact_ = true;
  bool values_bind_ = false;
};

}  // namespace

std::vector<Way> find_ways(const CoreRule& core, Scope& scope, Draft& draft, Template& rule) {
  return WayFinder(core, scope, draft, rule).find();
}

bool has_anything(const Pattern& pattern) {
  return std::ranges::count(pattern.terms, Term::Kind::Anything, &Term::kind) != 0;
}

}  // namespace hornbook
