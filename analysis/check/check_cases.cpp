// The findings that take a search, for a base of yes, no and choices: conflict, gap, cannot-fire and
// redundant.

#include "analysis/check/case_findings.hpp"
#include "analysis/check/trials.hpp"
#include "analysis/search/explorer.hpp"

namespace hornbook {
namespace {

constexpr std::int64_t kSteps = 600'000'000;

class CaseChecker {
 public:
  CaseChecker(const Program& program, const CheckOptions& options, Audit& audit)
      : program_(&program),
        kb_(&program.kb()),
        findings_(*kb_, options, audit),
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
    if (findings_.wants("conflict")) find_conflicts();
    if (findings_.wants("gap")) find_gaps();
    if (findings_.wants("cannot-fire") || findings_.wants("redundant")) check_rules();
    findings_.finish();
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
    if (!empty_.consistent()) {
      findings_.conflict(empty_);
      return;
    }
    for (std::vector<Wire> open = circuit_->clashes; !open.empty();) {
      findings_.progress("conflicts", circuit_->clashes.size() - open.size(), circuit_->clashes.size());
      std::vector<int> any;
      for (const Wire wire : open) any.push_back(variable(wire));
      const Outcome outcome =
          explorer_.find({all_on_, only_inputs_, -excused, solver_->gate(false, any)}, open);
      if (outcome == Outcome::Undecided)
        findings_.leave_open("conflict",
                             open.size() == circuit_->clashes.size() ? "the base" : "the rest of the base",
                             kOutOfBudget);
      if (outcome != Outcome::Found) return;
      if (const Case state(*program_, example()); !state.consistent()) findings_.conflict(state);
      if (std::erase_if(open, [&](Wire wire) { return explorer_.is_on(wire); }) == 0) return;
    }
  }

  void find_gaps() {
    for (const Atom goal : kb_->goals) {
      if (!can_have_gap(*kb_, goal)) continue;
      const Outcome outcome = explorer_.find(
          {all_on_, all_known_, -variable(circuit_->conflict), -Explorer::variable(Literal::of(goal))});
      if (outcome == Outcome::None) continue;
      const auto shows_gap = [&](const Facts& facts, bool ruled_out) {
        const Case state(*program_, facts);
        return state.consistent() &&
               (ruled_out ? state.session().has_no_value(goal) : state.session().truth(goal) != Truth::True);
      };
      if (outcome == Outcome::Undecided || !shows_gap(example(), false)) {
        findings_.leave_open("gap", kb_->text(goal),
                             outcome == Outcome::Undecided ? kOutOfBudget : kUnconfirmed);
        continue;
      }
      const std::vector<bool> relevant = atoms_under(*kb_, goal);
      Facts facts = example();
      std::erase_if(facts, [&](const Fact& fact) { return !relevant[kb_->find(fact.name)]; });
      findings_.gap(goal, shows_gap(facts, true) ? facts : example());
    }
  }

  void check_rules() {
    std::vector<TriedRule> rules = rules_to_try(*kb_);
    // An exception wins over only some of the conclusions of these.
    std::erase_if(rules, [&](const TriedRule& tried) {
      return std::ranges::count(tried.clauses, ClauseKind::Rule,
                                [&](ClauseId id) { return kb_->clauses[id].kind; }) > 1;
    });
    std::vector<ClauseId> clauses(rules.size());
    std::ranges::transform(rules, clauses.begin(),
                           [](const TriedRule& tried) { return tried.clauses.front(); });
    const Trials trials(explorer_, clauses);
    // Where no case is consistent, every rule would be reported for the one conflict.
    if (std::ranges::count(trials.fires, true) == 0 &&
        explorer_.find({all_on_, -variable(circuit_->conflict)}) == Outcome::None)
      return;
    for (std::size_t i = 0; i < rules.size(); ++i) {
      findings_.progress("rules", i, rules.size());
      if ((trials.fires[i] || can_fire(rules[i])) && !trials.is_needed[i] && findings_.wants("redundant"))
        check_needed(rules[i]);
    }
  }

  bool can_fire(const TriedRule& tried) {
    const Outcome outcome = explorer_.find(
        {all_on_, variable(circuit_->met[tried.clauses.front()]), -variable(circuit_->conflict)});
    findings_.firing(tried, outcome, kOutOfBudget);
    return outcome == Outcome::Found;
  }

  // With the rule off, can its condition hold and a conclusion not?
  void check_needed(const TriedRule& tried) {
    const ClauseId clause = tried.clauses.front();
    if (kb_->clauses[clause].kind != ClauseKind::Rule) return;
    std::vector<int> heads;
    std::vector<Wire> wires;
    for (const Literal head : kb_->heads(clause))
      heads.push_back(variable(wires.emplace_back(Circuit::wire(head))));
    const int given = solver_->gate(true, heads);
    const Outcome outcome = explorer_.find(
        {variable(circuit_->off[kb_->clauses[clause].rule]), variable(circuit_->met[clause]), -given}, wires);
    findings_.being_needed(tried, outcome, kOutOfBudget);
  }

  const Program* program_;
  const KnowledgeBase* kb_;
  CaseFindings findings_;
  Case empty_;
  Budget budget_;
  Explorer explorer_;
  const Circuit* circuit_;
  Solver* solver_;
  int all_on_ = 0;
  int all_known_ = 0;
  int only_inputs_ = 0;  // every input is known, and no closed relation is given
};

}  // namespace

void check_cases(const Program& program, const CheckOptions& options, Audit& audit) {
  CaseChecker(program, options, audit).run();
}

}  // namespace hornbook
