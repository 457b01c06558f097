#include "rules_lang/lower/join_plans.hpp"

#include <algorithm>
#include <bit>
#include <set>

namespace hornbook {
namespace {

constexpr std::size_t kMaxCovers = 4096;

class JoinPlanner {
 public:
  JoinPlanner(const std::vector<std::vector<Way>>& ways, Projections& projections, Draft& draft)
      : ways_(&ways), projections_(&projections), kb_(&draft.kb), report_(&draft.report) {}

  void plan() {
    find_loose_predicates();
    find_lists_waited_for();
    find_numbers_ranged_over();
    for (std::size_t i = 0; i < ways_->size(); ++i)
      reporting(*report_, [&] { plan(kb_->templates[i], (*ways_)[i]); });
    for (Projection& projection : kb_->projections) plan(projection);
  }

 private:
  using Cover = std::set<std::size_t>;

  bool is_soft(const Way::Relation& relation) const {
    return relation.compared || kb_->is_loose(relation.pattern.predicate);
  }

  bool is_keyed(const Pattern& pattern) const {
    return pattern.value.variable != kNone && !kb_->predicates[pattern.predicate].has_free_number;
  }

  VariableSet firmly_bound(const Way& way) const {
    VariableSet bound = way.demanded;
    for (const Way::Relation& relation : way.relations) {
      if (is_soft(relation)) continue;
      bound |= variables_of(relation.pattern.terms);
      if (is_keyed(relation.pattern) && !has_anything(relation.pattern))
        bound |= only_variable(relation.pattern.value.variable);
    }
    return bound;
  }

  // One that stands as a value, and as an argument of no firm relation.
  bool has_value_variable(const Way& way) const {
    VariableSet values = 0;
    VariableSet arguments = way.demanded;
    for (const Way::Relation& relation : way.relations) {
      if (is_keyed(relation.pattern) && !has_anything(relation.pattern))
        values |= only_variable(relation.pattern.value.variable);
      if (!is_soft(relation)) arguments |= variables_of(relation.pattern.terms);
    }
    return (values & ~arguments) != 0;
  }

  bool is_left_open(const Pattern& head, const Way& way) const {
    return (variables_of(head.terms) & ~firmly_bound(way)) != 0;
  }

  // Looks at each rule, and again whenever one of its relations changes. `change(rule, head)` says if it did.
  template <class Change>
  void spread(Change change) {
    const Graph users(kb_->predicates.size(), [&](auto edge) {
      for (std::uint32_t i = 0; i < ways_->size(); ++i) {
        for (const Way& way : (*ways_)[i]) {
          for (const Way::Relation& relation : way.relations) edge(relation.pattern.predicate, i);
        }
      }
    });
    std::vector<std::uint32_t> due(ways_->size());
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
      const auto leaves_it_open = [&](const Way& way) { return is_left_open(head, way); };
      return std::ranges::any_of((*ways_)[rule], leaves_it_open) &&
             !std::exchange(kb_->predicates[head.predicate].loose, true);
    });
  }

  ListSet lists_under(std::size_t rule) const {
    ListSet lists = 0;
    for (const Way& way : (*ways_)[rule]) {
      for (const Way::Relation& relation : way.relations)
        lists |= kb_->predicates[relation.pattern.predicate].lists;
    }
    return lists;
  }

  void find_lists_waited_for() {
    if (kb_->lists.empty()) return;
    spread([&](std::uint32_t rule, const Pattern& head) {
      ListSet& lists = kb_->predicates[head.predicate].lists;
      const ListSet before = std::exchange(lists, lists | lists_under(rule));
      return before != lists;
    });
    for (std::size_t rule = 0; rule < ways_->size(); ++rule) kb_->templates[rule].lists = lists_under(rule);
  }

  void find_numbers_ranged_over() {
    for (const std::vector<Way>& ways : *ways_) {
      for (const Way& way : ways) {
        for (const Way::Relation& relation : way.relations)
          kb_->predicates[relation.pattern.predicate].ranged_over |=
              relation.compared && is_left_open(relation.pattern, way);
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

  void add_plans(const Way& way, JoinPlan plan, RuleId rule, bool wide, std::vector<JoinPlan>& out) {
    std::vector<Source> soft;
    for (const Way::Relation& relation : way.relations) {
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
    VariableSet open = way.bound;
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

  std::vector<JoinPlan> plans_of(const Template& rule, const std::vector<Way>& ways, bool wide) {
    std::vector<JoinPlan> plans;
    for (const Way& way : ways) {
      std::vector<JoinPlan> starts(rule.is_on_demand ? 0 : 1, {{}, way.filters});
      for (const Pattern& head : rule.heads) {
        if (rule.is_on_demand || is_left_open(head, way))
          starts.push_back({{{Rows::Wanted, head.predicate, head.terms}}, way.filters});
      }
      const bool needs_values = has_value_variable(way);
      kb_->has_value_variables = kb_->has_value_variables || needs_values;
      for (const JoinPlan& start : starts) add_plans(way, start, rule.rule, wide && !needs_values, plans);
    }
    return plans;
  }

  void plan(Template& rule, const std::vector<Way>& ways) {
    span_ = kb_->rules[rule.rule].span;
    rule.plans = plans_of(rule, ways, false);
    for (const Way& way : ways) {
      Template::Way& written = rule.ways.emplace_back(Template::Way{{}, way.comparisons});
      for (const Way::Relation& relation : way.relations) {
        written.relations.push_back(relation.pattern);
        rule.definite = rule.definite && !is_soft(relation);
        if (is_keyed(relation.pattern) && rule.wide_plans.empty())
          rule.wide_plans = plans_of(rule, ways, true);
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

  const std::vector<std::vector<Way>>* ways_;
  Projections* projections_;
  KnowledgeBase* kb_;
  Report* report_;
  Span span_;
  std::size_t tries_ = 0;
};

}  // namespace

void plan_joins(const std::vector<std::vector<Way>>& ways, Projections& projections, Draft& draft) {
  JoinPlanner(ways, projections, draft).plan();
}

}  // namespace hornbook
