#include "engine/widening.hpp"

#include <algorithm>
#include "engine/possible_values.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kMostWideRounds = 130;
constexpr std::size_t kMostWideClauses = 3'000'000;           // over all rounds
using ArgumentPlace = std::pair<std::uint32_t, std::size_t>;  // a predicate, and one of its arguments

// The names in a rule, and the relations that it joins.
std::vector<Pattern> patterns_in(const Template& rule) {
  std::vector<Pattern> patterns = rule.heads;
  for (const Slot& slot : rule.slots) {
    if (slot.kind == Slot::Kind::Name) patterns.push_back(slot.pattern);
  }
  for (const JoinPlan& plan : rule.plans) {
    for (const Source& source : plan.sources) patterns.push_back({source.predicate, source.terms});
  }
  return patterns;
}

bool concludes_one_of(const Template& rule, VariableSet variables) {
  const auto is_one = [&](Literal head) {
    const Slot& slot = rule.slots[head.atom()];
    return slot.kind == Slot::Kind::Value && slot.pattern.value.variable != kNone &&
           (variables & only_variable(slot.pattern.value.variable)) != 0;
  };
  return std::ranges::any_of(rule.forms,
                             [&](const ClauseForm& form) { return std::ranges::any_of(form.heads, is_one); });
}

// A parameter only stands for a number in sums. So it must not reach a relation that is looked up by its
// value.
bool takes_parameter(const KnowledgeBase& kb, ArgumentPlace start) {
  std::set<ArgumentPlace> reached{start};
  for (std::size_t before = 0; std::exchange(before, reached.size()) != reached.size();) {
    for (const Template& rule : kb.templates) {
      std::vector<std::pair<ArgumentPlace, Term>> arguments;
      VariableSet tainted = 0;
      for (const Pattern& pattern : patterns_in(rule)) {
        for (std::size_t i = 0; i < pattern.terms.size(); ++i) {
          arguments.push_back({{pattern.predicate, i}, pattern.terms[i]});
          if (reached.contains({pattern.predicate, i})) tainted |= variables_of({pattern.terms[i]});
        }
      }
      if (concludes_one_of(rule, tainted)) return false;
      for (const auto& [place, term] : arguments) {
        // A rule for just one value of the argument, as in `exception then tax(0) = 1`.
        const auto is_its_head = [&, own = place](const Pattern& head) {
          return head.predicate == own.first && head.terms[own.second].kind != Term::Kind::Variable;
        };
        if (reached.contains(place) && std::ranges::any_of(rule.heads, is_its_head)) return false;
        if ((variables_of({term}) & tainted) == 0) continue;
        if (place.first >= kb.predicates.size() || !kb.minds_case(place.first)) return false;
        reached.insert(place);
      }
    }
  }
  return true;
}

void add_end_test(Template& rule, std::uint32_t value, Comparator comparator, std::uint32_t end) {
  const auto variable = [](std::uint32_t id) {
    return Operation{.kind = Operation::Kind::Variable, .type = kAnyOrdered, .operand = id};
  };
  rule.forms.back().body.push_back(Literal::of(Atom(size32(rule.slots))));
  ++rule.forms.back().need;
  rule.slots.push_back(
      {.kind = Slot::Kind::Comparison,
       .span = rule.slots.back().span,
       .computation = {{variable(value), variable(end)}, rule.slots.back().span, comparator, 1}});
}

// Its rows will be those of many cases, so each must lie between the ends that were found.
void bound_members(Template& rule, const Lookup& range) {
  const std::vector<Term>& own = rule.heads[0].terms;
  Source found{Rows::Possible, range.found, {own.begin(), own.end() - 1}};
  const auto first_key = size32(rule.variables);
  for (std::uint32_t key = 0; key < range.keys; ++key) {
    found.terms.push_back({Term::Kind::Variable, size32(rule.variables)});
    rule.variables.emplace_back("?key");
  }
  for (JoinPlan& plan : rule.plans) plan.sources.push_back(found);
  rule.definite = false;
  add_end_test(rule, own.back().id, Comparator::AtLeast, first_key);
  add_end_test(rule, own.back().id, Comparator::AtMost, first_key + (range.is_range() ? 1 : 0));
}

// No join can test a parameter, so the instances must.
void prepare_templates(KnowledgeBase& kb) {
  for (Template& rule : kb.templates) {
    for (std::vector<JoinPlan>* plans : {&rule.plans, &rule.wide_plans}) {
      for (JoinPlan& plan : *plans) {
        rule.definite = rule.definite && plan.filters.empty();
        plan.filters.clear();
      }
    }
    rule.looks_up_at_once = false;
    const auto range = rule.heads.size() == 1 ? kb.lookups.find(rule.heads[0].predicate) : kb.lookups.end();
    if (range != kb.lookups.end() && range->second.members == range->first)
      bound_members(rule, range->second);
  }
}

class Widener {
 public:
  explicit Widener(const KnowledgeBase& blank) : blank_(&blank) {}

  Findings findings;
  std::vector<RangeRows> ranges;
  std::size_t news = 0;  // of both, in this round

  // False if a lookup cannot be foreseen.
  bool add_findings(const Session& session) {
    const KnowledgeBase& kb = session.kb();
    PossibleValues possible(session);
    bool has_all = true;
    for (ClauseId id{0}; id < kb.clause_count(); ++id) {
      if (!is_demand(kb, id) || session.state().is_dead(id)) continue;
      has_all = add_for(session, id, possible) && has_all;
    }
    // A key may rest on another lookup, which the next round has.
    return has_all || news != 0;
  }

 private:
  bool add_for(const Session& session, ClauseId demand, PossibleValues& possible) {
    const KnowledgeBase& kb = session.kb();
    const Name name = kb.name(kb.heads(demand)[0].atom());
    if (settled_.contains(name)) return true;
    const Lookup& lookup = kb.lookup(kb.heads(demand)[0].atom());
    const std::span<const Literal> keys = kb.body(demand).last(lookup.keys);
    std::vector<std::vector<Value>> choices;  // for each key
    bool is_final = true;
    for (std::size_t i = 0; i < keys.size(); ++i) {
      const Atom key = keys[i].atom();
      if (session.truth(key) == Truth::True) {
        choices.push_back({session.state().held(key)});
      } else if (is_ordered(kb.atoms[key].type) && may_be_parameter(lookup, i, name.arguments.size())) {
        choices.push_back({parameter_for(name, i, kb.atoms[key].type)});
      } else if (const PossibleValues::Set& values = possible.of(key)) {
        choices.emplace_back(values->begin(), values->end());
        is_final = false;  // Later findings may bring it more.
      } else {
        return false;
      }
    }
    if (lookup.is_range() && !add_range(name, keys, choices, possible)) return false;
    if (is_final && !lookup.is_range()) settled_.insert(name);
    return add_combinations(name, choices);
  }

  bool may_be_parameter(const Lookup& lookup, std::size_t key, std::size_t arguments) {
    if (lookup.is_range()) return key < 2;
    const ArgumentPlace place{lookup.found, arguments + key};
    if (lookup.may_recur || !lookup.is_call()) return false;
    if (!takes_parameter_.contains(place)) takes_parameter_[place] = takes_parameter(*blank_, place);
    return takes_parameter_[place];
  }

  // From the earliest start to the latest end. With a step, the start decides which values there are.
  bool add_range(const Name& name, std::span<const Literal> keys,
                 const std::vector<std::vector<Value>>& choices, PossibleValues& possible) {
    const PossibleValues::Set& starts = possible.of(keys[0].atom());
    const PossibleValues::Set& ends = possible.of(keys[1].atom());
    if (!starts || !ends || (keys.size() > 2 && (starts->size() > 1 || choices[2].size() != 1))) return false;
    if (starts->empty() || ends->empty()) return true;
    std::vector<Value> widest{*starts->begin(), *ends->rbegin()};
    if (keys.size() > 2) widest.push_back(choices[2][0]);
    if (seen_.emplace(name, widest).second) {
      ranges.push_back({name, widest});
      ++news;
    }
    return true;
  }

  bool add_combinations(const Name& name, const std::vector<std::vector<Value>>& choices) {
    std::vector<std::vector<Value>> tuples(1);
    for (const std::vector<Value>& values : choices) {
      if (tuples.size() * values.size() > PossibleValues::kMost) return false;
      for (const std::vector<Value>& start : std::exchange(tuples, {})) {
        for (const Value& value : values) tuples.emplace_back(start).push_back(value);
      }
    }
    for (const std::vector<Value>& keys : tuples) {
      if (!found_.emplace(name, keys).second) continue;
      findings.emplace_back(name, keys);
      ++news;
    }
    return true;
  }

  const KnowledgeBase* blank_;
  std::set<Name> settled_;
  std::set<std::pair<Name, std::vector<Value>>> found_;
  std::set<std::pair<Name, std::vector<Value>>> seen_;  // ranges
  std::map<ArgumentPlace, bool> takes_parameter_;
};

}  // namespace

SharedBase widened(KnowledgeBase& blank, const Facts& fixed, const GroundWith& ground_with) {
  if (!blank.timelines.empty()) return nullptr;
  prepare_templates(blank);
  Widener widener(blank);
  for (std::size_t round = 0, work = 0; round < kMostWideRounds && work < kMostWideClauses; ++round) {
    const auto base = std::make_shared<KnowledgeBase>(blank);
    ground_with(*base, widener.findings, widener.ranges);
    work += base->clause_count();
    // With defaults that wait, all that it knows holds in every case.
    const Session session(base, fixed, {.defaults_wait = true});
    widener.news = 0;
    if (!session.consistent() || !widener.add_findings(session)) return nullptr;
    if (widener.news != 0) continue;
    base->has_late_lookups = false;
    return base;
  }
  return nullptr;
}

}  // namespace hornbook
