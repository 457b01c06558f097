#include "rules_lang/grounder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

namespace hornbook {
namespace {

// A join can run long and find nothing, so the rows that it looks at are limited too.
constexpr std::size_t kRowsPerInstance = 40;
constexpr std::size_t kLeastEffort = 100'000'000;

void mark(std::vector<bool>& set, Atom atom) {
  if (atom >= set.size()) set.resize(2 * std::size_t{atom} + 1);
  set[atom] = true;
}

bool has(const std::vector<bool>& set, Atom atom) { return atom < set.size() && set[atom]; }

}  // namespace

void Grounder::add(Node statement, RuleId rule) {
  Work& work = work_.emplace_back(Work{plan_template(statement, rule, *draft_)});
  for (const Template::Way& way : draft_->kb.templates.back().ways)
    work.joined.emplace_back(way.relations.size());
}

void Grounder::admit(Atom atom) {
  if (has(admitted_, atom)) return;
  mark(admitted_, atom);
  draft_->kb.atoms[atom].possible = true;
  const auto tuple = draft_->kb.tuple(atom);
  relations_[tuple[0]].add(atom, tuple.subspan(1));
}

void Grounder::ground(Lowering& lowering, bool every_instance) {
  if (work_.empty()) return;
  KnowledgeBase& kb = draft_->kb;
  effort_ = std::max(kLeastEffort, std::min(max_instances_, SIZE_MAX / kRowsPerInstance) * kRowsPerInstance);
  for (const Predicate& predicate : kb.predicates) relations_.emplace_back(predicate.arity);
  for (std::uint32_t constant = 0; constant < kb.constants.size(); ++constant) {
    const std::optional<Number> number = Number::parse(kb.constant(constant));
    numbers_.push_back(number ? Value(*number) : Value());
  }

  // First what the base's own facts settle: there, one instance for each conclusion is enough.
  for (ClauseId id = 0; id < kb.clause_count() && !every_instance; ++id) {
    if (kb.clauses[id].kind != ClauseKind::Fact) continue;
    for (const Literal head : kb.heads(id)) {
      if (!head.positive() || !kb.atoms[head.atom()].relational) continue;
      mark(certain_, head.atom());
      admit(head.atom());
    }
  }
  saturate(true);
  draft_->mark_conclusions();
  for (Atom atom = 0; atom < kb.atoms.size(); ++atom) {
    const AtomInfo info = kb.atoms[atom];
    const bool asked = info.declared && kb.asking(atom).role == Declaration::Role::Ask;
    if (info.relational && (info.possible || info.concluded || asked)) admit(atom);
  }
  saturate(false);
  // Only now is it known what `?_` can match.
  for (std::size_t index = 0; index < work_.size(); ++index) lower(index, lowering);
}

// A rule is looked at again only when another may have added to one of its relations.
void Grounder::saturate(bool certain) {
  const std::vector<Template>& rules = draft_->kb.templates;
  const Graph users(relations_.size(), [&](auto edge) {
    for (std::uint32_t index = 0; index < rules.size(); ++index) {
      for (const Template::Way& way : rules[index].ways) {
        for (const Pattern& pattern : way.relations) edge(pattern.predicate, index);
      }
    }
  });
  std::deque<std::uint32_t> due(rules.size());
  std::iota(due.begin(), due.end(), 0U);
  std::vector<bool> is_due(rules.size(), true);
  for (; !due.empty(); due.pop_front()) {
    const std::uint32_t index = due.front();
    is_due[index] = false;
    if (certain && !work_[index].plan.definite) continue;
    const std::size_t before = instances_;
    for (std::size_t way = 0; way < rules[index].ways.size(); ++way) extend(index, way, certain);
    if (instances_ == before) continue;
    for (const Pattern& head : rules[index].heads) {
      for (const std::uint32_t user : users[head.predicate]) {
        if (!is_due[user]) due.push_back(user);
        is_due[user] = true;
      }
    }
  }
}

// Finds the matches that use at least one new row: relation i takes new rows, those before it only old ones.
void Grounder::extend(std::size_t index, std::size_t way, bool certain) {
  const Template& rule = draft_->kb.templates[index];
  const std::vector<Pattern>& patterns = rule.ways[way].relations;
  Work& work = work_[index];
  std::vector<std::uint32_t> sizes;
  for (const Pattern& pattern : patterns) sizes.push_back(relations_[pattern.predicate].size());
  const bool has_no_variables = patterns.empty() && work.instances == 0;
  if (sizes == work.joined[way] && !has_no_variables) return;

  Join join(patterns, work.plan.filters[way], rule.variables.size(), relations_, numbers_);
  if (has_no_variables) hold(index, join, certain);
  const std::vector<std::uint32_t> old = std::exchange(work.joined[way], sizes);
  std::vector<RowRange> ranges;
  for (const std::uint32_t size : sizes) ranges.push_back({0, size});
  for (std::size_t i = 0; i < patterns.size(); ++i) {
    ranges[i] = {old[i], sizes[i]};
    if (!join.run(ranges, effort_, [&] { hold(index, join, certain); })) refuse(index, "combinations to try");
    ranges[i] = {0, old[i]};
  }
  record_held(index, certain);
}

// Looking up a head misses the cache twice, so matches wait in a batch whose misses overlap.
void Grounder::hold(std::size_t index, const Join& join, bool certain) {
  const NameTable& tuples = draft_->kb.tuples;
  if (held_count_ == held_.size()) record_held(index, certain);
  Match& match = held_[held_count_++];
  match.bindings = join.bindings;
  match.body = join.matched;
  match.heads.clear();
  match.hashes.clear();
  for (const Pattern& head : draft_->kb.templates[index].heads) {
    match.heads.push_back(head.predicate);
    for (const Term& term : head.terms) match.heads.push_back(join.constant(term));
    tuples.prefetch_slot(
        match.hashes.emplace_back(tuples.hash(bytes_of(std::span(match.heads).last(head.terms.size() + 1)))));
  }
}

void Grounder::record_held(std::size_t index, bool certain) {
  const auto matches = std::span(held_).first(std::exchange(held_count_, 0));
  for (const Match& match : matches) {
    for (const std::uint32_t hash : match.hashes) draft_->kb.tuples.prefetch_record(hash);
  }
  for (const Match& match : matches) record(index, match, certain);
}

void Grounder::record(std::size_t index, const Match& match, bool certain) {
  KnowledgeBase& kb = draft_->kb;
  Template& rule = kb.templates[index];
  Work& work = work_[index];
  if (work.plan.repeats) {
    const std::string_view key = bytes_of(match.bindings);
    if (work.seen.id_of(key) != kNone) return;
    work.seen.add(key, work.seen.hash(key), 0);
  }
  heads_.clear();
  for (std::size_t i = 0, start = 0; i < rule.heads.size(); ++i) {
    const auto tuple = std::span(match.heads).subspan(start, rule.heads[i].terms.size() + 1);
    const NameTable::Entry known = kb.tuples.find(bytes_of(tuple), match.hashes[i]);
    heads_.push_back(known != kNone ? kb.tuples.id(known)
                                    : draft_->instance(tuple, kb.rules[rule.rule].span.begin));
    start += tuple.size();
  }
  if (work.plan.definite) {
    if (std::ranges::all_of(heads_, [&](Atom head) { return has(certain_, head); })) return;
    for (const Atom atom : match.body) work.literals.push_back(Literal::of(atom));
    for (const Atom atom : heads_) work.literals.push_back(Literal::of(atom));
  }
  if (++instances_ > max_instances_) refuse(index, "instances");
  ++work.instances;
  for (const std::uint32_t constant : match.bindings) rule.bindings.push_back(constant);
  for (const Atom head : heads_) {
    if (certain) mark(certain_, head);
    admit(head);
  }
}

void Grounder::lower(std::size_t index, Lowering& lowering) {
  Template& rule = draft_->kb.templates[index];
  Work& work = work_[index];
  lowering.scope().variables = rule.variables;
  const std::size_t width = rule.variables.size();
  const std::size_t body = rule.ways.empty() ? 0 : rule.ways.front().relations.size();
  for (std::size_t i = 0; i < work.instances; ++i) {
    if (work.plan.definite) {
      const std::size_t length = body + rule.heads.size();
      const auto literals = std::span(work.literals).subspan(i * length, length);
      draft_->add_clause(ClauseKind::Rule, rule.rule, body, literals.first(body), literals.subspan(body));
    } else {
      lowering.scope().bindings = std::span(rule.bindings).subspan(i * width, width);
      lowering.lower(work.plan.statement, rule.rule);
    }
    rule.ends.push_back(draft_->kb.clause_count());
  }
  work.literals = LargeVector<Literal>();
}

std::vector<Atom> Grounder::matches(const std::vector<std::uint32_t>& tuple) {
  std::vector<std::uint32_t> columns;
  std::vector<std::uint32_t> key;
  for (std::uint32_t column = 0; column + 1 < tuple.size(); ++column) {
    if (tuple[column + 1] == kNone) continue;
    columns.push_back(column);
    key.push_back(tuple[column + 1]);
  }
  Relation& relation = relations_[tuple[0]];
  const Relation::Index& index = relation.index(columns);
  std::vector<Atom> atoms;
  for (std::uint32_t row = index.first(key); row != kNone; row = index.next(row))
    atoms.push_back(relation.atom(row));
  std::ranges::reverse(atoms);
  return atoms;
}

void Grounder::refuse(std::size_t index, std::string_view what) const {
  const RuleId rule = draft_->kb.templates[index].rule;
  throw Fault{draft_->kb.rules[rule].span,
              fmt::format("rule {} has too many {} for the limit of {} instances", draft_->kb.rule_name(rule),
                          what, max_instances_),
              "let its relations share variables, or raise the limit with --max-instances"};
}

}  // namespace hornbook
