#include "consult/report.hpp"

#include <algorithm>

#include "consult/letter/reasons.hpp"
#include "consult/relevance.hpp"
#include "explain/claims.hpp"
#include "explain/documents.hpp"
#include "explain/open_inputs.hpp"
#include "explain/phrases.hpp"
#include "support/lazy.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

// Each is for all the goals together.
constexpr std::int64_t kInsteadSteps = 10'000'000;
constexpr std::size_t kRelevanceSteps = 3'000'000;

// The unknown inputs that could still decide each open goal.
class Dependence {
 public:
  Dependence(const Case& subject, std::span<const Atom> goals)
      : subject_(&subject), goals_(goals), budget_(1'000'000 + 4 * subject.kb().literals.size()) {}

  std::vector<Atom> of(Atom goal) {
    std::optional<std::vector<Atom>> inputs = open_inputs(subject_->session(), {&goal, 1}, budget_);
    if (!inputs) return of_any_goal();
    if (inputs->empty() || !Relevance::can_judge(subject_->session())) return *inputs;
    if (!relevance_) prepare();
    std::erase_if(*inputs, [&](Atom input) { return !relevance_->matters(input, {&goal, 1}); });
    return *inputs;
  }

 private:
  const std::vector<Atom>& of_any_goal() {
    std::size_t unlimited = SIZE_MAX;
    if (!all_) all_ = open_inputs(subject_->session(), goals_, unlimited);
    return *all_;  // NOLINT(*-optional-access)
  }

  // What was answered with "unknown" is open again, and each default is as good as an answer.
  void prepare() {
    Facts facts = subject_->facts();
    std::erase_if(facts, [](const Fact& fact) { return !is_known(fact.value); });
    std::ranges::copy(subject_->assumed(), std::back_inserter(facts));
    open_.emplace(subject_->session().base(), std::move(facts), subject_->session().semantics());
    relevance_.emplace(wiring_, *open_, kRelevanceSteps);
  }

  const Case* subject_;
  std::span<const Atom> goals_;
  std::size_t budget_;
  std::optional<std::vector<Atom>> all_;
  std::shared_ptr<Relevance::Wiring> wiring_;
  std::optional<Session> open_;
  std::optional<Relevance> relevance_;
};

std::string what_it_says(const Case& subject, Atom goal) {
  const Session& session = subject.session();
  const KnowledgeBase& kb = subject.kb();
  const Phrases phrases(session);
  const Atom name = kb.subject(goal);
  std::vector<std::string> likely;
  for (const Atom atom : subject.certainties().ranked(goal))
    likely.push_back(uncertain_statement(phrases, name, atom == name ? Value(true) : kb.value(atom),
                                         subject.certainties().of(Literal::of(atom))));
  if (!likely.empty()) return joined(likely, " ");
  if (name != goal && session.truth(goal) == Truth::False && !session.is_decided(name))
    return phrases.stated(name,
                          phrases.language().say("not", {{"value", phrases.value(name, kb.value(goal))}}));
  return phrases.statement(name, session.has_no_value(name) ? Value(false) : session.value(name));
}

void write_decision(JsonWriter& json, const CaseReport& report, const Decision& decision) {
  const Case& subject = report.subject;
  const KnowledgeBase& kb = subject.kb();
  json.begin_object().string("name", kb.text(decision.goal));
  write_value(json.key("value"), subject.session().value(decision.goal));
  json.string("says", decision.says).optional("advice", decision.advice);
  if (const Truth applies = subject.session().is_shown(decision.goal); applies != Truth::True)
    write_value(json.key("applies"), applies == Truth::False ? Value(false) : Value());
  if (subject.session().is_decided(decision.goal)) {
    write_facts(json.key("because"), decision.grounds.facts());
    json.boolean("minimal", decision.grounds.minimal);
  } else {
    json.begin_array("depends_on");
    for (const Atom input : decision.depends_on) json.string(kb.text(input));
    json.end();
  }
  json.strings("reasons", report.reasons(decision));
  if (decision.instead) {
    json.begin_array("instead");
    for (const auto& [changes, sentence] : decision.instead().options) {
      write_option(json.begin_object(), changes);
      json.string("says", sentence).end();
    }
    json.end().boolean("complete", decision.instead().complete);
  }
  json.end();
}

}  // namespace

CaseReport::CaseReport(Case consistent, std::vector<Atom> asked, bool with_instead)
    : subject(std::move(consistent)), goals(std::move(asked)) {
  const Session& session = subject.session();
  const auto finder = std::make_shared<GroundsFinder>(subject, goals);
  Dependence dependence(subject, goals);
  const auto budget = std::make_shared<std::int64_t>(kInsteadSteps);
  for (const Atom goal : goals) {
    Decision& decision = decisions.emplace_back(
        Decision{goal, what_it_says(subject, goal), advice_now(session, goal), finder->of(decisions.size())});
    if (!session.is_decided(goal)) decision.depends_on = dependence.of(goal);
    if (session.is_shown(goal) == Truth::Unknown)
      std::ranges::copy(dependence.of(subject.kb().shown_when(goal).value_or(goal)),
                        std::back_inserter(decision.depends_on));
    if (!with_instead || session.truth(goal) != Truth::False || subject.kb().atoms[goal].is_attribute())
      continue;
    decision.instead = [state = subject, goal, because = decision.grounds.facts, budget,
                        found = Lazy<Instead>()]() -> const Instead& {
      return found.get([&] { return instead_of(state, goal, because(), *budget); });
    };
  }
}

Letter CaseReport::letter(bool can_fold) const {
  using enum LetterLength;
  return compose_letter(subject, decisions, in_full ? Full : (can_fold ? WithFolds : OnePage));
}

std::vector<std::string> CaseReport::reasons(const Decision& decision) const {
  const Telling telling{in_full, Telling().effort * 4 / std::max<std::size_t>(decisions.size(), 4)};
  return reasons_for(subject, *decision.grounds.proof, decision.grounds.roots, telling).texts();
}

void write_json(const CaseReport& report, std::ostream& out) {
  JsonWriter json(out, 3);
  begin_document(json, "report");
  write_outcome(json, report.subject, report.goals);
  json.begin_array("verdicts");
  for (const Decision& decision : report.decisions) write_decision(json, report, decision);
  json.end().end();
}

}  // namespace hornbook
