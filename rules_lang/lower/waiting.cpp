#include "rules_lang/lower/waiting.hpp"

#include <algorithm>

#include <map>
#include <set>

#include "rules_lang/lower/disjuncts.hpp"
#include "support/sorting.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

using VariableIds = std::set<std::uint32_t>;

VariableIds ids_in(const auto& part) {
  typed::Variables variables;
  add_variables(part, variables);
  VariableIds ids;
  for (const typed::Argument* each : variables) ids.insert(each->variable);
  ids.erase(kNone);
  return ids;
}

void add_conjuncts(Conjunct whole, std::vector<Conjunct>& out) {
  if (!whole.positive || whole.condition->kind != typed::Condition::Kind::All) return out.push_back(whole);
  for (const typed::Condition& member : whole.condition->members) add_conjuncts({&member}, out);
}

// Those conjuncts that bind the needed variables, and those that can be told by then. `bound` gets their
// variables.
std::vector<Conjunct> told_early(std::vector<Conjunct> conjuncts, const VariableIds& needed,
                                 VariableIds& bound, const Vocabulary& names, bool only_relations_bind) {
  const auto binds = [&](const Conjunct& each) {
    return each.positive && can_bind(each.condition->name, names);
  };
  sort_by(conjuncts, binds, std::greater());
  std::vector<Conjunct> chosen;
  for (const Conjunct& each : conjuncts) {
    const VariableIds own = ids_in(*each.condition);
    const auto is_wanted = [&](std::uint32_t id) { return needed.contains(id) && !bound.contains(id); };
    if ((only_relations_bind ? binds(each) : each.positive) && std::ranges::any_of(own, is_wanted))
      bound.insert(own.begin(), own.end());
    if (std::ranges::includes(bound, own)) chosen.push_back(each);
  }
  return chosen;
}

class WaitingWriter {
 public:
  WaitingWriter(CoreRules& core, Builder& builder) : core_(&core), builder_(&builder), kb_(&builder.kb) {}

  void add_for_ranges(std::size_t index) {
    const CoreRule rule = core_->rules[index];
    const std::vector<Conjunct> conjuncts = conjuncts_of(rule);
    for (const Conjunct& each : conjuncts) {
      for (const typed::Name* members : ranges_in(*each.condition)) {
        if (is_its_own(rule, *members)) continue;
        CoreRule waiting{.id = rule.id, .span = rule.span, .waits = true};
        waiting.heads = {can_wait_itself(rule) ? open_head(*rule.heads[0])
                                               : await_range(*members, core_->rules[index])};
        waiting.condition = while_ends_unknown(*members, conjuncts, waiting.heads[0]->name);
        core_->rules.push_back(std::move(waiting));
      }
    }
  }

  void add_for_nested_lists(std::size_t index) {
    const CoreRule rule = core_->rules[index];
    const std::vector<Conjunct> conjuncts = conjuncts_of(rule);
    std::vector<CoreRule> waiting;
    for (const Conjunct& each : conjuncts) {
      const typed::Name& member = each.condition->name;
      if (!each.positive || !is_nested_member(*each.condition) ||
          rule.id == kb_->lists[kb_->predicates[member.predicate].list].rule)
        continue;
      for (const typed::Conclusion* head : rule.heads) {
        // Then the rule waits as for a plain list, which covers its other heads too.
        if (head->positive && !add_for_list(member, *head, rule, waiting)) return;
      }
    }
    for (const Conjunct& each : waiting.empty() ? std::vector<Conjunct>() : conjuncts) {
      if (each.positive && is_nested_member(*each.condition))
        core_->rules[index].awaited_members.push_back(&each.condition->name);
    }
    std::ranges::move(waiting, std::back_inserter(core_->rules));
  }

 private:
  static std::vector<Conjunct> conjuncts_of(const CoreRule& rule) {
    std::vector<Conjunct> conjuncts;
    for (const Conjunct& each : rule.condition) add_conjuncts(each, conjuncts);
    return conjuncts;
  }

  bool is_nested_member(const typed::Condition& condition) const {
    return condition.kind == typed::Condition::Kind::Holds && condition.name.is_relation() &&
           kb_->predicates[condition.name.predicate].list != kNone && condition.name.arguments.size() > 1;
  }

  Conjunct holding(std::uint32_t predicate, const typed::Name& like, bool positive = true) {
    const typed::Name name{.predicate = predicate,
                           .internal = kb_->predicates[predicate].internal,
                           .span = like.span,
                           .arguments = like.arguments};
    return {&core_->conditions.emplace_back(typed::Condition::holding(name)), positive};
  }

  // False if the head has a variable that cannot be bound without the member.
  bool add_for_list(const typed::Name& member, const typed::Conclusion& head, const CoreRule& rule,
                    std::vector<CoreRule>& out) {
    typed::Name owner = member;
    owner.arguments.pop_back();
    const typed::Conclusion* open = open_head(head);
    VariableIds bound = rule.is_on_demand() ? ids_in(head.name) : VariableIds();
    VariableIds needed = ids_in(*open);
    needed.merge(ids_in(owner));
    std::vector<Conjunct> rest = conjuncts_of(rule);
    std::erase_if(rest, [&](const Conjunct& each) {
      const std::uint32_t own = member.arguments.back().variable;
      return &each.condition->name == &member ||
             (!bound.contains(own) && ids_in(*each.condition).contains(own));
    });
    const List& list = kb_->lists[kb_->predicates[member.predicate].list];
    rest.push_back(holding(list.owners, owner));
    std::vector<Conjunct> chosen = told_early(std::move(rest), needed, bound, *kb_, true);
    if (owner.has_anything() || !std::ranges::includes(bound, needed)) return false;
    for (const Vocabulary::Awaited& awaited : kb_->awaited) {
      if (awaited.rule != list.rule) continue;
      out.push_back({.id = rule.id, .span = rule.span, .condition = chosen, .heads = {open}, .waits = true});
      out.back().condition.push_back(holding(awaited.by_owner, owner, awaited.positive));
    }
    return true;
  }

  std::vector<const typed::Name*> ranges_in(const typed::Condition& condition) const {
    std::vector<const typed::Name*> found;
    if (condition.name.internal == Internal::Binder && kb_->lookups.contains(condition.name.predicate))
      found.push_back(&condition.name);
    for (const typed::Condition& member : condition.members)
      std::ranges::copy(ranges_in(member), std::back_inserter(found));
    return found;
  }

  // The range's own rule, or one that merely holds back a call, and has the range's variable from its caller.
  static bool is_its_own(const CoreRule& rule, const typed::Name& members) {
    if (rule.heads.empty()) return false;
    const typed::Name& head = rule.heads[0]->name;
    return head.predicate == members.predicate || head.internal == Internal::Lookup ||
           (head.internal == Internal::Guard && head.is_on_demand);
  }

  static bool can_wait_itself(const CoreRule& rule) {
    return rule.is_on_demand() && rule.heads[0]->positive &&
           std::ranges::all_of(rule.heads[0]->value, &typed::Argument::is_constant);
  }

  const typed::Conclusion* open_head(const typed::Conclusion& head) {
    return &core_->conclusions.emplace_back(
        typed::Conclusion{.span = head.span, .name = head.name, .value = head.value});
  }

  const typed::Conclusion* await_range(const typed::Name& members, CoreRule& rule) {
    const auto [known, is_new] = lists_.try_emplace(members.predicate);
    if (is_new) {
      const typed::Name open =
          typed::add_internal(*builder_, "more of " + one_line(kb_->sources.text(members.span)),
                              {.internal = Internal::Guard, .span = members.span});
      known->second = {open_head({.name = open}),
                       builder_->add_awaited({Literal::of(open.atom), rule.id}, members.span)};
    }
    rule.lists |= known->second.second;
    return known->second.first;
  }

  // What binds the variables of the range's ends, what can be told by then, and "it lacks an end".
  std::vector<Conjunct> while_ends_unknown(const typed::Name& members, std::vector<Conjunct> rest,
                                           const typed::Name& head) {
    typed::Name has_ends = members;
    has_ends.predicate = kb_->lookups.at(members.predicate).name;
    has_ends.internal = Internal::Lookup;
    has_ends.is_on_demand = true;
    has_ends.arguments.pop_back();

    std::erase_if(rest, [&](const Conjunct& each) {
      return std::ranges::any_of(ranges_in(*each.condition), [&](const typed::Name* other) {
        return other == &members || (other->predicate != members.predicate && depends_on(*other, members));
      });
    });
    VariableIds bound = ids_in(head);
    std::vector<Conjunct> chosen = told_early(std::move(rest), ids_in(has_ends), bound, *kb_, false);
    chosen.push_back(
        {&core_->conditions.emplace_back(typed::Condition::holding(std::move(has_ends))), false});
    return chosen;
  }

  static bool depends_on(const typed::Name& range, const typed::Name& other) {
    return std::ranges::count(std::span(range.arguments).first(range.arguments.size() - 1),
                              other.arguments.back().variable, &typed::Argument::variable) != 0;
  }

  CoreRules* core_;
  Builder* builder_;
  KnowledgeBase* kb_;
  std::map<std::uint32_t, std::pair<const typed::Conclusion*, ListSet>>
      lists_;  // by the predicate of the members
};

}  // namespace

void add_waiting_rules(CoreRules& core, Builder& builder) {
  WaitingWriter waiting(core, builder);
  const std::size_t written = builder.kb.lookups.empty() ? 0 : core.rules.size();
  for (std::size_t index = 0; index < written; ++index) waiting.add_for_ranges(index);
  // A rule that waits for one list may have another, so these go through the new rules too.
  for (std::size_t index = 0; !builder.kb.has_only_plain_lists() && index < core.rules.size(); ++index)
    waiting.add_for_nested_lists(index);
}

}  // namespace hornbook
