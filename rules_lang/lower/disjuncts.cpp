#include "rules_lang/lower/disjuncts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "rules_lang/lower/equations.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kMaxDisjuncts = 4096;
constexpr std::size_t kMaxVariables = 64;

using Disjuncts = std::vector<Disjunct>;

using typed::Condition;

bool has_not(const Condition& condition) {
  return condition.kind == Condition::Kind::Not || std::ranges::any_of(condition.members, has_not);
}

// Whether a test of values says that its name is true, or has a value.
bool affirms(const Condition& test) {
  const bool says_no = std::ranges::count(test.values, Value(false), &typed::Argument::constant) != 0;
  return test.values.size() > 1 ? !says_no && !test.is_negated : test.is_negated == says_no;
}

class DisjunctFinder {
 public:
  DisjunctFinder(const CoreRule& core, Scope& scope, Builder& builder, Template& rule)
      : core_(&core), builder_(&builder), kb_(&builder.kb), scope_(&scope), result_(&rule) {}

  Disjuncts find() {
    const VariableSet all = set_of(core_->variables());
    result_->is_on_demand = core_->is_on_demand();
    const VariableSet demanded =
        result_->is_on_demand ? variables_of(scope_->pattern(core_->heads[0]->name).terms) : 0;
    const std::vector<Conjunct> members = conditions();
    Disjuncts disjuncts = conjunction(members, demanded);
    const auto is_loose = [&](const Disjunct& disjunct) { return (disjunct.bound | demanded) != all; };
    // A value binds a variable only where no argument does, since a table's header cannot foresee values.
    values_bind_ = std::ranges::any_of(disjuncts, is_loose);
    if (values_bind_) disjuncts = conjunction(members, demanded);
    if (all == 0 && !result_->is_on_demand) disjuncts = {Disjunct{}};
    for (const typed::Conclusion* head : core_->heads) add_head(*head);
    for (Disjunct& disjunct : disjuncts) {
      disjunct.demanded = demanded;
      if (is_loose(disjunct)) bind_by_amounts(disjunct);
      if (is_loose(disjunct))
        refuse_unbound(static_cast<std::size_t>(std::countr_zero(all & ~(disjunct.bound | demanded))));
    }
    result_->definite = exact_ && !result_->is_on_demand && !core_->waits && core_->lists == 0 &&
                        !core_->heads.empty() && disjuncts.size() == 1;
    result_->variables = scope_->variables;
    return disjuncts;
  }

 private:
  std::vector<Conjunct> conditions() {
    std::vector<Conjunct> members;
    for (const Conjunct& each : core_->condition) {
      if (!each.is_internal()) note_uses(*members.emplace_back(each).condition);
      exact_ = exact_ && !each.is_internal();
      result_->negates = result_->negates || each.is_internal() || !each.positive || has_not(*each.condition);
    }
    return members;
  }

  VariableSet set_of(const typed::Variables& variables) {
    VariableSet set = 0;
    for (const typed::Argument* variable : variables) {
      const Term term = scope_->term(*variable);
      if (scope_->variables.size() > kMaxVariables)
        throw Fault{variable->span, "this rule has more than 64 variables", "split it"};
      if (term.kind == Term::Kind::Variable && term.id == first_uses_.size())
        first_uses_.push_back(variable->span);
      set |= variables_of({term});
    }
    return set;
  }

  VariableSet variables_in(const Condition& condition) {
    typed::Variables variables;
    add_variables(condition, variables);
    return set_of(variables);
  }

  // `sum of (price(?i))` ranges over the prices that are mentioned, as a comparison would.
  void bind_by_amounts(Disjunct& disjunct) {
    for (const typed::Conclusion* head : core_->heads) {
      if (!head->amount) continue;
      for (const typed::Name& operand : head->amount->names) bind(disjunct, operand, {}, true);
    }
  }

  bool bind(Disjunct& disjunct, const typed::Name& name, ValueTerm value = {}, bool compared = false) {
    if (!can_bind(name, *kb_)) return false;
    Pattern pattern = scope_->pattern(name);
    disjunct.bound |= variables_of(pattern.terms);
    if (values_bind_ && value.variable != kNone && !name.has_anything() &&
        !kb_->predicates[name.predicate].has_free_number)
      disjunct.bound |= only_variable(value.variable);
    pattern.value = std::move(value);
    disjunct.relations.push_back({std::move(pattern), compared});
    return true;
  }

  // `?_` may only be an argument of a closed relation that is tested on its own.
  void note_use(const typed::Name& name, bool anything_fits) {
    if (name.internal != Internal::No) return;  // An aggregate has rules of its own.
    if (!name.is_relation()) return result_->plain_conditions.push_back(name.atom);
    kb_->predicates[name.predicate].used |= kb_->rules[result_->rule].kind != RuleKind::Never;
    if (!name.has_anything()) return;
    if (!anything_fits || !can_bind(name, *kb_)) refuse_anything(name.span);
    exact_ = false;
  }

  void note_uses(const typed::Expression& expression) {
    for (const typed::Name& name : expression.names) note_use(name, false);
    refuse_anything_among(expression.variables);
  }

  void note_uses(const Condition& condition) {
    if (condition.kind == Condition::Kind::Holds || condition.kind == Condition::Kind::HasValue)
      note_use(condition.name, true);
    refuse_anything_among(condition.values);
    if (condition.comparison) note_uses(*condition.comparison);
    for (const Condition& member : condition.members) note_uses(member);
  }

  void add_head(const typed::Conclusion& head) {
    const typed::Name& name = head.name;
    exact_ = exact_ && head.kind == typed::Conclusion::Kind::Stated && head.positive && head.value.empty() &&
             head.certainty == 1 && name.is_relation() && name.internal == Internal::No;
    if (head.amount) note_uses(*head.amount);
    refuse_anything_among(head.value);
    if (name.has_anything()) refuse_anything(name.span);
    // An uncertain conclusion keeps its name open, whichever way it points.
    if (!head.positive && head.certainty == 1 && !name.is_on_demand) return;
    if (!name.is_relation()) return builder_->mark_concluded(result_->plain_heads.emplace_back(name.atom));
    kb_->predicates[name.predicate].concluded = true;
    result_->heads.push_back(scope_->pattern(name));
    result_->heads.back().value = value_among(name, head.value);
  }

  ValueTerm value_among(const typed::Name& name, const std::vector<typed::Argument>& values) {
    return name.type == Type::YesNo || values.size() != 1 ? ValueTerm{} : scope_->value(values[0]);
  }

  Disjuncts disjuncts_of(Conjunct member, VariableSet bound) {
    const Condition& condition = *member.condition;
    if (condition.is_leaf()) return {leaf(member)};
    if (condition.kind == Condition::Kind::Not)
      return disjuncts_of({condition.members.data(), !member.positive}, bound);
    if (condition.kind == Condition::Kind::AtMost || condition.kind == Condition::Kind::Exactly) {
      exact_ = false;
      result_->negates = true;
      return {Disjunct{}};
    }

    std::vector<Conjunct> members;
    for (const Condition& each : condition.members) members.push_back({&each, member.positive});
    std::size_t need = condition.kind == Condition::Kind::All ? members.size() : 1;
    if (condition.kind == Condition::Kind::AtLeast) need = condition.count;
    if (!member.positive) need = members.size() - need + 1;
    if (need == members.size()) return conjunction(members, bound);
    exact_ = false;
    if ((variables_in(condition) & ~bound) == 0) return {Disjunct{}};
    Disjuncts disjuncts;
    std::vector<Conjunct> chosen;
    choose(members, need, chosen, bound, disjuncts);
    return disjuncts;
  }

  void choose(std::span<const Conjunct> rest, std::size_t need, std::vector<Conjunct>& chosen,
              VariableSet bound, Disjuncts& out) {
    if (need > kMaxVariables) refuse_disjuncts();
    if (need == 0) std::ranges::move(conjunction(chosen, bound), std::back_inserter(out));
    if (out.size() > kMaxDisjuncts) refuse_disjuncts();
    for (; need != 0 && rest.size() >= need; rest = rest.subspan(1)) {
      chosen.push_back(rest.front());
      choose(rest.subspan(1), need - 1, chosen, bound, out);
      chosen.pop_back();
    }
  }

  // Plain members go first: an `or` is multiplied out only if it must bind a variable that they do not.
  Disjuncts conjunction(std::vector<Conjunct> members, VariableSet bound) {
    std::stable_partition(members.begin(), members.end(),
                          [](const Conjunct& each) { return each.condition->is_leaf(); });
    Disjuncts disjuncts{Disjunct{}};
    for (const Conjunct& member : members) {
      const Disjuncts more = disjuncts_of(member, bound);
      if (disjuncts.size() * more.size() > kMaxDisjuncts) refuse_disjuncts();
      Disjuncts product;
      VariableSet always = ~VariableSet{0};
      for (const Disjunct& extra : more) {
        always &= extra.bound;
        for (Disjunct disjunct : disjuncts) {
          disjunct.relations.insert(disjunct.relations.end(), extra.relations.begin(), extra.relations.end());
          disjunct.filters.insert(disjunct.filters.end(), extra.filters.begin(), extra.filters.end());
          disjunct.comparisons.insert(disjunct.comparisons.end(), extra.comparisons.begin(),
                                      extra.comparisons.end());
          disjunct.bound |= extra.bound;
          product.push_back(std::move(disjunct));
        }
      }
      disjuncts = std::move(product);
      bound |= always;
    }
    return disjuncts;
  }

  Disjunct leaf(Conjunct member) {
    const Condition& test = *member.condition;
    Disjunct disjunct;
    if (test.kind == Condition::Kind::Always || test.kind == Condition::Kind::Holds) {
      exact_ = member.positive && bind(disjunct, test.name) && exact_;
    } else if (test.kind == Condition::Kind::Known || test.kind == Condition::Kind::Mention) {
      exact_ = false;
      // A rule that is made on demand makes the call of its function, and does not wait for it.
      const bool makes_call = result_->is_on_demand && test.name.is_relation() &&
                              kb_->predicates[test.name.predicate].ranged_over;
      if (test.name.internal == Internal::Binder && !makes_call) bind(disjunct, test.name);
    } else if (test.kind == Condition::Kind::HasValue) {
      exact_ = false;
      result_->negates = result_->negates || !affirms(test);
      if (member.positive && affirms(test)) bind(disjunct, test.name, value_among(test.name, test.values));
    } else if (test.comparison &&
               (!test.comparison->names.empty() || test.comparison->computation.works_on_texts())) {
      exact_ = false;
      for (const typed::Name& operand : test.comparison->names) {
        if (member.positive) bind(disjunct, operand, {}, true);
      }
    } else {
      disjunct.filters.push_back(filter_for(member));
      disjunct.comparisons.push_back(test.span);
    }
    return disjunct;
  }

  // For a test that needs nothing but the constants of an instance.
  Filter filter_for(Conjunct member) {
    const Condition& test = *member.condition;
    Filter filter{member.positive != test.is_negated, variables_in(test)};
    for (const typed::Argument& value : test.values) filter.identity.push_back(scope_->term(value));
    if (test.comparison) filter.computation = test.comparison->computation;
    for (Operation& each : filter.computation.operations) {
      if (each.is_variable()) each.operand = scope_->term(test.comparison->variables[each.operand]).id;
    }
    filter.divides = filter.computation.may_be_undefined();
    exact_ = exact_ && !filter.divides;
    solve_for_variables(filter);
    return filter;
  }

  static void refuse_anything_among(const std::vector<typed::Argument>& arguments) {
    for (const typed::Argument& each : arguments) {
      if (each.kind == Term::Kind::Anything) refuse_anything(each.span);
    }
  }

  [[noreturn]] void refuse_unbound(std::size_t variable) const {
    const std::string& name = scope_->variables[variable];
    if (name.find('-') != std::string::npos)
      throw Fault{first_uses_[variable], fmt::format("`{}` is read as one variable, and is not bound", name),
                  "to subtract, put spaces around the `-`"};
    throw Fault{
        first_uses_[variable],
        fmt::format("`{}` is not bound on every way of satisfying the condition", name),
        fmt::format(
            "add a relation that lists what {0} may be, such as `thing({0})`, not negated, and with no "
            "`ask` but as a `list`, or a range, such as `{0} from 1 to 12`; for \"there is none\", write "
            "`?_`",
            name)};
  }

  [[noreturn]] static void refuse_anything(Span span) {
    throw Fault{span, "`?_` cannot stand here",
                "use it as an argument in a condition, of a relation that has no `ask`; elsewhere, name the "
                "variable"};
  }

  [[noreturn]] void refuse_disjuncts() const {
    throw Fault{core_->span, "this condition binds its variables in too many ways",
                "bind them all with plain relations at the start of the condition"};
  }

  const CoreRule* core_;
  Builder* builder_;
  KnowledgeBase* kb_;
  Scope* scope_;
  Template* result_;
  std::vector<Span> first_uses_;
  bool exact_ = true;
  bool values_bind_ = false;
};

}  // namespace

std::vector<Disjunct> find_disjuncts(const CoreRule& core, Scope& scope, Builder& builder, Template& rule) {
  return DisjunctFinder(core, scope, builder, rule).find();
}

bool can_bind(const typed::Name& name, const Vocabulary& names) {
  return name.is_relation() && !name.is_on_demand && !names.is_asked(name.predicate) &&
         (name.internal == Internal::No || name.internal == Internal::Binder);
}

bool has_anything(const Pattern& pattern) {
  return std::ranges::count(pattern.terms, Term::Kind::Anything, &Term::kind) != 0;
}

}  // namespace hornbook
