// The findings about cases in which every input is known: conflict, gap, overlap and division-by-zero.
#include "analysis/check/case_findings.hpp"
#include "analysis/check/check_rules.hpp"
#include "analysis/graph/exclusion.hpp"
#include "explain/citation.hpp"
#include "explain/undefined.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr std::int64_t kCheckSteps = 200'000'000;

class KnownCaseChecker {
 public:
  KnownCaseChecker(const Program& program, const SmallWorld& world, CaseFindings& findings, Budget& budget,
                   bool with_copies)
      : program_(&program),
        world_(&world),
        kb_(world.base.get()),
        findings_(&findings),
        with_copies_(with_copies),
        smt_(graph_, budget),
        givens_(space_.all_cases(world, false)),
        meaning_(graph_, *kb_, givens_, {.weight = with_copies ? space_.copies_in(world) : nullptr}),
        is_sound_(graph_.all({!meaning_.conflict, !meaning_.leaves_calendar})) {}

  // Returns whether every case is consistent.
  bool run(bool looks_for_conflicts, bool has_negative_cycle) {
    const bool is_consistent = smt_.find(meaning_.conflict) == Outcome::None;
    if (looks_for_conflicts && !is_consistent) find_conflicts();
    find_failures();  // even if they are allowed, so that they do not pass for gaps
    find_calendar_exits();
    if (findings_->wants("gap")) find_gaps(has_negative_cycle);
    if (findings_->wants("overlap")) find_overlaps();
    return is_consistent;
  }

 private:
  void find_conflicts() {
    const Expr is_fair = !excuse();
    if (smt_.find(meaning_.conflict, is_fair) == Outcome::None) return;
    for (std::size_t i = 0; i < meaning_.clashes.size(); ++i) {
      findings_->progress("conflicts", i, meaning_.clashes.size());
      // A table can have many pairs of rows that disagree.
      for (Expr clash = meaning_.clashes[i]; clash != kFalse;) {
        const std::optional<Case> state = example("conflict", "the base", clash, is_fair,
                                                  [](const Case& each) { return !each.consistent(); });
        const RuleId rule = state ? findings_->conflict(*state) : kNone;
        const Expr fired = rule != kNone && kb_->table_of(rule) != nullptr ? fires(rule) : kFalse;
        clash = smt_.holds(fired) ? graph_.all({clash, !fired}) : kFalse;
      }
    }
  }

  // A sum that no goal waits for does no harm, as where a rule has ruled out the zero first.
  void find_failures() {
    std::map<Atom, std::vector<Expr>> waiting;  // by sum
    for (const Atom goal : meaning_.failures.empty() ? std::vector<Atom>() : kb_->goals) {
      const std::vector<bool> under = atoms_under(*kb_, goal);
      const Expr is_open = is_left_open(goal);
      for (const auto& failure : meaning_.failures) {
        if (under[failure.sum]) waiting[failure.sum].push_back(is_open);
      }
    }
    std::set<std::uint32_t> reported;
    for (const auto& failure : meaning_.failures) {
      const Expr harms =
          graph_.all({failure.happens, is_missed(failure.sum), graph_.any(waiting[failure.sum])});
      const Span span = kb_->computation(failure.sum).span;
      if (reported.contains(span.begin) || report_failure(span, harms, is_sound_)) {
        reported.insert(span.begin);
        is_explained_ = graph_.any({is_explained_, harms});
      }
    }
  }

  // Any date can be moved out of the calendar from its edge. That only matters where it happens to one of our
  // time.
  void find_calendar_exits() {
    std::vector<Expr> ordinary{!meaning_.conflict};
    for (const auto& [atom, given] : std::map(givens_.begin(), givens_.end())) {
      constexpr std::int64_t kStartOf1900 = -25'567;
      constexpr std::int64_t kStartOf2100 = 47'482;
      if (kb_->atoms[atom].type != Type::Date || meaning_.calendar_exits.empty()) continue;
      ordinary.push_back(graph_.compare(Comparator::AtLeast, given.value, graph_.constant(kStartOf1900)));
      ordinary.push_back(graph_.compare(Comparator::Less, given.value, graph_.constant(kStartOf2100)));
    }
    std::set<std::uint32_t> reported;
    for (const auto& exit : meaning_.calendar_exits) {
      const Computation& sum = kb_->computation(exit.sum);
      if (has_long_time(sum) && !reported.contains(sum.span.begin) &&
          report_failure(sum.span, exit.happens, graph_.all(ordinary)))
        reported.insert(sum.span.begin);
    }
  }

  void find_gaps(bool has_negative_cycle) {
    const std::vector<bool> evidential = evidential_atoms(*kb_);
    std::size_t done = 0;
    for (const Atom goal : kb_->goals) {
      findings_->progress("for gaps", done++, kb_->goals.size());
      const AtomInfo& info = kb_->atoms[goal];
      if (evidential[goal] ||
          (info.is_attribute() ? !can_have_gap(*kb_, goal) : has_negative_cycle || info.input))
        continue;
      find_gap(goal, is_left_open(goal));
    }
    // A number that is lacking shows in the goals that need it. A choice would only make conditions false.
    for (const auto& [table, rows] : tables()) {
      const Atom name = table.second;
      if (kb_->atoms[name].type == Type::Choice && can_have_gap(*kb_, name) && !evidential[name])
        find_gap(name, graph_.all({is_left_open(name), !graph_.any(conditions_of(rows))}));
    }
  }

  void find_overlaps() {
    std::set<RuleId> reported;
    for (const auto& [table, rows] : tables()) {
      for (const std::vector<std::size_t>& group : groups_that_may_meet(graph_, conditions_of(rows))) {
        findings_->progress("for overlaps", group.front(), rows.size());
        std::vector<ClauseId> rivals;
        for (const std::size_t place : group) rivals.push_back(rows[place]);
        find_overlaps(table.second, rivals, reported);
      }
    }
  }

  void find_overlaps(Atom name, const std::vector<ClauseId>& rows, std::set<RuleId>& reported) {
    std::vector<Expr> repeats;
    Expr earlier = kFalse;
    for (const Expr each : conditions_of(rows)) {
      repeats.push_back(graph_.all({earlier, each}));
      earlier = graph_.any({earlier, each});
    }
    if (smt_.find(graph_.any(repeats)) == Outcome::None) return;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      const RuleId rule = kb_->clauses[rows[i]].rule;
      if (reported.contains(rule)) continue;
      const auto state =
          example("overlap", "rule " + kb_->rule_name(rule), repeats[i], is_sound_,
                  [&](const Case& each) { return each.consistent() && has_fired(each, rule); });
      if (!state) continue;
      reported.insert(rule);
      const ClauseId first =
          *std::ranges::find_if(rows, [&](ClauseId row) { return smt_.holds(meaning_.met(row)); });
      findings_->add({"overlap",
                      kb_->rules[rule].span,
                      "rule " + kb_->rule_name(rule) + " applies to a case that rule " +
                          kb_->rule_name(kb_->clauses[first].rule) + " has already",
                      "narrow one of the rows, or write `table first`",
                      {kb_->text(name)},
                      facts_under(*state, kb_->name(name)),
                      rule});
    }
  }

  using Tables = std::map<std::pair<RuleId, Atom>, std::vector<ClauseId>>;  // by table and name: the rows

  // A thousand of any unit, as a constant.
  bool has_long_time(const Computation& sum) const {
    return std::ranges::any_of(sum.operations, [&](const Operation& each) {
      const Number* number = std::get_if<Number>(&each.constant);
      if (each.is_operand() && kb_->atoms[Atom(each.operand)].type == Type::Number)
        number = graph_.value(meaning_.number(Atom(each.operand)));
      return number != nullptr && (*number >= Number(1000) || *number <= Number(-1000));
    });
  }

  // Another rule may give the name a value in place of this amount.
  Expr is_missed(Atom sum) {
    if (kb_->atoms[sum].kind != AtomKind::Amount) return kTrue;
    std::vector<Expr> disjuncts;
    for (const ClauseId id : kb_->watchers[Literal::of(sum).code]) {
      for (const Literal head : kb_->heads(id))
        disjuncts.push_back(graph_.all({!meaning_.dead(id), !meaning_.holds(head)}));
    }
    return graph_.any(std::move(disjuncts));
  }

  // Where the goal is open for another reason, that is left to be found as a gap.
  bool report_failure(Span span, Expr harms, Expr proviso) {
    const auto state = example("division-by-zero", "`" + one_line(kb_->sources.text(span)) + "`", harms,
                               proviso, [](const Case& each) { return each.consistent(); });
    if (!state) return false;
    for (const auto& [sum, goal] : undefined_expressions(state->session(), state->kb().goals)) {
      if (state->kb().computation(sum).span.begin != span.begin) continue;
      const std::string name = state->kb().text(goal);
      findings_->add({"division-by-zero",
                      span,
                      "`" + name + "` can stay unknown, as " + undefined_reason(state->session(), sum),
                      "put the sum under a condition that rules this out, or narrow the input's range",
                      {name},
                      facts_under(*state, goal)});
      return true;
    }
    return false;
  }

  Tables tables() const {
    Tables found;
    for (ClauseId id{0}; id < kb_->clause_count(); ++id) {
      const Clause& clause = kb_->clauses[id];
      const DecisionTable* table = kb_->table_of(clause.rule);
      if (table == nullptr || (clause.kind != ClauseKind::Rule && clause.kind != ClauseKind::Assign))
        continue;
      for (const Literal head : kb_->heads(id)) {
        const Atom name = kb_->subject(head.atom());
        if (!kb_->atoms[name].is_public()) continue;
        std::vector<ClauseId>& rows = found[{table->first_row, name}];
        if (rows.empty() || kb_->clauses[rows.back()].rule != clause.rule) rows.push_back(id);
      }
    }
    return found;
  }

  std::vector<Expr> conditions_of(const std::vector<ClauseId>& clauses) const {
    std::vector<Expr> conditions(clauses.size());
    std::ranges::transform(clauses, conditions.begin(), [&](ClauseId id) { return meaning_.met(id); });
    return conditions;
  }

  static bool is_conclusion(const KnowledgeBase& kb, ClauseId id, RuleId rule) {
    return kb.clauses[id].rule == rule && !kb.heads(id).empty() &&
           kb.atoms[kb.subject(kb.heads(id)[0].atom())].is_public();
  }

  Expr fires(RuleId rule) {
    std::vector<Expr> disjuncts;
    for (ClauseId id{0}; id < kb_->clause_count(); ++id) {
      if (is_conclusion(*kb_, id, rule)) disjuncts.push_back(meaning_.met(id));
    }
    return graph_.any(std::move(disjuncts));
  }

  static bool has_fired(const Case& state, RuleId rule) {
    for (ClauseId id{0}; id < state.kb().clause_count(); ++id) {
      if (is_conclusion(state.kb(), id, rule) && state.session().state().is_met(id)) return true;
    }
    return false;
  }

  // The inputs break a `never` by themselves. Made-up data may break any, as that is what it is there for.
  Expr excuse() {
    std::vector<Expr> data;
    for (const Atom name : world_->optional)
      data.push_back(is_member(*kb_, name) ? kFalse : givens_[name].known);
    const Translation stated(graph_, *kb_, givens_, {.inputs_only = true});
    std::vector<Expr> broken;
    std::vector<Expr> broken_as_stated;
    for (ClauseId id{0}; id < kb_->clause_count(); ++id) {
      if (!kb_->clauses[id].is_never()) continue;
      broken.push_back(meaning_.met(id));
      broken_as_stated.push_back(stated.met(id));
    }
    return graph_.any({graph_.any(std::move(broken_as_stated)),
                       graph_.all({graph_.any(std::move(data)), graph_.any(std::move(broken))})});
  }

  // A name about a member is only wanted where the case has that member.
  Expr is_left_open(Atom name) {
    std::vector<Expr> needs{meaning_.is_unknown(name)};
    if (kb_->atoms[name].is_attribute()) needs[0] = !meaning_.holds(name);
    for (const std::string& argument :
         kb_->templates.empty() ? std::vector<std::string>() : kb_->name(name).arguments) {
      for (const Atom each : world_->optional) {
        if (std::ranges::count(kb_->name(each).arguments, argument) != 0)
          needs.push_back(givens_[each].known);
      }
    }
    return graph_.all(std::move(needs));
  }

  void find_gap(Atom goal, Expr is_open) {
    const Name name = kb_->name(goal);
    const std::string key = kb_->templates.empty() ? name.text() : name.word;
    if (findings_->has_gap.contains(key)) return;
    const auto state = example(
        "gap", name.text(), is_open, graph_.all({is_sound_, !is_explained_}),
        [&](const Case& each) { return each.consistent() && !is_known(each.value_of({name})); }, {name});
    if (!state) return;
    findings_->has_gap.insert(key);
    const KnowledgeBase& kb = state->kb();
    const std::vector<bool> under = atoms_under(kb, kb.find(name));
    std::vector<std::string> lacking;
    for (Atom atom{0}; atom < kb.atoms.size(); ++atom) {
      if (!under[atom] || !kb.atoms[atom].is_public() || !kb.atoms[atom].is_attribute() ||
          kb.is_computed(atom) || !state->session().has_no_value(atom))
        continue;
      lacking.push_back(kb.text(atom));
      if (!kb.atoms[atom].goal)
        findings_->has_gap.insert(kb.templates.empty() ? kb.text(atom) : kb.name(atom).word);
    }
    findings_->gap(goal, facts_under(*state, name), lacking);
  }

  Facts facts_under(const Case& state, const Name& name) const {
    return facts_under(state, state.kb().find(name));
  }
  Facts facts_under(const Case& state, Atom goal) const {
    Facts facts = state.facts();
    if (!kb_->templates.empty() && facts.size() <= kFactsToRead)
      return facts;  // Any fact may bring an instance.
    const std::vector<bool> under = atoms_under(state.kb(), goal);
    std::erase_if(facts, [&](const Fact& fact) {
      const Atom name = state.kb().find(fact.name);
      return name == kNone ||
             (!under[name] &&
              (kb_->templates.empty() || (state.kb().atoms[name].input && !state.kb().atoms[name].is_list)));
    });
    return facts.size() <= kFactsToRead ? facts : without_defaults(state.kb(), std::move(facts));
  }

  // `proviso` is about the whole base, so it is left out for as long as possible.
  template <class Confirms>
  std::optional<Case> example(std::string_view code, const std::string& subject, Expr condition, Expr proviso,
                              Confirms confirms, const std::vector<Name>& mentioned = {}) {
    Outcome outcome = smt_.find_tidy(condition);
    if (outcome != Outcome::None && (outcome == Outcome::Undecided || !smt_.holds(proviso)))
      outcome = smt_.find_tidy(condition, proviso);
    if (outcome == Outcome::Undecided && !with_copies_) findings_->leave_open(code, subject, smt_.obstacle());
    if (outcome != Outcome::Found) return std::nullopt;
    smt_.make_plain(graph_.all({condition, proviso}));
    Case state(*program_, space_.facts(smt_), false, mentioned);
    if (confirms(state)) return state;
    if (world_->limit.empty()) findings_->leave_open(code, subject, kUnconfirmed);
    return std::nullopt;
  }

  const Program* program_;
  const SmallWorld* world_;
  const KnowledgeBase* kb_;
  CaseFindings* findings_;
  bool with_copies_;  // Then it only adds to what was found, as larger cases stay open anyway.
  Expressions graph_;
  CaseSpace space_{graph_};
  Smt smt_;
  Givens givens_;
  Translation meaning_;
  Expr is_sound_;
  Expr is_explained_ = kFalse;  // A sum that was reported leaves a goal open.
};

}  // namespace

void check_cases(const Program& program, const CheckOptions& options, Audit& audit) {
  const SmallWorld world(program, {}, true, options.search.members);
  CaseFindings findings(*world.base, options, audit);
  const Case empty(program, {});
  if (!empty.consistent()) findings.conflict(empty);
  Budget budget = options.search.budget(kCheckSteps);
  const bool looks_for_conflicts = options.wants("conflict") && empty.consistent();
  const bool has_cycle = std::ranges::count(audit.findings, "negative-cycle", &Finding::code) != 0;
  const bool is_consistent =
      KnownCaseChecker(program, world, findings, budget, false).run(looks_for_conflicts, has_cycle);
  if (Budget own = options.search.budget(kCheckSteps / 20); world.counts_members())
    KnownCaseChecker(program, world, findings, own, true).run(looks_for_conflicts, has_cycle);
  std::vector<std::string> idle;
  if (options.wants("cannot-fire") || options.wants("redundant"))
    idle = check_rules(world, is_consistent, findings, budget);
  findings.finish();
  if (!world.limit.empty()) {
    audit.undecided.push_back(
        "faults that show only in larger cases, as " + world.limit +
        (idle.empty() ? "" : "; " + listed(idle) + " fired in no consistent one of those"));
  }
}

}  // namespace hornbook
