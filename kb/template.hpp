// A rule with variables as data: the joins that find its instances, and the clauses that each one gets.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "kb/clause.hpp"
#include "kb/computation.hpp"
#include "kb/vocabulary.hpp"

namespace hornbook {

using VariableSet = std::uint64_t;

constexpr VariableSet only_variable(std::uint32_t variable) { return VariableSet{1} << variable; }

inline VariableSet variables_of(const std::vector<Term>& terms) {
  VariableSet set = 0;
  for (const Term& term : terms) set |= term.kind == Term::Kind::Variable ? only_variable(term.id) : 0;
  return set;
}

inline bool is_bound(const Term& term, VariableSet bound) {
  return term.kind == Term::Kind::Constant ||
         (term.kind == Term::Kind::Variable && (bound & only_variable(term.id)) != 0);
}

// The `v` of `x = v`.
struct ValueTerm {
  std::uint32_t variable = kNone;
  Value constant{};

  bool exists() const { return variable != kNone || is_known(constant); }
};

// `p(?x, a)`, or `p(?x, a) = v`.
struct Pattern {
  std::uint32_t predicate = 0;
  std::vector<Term> terms{};
  ValueTerm value{};
};

using Bindings = std::span<const std::uint32_t>;  // a constant for each variable

inline std::uint32_t constant_of(const Term& term, Bindings bindings) {
  return term.kind == Term::Kind::Variable ? bindings[term.id] : term.id;
}

inline void append_tuple(const Pattern& pattern, Bindings bindings, std::vector<std::uint32_t>& out) {
  out.push_back(pattern.predicate);
  for (const Term& term : pattern.terms) out.push_back(constant_of(term, bindings));
}

// Each predicate has three relations.
enum class Rows : std::uint8_t {
  Possible,  // the names that are given, or that an instance concludes
  Valued,    // the same for `name = value`, with the value as a last column
  Wanted,    // the names that anything mentions
};

struct Source {
  Rows rows = Rows::Possible;
  std::uint32_t predicate = 0;
  std::vector<Term> terms{};
};

// A comparison that needs nothing but the constants of an instance.
struct Filter {
  // An equation solved for one variable, so that a join can look it up instead of trying each.
  struct Solution {
    std::uint32_t variable = kNone;
    Term same{};        // of an identity
    Computation sum{};  // else
  };

  bool wanted = true;
  VariableSet variables = 0;
  std::vector<Term> identity{};  // the first is one of the others
  Computation computation{};     // else; it has no operands but variables
  bool divides = false;          // so it may be unknown
  std::vector<Solution> solutions{};

  // `number_of` gives a constant as a number, or unknown.
  bool passes(Bindings bindings, const std::function<const Value&(std::uint32_t)>& number_of) const;
};

// The order of the sources is left to the data.
struct JoinPlan {
  std::vector<Source> sources{};
  std::vector<Filter> filters{};

  // Its instances conclude only the wanted name, and do not make that possible.
  bool on_demand() const { return !sources.empty() && sources.front().rows == Rows::Wanted; }
};

// All that the matcher needs to know of a rule.
struct Production {
  RuleId rule = kNone;
  std::vector<std::string> variables{};
  std::vector<JoinPlan> plans{};
  std::vector<JoinPlan> wide_plans{};  // for when values are not known yet; empty if they are the same
  std::vector<Pattern> heads{};        // the names with arguments that an instance makes possible
  std::vector<Pattern> wants{};        // the loose names that it mentions
  std::vector<Pattern> numbers{};      // and the numbers that are ranged over
  // Its one plan is its whole condition, and it concludes only yes/no relations, with certainty.
  bool definite = false;
};

// What stands in the place of an atom until the variables have constants.
struct Slot {
  enum class Kind : std::uint8_t { Plain, Name, Value, Identity, Comparison, Amount, Helper };

  Kind kind = Kind::Helper;
  Span span{};
  std::uint32_t of = kNone;   // Plain: the atom. Value: the slot of the attribute.
  Pattern pattern{};          // Name: all but the value. Value: the value. Identity: the two terms.
  Computation computation{};  // Its operands are slots.

  Atom atom() const { return Atom(of); }  // of a plain one
};

// A clause whose literals are about slots.
struct ClauseForm {
  ClauseKind kind = ClauseKind::Rule;
  std::uint32_t need = 0;
  std::vector<Literal> body{};
  std::vector<Literal> heads{};
  ClauseNotes notes{};
};

struct Template : Production {
  // As written: relations that bind every variable, and the comparisons between variables that go with them.
  struct Disjunct {
    std::vector<Pattern> relations;
    std::vector<Span> comparisons;
  };

  std::vector<Disjunct> disjuncts{};
  std::vector<Slot> slots{};
  std::vector<ClauseForm> forms{};  // Each gate comes before its uses.
  std::vector<Atom> plain_heads{};  // the names without arguments
  std::vector<Atom> plain_conditions{};
  bool is_on_demand = false;      // Its head is internal, and binds its variables by being wanted.
  bool negates = false;           // its condition has a `not`
  bool looks_up_at_once = false;  // It is the demand of a lookup, and needs nothing but its constants.
  bool follows_timeline =
      false;          // It has no clauses, and only finds the latest change for each day that is wanted.
  ListSet lists = 0;  // that must be given before its instances are all known
  std::vector<Pattern>
      awaited_members{};  // It need not wait for their lists: see rules_lang/lower/waiting.hpp.

  ClauseId first_clause{0};
  LargeVector<ClauseId> ends{};           // for each instance, the clause after its last
  LargeVector<std::uint32_t> bindings{};  // for each instance, a constant for each variable
};

// A name with computed arguments, or a range: see rules_lang/check/lookups.hpp.
struct Lookup {
  std::uint32_t name = kNone;     // its own predicate
  std::uint32_t found = kNone;    // That has its arguments, and then the values of its keys.
  std::uint32_t members = kNone;  // Of a range: that has its arguments, and then one of its values.
  std::uint32_t keys = 0;  // A range has its ends and perhaps a step. With one key, that is its one value.
  Operator step = Operator::Add;
  std::uint32_t callee = kNone;  // the predicate of the function that it calls
  bool may_recur = false;
  bool keeps_case = false;  // of its keys, as the function only works on them as texts
  Span span{};

  bool is_range() const { return members != kNone && keys > 1; }
  bool is_call() const { return callee != kNone; }
};

// `on(?_, ?x)` as a relation of its own, over ?x alone: "there is one". Its atoms are helpers, and the names
// that fit are their members. Each plan's last source finds those.
struct Projection : Production {
  Pattern member{};
  bool positive = true;  // false for `p(?_) = no`
  bool forbids = false;  // It is part of a `never`. When that forbids it, so it does its members.
};

}  // namespace hornbook
