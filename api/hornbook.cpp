#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <sstream>

#include "api/open_case.hpp"
#include "batch/block_queue.hpp"
#include "explain/documents.hpp"
#include "io/facts/fact_reader.hpp"
#include "rules_lang/lint/warnings.hpp"

// The public Value has the same name, so the inner one needs another before the header comes in.
namespace hornbook {
using ExactValue = Value;
}

#include "api/openapi.hpp"
#include "api/requests.hpp"
#include "hornbook/hornbook.hpp"
#include "support/text.hpp"

namespace hornbook {
inline namespace v1 {
namespace {

template <class Work>
auto guarded(Work work) {
  try {
    return work();
  } catch (const InputError& error) {
    throw Error(error.what());
  } catch (const Fault& fault) {
    throw Error(render({Severity::Error, {}, fault.message, fault.hint}));
  }
}

Value plain(const ExactValue& value) {
  if (const auto* truth = std::get_if<bool>(&value)) return *truth;
  if (const auto* number = std::get_if<Number>(&value)) return number->approximate();
  return is_known(value) ? Value(value_text(value)) : Value();
}

// `to_chars` would spell out every digit of a large one.
std::string shortest_decimal(double number) { return fmt::format("{}", number); }

std::vector<Session::Conclusion> conclusions_in(const Facts& facts) {
  std::vector<Session::Conclusion> conclusions;
  conclusions.reserve(facts.size());
  for (const Fact& fact : facts)
    conclusions.push_back({fact.name.text(), fact.name.word, fact.name.arguments, plain(fact.value)});
  std::ranges::sort(conclusions, {}, &Session::Conclusion::name);
  return conclusions;
}

Json json_of(std::string_view name, const Value& value) {
  Json member{Json::Kind::Null, std::string(name)};
  if (const auto* truth = std::get_if<bool>(&value))
    member.kind = *truth ? Json::Kind::True : Json::Kind::False;
  if (const auto* text = std::get_if<std::string>(&value)) member = {Json::Kind::String, member.key, *text};
  if (const auto* number = std::get_if<double>(&value))
    member = {Json::Kind::Number, member.key, shortest_decimal(*number)};
  return member;
}

std::vector<Explanation::Fact> facts_in(const Facts& facts) {
  std::vector<Explanation::Fact> keyed;
  for_each_keyed(facts, [&](const std::string& key, const ExactValue& value, double /*certainty*/) {
    keyed.push_back({key, plain(value)});
  });
  return keyed;
}

std::vector<Explanation::Step> steps_in(const Proof& proof) {
  std::vector<Explanation::Step> steps;
  for (const Step& step : proof.steps) {
    const auto from = step.by >= By::Computed ? steps_among(premises_told(proof, size32(steps)))
                                              : std::vector<std::uint32_t>();
    steps.push_back({proof.name(step),
                     plain(proof.value(step)),
                     std::string(by_name(step.by)),
                     step.clause == kNone ? "" : cite(proof.subject.kb(), step.clause).text,
                     {from.begin(), from.end()}});
  }
  return steps;
}

std::vector<Explanation::Blocked> blocked_in(const WhyNot& cause) {
  const auto names = [&](const std::vector<std::uint32_t>& entries) {
    std::vector<std::string> found;
    for (const std::uint32_t entry : entries) found.push_back(cause.entries[entry].name);
    return found;
  };
  std::vector<Explanation::Blocked> blocked;
  for (const Blocked& entry : cause.entries) {
    for (const BlockedRule& rule : entry.rules)
      blocked.push_back({entry.name, rule.rule.text, names(rule.failed), names(rule.missing)});
  }
  return blocked;
}

Explanation explained(const Answer& answer) {
  Explanation result{answer.text(), answer.text(Format::Json), {}, {}, {}};
  if (const auto* how = answer.as<How>()) result.steps = steps_in(how->proof);
  if (const auto* found = answer.as<Obstacles>()) result.blocked = blocked_in(found->cause);
  if (const auto* refusal = answer.as<Refusal>()) {
    result.steps = steps_in(refusal->conflict.proof);
    result.options = {facts_in(refusal->conflict.facts())};
  }
  if (const auto* need = answer.as<Need>()) {
    for (const std::vector<Change>& option : need->options)
      result.options.push_back(facts_in(facts_of(option)));
    result.complete = need->shortfall.empty();
  }
  return result;
}

Session::Report::Verdict verdict_on(const Decision& decision, const CaseReport& report) {
  const Case& state = report.subject;
  Session::Report::Verdict verdict{
      state.kb().text(decision.goal),
      plain(state.session().value(decision.goal)),
      decision.says,
      decision.advice,
      facts_in(state.session().is_decided(decision.goal) ? decision.grounds.facts() : Facts()),
      report.reasons(decision),
      {},
      {}};
  for (const Atom input : decision.depends_on) verdict.depends_on.push_back(state.kb().text(input));
  if (!decision.instead) return verdict;
  for (const Instead::Option& option : decision.instead().options)
    verdict.instead.push_back(facts_in(facts_of(option.changes)));
  return verdict;
}

Question::Type type_for(Prompt::Control control) {
  switch (control) {
    case Prompt::Control::YesNo: return Question::Type::YesNo;
    case Prompt::Control::Choice: return Question::Type::OneOf;
    case Prompt::Control::Number: return Question::Type::Number;
    case Prompt::Control::Date: return Question::Type::Date;
    case Prompt::Control::List:
    case Prompt::Control::Several: return Question::Type::List;
    case Prompt::Control::Text: break;
  }
  return Question::Type::Text;
}

Difference difference_of(const Answer& answer) {
  Difference result{answer.text(), answer.text(Format::Json), !answer.is_ok(), {}};
  if (const auto* diff = answer.as<BaseDiff>()) {
    for (const GoalDiff& goal : diff->goals)
      result.goals.push_back({goal.name, std::string(result_name(goal.result)), facts_in(goal.example),
                              plain(goal.old_value), plain(goal.new_value)});
  }
  if (const auto* diff = answer.as<CasesDiff>()) {
    for (const GoalChanges& goal : diff->goals)
      result.goals.push_back({goal.name, std::string(result_name(goal.result)), {}, {}, {}, goal.changed});
    result.rows = diff->rows;
    result.changed = diff->changed;
  }
  return result;
}

}  // namespace

struct Base::State {
  Program program;
};

Base Base::from_file(const std::string& path) {
  return guarded(
      [&] { return Base(std::make_shared<const State>(State{load_file(path, {.for_many_cases = true})})); });
}

Base Base::from_text(std::string_view rules, const std::string& name) {
  return guarded([&] {
    return Base(std::make_shared<const State>(State{load_text(name, rules, {.for_many_cases = true})}));
  });
}

std::vector<std::string> Base::goals() const {
  std::vector<std::string> names;
  for (const Atom goal : state_->program.kb().goals) names.push_back(state_->program.kb().text(goal));
  return names;
}

std::vector<std::string> Base::warnings() const {
  std::vector<std::string> texts;
  for (const Diagnostic& warning : warnings_of(state_->program.kb())) texts.push_back(render(warning));
  return texts;
}

std::string Base::digest() const { return state_->program.digest(); }

std::string Base::schema() const {
  std::ostringstream out;
  write_openapi(state_->program, out);
  return std::move(out).str();
}

std::string Base::decide(std::string_view request, bool inputs_only) const {
  return answer_json(state_->program, Request::Kind::Run, request, {inputs_only}).body;
}

Difference diff(const Base& old_base, const Base& new_base) {
  return guarded([&] {
    return difference_of(answer_diff({{old_base.state_->program}, {new_base.state_->program}}));
  });
}

Difference diff(const Base& old_base, const Base& new_base, const std::string& cases_path) {
  return guarded([&] {
    return difference_of(answer_diff({{old_base.state_->program}, {new_base.state_->program}}, cases_path,
                                     {.threads = usual_threads()}));
  });
}

struct Session::State : OpenCase {
  using OpenCase::OpenCase;

  FactReader reader() const { return FactReader(program().kb()); }
  Target target(std::string_view name) const { return reader().target("name", name); }

  Name name(std::string_view relation, const std::vector<Argument>& arguments) const {
    Name written{std::string(relation)};
    written.arguments.reserve(arguments.size());
    for (const Argument& argument : arguments) written.arguments.push_back(argument.text());
    return reader().name_from_program(std::move(written));
  }

  // A braced list would copy its item.
  bool give(Fact fact) {
    Edit edit;
    edit.facts.push_back(std::move(fact));
    return change(std::move(edit));
  }

  bool retract(Name name) {
    Edit edit;
    edit.dropped.push_back(std::move(name));
    return change(std::move(edit));
  }

  Prompt prompt(const Question& question) const {
    return guarded([&] { return prompt_for(target(question.name).name); });
  }

  Explanation explain(Request::Kind kind, std::string_view name) const {
    Request asked = request(kind);
    if (kind != Request::Kind::How || !name.empty()) asked.name = {std::string(name)};
    return guarded([&] { return explained(answer(program(), asked)); });
  }
};

Session::Session(const Base& base, bool closed_world)
    : state_(std::make_unique<State>(base.state_->program, Facts(), closed_world)) {
  if (const std::optional<Answer> refusal = state_->refusal()) throw Error(refusal->text());
  state_->prepare_for_changes();
}

Session::Session(Session&& other) noexcept = default;
Session& Session::operator=(Session&& other) noexcept = default;
Session::~Session() = default;

bool Session::give(std::string_view facts) {
  return guarded([&] {
    const JsonText json{"facts", facts};
    const bool is_json = trimmed(facts).starts_with('{');
    return state_->change({{},
                           is_json ? state_->reader().from_json(json, json.parse())
                                   : state_->reader().from_text("facts", facts)});
  });
}

bool Session::give(std::string_view name, const Value& value) {
  return guarded([&] {
    Edit edit;
    state_->reader().add_member(json_of(name, value), edit.facts);
    return state_->change(std::move(edit));
  });
}

bool Session::retract(std::string_view name) {
  return guarded([&] { return state_->retract(state_->target(name).name); });
}

Session::Argument::Argument(double number) {
  const std::optional<Number> exact = Number::parse(shortest_decimal(number));
  if (!exact)
    throw Error("an argument cannot be " + shortest_decimal(number) + "; give a word or a finite number");
  text_ = exact->text();
}

bool Session::give_fact(std::string_view relation, const std::vector<Argument>& arguments,
                        const Value& value) {
  return guarded([&] {
    return state_->give(state_->reader().valued(state_->name(relation, arguments), json_of({}, value)));
  });
}

bool Session::retract_fact(std::string_view relation, const std::vector<Argument>& arguments) {
  return guarded([&] { return state_->retract(state_->name(relation, arguments)); });
}

Value Session::value_of(std::string_view relation, const std::vector<Argument>& arguments) const {
  return guarded([&] { return plain(state_->value({state_->name(relation, arguments)})); });
}

Session::Changes Session::changes() const {
  const auto& [added, removed] = guarded([&] { return std::cref(state_->changes()); }).get();
  return {conclusions_in(added), conclusions_in(removed)};
}

Value Session::value(std::string_view name) const {
  return guarded([&] { return plain(state_->value(state_->target(name))); });
}

double Session::certainty(std::string_view name) const {
  return guarded([&] { return state_->certainty(state_->target(name)); });
}

std::optional<Question> Session::next_question() const {
  const auto next = guarded([&] { return state_->next_question(); });
  if (!next) return std::nullopt;
  Question question{next->name.text(), type_for(next->prompt.control), next->prompt.question, {}, next->why};
  for (const Prompt::Option& option : next->prompt.options) question.choices.push_back(plain(option.value));
  return question;
}

std::string Session::hint(const Question& question) const { return state_->prompt(question).hint.text; }

std::vector<std::string> Session::labels(const Question& question) const {
  std::vector<std::string> labels;
  for (const Prompt::Option& option : state_->prompt(question).options) labels.push_back(option.label);
  return labels;
}

Session::Report Session::report(bool with_instead) const {
  return guarded([&] {
    Request request = state_->request(Request::Kind::Report);
    request.with_instead = with_instead;
    const Answer letter = answer(state_->program(), request);
    const CaseReport& result = *letter.as<CaseReport>();
    Report report{explained(letter), letter.text(Format::Html), {}};
    for (const Decision& decision : result.decisions) {
      report.verdicts.push_back(verdict_on(decision, result));
      report.complete = report.complete && (!decision.instead || decision.instead().complete);
    }
    return report;
  });
}

Explanation Session::how(std::string_view name) const { return state_->explain(Request::Kind::How, name); }
Explanation Session::why_not(std::string_view name) const {
  return state_->explain(Request::Kind::WhyNot, name);
}
Explanation Session::need(std::string_view name) const { return state_->explain(Request::Kind::Need, name); }

std::optional<Explanation> Session::conflict() const {
  return guarded([&] {
    const std::optional<Answer> refusal = state_->refusal();
    return refusal ? std::optional(explained(*refusal)) : std::nullopt;
  });
}

}  // namespace v1
}  // namespace hornbook
