// The findings that need no search: never-concluded, negative-cycle, unused and undeclared.
#include <deque>
#include <unordered_map>

#include "analysis/check/check.hpp"
#include "explain/citation.hpp"
#include "rules_lang/lint/warnings.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kMostSpelt = 200;  // Each nearest name is a pass over all names.

// What some rule could conclude if every name without rules held, and every `not`.
std::vector<bool> founded_atoms(const KnowledgeBase& kb) {
  std::vector<bool> founded(kb.atoms.size());
  std::vector<Atom> queue;
  const auto found = [&](Atom atom) {
    for (const Atom each : {atom, kb.subject(atom)}) {
      if (!founded[each]) queue.push_back(each);
      founded[each] = true;
    }
  };
  const auto fire = [&](ClauseId id) {
    for (const Literal head : kb.heads(id)) {
      if (head.positive()) found(head.atom());
    }
  };
  for (Atom atom{0}; atom < kb.atoms.size(); ++atom) {
    if (!kb.atoms[atom].input && kb.atoms[atom].concluded && !kb.atoms[atom].relational &&
        !kb.atoms[atom].is_tally())
      continue;
    founded[atom] = true;
    queue.push_back(atom);
  }
  for (const Template& rule : kb.templates) std::ranges::for_each(rule.plain_heads, found);
  std::vector<std::int64_t> missing;
  for (ClauseId id{0}; id < kb.clause_count(); ++id) {
    missing.push_back(std::int64_t{kb.clauses[id].need} -
                      std::ranges::count(kb.body(id), false, &Literal::positive));
    if (missing[id] <= 0 || kb.body(id).empty()) fire(id);
  }
  for (std::size_t i = 0; i < queue.size(); ++i) {
    for (const ClauseId id : kb.watchers[Literal::of(queue[i]).code]) {
      if (--missing[id] == 0) fire(id);
    }
  }
  return founded;
}

void find_never_concluded(const KnowledgeBase& kb, Audit& audit) {
  const std::vector<bool> founded = founded_atoms(kb);
  for (Atom atom{0}; atom < kb.atoms.size(); ++atom) {
    const AtomInfo& info = kb.atoms[atom];
    if (!info.is_public() || info.input || info.is_tally() ||
        (info.relational && (!info.declared || !kb.templates.empty())))
      continue;
    const std::string name = kb.text(atom);
    if (!info.concluded) {
      audit.findings.push_back({"never-concluded",
                                span_of_name(kb, atom),
                                "no rule concludes `" + name + "`",
                                "write a rule for it, or make it an input with `ask`",
                                {name}});
    } else if (!founded[atom]) {
      audit.findings.push_back({"never-concluded",
                                span_of_name(kb, atom),
                                "every rule for `" + name + "` rests on a circle of rules",
                                "add a rule or a fact that supports the circle from outside",
                                {name}});
    }
  }
  for (const Predicate& predicate : kb.predicates) {
    for (const std::uint32_t shared : predicate.declarations) {
      const Declaration& declaration = kb.declarations[shared];
      const auto has_fact = [&](Atom goal) {
        return kb.atoms[goal].relational && &kb.predicates[kb.tuple(goal)[0]] == &predicate;
      };
      if (!declaration.goal || predicate.concluded || kb.is_asked_or_listed(predicate) ||
          std::ranges::any_of(kb.goals, has_fact))
        continue;
      const std::string name = one_line(kb.sources.text(declaration.span));
      audit.findings.push_back({"never-concluded",
                                declaration.span,
                                "no rule concludes `" + name + "`",
                                "write a rule for it",
                                {name}});
    }
  }
}

// The names on a shortest way from one node to another.
std::vector<std::string> path_between(const KnowledgeBase& kb, const Graph& graph, std::uint32_t from,
                                      std::uint32_t to) {
  std::unordered_map<std::uint32_t, std::uint32_t> came_from{{from, kNone}};
  for (std::deque<std::uint32_t> open{from}; !came_from.contains(to); open.pop_front()) {
    for (const std::uint32_t next : graph[open.front()]) {
      if (came_from.try_emplace(next, open.front()).second) open.push_back(next);
    }
  }
  std::vector<std::string> names;
  for (std::uint32_t node = to; node != kNone; node = came_from[node]) {
    if (node < kb.atoms.size() && !kb.atoms[node].is_hidden() && kb.atoms[node].internal == Internal::No)
      names.push_back(kb.text(Atom(node)));
  }
  return names;
}

// An input can be asked for, so a cycle through one is no dead end.
void find_negative_cycles(const KnowledgeBase& kb, Audit& audit) {
  const Atom atoms = kb.atoms.next_id();
  const Graph graph(atoms + kb.clause_count(), [&](auto edge) {
    for (ClauseId id{0}; id < kb.clause_count(); ++id) {
      for (const Literal head : kb.heads(id)) {
        if (head.positive() && !kb.atoms[head.atom()].input) edge(head.atom(), atoms + id);
      }
      for (const Literal member : kb.body(id)) edge(atoms + id, member.atom());
    }
  });
  const Components components(graph);
  std::vector<bool> reported(components.members.size());
  for (ClauseId id{0}; id < kb.clause_count(); ++id) {
    const std::uint32_t component = components.of[atoms + id];
    for (const Literal member : kb.body(id)) {
      if (member.positive() || components.of[member.atom()] != component || reported[component]) continue;
      reported[component] = true;
      std::vector<std::string> names = path_between(kb, graph, member.atom(), atoms + id);
      if (names.empty()) continue;
      const RuleId rule = kb.clauses[id].rule;
      audit.findings.push_back(
          {"negative-cycle", kb.rules[rule].span,
           "a circle through `not` can leave names unknown: " + joined(names, " → ") + " → " + names.front(),
           "let one of them depend on inputs alone", std::move(names), std::nullopt, rule});
    }
  }
}

void find_unused(const KnowledgeBase& kb, Audit& audit) {
  std::vector<bool> used(kb.atoms.size());
  std::vector<bool> by_rule(kb.atoms.size());
  for (ClauseId id{0}; id < kb.clause_count(); ++id) {
    for (const Literal member : kb.body(id)) used[kb.subject(member.atom())] = true;
    for (const Literal head : kb.heads(id))
      by_rule[kb.subject(head.atom())] = kb.clauses[id].kind != ClauseKind::Fact;
  }
  for (const Template& rule : kb.templates) {
    for (const Atom atom : rule.plain_conditions) used[atom] = true;
  }
  for (Atom atom{0}; atom < kb.atoms.size(); ++atom) {
    const AtomInfo& info = kb.atoms[atom];
    if (!info.is_public() || used[atom] || info.goal || (!info.declared && !by_rule[atom])) continue;
    if (info.relational && !kb.templates.empty()) continue;
    audit.findings.push_back({"unused",
                              span_of_name(kb, atom),
                              "no rule uses `" + kb.text(atom) + "`, and it is not a goal",
                              "use it in a condition, make it a `goal`, or remove it",
                              {kb.text(atom)}});
  }
}

void find_undeclared(const KnowledgeBase& kb, Audit& audit) {
  std::size_t count = 0;
  for (const Atom input : undeclared_inputs(kb)) {
    const Diagnostic warning = undeclared_warning(kb, input, ++count <= kMostSpelt);
    audit.findings.push_back(
        {"undeclared", span_of_name(kb, input), warning.message + "; " + warning.hint, {}, {kb.text(input)}});
  }
}

}  // namespace

void check_structure(const KnowledgeBase& kb, Audit& audit) {
  find_never_concluded(kb, audit);
  find_negative_cycles(kb, audit);
  find_unused(kb, audit);
  find_undeclared(kb, audit);
}

}  // namespace hornbook
