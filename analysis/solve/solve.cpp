#include "analysis/solve/solve.hpp"

#include <algorithm>
#include <unordered_set>

#include "io/formats/cnf.hpp"

namespace hornbook {
namespace {

constexpr std::int64_t kCoreSteps = 300'000'000;

using Muted = std::vector<bool>;

// One question: can the base hold, with or without one supposition?
class Question {
 public:
  Question(const Program& program, SharedBase base, const Facts& facts, RuleId supposed, Budget& budget)
      : program_(&program),
        base_(std::move(base)),
        kb_(base_.get()),
        facts_(&facts),
        supposed_(supposed),
        budget_(&budget) {}

  Verdict decide() {
    Muted muted(kb_->rules.size());
    if (kb_->query != kNone) muted[kb_->query] = muted[kb_->query + 1] = true;
    if (supposed_ != kNone) muted[supposed_] = false;
    const bool general = std::ranges::any_of(kb_->classes, [&](const auto& each) {
      return each.second == LogicClass::General && !muted[each.first];
    });
    return general ? by_search(muted) : by_chaining(std::move(muted));
  }

  // A number with no value would need arithmetic inside the solver.
  void require_numbers() {
    if (kb_->computations.empty()) return;
    const Session numbers = run(muted_but({}), *facts_);
    for (Atom atom{0}; atom < kb_->atoms.size() && numbers.consistent(); ++atom) {
      if (kb_->atoms[atom].kind != AtomKind::Comparison || numbers.truth(atom) != Truth::Unknown) continue;
      throw InputError(kb_->sources.place(kb_->computation(atom).span),
                       "`solve` cannot reason about a number that has no value",
                       "give the numbers with --given; `need` and `check` search over them");
    }
  }

 private:
  Session run(Muted muted, Facts facts) const {
    return {base_,
            std::move(facts),
            {.classical = true, .muted = std::make_shared<const Muted>(std::move(muted))}};
  }

  bool is_statement(RuleId rule) const { return rule < kb_->query && kb_->rules[rule].kind != RuleKind::Let; }

  // Comparisons belong to their rules, but they only ever report on the facts, so muting leaves them alone.
  Muted muted_but(const std::vector<RuleId>& rules) const {
    Muted muted(kb_->rules.size(), true);
    for (const RuleId rule : rules) muted[rule] = false;
    if (supposed_ != kNone) muted[supposed_] = false;
    return muted;
  }

  Verdict by_chaining(Muted muted) {
    Session session = run(std::move(muted), *facts_);
    if (session.consistent()) {
      Verdict verdict{Outcome::Found, std::vector<bool>(kb_->atoms.size())};
      for (Atom atom{0}; atom < kb_->atoms.size(); ++atom)
        verdict.model[atom] = session.truth(atom) == Truth::True;
      return verdict;
    }
    Proof proof = prove_contradiction(Case(*program_, std::move(session)));
    Core core{{}, facts_used(proof)};
    for (const Step& step : proof.steps) {
      if (step.clause != kNone) core.rules.push_back(kb_->clauses[step.clause].rule);
    }
    if (proof.never != kNone) core.rules.push_back(kb_->clauses[proof.never].rule);
    std::ranges::sort(core.rules);
    core.rules.erase(std::unique(core.rules.begin(), core.rules.end()), core.rules.end());
    std::erase_if(core.rules, [&](RuleId rule) { return !is_statement(rule); });
    if (!is_plainly_minimal(core)) {
      Budget budget{kCoreSteps, budget_->deadline};
      shrink(core, [&](const Core& trial) {
        if (!budget.spend(kb_->literals.size())) return Outcome::Undecided;
        return run(muted_but(trial.rules), trial.facts).consistent() ? Outcome::Found : Outcome::None;
      });
      proof = prove_contradiction(Case(*program_, run(muted_but(core.rules), core.facts)));
    }
    core.derivation = Conflict{*facts_, std::move(proof)};
    return {Outcome::None, {}, std::move(core)};
  }

  // If each statement is one plain clause and nothing is concluded twice, the proof needs them all.
  bool is_plainly_minimal(const Core& core) const {
    const Muted muted = muted_but(core.rules);
    std::vector<bool> concluded(kb_->atoms.size());
    std::size_t contradictions = 0;
    bool plain = kb_->attributes.empty();
    const auto conclude = [&](Literal head) {
      if (!head.positive()) ++contradictions;
      if (head.positive() && concluded[head.atom()]) plain = false;
      if (head.positive()) concluded[head.atom()] = true;
    };
    for (const Fact& fact : core.facts) {
      if (plain && is_known(fact.value)) conclude(kb_->literal_of(fact));
    }
    for (ClauseId id{0}; id < kb_->clause_count(); ++id) {
      if (muted[kb_->clauses[id].rule]) continue;
      plain = plain && kb_->clauses[id].need == kb_->body(id).size();
      if (kb_->clauses[id].is_never()) ++contradictions;
      for (const Literal head : kb_->heads(id)) conclude(head);
    }
    return plain && contradictions == 1;
  }

  static void shrink(Core& core, const std::function<Outcome(const Core&)>& try_core) {
    const auto thin = [&](auto member) {
      for (std::size_t i = (core.*member).size(); i-- != 0 && core.minimal;) {
        Core fewer = core;
        (fewer.*member).erase((fewer.*member).begin() + static_cast<std::ptrdiff_t>(i));
        const Outcome outcome = try_core(fewer);
        if (outcome == Outcome::None) core = std::move(fewer);
        if (outcome == Outcome::Undecided) core.minimal = false;
      }
    };
    thin(&Core::rules);
    thin(&Core::facts);
  }

  // What the facts settle with no rule's help: themselves, other values and comparisons.
  std::optional<std::vector<int>> stated(const Facts& facts) const {
    const Session session = run(Muted(kb_->rules.size(), true), facts);
    if (!session.consistent()) return std::nullopt;
    std::vector<int> literals;
    for (Atom atom{0}; atom < kb_->atoms.size(); ++atom) {
      if (session.truth(atom) != Truth::Unknown)
        literals.push_back(variable_of(Literal::of(atom, session.truth(atom) == Truth::True)));
    }
    return literals;
  }

  Verdict by_search(const Muted& muted) {
    const int variables = write_cnf(*kb_, [](RuleId /*rule*/, std::span<const int> /*clause*/) {});
    const auto selector = [&](RuleId rule) { return variables + 1 + static_cast<int>(rule); };
    const auto load = [&](Solver& solver, bool selectable) {
      write_cnf(*kb_, [&](RuleId rule, std::span<const int> literals) {
        std::vector<int> clause(literals.begin(), literals.end());
        if (selectable && is_statement(rule)) clause.push_back(-selector(rule));
        if (rule == kNone || !muted[rule]) solver.add(clause);
      });
    };
    Solver plain(variables, *budget_);
    load(plain, false);
    const std::optional<std::vector<int>> given = stated(*facts_);
    Verdict verdict{given ? plain.solve(*given) : Outcome::None};
    for (Atom atom{0}; atom < kb_->atoms.size() && verdict.outcome == Outcome::Found; ++atom) {
      verdict.model.push_back(plain.value(variable_of(Literal::of(atom))));
    }
    if (verdict.outcome != Outcome::None) return verdict;

    Budget budget{kCoreSteps, budget_->deadline};
    Solver solver(selector(kb_->rules.next_id()), budget);
    load(solver, true);
    const auto try_core = [&](const Core& trial) {
      std::optional<std::vector<int>> assumptions = stated(trial.facts);
      if (!assumptions) return Outcome::None;
      for (const RuleId rule : trial.rules) assumptions->push_back(selector(rule));
      return solver.solve(*assumptions);
    };
    verdict.core.facts = *facts_;
    for (RuleId rule{0}; rule < kb_->rules.size() && given; ++rule) {
      if (is_statement(rule)) verdict.core.rules.push_back(rule);
    }
    if (given && try_core(verdict.core) == Outcome::None) {
      std::erase_if(verdict.core.rules, [&](RuleId rule) { return !solver.failed(selector(rule)); });
    }
    shrink(verdict.core, try_core);
    return verdict;
  }

  const Program* program_;
  SharedBase base_;
  const KnowledgeBase* kb_;
  const Facts* facts_;
  RuleId supposed_;
  Budget* budget_;
};

// Only the instances that chaining can reach are made, which is enough for Horn rules and for no others.
void refuse_unsupported(const KnowledgeBase& kb, const Facts& facts) {
  for (const Fact& fact : facts) {
    if (!fact.is_certain())
      throw InputError({}, "classical logic has no certainty: " + fact.text(), "give the fact without one");
  }
  if (kb.templates.empty()) return;
  const bool general =
      std::ranges::any_of(kb.classes, [](const auto& each) { return each.second == LogicClass::General; });
  const auto negating = std::ranges::find_if(kb.templates, &Template::negates);
  if (!general && negating == kb.templates.end()) return;
  throw InputError(
      kb.sources.place(kb.rules[(general ? kb.templates.front() : *negating).rule].span),
      "`solve` takes rules with variables only when they have no `not` in a condition and all else is Horn",
      "use `hornbook run`");
}

}  // namespace

Solution solve(const Program& program, const Facts& facts, std::chrono::duration<double> time_limit) {
  using Answer = Solution::Answer;
  Solution solution{program.base_for(facts), program.kb().format, facts};
  const KnowledgeBase& kb = *solution.base;
  refuse_unsupported(kb, facts);
  for (const auto& [rule, logic] : kb.classes) {
    if (rule < kb.query) solution.logic = std::max(solution.logic, logic);
  }
  Budget budget{INT64_MAX, std::chrono::steady_clock::now() +
                               std::chrono::duration_cast<std::chrono::milliseconds>(time_limit)};
  const auto question = [&](RuleId supposed) {
    return Question(program, solution.base, facts, supposed, budget);
  };
  question(kNone).require_numbers();
  solution.verdict = question(kNone).decide();
  if (kb.query == kNone) return solution;

  solution.answer = solution.verdict.outcome == Outcome::None ? Answer::Entailed : Answer::Undecided;
  if (solution.verdict.outcome != Outcome::Found) return solution;
  Verdict against = question(kb.query.next()).decide();
  if (against.outcome == Outcome::None) {
    solution.answer = Answer::Entailed;
    solution.grounds = std::move(against.core);
  } else if (against.outcome == Outcome::Found) {
    solution.counter_model = std::move(against.model);
    Verdict along = question(kb.query).decide();
    if (along.outcome != Outcome::Undecided)
      solution.answer = along.outcome == Outcome::None ? Answer::Refuted : Answer::Neither;
    solution.grounds = std::move(along.core);
  }
  return solution;
}

}  // namespace hornbook
