// Checked syntax to the typed form. Each aggregate, lookup and range gets an internal name, and each
// exception its targets.
#pragma once

#include <set>

#include "rules_lang/check/comparisons.hpp"
#include "rules_lang/check/expressions.hpp"
#include "rules_lang/check/lookups.hpp"
#include "rules_lang/check/structure.hpp"

namespace hornbook {

class Resolver {
 public:
  Resolver(const Structure& structure, Draft& draft)
      : structure_(&structure), draft_(&draft), lookups_(draft, parts_) {}
  Resolver(const Resolver&) = delete;

  typed::Rules rules() &&;

 private:
  using Condition = typed::Condition;
  using Conclusion = typed::Conclusion;
  using SharedExpression = std::shared_ptr<const typed::Expression>;

  // Where a condition stands: among the rule's own conjuncts, under an `or`, or where it may have to be
  // false.
  enum class Standing : std::uint8_t { Conjunct, Positive, Negative };

  // What holds where a part of a statement is written.
  struct Context {
    std::set<std::uint32_t> bound{};
    std::set<std::uint32_t> firm{};    // by a block, or by a relation with nothing to compute
    std::set<std::uint32_t> ranged{};  // by a range
    std::vector<Condition> guards{};   // for a call that waits until it is needed
  };

  void add_block(std::uint32_t index);
  void start(std::uint32_t block, Node node);
  void bind(Node node);
  void bind_firmly(Node condition);
  typed::Chain::Target target(Node name) const;
  typed::Rule rule(const WrittenRule& written);
  void add_conditions(const WrittenRule& written, typed::Rule& out);
  void add_goal(const WrittenRule& written, typed::Rule& out);
  Condition condition(Node node, Standing standing);
  Condition comparison(Node node, Standing standing, bool is_concluded = false);
  Condition having_truth(Node name, bool truth);
  Condition same_truth(const Comparison& read, Span span);
  void add_conclusions(Node node, std::vector<Conclusion>& out);
  Conclusion stated(Node node);
  Conclusion valued(Conclusion::Kind kind, Node name, Node amount, bool is_let = false);
  SharedExpression expression(Node node, Type type, Node name);
  SharedExpression expression(const std::function<Computation(const LeafReader&)>& write);

  // aggregates.cpp
  typed::Name aggregate(Node node);
  void add_part(Node item, const typed::Name& total, bool only_counts = false);
  void add_average(Node node, const typed::Name& average);
  void add_first_known(Node node, const typed::Name& first);

  // sites.cpp
  bool makes_guarded_call(Node node) const;
  bool needs_lookup(Node name) const;
  Site site_of(Node node) const;
  void add_arguments(const typed::Variables& variables, std::vector<typed::Argument>& out) const;
  void add_guards(Site& site) const;
  Key key_of(Node argument, Type wanted);
  typed::Name target_at(Node name, Site& site);
  typed::Name operand(Node name);
  Condition test_of(Node name, Condition test, Standing standing);
  typed::Name with_ranges_of_one(Node name, std::vector<Condition>& ranges);
  Condition interval(Node node, Standing standing);
  Condition presence(Node subject, const SharedExpression& amount = nullptr);

  const Structure* structure_;
  Draft* draft_;
  typed::Rules out_;
  // Those that are written alike are evaluated once.
  std::unordered_map<std::string, typed::Name> aggregates_;
  std::map<std::uint32_t, std::uint32_t> goal_conditions_;  // by the goal's predicate
  // Of the statement at hand
  std::uint32_t function_ = kNone;
  bool is_guarding_ = false;
  Context context_;
  std::vector<Condition> computed_heads_;  // what binds the computed arguments of its conclusions
  std::vector<typed::Part> parts_;
  LookupWriter lookups_;
};

}  // namespace hornbook
