// What the engine would make of a case whose facts are expressions. This is the one translation of a base
// behind `batch`, the searches and the interview.
//
// Each atom gets a condition for "true" and one for "false", and each attribute a number too. They are right
// wherever `conflict` is false.
#pragma once

#include <unordered_map>
#include <vector>

#include <functional>
#include <set>
#include "analysis/graph/expressions.hpp"
#include "kb/knowledge_base.hpp"

namespace hornbook {

// What a case says of one name.
struct Given {
  Expr known = kFalse;
  Expr value{};                // a condition for a yes/no name, else a number
  Expr keeps_default = kTrue;  // where it is not known
  std::vector<std::pair<Atom, Expr>> excluded{};
  std::vector<std::pair<Atom, Expr>> kept_open{};  // by evidence
};

using Givens = std::unordered_map<Atom, Given>;

Expr constant_for(Expressions& graph, const KnowledgeBase& kb, const Value& value);
Givens givens_of(Expressions& graph, const KnowledgeBase& kb, const Facts& facts);

const char* obstacle_in(const KnowledgeBase& kb,
                        bool has_whole_lists = false);  // why it has no translation; else null

class Translation {
 public:
  struct Options {
    bool closed_world = false;
    std::function<Expr(RuleId)> is_off{};    // where a rule is left out
    bool inputs_only = false;                // No rule fires or fails, but sums are worked out.
    std::function<Expr(ClauseId)> weight{};  // how many times a part of a total counts
    bool has_whole_lists = false;  // The givens also have the nested lists, and the positions of members.
  };

  // Throws GraphTooLarge.
  Translation(Expressions& graph, const KnowledgeBase& kb, Givens givens, Options options);

  Expr holds(Literal literal) const { return truths_[literal.code]; }
  Expr holds(Atom atom) const { return holds(Literal::of(atom)); }  // An attribute has a value.
  Expr is_unknown(Atom atom) const { return graph_->all({!holds(atom), !holds(Literal::of(atom, false))}); }
  Expr number(Atom attribute) const { return quantity(attribute).value; }
  Expr has_other_value(Atom value) const;  // its attribute; even where that is a conflict
  Expr has_no_value(Atom name) const;      // as a session tells it
  Expr is_spared(Atom atom) const;         // from being ruled out, by a fact for it or by evidence
  Expr met(ClauseId clause) const { return met_[clause]; }
  Expr dead(ClauseId clause) const { return dead_[clause]; }
  // With that rule left out. Nothing where that takes a translation of its own.
  std::optional<Expr> holds_without(Literal head, RuleId rule) const;
  Expr differs(Atom atom, const Translation& other, Atom others) const;

  struct Failure {
    Atom sum;
    Expr happens;
  };

  std::vector<Expr> clashes;
  Expr conflict = kFalse;
  std::vector<Failure> failures;        // a division by zero, or a power or a time that is not whole
  std::vector<Failure> calendar_exits;  // a date is past the year 9999, or before the year 1
  Expr leaves_calendar = kFalse;        // by any of those

 private:
  struct Limits {
    Expr exist = kFalse;
    Expr low{};
    Expr high{};
  };
  struct Quantity {
    Expr value{};
    Expr unlisted = kFalse;  // It has a value from a fact or a sum, which is `unlisted_value`.
    Expr unlisted_value{};
    Limits limits{};  // of a total that is still open
  };
  struct Evaluated {
    Expr value;
    Expr is_sound = kTrue;
    Expr is_in_calendar = kTrue;
  };

  const Quantity& quantity(Atom attribute) const {
    return quantities_[kb_->atoms[attribute].attribute_index()];
  }
  Expr is_off(ClauseId id) const;
  Expr fires(ClauseId id) const { return graph_->all({met_[id], !is_off(id)}); }
  const Given& given(Atom name) const;
  bool is_settled(Atom atom) const {
    return kb_->atoms[kb_->subject(atom)].kind == AtomKind::Name && given(kb_->subject(atom)).known == kTrue;
  }

  void take_defaults();
  template <class Edge>
  void add_edges(ClauseId id, Edge edge) const;
  Graph dependencies() const;
  bool is_attribute(std::uint32_t node) const;
  Expr& condition_of(std::uint32_t node);
  ClauseId clause_of(std::uint32_t node) const;
  void add_cycle(const Graph& graph, std::span<const std::uint32_t> nodes);
  bool waits_for_foundation(std::uint32_t node) const;
  std::vector<std::uint32_t> fold_constants(const Graph& graph, const std::vector<std::uint32_t>& cycle);
  void tie(const Graph& graph, const std::vector<std::uint32_t>& cycle);
  void unroll(const Graph& graph, const std::vector<std::uint32_t>& cycle);
  void update(std::uint32_t node);
  void update_clause(ClauseId id, bool is_death);
  Expr concluded(Literal literal, RuleId except = kNone) const;
  Expr forbids(ClauseId never, Literal member) const;
  Expr stated(Literal literal) const;
  Expr ruled_out(Atom atom);
  void find_unfounded();
  void add_clashes();

  // quantities.cpp
  void update_attribute(Atom name);
  void update_keeping_value(Atom name);
  std::vector<std::pair<Expr, Expr>> unlisted_sources(Atom name);
  Expr first_of(std::vector<std::pair<Expr, Expr>> sources, Expr* clash = nullptr) const;
  std::pair<Expr, Expr> tally(Atom total);
  Limits limits_passed_on(Atom name) const;
  Evaluated evaluate(Operations operations) const;

  Expr comparison(Literal literal) const;
  Expr settled_early(Comparator what, Operations open, Operations known) const;
  void add_failures_and_rivals();
  void add_rivals(const Attribute& attribute);

  Expressions* graph_;
  const KnowledgeBase* kb_;
  Givens givens_;
  Options options_;
  std::vector<Expr> truths_;       // by literal
  std::vector<bool> is_on_cycle_;  // by node
  std::vector<Expr> met_;
  std::vector<Expr> dead_;
  std::unordered_map<ClauseId, Expr> nearly_met_;  // of a `never` that forbids
  std::vector<Quantity> quantities_;               // by attribute
  // Of the cycle at hand
  std::set<Atom> self_supporting_;  // closed atoms on a cycle of un-negated conditions
  std::unordered_map<Atom, Expr> unfounded_;
};

}  // namespace hornbook
