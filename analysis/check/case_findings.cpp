#include "analysis/check/case_findings.hpp"

#include "analysis/search/case_space.hpp"
#include "explain/conflict.hpp"
#include "support/text.hpp"

namespace hornbook {

std::vector<TriedRule> rules_to_try(const KnowledgeBase& kb) {
  const std::vector<bool> evidential = evidential_atoms(kb);
  std::map<RuleId, TriedRule> by_rule;
  std::set<RuleId> only_likely;
  const auto ranks = [&](Literal each) { return kb.atoms[each.atom()].is_marker(); };
  for (const Template& general : kb.templates) {
    if (kb.rules[general.rule].kind == RuleKind::If && !general.is_on_demand)
      by_rule.try_emplace(general.rule, TriedRule{general.rule});
  }
  for (ClauseId id{0}; id < kb.clause_count(); ++id) {
    const Clause& clause = kb.clauses[id];
    if (kb.rules[clause.rule].kind != RuleKind::If || kb.heads(id).empty()) continue;
    TriedRule& tried = by_rule.try_emplace(clause.rule, TriedRule{clause.rule}).first->second;
    tried.is_ranked = tried.is_ranked || std::ranges::any_of(kb.heads(id), ranks) ||
                      std::ranges::any_of(kb.body(id), ranks);
    const AtomInfo& head = kb.atoms[kb.heads(id)[0].atom()];
    if (clause.kind == ClauseKind::Waits || head.kind == AtomKind::Amount || head.kind == AtomKind::Helper ||
        clause.kind == ClauseKind::Compute || head.internal != Internal::No)
      continue;
    tried.clauses.push_back(id);
    if (std::ranges::any_of(kb.body(id), [&](Literal member) { return evidential[member.atom()]; }))
      only_likely.insert(clause.rule);
  }
  std::vector<TriedRule> rules;
  for (auto& [rule, tried] : by_rule) {
    if (!only_likely.contains(rule) && (!tried.clauses.empty() || !kb.templates.empty()))
      rules.push_back(std::move(tried));
  }
  return rules;
}

bool can_have_gap(const KnowledgeBase& kb, Atom attribute) {
  const AtomInfo& info = kb.atoms[attribute];
  const auto weighs_it = [&](const auto& each) {
    return kb.subject(kb.heads(each.first)[0].atom()) == attribute;
  };
  return info.is_attribute() && !info.input && info.concluded &&
         std::ranges::none_of(kb.certainties, weighs_it);
}

std::vector<bool> atoms_under(const KnowledgeBase& kb, Atom goal) {
  std::vector<bool> seen(kb.atoms.size());
  seen[goal] = true;
  for (std::vector<Atom> open{goal}; !open.empty();) {
    const Atom name = open.back();
    open.pop_back();
    for (const ClauseId clause : clauses_about(kb, name)) {
      for (const Literal member : kb.body(clause)) {
        const Atom used = kb.subject(member.atom());
        if (!seen[used]) open.push_back(used);
        seen[used] = true;
      }
    }
  }
  return seen;
}

void CaseFindings::progress(std::string_view stage, std::size_t done, std::size_t all) const {
  options_->search.progress("checking " + std::string(stage), done, all);
}

RuleId CaseFindings::conflict(const Case& inconsistent) {
  const Conflict found = find_conflict(inconsistent);
  const KnowledgeBase& kb = found.proof.subject.kb();
  const RuleId rule = found.clause() == kNone ? kNone : kb.clauses[found.clause()].rule;
  // The instances of one rule are one fault.
  const bool is_instance = rule != kNone && !cite(kb, found.clause()).bindings.empty();
  if (!conflicts_.insert(is_instance ? std::to_string(rule) : found.summary()).second) return rule;
  std::vector<std::string> names;
  for (const Premise& side : found.proof.roots) {
    const std::string name = found.proof.name(found.proof.steps[side.step]);
    if (std::ranges::count(names, name) == 0) names.push_back(name);
  }
  const std::string cause =
      found.facts().empty() ? "with no fact given, the rules lead to" : "some inputs lead the rules into";
  add({"conflict", rule == kNone ? Span{} : kb_->rules[rule].span,
       cause + " a contradiction: " + found.summary(), "`hornbook run` with the example shows how", names,
       found.facts(), rule});
  return rule;
}

void CaseFindings::firing(const TriedRule& tried, Outcome outcome, const std::string& obstacle) {
  if (outcome == Outcome::Undecided)
    leave_open("cannot-fire", "rule " + kb_->rule_name(tried.rule), obstacle);
  if (outcome != Outcome::None) return;
  about_rule("cannot-fire", tried, " cannot fire: no consistent inputs make its condition true",
             tried.is_ranked ? "look for an earlier rule, or an exception, that takes all its cases"
                             : "look for conditions that exclude each other, or that a `never` forbids");
}

void CaseFindings::being_needed(const TriedRule& tried, Outcome outcome, const std::string& obstacle) {
  if (outcome == Outcome::Undecided) leave_open("redundant", "rule " + kb_->rule_name(tried.rule), obstacle);
  if (outcome != Outcome::None) return;
  about_rule("redundant", tried, " is redundant: whenever it fires, the other rules give its conclusions too",
             "remove it, or narrow the rule that covers it");
}

void CaseFindings::about_rule(std::string_view code, const TriedRule& tried, const std::string& message,
                              std::string hint) {
  std::vector<std::string> names;
  for (const Literal head : kb_->heads(tried.clauses.front())) {
    const Atom name = kb_->subject(head.atom());
    names.push_back(kb_->atoms[name].relational && !kb_->templates.empty() ? kb_->name(name).word
                                                                           : kb_->text(name));
  }
  add({code, kb_->rules[tried.rule].span, "rule " + kb_->rule_name(tried.rule) + message, std::move(hint),
       names, std::nullopt, tried.rule});
}

void CaseFindings::gap(Atom goal, Facts example, const std::vector<std::string>& lacking) {
  const std::string name = kb_->text(goal);
  add({"gap",
       span_of_name(*kb_, goal),
       "every input can be known and `" + name +
           (kb_->atoms[goal].is_attribute() ? "` still have no value" : "` still be unknown"),
       lacking.empty() ? "add a rule for the example"
                       : "nothing gives `" + lacking.front() +
                             "` a value in the example; add a rule, a row or an `otherwise`",
       {name},
       std::move(example)});
}

void CaseFindings::add(Finding finding) {
  const bool is_one_of_many = finding.code == "conflict" || finding.code == "gap";
  if (reported_.emplace(finding.code, finding.span.begin, is_one_of_many ? finding.message : "").second)
    audit_->findings.push_back(std::move(finding));
}

void CaseFindings::leave_open(std::string_view code, std::string subject, const std::string& obstacle) {
  std::vector<std::string>& subjects = open_[{code, obstacle}];
  if (subjects.empty() || subjects.back() != subject) subjects.push_back(std::move(subject));
}

void CaseFindings::finish() {
  for (const auto& [kind, subjects] : open_) {
    if (wants(kind.first))
      audit_->undecided.push_back(std::string(kind.first) + " for " + listed(subjects) + ", as " +
                                  kind.second);
  }
}

}  // namespace hornbook
