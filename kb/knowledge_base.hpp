// Φ: extended Horn clauses, templates for the rules with variables, and where each was written. It is
// immutable once built, and shared by all sessions. A case that needs instances of its own adds them to a
// copy.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "kb/occurrences.hpp"
#include "kb/origin.hpp"
#include "kb/presentation.hpp"
#include "kb/recursion.hpp"
#include "kb/template.hpp"
#include "support/lazy.hpp"

namespace hornbook {

class Catalogue;

enum class RuleKind : std::uint8_t { If, Never, Always, Fact, Let };

// One statement of the base.
struct Rule {
  Span span{};
  std::uint32_t number = 0;  // 0 for a named rule, a fact or a `let`
  RuleKind kind = RuleKind::If;
  bool is_exception = false;
  bool is_hidden = false;  // from letters, as its table or its function is
};

// Copies of a base share it, so only the compiler may add to it.
class RuleList {
 public:
  Rule& operator[](RuleId rule) { return (*rules_)[rule]; }
  const Rule& operator[](RuleId rule) const { return (*rules_)[rule]; }
  std::size_t size() const { return rules_->size(); }
  RuleId next_id() const { return RuleId(size()); }
  void reserve(std::size_t count) { rules_->reserve(count); }
  void push_back(const Rule& rule) { rules_->push_back(rule); }

 private:
  std::shared_ptr<LargeVector<Rule>> rules_ = std::make_shared<LargeVector<Rule>>();
};

struct RuleNotes {
  std::string name;
  std::string because;
};

// The class of a statement, read classically.
enum class LogicClass : std::uint8_t { Horn, HornNc, General };

enum class BaseFormat : std::uint8_t { Rules, Dimacs, TellAsk };

struct KnowledgeBase : Vocabulary, Presentation {
  Sources sources;
  BaseFormat format = BaseFormat::Rules;
  bool classical = false;                     // every statement was read as a formula of classical logic
  std::shared_ptr<const Catalogue> language;  // null for English
  std::vector<Diagnostic> warnings;

  RuleList rules;
  std::unordered_map<RuleId, RuleNotes> notes;
  std::vector<DecisionTable> tables;
  // Each in the order of its atom or its predicate.
  std::vector<std::pair<std::uint32_t, Marker>> plain_markers;
  std::vector<std::pair<std::uint32_t, Marker>> relation_markers;

  ById<ClauseId, Clause> clauses{Clause{}};  // The last one only marks where the literals end.
  LargeVector<Literal> literals;
  Occurrences watchers;    // by literal: the clauses that have it in their body
  Occurrences concluders;  // and among their heads; see `clauses_for`

  std::vector<Computation> computations;
  std::unordered_map<ClauseId, double> certainties;
  std::unordered_map<ClauseId, Span> parts;        // the part of an `always` that a clause stands for
  std::unordered_map<RuleId, LogicClass> classes;  // when read classically, where not Horn

  std::vector<Template> templates;
  std::vector<Projection> projections;  // Their predicates are numbered after the author's.
  bool rests_on_facts = false;          // It lacks instances that only the facts of its case make needless.
  bool has_value_variables = false;     // that only a value binds, so that wide plans cannot foresee them
  bool has_soft_joins = false;  // so an instance too many can leave a name unknown that would be false

  bool has_tallies = false;
  std::map<std::uint32_t, Lookup> lookups;  // by their own predicates; a range also by that of its members
  bool has_late_lookups = false;            // Their keys or their guards take chaining.
  bool has_recursive_calls = false;
  bool has_presence_tests = false;
  bool reads_certainties = false;
  bool works_on_texts = false;
  bool has_twin_parts = false;  // Two plans may find one part of a tally.
  Span computes{};  // the first formula, tally, date or list, for the formats that have only logic

  std::vector<Atom> goal_lists;  // that goals with variables wait for
  std::vector<Atom> goals;
  std::vector<Family> chosen_goals;  // by a caller, in place of the author's
  std::vector<Atom> defaulted;
  Atom asked = kNone;    // the goal of a TELL/ASK file
  RuleId query = kNone;  // for `solve`; the next rule is its negation

  ClauseId clause_count() const { return ClauseId(clauses.size() - 1); }
  // It outgrows the cache, and repays a second thread.
  bool is_large() const { return clause_count() > 50'000; }
  std::span<const Literal> body(ClauseId id) const {
    return {literals.data() + clauses[id].body, literals.data() + clauses[id].heads};
  }
  std::span<const Literal> heads(ClauseId id) const {
    return {literals.data() + clauses[id].heads, literals.data() + clauses[id + 1].body};
  }
  // For a pass over the clauses in order that touches something of each head.
  void prefetch_for_head(ClauseId now, const auto& by_atom) const {
    constexpr std::uint32_t kLead = 32;
    if (const ClauseId ahead(now + kLead); ahead < clause_count() && !heads(ahead).empty())
      prefetch(&by_atom[heads(ahead)[0].atom()]);
  }
  std::span<const ClauseId> clauses_for(Literal head) const;
  // Of a comparison, an amount or a `let`.
  Operations operations(Atom sum) const { return sum == kNone ? Operations() : computation(sum).operations; }
  const Computation& computation(Atom atom) const {
    return computations[atoms[atom].is_attribute() ? attribute(atom).computation
                                                   : atoms[atom].computation_index()];
  }
  bool is_computed(Atom atom) const {
    return atoms[atom].is_attribute() && attribute(atom).computation != kNone;
  }

  // Of an Assign or a Part. kNone for a part that counts 1.
  Atom amount(ClauseId id) const {
    const bool takes_one = clauses[id].kind == ClauseKind::Assign || clauses[id].kind == ClauseKind::Part;
    const Atom last = takes_one && !body(id).empty() ? body(id).back().atom() : kNone;
    return last != kNone && atoms[last].kind == AtomKind::Amount ? last : kNone;
  }
  // Its body without that.
  std::span<const Literal> condition(ClauseId id) const {
    return body(id).first(body(id).size() - (amount(id) == kNone ? 0 : 1));
  }
  // The name that a `let` or an amount merely repeats, or kNone.
  Atom repeated_by(Atom atom) const {
    return is_computed(atom) ? lone_operand(computation(atom).operations) : kNone;
  }

  const Lookup& lookup(Atom own_or_member) const { return lookups.at(tuple(own_or_member)[0]); }
  // The name that a lookup of a value has found. For any other atom, that atom.
  Atom referent(Atom atom) const;

  const Projection& projection(std::uint32_t predicate) const {
    return projections[predicate - predicates.size()];
  }
  ListSet lists_under(std::uint32_t predicate) const {
    return predicates[predicate < predicates.size() ? predicate : projection(predicate).member.predicate]
        .lists;
  }
  bool is_loose(std::uint32_t predicate) const {
    return predicate < predicates.size() ? predicates[predicate].loose
                                         : projection(predicate).member.value.variable != kNone;
  }

  // Of a member of a `never`. A comparison is left to its numbers.
  bool can_be_forbidden(Literal member) const {
    return member.positive() && atoms[member.atom()].kind != AtomKind::Comparison;
  }

  // The `?_` whose being forbidden this clause passes on to one of its members, or kNone.
  Atom forbidding_passed_on(ClauseId id) const {
    if (clauses[id].kind != ClauseKind::Forbidding) return kNone;
    const Literal first = body(id).front();
    return !first.positive() && atoms[first.atom()].is_some() && projection(tuple(first.atom())[0]).forbids
               ? first.atom()
               : kNone;
  }

  // Whether the atom stays unknown when nothing concludes it.
  bool is_open(Atom atom, bool closed_world) const {
    const AtomInfo& info = atoms[atom];
    if (info.internal == Internal::Presence) return true;
    if (info.method == Method::Formula || info.is_list) return info.input;
    if (info.kind == AtomKind::Name && info.type == Type::YesNo)
      return info.input && (!closed_world || info.has_default);
    return info.kind == AtomKind::Value ? info.input : info.kind != AtomKind::Helper;
  }

  const Marker& marker(Atom name) const;
  RuleOrigin origin(RuleId rule) const;
  const DecisionTable* table_of(RuleId rule) const;  // null unless it is a row
  std::string rule_name(RuleId rule) const { return origin(rule).title(); }
  const Catalogue& catalogue() const;
  // kNone unless its `ask` stands under a `section`.
  std::uint32_t section_of(Atom input) const {
    return sections.empty() || asking(input).role != Declaration::Role::Ask
               ? kNone
               : section_at(asking(input).span.begin);
  }

  // For each atom, its cycle of un-negated conditions, or kNone. Empty when the base has no cycle.
  const LargeVector<std::uint32_t>& cycles() const;
  const Recursion& recursion() const {
    return recursion_.get([&] { return Recursion(*this); });
  }

 private:
  Lazy<ClauseLists> concluders_;
  Lazy<LargeVector<std::uint32_t>> cycles_;
  Lazy<Recursion> recursion_;
};

using SharedBase = std::shared_ptr<const KnowledgeBase>;

// Those that conclude anything of the name, in order.
std::vector<ClauseId> clauses_about(const KnowledgeBase& kb, Atom name);

ClauseLists watcher_graph(const KnowledgeBase& kb);
ClauseLists concluder_graph(const KnowledgeBase& kb);
// Who depends on whom. The nodes are the atoms, and after them the clauses.
Graph dependency_graph(const KnowledgeBase& kb, bool through_negation);
// From each `let`, amount, formula and tally to the attributes that it uses, by their indexes.
Graph let_graph(const KnowledgeBase& kb);

}  // namespace hornbook
