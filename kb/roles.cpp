#include "kb/roles.hpp"

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "support/platform/threads.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

using Role = Declaration::Role;

void find_inputs(Builder& builder) {
  KnowledgeBase& kb = builder.kb;
  for (Predicate& predicate : kb.predicates) {
    if (predicate.type == Type::Undecided) predicate.type = Type::YesNo;
  }
  for (Atom atom{0}; atom < kb.atoms.size(); ++atom) {
    if (kb.atoms[atom].type == Type::Undecided) {
      builder.decide_type(atom,
                          kb.atoms[atom].relational ? kb.predicates[kb.tuple(atom)[0]].type : Type::YesNo);
    }
    if (is_known(find_role(kb, atom))) kb.defaulted.push_back(atom);
  }
}

// Numbers and dates ascend, and words stay in the order of their first mention.
auto place_among_bindings(const KnowledgeBase& kb, Atom goal) {
  std::vector<std::pair<Value, std::uint32_t>> place;
  for (const std::uint32_t constant : kb.tuple(goal).subspan(1))
    place.emplace_back(read_ordered(kb.constant(constant)), constant);
  return place;
}

// Those of one `for each` go binding by binding, like the lines of a schedule.
void order_goals(KnowledgeBase& kb) {
  using Place = std::tuple<std::uint32_t, decltype(place_among_bindings(kb, {})), std::uint32_t, Atom>;
  std::vector<Place> places;
  for (const Atom goal : kb.goals) {
    const Declaration& own = kb.declaration(goal, &Declaration::goal);
    places.push_back(own.bound_by == kNone
                         ? Place{own.span.begin, {}, size32(places), goal}
                         : Place{own.block_start, place_among_bindings(kb, goal), own.span.begin, goal});
  }
  std::ranges::sort(places);
  std::ranges::transform(places, kb.goals.begin(), [](const Place& each) { return std::get<3>(each); });
}

void find_declared_goals(KnowledgeBase& kb) {
  for (Atom atom{0}; atom < kb.atoms.size(); ++atom) {
    if (!kb.atoms[atom].declared && !kb.atoms[atom].relational) continue;
    const Declaration& own = kb.declaration(atom, &Declaration::goal);
    if (own.goal && (own.bound_by == kNone || kb.goal_condition(atom) != kNone)) kb.goals.push_back(atom);
  }
  if (!kb.declared.empty() || kb.declarations.size() != 1 || kb.declarations[0].bound_by != kNone)
    order_goals(kb);
}

void find_chosen_goals(KnowledgeBase& kb) {
  std::map<Vocabulary::Family, std::vector<Atom>> names;
  for (const Vocabulary::Family& each : kb.chosen_goals) names[each];
  for (Atom atom{0}; atom < kb.atoms.size(); ++atom) {
    const auto own = kb.atoms[atom].is_public() ? names.find(kb.family(atom)) : names.end();
    if (own != names.end()) own->second.push_back(atom);
  }
  for (const Vocabulary::Family& each : kb.chosen_goals)
    std::ranges::copy(std::exchange(names[each], {}), std::back_inserter(kb.goals));
}

// A `never` does not count as a use: a constraint on a conclusion leaves it the thing to find out.
void find_uses(const KnowledgeBase& kb, std::vector<bool>& concluded, std::vector<bool>& used) {
  for (ClauseId id{0}; id < kb.clause_count(); ++id) {
    const RuleKind kind = kb.rules[kb.clauses[id].rule].kind;
    if (kind == RuleKind::Never || kind == RuleKind::Fact || kb.clauses[id].is_never() ||
        kb.clauses[id].kind == ClauseKind::Waits)
      continue;
    for (const Literal member : kb.body(id)) used[member.atom()] = true;
    for (const Literal head : kb.heads(id)) concluded[head.atom()] = true;
  }
  for (const Attribute& attribute : kb.attributes) {
    for (const Atom value : attribute.values) {
      if (used[value]) used[attribute.atom] = true;
      if (concluded[value]) concluded[attribute.atom] = true;
    }
  }
  for (const Template& rule : kb.templates) {
    for (const Atom atom : rule.plain_heads) concluded[atom] = true;
    for (const Atom atom : rule.plain_conditions)
      used[atom] = used[atom] || kb.rules[rule.rule].kind != RuleKind::Never;
  }
}

void find_default_goals(KnowledgeBase& kb) {
  std::vector<bool> concluded(kb.atoms.size());
  std::vector<bool> used(kb.atoms.size());
  find_uses(kb, concluded, used);
  for (const bool only_unused : {true, false}) {
    for (Atom atom{0}; atom < kb.atoms.size(); ++atom) {
      if (!concluded[atom] || (only_unused && used[atom]) || !kb.atoms[atom].is_public()) continue;
      const Predicate* relation = kb.atoms[atom].relational ? &kb.predicates[kb.tuple(atom)[0]] : nullptr;
      if (relation != nullptr && (relation->is_on_demand || (only_unused && relation->used))) continue;
      kb.goals.push_back(atom);
    }
    if (!kb.goals.empty()) return;  // Else every conclusion feeds a cycle, and all are goals.
  }
}

void find_goal_lists(KnowledgeBase& kb) {
  const bool has_goals = std::ranges::any_of(kb.declarations, &Declaration::goal);
  const auto is_goal = [&](std::uint32_t each) { return kb.declarations[each].goal; };
  ListSet lists = 0;
  for (const Predicate& each : kb.predicates) {
    if (has_goals ? std::ranges::any_of(each.declarations, is_goal)
                  : each.concluded && !each.used && each.internal == Internal::No)
      lists |= each.lists;
  }
  for (const Declaration& each : kb.declarations)
    lists |= each.bound_by == kNone ? 0 : kb.predicates[each.bound_by].lists;
  kb.goal_lists.clear();
  for (std::size_t list = 0; list < kb.awaited.size(); ++list) {
    if ((lists >> list & 1U) != 0) kb.goal_lists.push_back(kb.awaited[list].is_open.atom());
  }
}

void check_defaults(const KnowledgeBase& kb, Diagnostics& report) {
  std::unordered_set<std::uint32_t> reported;
  for (ClauseId id{0}; id < kb.clause_count() && !kb.defaulted.empty(); ++id) {
    for (const Literal head : kb.heads(id)) {
      const Atom name = kb.subject(head.atom());
      if (!kb.atoms[name].input || !is_known(kb.asking(name).fallback) || !reported.insert(name).second)
        continue;
      const std::size_t before = report.errors();
      report.error(kb.asking(name).span,
                   "`" + kb.text(name) + "` has a default, and a rule also concludes it",
                   "remove the default, or let the rule conclude another name");
      if (report.errors() > before) report.note(kb.rules[kb.clauses[id].rule].span, "this is the rule");
    }
  }
}

}  // namespace

const Value& find_role(KnowledgeBase& kb, Atom atom) {
  static const Value none;
  AtomInfo& info = kb.atoms[atom];
  if (info.declared || info.relational) {
    if (kb.is_carried(kb.subject(atom))) {
      info.input = info.has_default = false;
      return none;
    }
    const Declaration& asking = kb.asking(atom);
    info.input = asking.role == Role::Ask;
    info.has_default = is_known(asking.fallback);
    return asking.fallback;
  }
  info.input = info.kind == AtomKind::Value
                   ? kb.atoms[info.owner()].input
                   : info.is_public() && !info.concluded && info.method == Method::Stated;
  return none;
}

void finish_base(Builder& builder, Diagnostics& report) {
  KnowledgeBase& kb = builder.kb;
  for (const Atom goal : std::exchange(kb.goals, {})) kb.atoms[goal].goal = false;
  if (kb.asked != kNone) kb.goals.push_back(kb.asked);
  kb.defaulted.clear();
  builder.mark_conclusions();
  find_inputs(builder);
  const auto find_watchers = [&] { kb.watchers.packed = watcher_graph(kb); };
  Background watching;
  if (!kb.is_large() || !watching.start(find_watchers)) find_watchers();
  if (!kb.chosen_goals.empty()) {
    find_chosen_goals(kb);
  } else if (std::ranges::any_of(kb.declarations, &Declaration::goal)) {
    find_declared_goals(kb);
  } else if (kb.goals.empty()) {
    find_default_goals(kb);
  }
  for (const Atom goal : kb.goals) kb.atoms[goal].goal = true;
  find_goal_lists(kb);
  watching.finish();
  check_defaults(kb, report);
}

void check_circular_tests(const KnowledgeBase& kb, Diagnostics& report) {
  if (!kb.has_presence_tests) return;
  const Recursion recursion(kb, Recursion::Lookups::Ignored);
  for (std::uint32_t id = 0; id < kb.predicates.size(); ++id) {
    const Predicate& test = kb.predicates[id];
    if (test.internal != Internal::Presence ||
        (!recursion.has_predicate(id) && !recursion.has_predicate(id, false)))
      continue;
    report.error(
        {test.mention, test.mention},
        (test.type == Type::YesNo ? "whether `" : "the `") + test.word + "` depends on this very test",
        "test an input, and conclude another name: `let used = first known of (given, 0)`");
  }
}

void check_circular_numbers(const KnowledgeBase& kb, Diagnostics& report) {
  const Components components(let_graph(kb));
  for (std::uint32_t component = 0; component < components.members.size(); ++component) {
    if (!components.cyclic[component]) continue;
    std::vector<std::string> names;
    Span span;
    bool all_lets = true;
    for (const std::uint32_t member : components.members[component]) {
      const Atom atom = kb.attributes[member].atom;
      if (span.empty() && kb.is_computed(atom)) span = kb.computation(atom).span;
      all_lets = all_lets && kb.is_computed(atom);
      if (kb.atoms[atom].is_public()) names.push_back("`" + kb.text(atom) + "`");
    }
    report.error(
        span,
        std::string(all_lets ? "this `let`" : "this sum") + " is circular: it runs through " + listed(names),
        "compute one of them from inputs alone");
  }
}

}  // namespace hornbook
