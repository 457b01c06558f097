// The findings that take a search: conflict, gap, cannot-fire and redundant.
#include <map>
#include <set>

#include "audit/check.hpp"
#include "audit/trials.hpp"
#include "explain/citation.hpp"
#include "explain/conflict.hpp"
#include "search/explorer.hpp"
#include "source/text.hpp"

namespace hornbook {
namespace {

constexpr std::int64_t kSteps = 600'000'000;

class CaseChecker {
 public:
  CaseChecker(const Program& program, const CheckOptions& options, Audit& audit)
      : program_(&program),
        kb_(&program.kb()),
        options_(&options),
        audit_(&audit),
        empty_(program, {}),
        budget_{kSteps * static_cast<std::int64_t>(options.effort)},
        explorer_(empty_.session(), true, budget_),
        circuit_(&explorer_.circuit()),
        solver_(&explorer_.solver()) {
    // One assumption stands for "every rule is on", and one for "at most one is off".
    std::vector<int> off;
    for (const Wire wire : circuit_->off) off.push_back(Explorer::variable(wire));
    const std::vector<int> count = solver_->count(off, 2);
    all_on_ = -count[1];
    solver_->add({-count[2]});
    std::vector<int> known;
    std::vector<int> no_data;
    for (const Domain& domain : explorer_.domains()) {
      if (domain.choices.size() > 1) known.push_back(-domain.choices[0].variable);
      no_data.push_back(kb_->atoms[domain.name].input ? known.back() : domain.choices[0].variable);
    }
    only_inputs_ = solver_->gate(true, no_data);
    all_known_ = solver_->gate(true, known);
  }

  void run() {
    if (options_->wants("conflict")) find_conflicts();
    if (!kb_->templates.empty()) {
      audit_->undecided.emplace_back(
          "cannot-fire, redundant, gap and conflicts between instances, since rules with variables depend on "
          "a case's own facts");
      return;
    }
    if (options_->wants("gap")) find_gaps();
    if (options_->wants("cannot-fire") || options_->wants("redundant")) check_rules();
    for (const auto& [code, subjects] : undecided_) {
      const char* cause = budget_.steps > 0 ? ", as sums are searched only at sampled numbers"
                                            : ", as the budget ran out; --effort raises it";
      audit_->undecided.push_back(std::string(code) + " for " + listed(subjects) + cause);
    }
  }

 private:
  static int variable(Wire wire) { return Explorer::variable(wire); }

  Facts example() const {
    Facts facts;
    for (std::size_t i = 0; i < explorer_.domains().size(); ++i) {
      const Facts& chosen = explorer_.domains()[i].choices[explorer_.chosen()[i]].facts;
      facts.insert(facts.end(), chosen.begin(), chosen.end());
    }
    return facts;
  }

  // Whether the inputs alone, all being known, make the clause's condition true.
  int stated(ClauseId clause) {
    std::vector<int> members;
    for (const Literal member : kb_->body(clause)) {
      const AtomInfo& info = kb_->atoms[member.atom()];
      const Wire leaf =
          circuit_->given[Literal::of(member.atom(), member.positive() || !info.is_hidden()).code];
      if (info.kind == AtomKind::Helper && member.positive()) {
        members.push_back(stated(info.label));
      } else if (leaf != kNone) {
        members.push_back(member.positive() || info.is_hidden() ? variable(leaf) : -variable(leaf));
      }
    }
    const std::size_t need = kb_->clauses[clause].need;
    return need == members.size() ? solver_->gate(true, members) : solver_->count(members, need)[need];
  }

  void find_conflicts() {
    std::vector<int> broken;
    for (ClauseId id = 0; id < kb_->clause_count(); ++id) {
      if (kb_->clauses[id].is_never() && !kb_->body(id).empty()) broken.push_back(stated(id));
    }
    const int excused = solver_->gate(false, broken);
    std::set<std::string> reported;
    if (!empty_.consistent()) return report(find_conflict(empty_), reported);
    for (std::vector<Wire> open = circuit_->clashes; !open.empty();) {
      progress("conflicts", circuit_->clashes.size() - open.size(), circuit_->clashes.size());
      std::vector<int> any;
      for (const Wire wire : open) any.push_back(variable(wire));
      const Outcome outcome =
          explorer_.find({all_on_, only_inputs_, -excused, solver_->gate(false, any)}, open);
      if (outcome == Outcome::Undecided)
        undecided_["conflict"].emplace_back(reported.empty() ? "the base" : "the rest of the base");
      if (outcome != Outcome::Found) return;
      if (const Case state(*program_, example()); !state.consistent()) report(find_conflict(state), reported);
      if (std::erase_if(open, [&](Wire wire) { return explorer_.is_on(wire); }) == 0) return;
    }
  }

  void report(const Conflict& conflict, std::set<std::string>& reported) {
    std::vector<std::string> names;
    for (const Premise& side : conflict.proof.roots) {
      const std::string name = conflict.proof.name(conflict.proof.steps[side.step]);
      if (std::ranges::count(names, name) == 0) names.push_back(name);
    }
    if (!reported.insert(conflict.summary()).second) return;
    const RuleId rule =
        conflict.clause() == kNone ? kNone : conflict.proof.subject.kb().clauses[conflict.clause()].rule;
    const std::string cause = conflict.facts().empty() ? "with no fact given, the rules lead to"
                                                       : "some inputs lead the rules into";
    audit_->findings.push_back({"conflict", rule == kNone ? Span{} : kb_->rules[rule].span,
                                cause + " a contradiction: " + conflict.summary(),
                                "`hornbook run` with the example shows how", names, conflict.facts(), rule});
  }

  void find_gaps() {
    for (const Atom goal : kb_->goals) {
      const AtomInfo& info = kb_->atoms[goal];
      if (!info.is_attribute() || info.input || !info.concluded || kb_->is_computed(goal) || is_weighed(goal))
        continue;
      const Outcome outcome = explorer_.find(
          {all_on_, all_known_, -variable(circuit_->conflict), -Explorer::variable(Literal::of(goal))});
      if (outcome == Outcome::None) continue;
      const auto shows_gap = [&](const Facts& facts, bool ruled_out) {
        const Case state(*program_, facts);
        return state.consistent() &&
               (ruled_out ? state.session().has_no_value(goal) : state.session().truth(goal) != Truth::True);
      };
      if (outcome == Outcome::Undecided || !shows_gap(example(), false)) {
        undecided_["gap"].push_back(kb_->text(goal));
        continue;
      }
      const std::vector<bool> relevant = names_under(goal);
      Facts facts = example();
      std::erase_if(facts, [&](const Fact& fact) { return !relevant[kb_->find(fact.name)]; });
      audit_->findings.push_back(
          {"gap",
           span_of_name(*kb_, goal),
           "every input can be known and `" + kb_->text(goal) + "` still have no value",
           "add a rule for the example",
           {kb_->text(goal)},
           shows_gap(facts, true) ? facts : example()});
    }
  }

  bool is_weighed(Atom attribute) const {
    return std::ranges::any_of(kb_->certainties, [&](const auto& each) {
      return kb_->subject(kb_->heads(each.first)[0].atom()) == attribute;
    });
  }

  std::vector<bool> names_under(Atom goal) const {
    std::vector<bool> seen(kb_->atoms.size());
    for (std::vector<Atom> open{goal}; !open.empty();) {
      const Atom name = open.back();
      open.pop_back();
      const bool has_values = kb_->atoms[name].is_attribute() && !kb_->is_computed(name);
      for (const Atom atom : has_values ? kb_->attribute(name).values : std::vector{name}) {
        for (const ClauseId clause : kb_->clauses_for(Literal::of(atom))) {
          for (const Literal member : kb_->body(clause)) {
            if (!seen[kb_->subject(member.atom())]) open.push_back(kb_->subject(member.atom()));
            seen[kb_->subject(member.atom())] = true;
          }
        }
      }
    }
    return seen;
  }

  void check_rules() {
    std::vector<ClauseId> clauses;                  // one for each `if`
    std::vector<bool> is_split(kb_->rules.size());  // An exception wins over only some of its conclusions.
    for (ClauseId id = 0; id < kb_->clause_count(); ++id) {
      const Clause& clause = kb_->clauses[id];
      if (kb_->rules[clause.rule].kind != RuleKind::If ||
          (clause.kind != ClauseKind::Rule && clause.kind != ClauseKind::Uncertain))
        continue;
      if (kb_->atoms[kb_->heads(id)[0].atom()].internal != Internal::No) continue;
      if (clauses.empty() || kb_->clauses[clauses.back()].rule != clause.rule) {
        clauses.push_back(id);
      } else if (clause.kind == ClauseKind::Rule && kb_->clauses[clauses.back()].kind == ClauseKind::Rule) {
        is_split[clause.rule] = true;
      }
    }
    const Outcome possible = explorer_.find({all_on_, -variable(circuit_->conflict)});
    if (possible == Outcome::None) return;  // Every rule would be reported for the one conflict.
    const Trials trials(explorer_, clauses);
    const std::vector<bool> evidential = evidential_atoms();
    for (std::size_t i = 0; i < clauses.size(); ++i) {
      progress("rules", i, clauses.size());
      const auto body = kb_->body(clauses[i]);
      if (is_split[kb_->clauses[clauses[i]].rule]) continue;
      // A rule whose condition is only ever likely counts all the same.
      if (std::ranges::any_of(body, [&](Literal member) { return evidential[member.atom()]; })) continue;
      if ((trials.fires[i] || can_fire(clauses[i])) && !trials.is_needed[i] && options_->wants("redundant"))
        check_needed(clauses[i]);
    }
  }

  std::vector<bool> evidential_atoms() const {
    std::vector<bool> marked(kb_->atoms.size());
    std::vector<ClauseId> open;
    for (const auto& each : kb_->certainties) open.push_back(each.first);
    while (!open.empty()) {
      const ClauseId clause = open.back();
      open.pop_back();
      for (const Literal head : kb_->heads(clause)) {
        if (marked[head.atom()]) continue;
        marked[head.atom()] = true;
        for (const Literal literal : {head, ~head})
          std::ranges::copy(kb_->watchers[literal.code], std::back_inserter(open));
      }
    }
    return marked;
  }

  bool can_fire(ClauseId clause) {
    const Outcome outcome =
        explorer_.find({all_on_, variable(circuit_->met[clause]), -variable(circuit_->conflict)});
    conclude(outcome, "cannot-fire", clause, " cannot fire: no consistent inputs make its condition true",
             "look for conditions that exclude each other, or that a `never` forbids");
    return outcome == Outcome::Found;
  }

  // With the rule off, can its condition hold and a conclusion not?
  void check_needed(ClauseId clause) {
    if (kb_->clauses[clause].kind != ClauseKind::Rule) return;
    std::vector<int> heads;
    std::vector<Wire> wires;
    for (const Literal head : kb_->heads(clause))
      heads.push_back(variable(wires.emplace_back(Circuit::wire(head))));
    const int given = solver_->gate(true, heads);
    const Outcome outcome = explorer_.find(
        {variable(circuit_->off[kb_->clauses[clause].rule]), variable(circuit_->met[clause]), -given}, wires);
    conclude(outcome, "redundant", clause,
             " is redundant: whenever it fires, the other rules give its conclusions too",
             "remove it, or narrow the rule that covers it");
  }

  void conclude(Outcome outcome, std::string_view code, ClauseId clause, const std::string& message,
                std::string hint) {
    const RuleId rule = kb_->clauses[clause].rule;
    if (outcome == Outcome::Undecided) undecided_[code].push_back("rule " + kb_->rule_name(rule));
    if (outcome != Outcome::None) return;
    std::vector<std::string> names;
    for (const Literal head : kb_->heads(clause)) names.push_back(kb_->text(kb_->subject(head.atom())));
    audit_->findings.push_back({code, kb_->rules[rule].span, "rule " + kb_->rule_name(rule) + message,
                                std::move(hint), names, std::nullopt, rule});
  }

  void progress(std::string_view stage, std::size_t done, std::size_t all) const {
    if (options_->progress) options_->progress(stage, done, all);
  }

  const Program* program_;
  const KnowledgeBase* kb_;
  const CheckOptions* options_;
  Audit* audit_;
  Case empty_;
  Budget budget_;
  Explorer explorer_;
  const Circuit* circuit_;
  Solver* solver_;
  int all_on_ = 0;
  int all_known_ = 0;
  int only_inputs_ = 0;  // every input is known, and no closed relation is given
  std::map<std::string_view, std::vector<std::string>> undecided_;
};

}  // namespace

void check_cases(const Program& program, const CheckOptions& options, Audit& audit) {
  CaseChecker(program, options, audit).run();
}

}  // namespace hornbook
