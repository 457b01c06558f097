#include "rules_lang/lower/join_plans.hpp"

#include <algorithm>
#include <bit>
#include <set>

namespace hornbook {
namespace {

constexpr std::size_t kMaxCovers = 4096;

class JoinPlanner {
 public:
  JoinPlanner(const std::vector<std::vector<Disjunct>>& disjuncts, Projections& projections,
              KnowledgeBase& kb, Diagnostics& report)
      : disjuncts_(&disjuncts), projections_(&projections), kb_(&kb), report_(&report) {}

  void plan() {
    find_loose_predicates();
    find_lists_waited_for();
    find_numbers_ranged_over();
    for (std::size_t i = 0; i < disjuncts_->size(); ++i)
      reporting(*report_, [&] { plan(kb_->templates[i], (*disjuncts_)[i]); });
    for (Projection& projection : kb_->projections) plan(projection);
  }

 private:
  using Cover = std::set<std::size_t>;

  bool is_soft(const Disjunct::Relation& relation) const {
    return relation.compared || kb_->is_loose(relation.pattern.predicate);
  }

  bool is_keyed(const Pattern& pattern) const {
    return pattern.value.variable != kNone && !kb_->predicates[pattern.predicate].has_free_number;
  }

  VariableSet firmly_bound(const Disjunct& disjunct) const {
    VariableSet bound = disjunct.demanded;
    for (const Disjunct::Relation& relation : disjunct.relations) {
      if (is_soft(relation)) continue;
      bound |= variables_of(relation.pattern.terms);
      if (is_keyed(relation.pattern) && !has_anything(relation.pattern))
        bound |= only_variable(relation.pattern.value.variable);
    }
    return bound;
  }

  // One that stands as a value, and as an argument of no firm relation.
  bool has_value_variable(const Disjunct& disjunct) const {
    VariableSet values = 0;
    VariableSet arguments = disjunct.demanded;
    for (const Disjunct::Relation& relation : disjunct.relations) {
      if (is_keyed(relation.pattern) && !has_anything(relation.pattern))
        values |= only_variable(relation.pattern.value.variable);
      if (!is_soft(relation)) arguments |= variables_of(relation.pattern.terms);
    }
    return (values & ~arguments) != 0;
  }

  bool is_left_open(const Pattern& head, const Disjunct& disjunct) const {
    return (variables_of(head.terms) & ~firmly_bound(disjunct)) != 0;
  }

  // Looks at each rule, and again whenever one of its relations changes. `change(rule, head)` says if it did.
  template <class Change>
  void spread(Change change) {
    const Graph users(kb_->predicates.size(), [&](auto edge) {
      for (std::uint32_t i = 0; i < disjuncts_->size(); ++i) {
        for (const Disjunct& disjunct : (*disjuncts_)[i]) {
          for (const Disjunct::Relation& relation : disjunct.relations) edge(relation.pattern.predicate, i);
        }
      }
    });
    std::vector<std::uint32_t> due(disjuncts_->size());
    std::iota(due.begin(), due.end(), 0U);
    while (!due.empty()) {
      const std::uint32_t i = due.back();
      due.pop_back();
      for (const Pattern& head : kb_->templates[i].heads) {
        if (change(i, head))
          due.insert(due.end(), users[head.predicate].begin(), users[head.predicate].end());
      }
    }
  }

  void find_loose_predicates() {
    spread([&](std::uint32_t rule, const Pattern& head) {
      const auto leaves_it_open = [&](const Disjunct& disjunct) { return is_left_open(head, disjunct); };
      return std::ranges::any_of((*disjuncts_)[rule], leaves_it_open) &&
             !std::exchange(kb_->predicates[head.predicate].loose, true);
    });
  }

  ListSet lists_through(std::size_t rule, const Pattern& relation) const {
    ListSet lists = kb_->predicates[relation.predicate].lists;
    for (const Pattern& member : kb_->templates[rule].awaited_members) {
      const bool is_about_it = member.terms.back().kind == Term::Kind::Variable
                                   ? std::ranges::count(relation.terms, member.terms.back()) != 0
                                   : relation.predicate == member.predicate && relation.terms == member.terms;
      if (is_about_it) lists &= ~kb_->predicates[member.predicate].lists;
    }
    return lists;
  }

  ListSet lists_under(std::size_t rule) const {
    ListSet lists = kb_->templates[rule].lists;
    for (const Disjunct& disjunct : (*disjuncts_)[rule]) {
      for (const Disjunct::Relation& relation : disjunct.relations)
        lists |= lists_through(rule, relation.pattern);
    }
    return lists;
  }

  // A name waits only for its own owner's nested list, if every rule for it has that owner in the same
  // arguments.
  bool pass_on_owners(std::size_t rule, const Pattern& head) {
    auto& known = kb_->predicates[head.predicate].owners;
    const auto before = known;
    for (const Disjunct& disjunct : (*disjuncts_)[rule]) {
      for (const Disjunct::Relation& relation : disjunct.relations) {
        for (const auto& [list, from] :
             decltype(before)(kb_->predicates[relation.pattern.predicate].owners)) {
          if ((lists_through(rule, relation.pattern) >> list & 1U) == 0) continue;
          const std::vector<std::uint32_t> places = places_in(head, relation.pattern, from);
          if (known.try_emplace(list, places).first->second != places) known[list].clear();
        }
      }
    }
    return known != before;
  }

  // Where the head has those arguments of the relation. Empty if it lacks one.
  static std::vector<std::uint32_t> places_in(const Pattern& head, const Pattern& relation,
                                              std::vector<std::uint32_t> places) {
    for (std::uint32_t& place : places) {
      const auto same = std::ranges::find(head.terms, relation.terms[place]);
      if (same == head.terms.end()) return {};
      place = static_cast<std::uint32_t>(same - head.terms.begin());
    }
    return places;
  }

  void find_lists_waited_for() {
    if (kb_->awaited.empty()) return;
    spread([&](std::uint32_t rule, const Pattern& head) {
      ListSet& lists = kb_->predicates[head.predicate].lists;
      const ListSet before = std::exchange(lists, lists | lists_under(rule));
      return pass_on_owners(rule, head) || before != lists;
    });
    for (std::size_t rule = 0; rule < disjuncts_->size(); ++rule)
      kb_->templates[rule].lists = lists_under(rule);
  }

  void find_numbers_ranged_over() {
    for (const std::vector<Disjunct>& disjuncts : *disjuncts_) {
      for (const Disjunct& disjunct : disjuncts) {
        for (const Disjunct::Relation& relation : disjunct.relations)
          kb_->predicates[relation.pattern.predicate].ranged_over |=
              relation.compared && is_left_open(relation.pattern, disjunct);
      }
    }
  }

  Source keyed_source(const Pattern& pattern) {
    kb_->predicates[pattern.predicate].keyed = true;
    Source source{Rows::Valued, pattern.predicate, pattern.terms};
    source.terms.push_back({Term::Kind::Variable, pattern.value.variable});
    return source;
  }

  Source source_of(const Pattern& pattern, RuleId rule, bool wide) {
    if (!has_anything(pattern))
      return is_keyed(pattern) && !wide ? keyed_source(pattern)
                                        : Source{Rows::Possible, pattern.predicate, pattern.terms};
    Pattern some = projections_->pattern_for({.member = {pattern.predicate, pattern.terms}}, rule);
    return {Rows::Possible, some.predicate, std::move(some.terms)};
  }

  // The least sets of soft sources that bind `open`.
  void find_covers(const std::vector<Source>& soft, VariableSet open, const Cover& chosen,
                   std::set<Cover>& out) {
    if (++tries_ > kMaxCovers) {
      throw Fault{span_, "this condition binds its variables in too many ways",
                  "bind them all with yes/no relations at the start of the condition"};
    }
    if (open == 0) out.insert(chosen);
    for (std::size_t i = 0; i < soft.size() && open != 0; ++i) {
      const VariableSet own = variables_of(soft[i].terms);
      if ((own >> std::countr_zero(open) & 1U) == 0) continue;
      Cover more = chosen;
      more.insert(i);
      find_covers(soft, open & ~own, more, out);
    }
  }

  void add_plans(const Disjunct& disjunct, JoinPlan plan, RuleId rule, bool wide,
                 std::vector<JoinPlan>& out) {
    std::vector<Source> soft;
    for (const Disjunct::Relation& relation : disjunct.relations) {
      Source source = source_of(relation.pattern, rule, wide);
      const auto is_same = [&](const Source& other) {
        return other.predicate == source.predicate && other.terms == source.terms;
      };
      if (!is_soft(relation)) {
        plan.sources.push_back(std::move(source));
      } else if (std::ranges::none_of(soft, is_same)) {
        soft.push_back(std::move(source));
      }
    }
    VariableSet open = disjunct.bound;
    for (const Source& source : plan.sources) open &= ~variables_of(source.terms);
    std::set<Cover> covers;
    tries_ = 0;
    find_covers(soft, open, {}, covers);
    for (const Cover& cover : covers) {
      const auto is_within = [&](const Cover& other) {
        return other != cover && std::ranges::includes(cover, other);
      };
      if (std::ranges::any_of(covers, is_within)) continue;
      out.push_back(plan);
      for (const std::size_t i : cover) out.back().sources.push_back(soft[i]);
    }
    kb_->has_soft_joins = kb_->has_soft_joins || open != 0;
  }

  std::vector<JoinPlan> plans_of(const Template& rule, const std::vector<Disjunct>& disjuncts, bool wide) {
    std::vector<JoinPlan> plans;
    for (const Disjunct& disjunct : disjuncts) {
      std::vector<JoinPlan> starts(rule.is_on_demand ? 0 : 1, {{}, disjunct.filters});
      for (const Pattern& head : rule.heads) {
        if (rule.is_on_demand || is_left_open(head, disjunct))
          starts.push_back({{{Rows::Wanted, head.predicate, head.terms}}, disjunct.filters});
      }
      const bool needs_values = has_value_variable(disjunct);
      kb_->has_value_variables = kb_->has_value_variables || needs_values;
      for (const JoinPlan& start : starts)
        add_plans(disjunct, start, rule.rule, wide && !needs_values, plans);
    }
    return plans;
  }

  void plan(Template& rule, const std::vector<Disjunct>& disjuncts) {
    span_ = kb_->rules[rule.rule].span;
    rule.plans = plans_of(rule, disjuncts, false);
    for (const Disjunct& disjunct : disjuncts) {
      Template::Disjunct& written = rule.disjuncts.emplace_back(Template::Disjunct{{}, disjunct.comparisons});
      for (const Disjunct::Relation& relation : disjunct.relations) {
        written.relations.push_back(relation.pattern);
        rule.definite = rule.definite && !is_soft(relation);
        if (is_keyed(relation.pattern) && rule.wide_plans.empty())
          rule.wide_plans = plans_of(rule, disjuncts, true);
      }
    }
    for (const Slot& slot : rule.slots) {
      if (slot.kind != Slot::Kind::Name) continue;
      const std::uint32_t predicate = slot.pattern.predicate;
      if (kb_->is_loose(predicate)) rule.wants.push_back(slot.pattern);
      if (predicate < kb_->predicates.size() && kb_->predicates[predicate].ranged_over)
        rule.numbers.push_back(slot.pattern);
    }
    rule.definite = rule.definite && rule.wants.empty();
    if (rule.plans.size() > 1 && std::ranges::count(rule.forms, ClauseKind::Part, &ClauseForm::kind) != 0)
      kb_->has_twin_parts = true;
  }

  void plan(Projection& projection) {
    const Pattern& member = projection.member;
    const Source any{Rows::Possible, member.predicate, member.terms};
    if (kb_->is_loose(member.predicate)) kb_->has_soft_joins = true;
    if (member.value.variable == kNone) {
      projection.plans = {{{any}}};
      return;
    }
    const Source wanted{Rows::Wanted, projection.heads[0].predicate, projection.heads[0].terms};
    projection.wide_plans = {{{wanted, any}}};
    projection.plans = {{{wanted, is_keyed(member) ? keyed_source(member) : any}}};
  }

  const std::vector<std::vector<Disjunct>>* disjuncts_;
  Projections* projections_;
  KnowledgeBase* kb_;
  Diagnostics* report_;
  Span span_;
  std::size_t tries_ = 0;
};

}  // namespace

void plan_joins(const std::vector<std::vector<Disjunct>>& disjuncts, Projections& projections,
                KnowledgeBase& kb, Diagnostics& report) {
  JoinPlanner(disjuncts, projections, kb, report).plan();
}

}  // namespace hornbook
