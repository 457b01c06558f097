// What the searches of `check` share: which rules and goals to try, and the words for what they find.
#pragma once

#include <map>
#include <set>

#include "analysis/check/check.hpp"
#include "analysis/solvers/solver.hpp"
#include "engine/case.hpp"

namespace hornbook {

// An `if`, with the clauses by which it concludes something. One with variables has those of each instance.
struct TriedRule {
  RuleId rule;
  std::vector<ClauseId> clauses{};
  bool is_ranked = false;  // It has a place in a chain, or among exceptions.
};

// Those whose condition is only ever likely are left out, as they count all the same.
std::vector<TriedRule> rules_to_try(const KnowledgeBase& kb);
bool can_have_gap(const KnowledgeBase& kb, Atom attribute);
std::vector<bool> atoms_under(const KnowledgeBase& kb, Atom goal);

class CaseFindings {
 public:
  CaseFindings(const KnowledgeBase& kb, const CheckOptions& options, Audit& audit)
      : kb_(&kb), options_(&options), audit_(&audit) {}

  bool wants(std::string_view code) const { return options_->wants(code); }
  void progress(std::string_view stage, std::size_t done, std::size_t all) const;

  RuleId conflict(const Case& inconsistent);  // returns the rule that it blames
  // Each takes the outcome of the search for a case that would clear the rule.
  void firing(const TriedRule& tried, Outcome outcome, const std::string& obstacle);
  void being_needed(const TriedRule& tried, Outcome outcome, const std::string& obstacle);
  // `lacking` are the names under the goal that no rule gives a value.
  void gap(Atom goal, Facts example, const std::vector<std::string>& lacking = {});
  void add(Finding finding);  // unless it has been reported

  void leave_open(std::string_view code, std::string subject, const std::string& obstacle);
  void finish();

  std::set<std::string> has_gap;  // the names, or the relations, that need no further search

 private:
  void about_rule(std::string_view code, const TriedRule& tried, const std::string& message,
                  std::string hint);

  const KnowledgeBase* kb_;
  const CheckOptions* options_;
  Audit* audit_;
  std::set<std::string> conflicts_;
  std::set<std::tuple<std::string_view, std::uint32_t, std::string>> reported_;  // code, place and message
  std::map<std::pair<std::string_view, std::string>, std::vector<std::string>> open_;  // by code and obstacle
};

}  // namespace hornbook
