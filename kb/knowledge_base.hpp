// Φ: extended Horn clauses, and where each was written. Immutable once built, and shared by all sessions.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "kb/computation.hpp"
#include "kb/graph.hpp"
#include "kb/vocabulary.hpp"
#include "source/lazy.hpp"

namespace hornbook {

enum class ClauseKind : std::uint8_t {
  Rule,
  Fact,
  Gate,       // defines one helper atom
  Compute,    // waits for the operands of a `let` or a comparison
  Uncertain,  // keeps its conclusion open, and never fires
  Never,
  Forbidding,  // a `never` that makes its last member false
};

// "When `need` members of the body are true, so are all the heads."
struct Clause {
  std::uint32_t body = 0;   // where the body starts in `literals`
  std::uint32_t heads = 0;  // where the heads start; they end at the next clause's body
  std::uint32_t need = 0;
  RuleId rule = kNone;
  ClauseKind kind = ClauseKind::Rule;

  bool is_never() const { return kind >= ClauseKind::Never; }
};

enum class RuleKind : std::uint8_t { If, Never, Always, Fact, Let };

// One statement of the base.
struct Rule {
  Span span{};
  std::uint32_t number = 0;  // 0 for a named rule, a fact or a `let`
  RuleKind kind = RuleKind::If;
};

struct RuleNotes {
  std::string name;
  std::string because;
};

struct Pattern {
  std::uint32_t predicate = 0;
  std::vector<Term> terms{};
};

// A rule with variables.
struct Template {
  // Relations that bind every variable, and the comparisons between variables that go with them.
  struct Way {
    std::vector<Pattern> relations;
    std::vector<Span> comparisons;
  };

  RuleId rule = kNone;
  std::vector<std::string> variables{};
  std::vector<Way> ways{};
  std::vector<Pattern> heads{};
  std::vector<Atom> plain_heads{};  // the names without arguments
  std::vector<Atom> plain_conditions{};
  bool negates = false;                   // its condition has a `not`
  LargeVector<ClauseId> ends{};           // for each instance, the clause after its last
  LargeVector<std::uint32_t> bindings{};  // for each instance, a constant for each variable
};

struct TestCase {
  std::string name;
  Span span{};
  Facts given{};
  Facts expected{};
  bool expects_conflict = false;
};

// The class of a statement, read classically.
enum class LogicClass : std::uint8_t { Horn, HornNc, General };

struct KnowledgeBase : Vocabulary {
  Sources sources;
  std::string title;
  std::vector<Diagnostic> warnings;

  LargeVector<Rule> rules;
  std::unordered_map<RuleId, RuleNotes> notes;
  LargeVector<Clause> clauses{Clause{}};  // The last one only marks where the literals end.
  LargeVector<Literal> literals;
  Graph watchers;  // literal code to the clauses that have it in their body

  std::vector<Computation> computations;
  std::unordered_map<ClauseId, double> certainties;
  std::unordered_map<ClauseId, Span> parts;        // the part of an `always` that a clause stands for
  std::unordered_map<RuleId, LogicClass> classes;  // when read classically, where not Horn
  std::vector<Template> templates;

  std::vector<Atom> goals;
  std::vector<Atom> defaulted;
  std::vector<TestCase> tests;
  RuleId query = kNone;  // for `solve`; the next rule is its negation

  ClauseId clause_count() const { return size32(clauses) - 1; }
  std::span<const Literal> body(ClauseId id) const {
    return {literals.data() + clauses[id].body, literals.data() + clauses[id].heads};
  }
  std::span<const Literal> heads(ClauseId id) const {
    return {literals.data() + clauses[id].heads, literals.data() + clauses[id + 1].body};
  }
  std::span<const ClauseId> clauses_for(Literal head) const;
  // Of a comparison or a `let`.
  const Computation& computation(Atom atom) const {
    return computations[atoms[atom].is_attribute() ? attribute(atom).computation : atoms[atom].detail];
  }
  bool is_computed(Atom atom) const {
    return atoms[atom].is_attribute() && attribute(atom).computation != kNone;
  }

  // Whether the atom stays unknown when nothing concludes it.
  bool is_open(Atom atom, bool closed_world) const {
    const AtomInfo& info = atoms[atom];
    if (info.kind == AtomKind::Name && info.type == Type::YesNo) return info.input && !closed_world;
    return info.kind == AtomKind::Value ? info.input : info.kind != AtomKind::Helper;
  }

  std::string rule_name(RuleId rule) const;

  // For each atom, its circle of un-negated conditions, or kNone. Empty when the base has no circle.
  const LargeVector<std::uint32_t>& circles() const;
  // The atoms whose value cannot be taken back by counting, because something they feed may feed itself.
  const std::vector<bool>& tangled() const;

 private:
  Lazy<Graph> concluders_;
  Lazy<LargeVector<std::uint32_t>> circles_;
  Lazy<std::vector<bool>> tangled_;
};

// Who depends on whom. The nodes are the atoms, and after them the clauses.
Graph dependency_graph(const KnowledgeBase& kb, bool through_negation);
// From each `let` to the attributes that it uses, by their indexes.
Graph let_graph(const KnowledgeBase& kb);

}  // namespace hornbook
