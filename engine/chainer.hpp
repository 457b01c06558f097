// Forward chaining with counters (Dowling and Gallier 1984), in three values. Each occurrence of an atom is
// touched once, and each settled atom keeps the reason that settled it.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "engine/tally.hpp"
#include "kb/knowledge_base.hpp"

namespace hornbook {

// The comments say what `Reason::source` is.
enum class Cause : std::uint8_t {
  None,
  Given,
  Assumed,
  Fired,      // the clause
  Forbidden,  // the clause
  RuledOut,
  HasValue,  // for an attribute: the value atom
  Excluded,  // for a value: the attribute, which has another
  Tallied,
  Bounded,  // for a comparison that a tally settles before it is complete: its clause
};

constexpr int kMostAliases = 64;  // `let`s that the bounds of a tally pass through

struct Reason {
  Cause cause = Cause::None;
  std::uint32_t source = kNone;

  ClauseId clause() const {
    assert(cause != Cause::HasValue && cause != Cause::Excluded);
    return ClauseId(source);
  }
  Atom atom() const {
    assert(cause == Cause::HasValue || cause == Cause::Excluded);
    return Atom(source);
  }
};

// A `never` is true, or `literal` was derived against what was known.
struct Clash {
  ClauseId never = kNone;
  Literal literal{};
  Reason reason{};
  Value value{};  // when `literal` is an attribute: its second value
};

struct Semantics {
  bool closed_world = false;
  bool classical = false;      // nothing is ruled out or assumed
  bool defaults_wait = false;  // an input takes its default only once it is given as unknown
  std::shared_ptr<const std::vector<bool>> muted{};  // rules to leave out
  std::shared_ptr<const std::vector<std::pair<Atom, Value>>>
      supplied{};  // inputs of the compiler's own, which are no facts
};

class Chainer {
 public:
  Chainer(const KnowledgeBase& kb, Semantics semantics) : kb_(&kb), semantics_(std::move(semantics)) {}

  // A run is `reset`, then the facts, then `start`.
  void reset();
  void assign(Literal literal, Reason reason);
  void assign_value(Atom attribute, const Value& value, Reason reason);
  void keep_open(Atom atom) { atoms_[atom].open = true; }
  // A test for a missing value is not settled while one of these could still bring the value.
  void await(std::vector<Atom> inputs) { awaited_ = std::move(inputs); }
  void start();

  // revision.cpp. A change goes through these in order, and assigns its facts before the last. One that ends
  // in a clash is rolled back by the next, which must assign those facts again if they are to stay.
  void start_over();  // in place of a run, or after one that ended in a clash
  void begin_change();
  void prepare_revision();  // before atoms or clauses come or go
  void prefetch_clause(ClauseId id) const { prefetch(&clauses_[id]); }
  void remove_clause(ClauseId id);
  void add_atom(Atom atom);
  void add_clause(ClauseId id);
  void withdraw(Atom atom);            // what was given or assumed of it
  void make_way_for(Literal literal);  // Its atom may have been false only for want of it.
  void withdraw_absences();            // after any change of the facts
  void undo_unsupported();
  void finish_change();

  // What the last change settled, and the names whose value it took back, if only for a while.
  std::span<const Literal> trail() const { return trail_; }
  const std::vector<std::pair<Atom, Value>>& lost_values() const { return lost_values_; }

  Truth truth(Atom atom) const { return atoms_[atom].truth; }
  bool holds(Literal literal) const { return truth(literal.atom()) == truth_of(literal.positive()); }
  const Value& held(Atom attribute) const { return held_[kb_->atoms[attribute].attribute_index()]; }
  Reason reason(Atom atom) const { return {atoms_[atom].cause, atoms_[atom].source}; }
  std::uint32_t time(Atom atom) const { return atoms_[atom].time; }  // Premises come before conclusions.
  bool is_met(ClauseId clause) const { return clauses_[clause].missing <= (is_forbidding(clause) ? -1 : 0); }
  std::int32_t slack(ClauseId clause) const { return clauses_[clause].slack; }
  bool is_dead(ClauseId clause) const { return slack(clause) < 0; }
  Part part(ClauseId clause) const;  // of a tally, as things stand
  std::optional<Bounds> bounds(Atom number) const;
  // The `let` in a `for each` whose condition holds, for a name that it gives a value; or kNone.
  ClauseId let_in_force(Atom name) const;
  const std::optional<Clash>& clash() const { return clash_; }

  // The clauses of the lookups whose keys are known and whose guards hold, since the last change began.
  std::span<const ClauseId> demands() const { return demands_; }
  // Each `certainty of x` whose x has come to rest. Chaining goes on once they have their numbers.
  std::span<const Atom> due_certainties() const { return due_certainties_; }
  void settle_certainties(const std::vector<Number>& numbers);

  std::string broken_invariant() const;  // empty when all hold

 private:
  struct AtomState {
    std::uint32_t source = kNone;
    std::uint32_t time = kNone;
    std::uint32_t support = 0;  // its clauses that can still fire
    Truth truth = Truth::Unknown;
    Cause cause = Cause::None;
    bool has_spread = false;  // Its clauses have counted it.
    bool open : 1 = false;    // never ruled out
    bool urgent : 1 = false;  // not a step of its own
    bool recursive_if_true : 1 = false;
    bool recursive_if_false : 1 = false;
  };

  struct ClauseState {
    std::int32_t missing = 0;  // members that must still come true
    std::int32_t slack = 0;    // members that may still come false
    Literal only_head{};       // Saves two cache misses on an ordinary rule.
    ClauseKind kind = ClauseKind::Rule;
    bool founds = false;  // it is what keeps an atom on a cycle open
  };

  bool is_forbidding(ClauseId clause) const { return clauses_[clause].kind == ClauseKind::Forbidding; }
  std::span<const Literal> heads(ClauseId clause) const;
  AtomState first_state(Atom atom) const;
  ClauseState first_clause_state(ClauseId id) const;
  void propagate();
  void warm_up(Literal farthest, Literal far, Literal near) const;
  void drain();
  void process(Literal literal);
  void spread_value(Atom atom);
  void fire(ClauseId clause);
  void compute(ClauseId clause);
  void withdraw_support(ClauseId clause);
  void rule_out_if_unsupported(Atom atom);

  // invariants.cpp
  std::string_view fault_in(ClauseId id) const;
  std::string_view fault_in(Atom atom, std::uint32_t live_clauses) const;
  void assert_invariants() const;

  // tallies.cpp
  struct TallyState {
    Tally tally{};
    bool is_due = false;
    bool has_consequences = false;
  };

  bool is_part(ClauseId clause) const;
  TallyState& tally_of(Atom total) { return tallies_[kb_->atoms[total].attribute_index()]; }
  void start_tallies();
  void note_for_tallies(Atom atom, bool is_undone);
  void touch_part(ClauseId clause, bool is_undone);
  void remove_part(ClauseId clause);
  void make_due(Atom total);
  void invalidate_bounds(Atom number, bool is_undone, int aliases = 0);
  void reconsider(Atom comparison, bool is_undone);
  bool complete_tallies();
  std::optional<Number> tallied(Atom total);
  bool settle_by_bounds();

  // absences.cpp
  bool settle_absences();
  std::vector<bool> unsettled_atoms() const;
  bool is_unanswered(ClauseId demand) const;

  // unfounded.cpp
  bool rule_out_unfounded();
  void lose(Atom atom);
  void find_foundations();

  // revision.cpp
  bool is_recursive(Literal literal) const {
    return literal.positive() ? atoms_[literal.atom()].recursive_if_true
                              : atoms_[literal.atom()].recursive_if_false;
  }
  void mark_recursion(Atom atom);
  template <class Use>
  void for_each_conclusion(ClauseId clause, Use use) const;
  void count_as_settler(ClauseId clause, std::int32_t step);
  bool is_still_settled(Atom atom) const;
  bool is_excluded(Atom atom) const;
  void undo(Atom atom);
  void undo_value(Atom atom);
  void invalidate_conclusions(ClauseId clause, bool is_unmet);
  void offer_support(ClauseId clause, bool is_alive);
  void settle_again(Atom atom);
  Reason find_reason(Literal literal) const;

  const KnowledgeBase* kb_;
  Semantics semantics_;
  ById<Atom, AtomState> atoms_;
  ById<ClauseId, ClauseState> clauses_;
  std::vector<Value> held_;
  std::map<Atom, Value> typed_texts_;  // by value atom, which is one for "Bob" and "BOB"
  std::optional<Clash> clash_;

  // First in, first out, with helpers ahead of the queue: so each proof in a Horn base has the least height.
  LargeVector<Literal> queue_;
  std::size_t next_ = 0;
  std::vector<Literal> urgent_;
  std::uint32_t clock_ = 0;

  std::vector<TallyState> tallies_;  // by attribute
  ById<ClauseId, Part> parts_;       // by clause, as last counted
  std::vector<ClauseId> touched_parts_;
  std::vector<Atom> due_tallies_;
  std::vector<Atom> open_comparisons_;  // that bounds may settle now

  std::vector<ClauseId> demands_;
  std::vector<Atom> open_tests_;  // `x has a value`
  std::vector<Atom> assumed_tests_;
  std::vector<Atom> due_certainties_;
  std::vector<Atom> awaited_;

  bool cycles_checked_ = false;
  ById<Atom, ClauseId> foundation_;       // by atom; kNone when it is lost or on no cycle
  ById<ClauseId, std::int32_t> blocked_;  // by clause: its members that are lost
  std::vector<bool> is_lost_;
  std::vector<Atom> lost_;
  std::vector<ClauseId> shaken_;  // foundations that have lost a member
  std::vector<Atom> suspects_;    // that may have no foundation

  bool keeps_trail_ = false;
  bool revises_ = false;
  LargeVector<std::int32_t> settlers_;  // by literal: the clauses that are met and conclude it
  std::vector<Literal> trail_;
  std::vector<std::pair<Atom, Value>> lost_values_;
  std::vector<Atom> invalidated_;
  std::vector<Atom> unsettled_;  // undone, new, or short of a clause
  std::vector<ClauseId> met_on_arrival_;
};

}  // namespace hornbook
