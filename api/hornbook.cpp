#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <sstream>

#include "analysis/diff/diff_cases.hpp"
#include "api/service.hpp"
#include "batch/block_queue.hpp"
#include "consult/prompt.hpp"
#include "consult/questions.hpp"
#include "consult/report.hpp"
#include "io/facts/fact_reader.hpp"
#include "io/formats/load.hpp"
#include "rules_lang/check/warnings.hpp"

// The public Value has the same name, so the inner one needs another before the header comes in.
namespace hornbook {
using ExactValue = Value;
}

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

Value plain(const Json& value) {
  if (value.is(Json::Kind::Number))
    return Number::parse(value.text, Number::kWrittenDigits).value_or(Number()).approximate();
  if (value.is(Json::Kind::True) || value.is(Json::Kind::False)) return value.is(Json::Kind::True);
  return value.is(Json::Kind::String) ? Value(value.text) : Value();
}

// `to_chars` would spell out every digit of a large one.
std::string shortest_decimal(double number) { return fmt::to_string(number); }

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

std::vector<std::string> texts(const Json& array) {
  std::vector<std::string> result;
  for (const Json& item : array.items) result.push_back(item.text);
  return result;
}

std::vector<Explanation::Fact> facts_in(const Json& object) {
  std::vector<Explanation::Fact> facts;
  for (const Json& member : object.items) facts.push_back({member.key, plain(member)});
  return facts;
}

// The data is read back from the JSON, so the two cannot differ.
Explanation explained(const std::function<void(Format, std::ostream&)>& write) {
  std::ostringstream text;
  std::ostringstream json;
  write(Format::Text, text);
  write(Format::Json, json);
  Explanation result{text.str(), json.str(), {}, {}, {}};
  const Json document = JsonText{{}, result.json}.parse("steps", [&](const Json& step) {
    result.steps.push_back(
        {step["name"].text, plain(step["value"]), step["by"].text, step["rule"]["text"].text, {}});
    for (const Json& id : step["from"].items) result.steps.back().from.push_back(std::stoul(id.text));
  });
  for (const Json& entry : document["blocked"].items) {
    for (const Json& rule : entry["rules"].items) {
      result.blocked.push_back(
          {entry["name"].text, rule["rule"]["text"].text, texts(rule["failed"]), texts(rule["missing"])});
    }
  }
  for (const Json& option : document["options"].items) result.options.push_back(facts_in(option["facts"]));
  if (document["kind"].text == "conflict") result.options.push_back(facts_in(document["conflict"]["facts"]));
  result.complete = !document["complete"].is(Json::Kind::False);
  return result;
}

template <class Diff>
Difference difference_of(const Diff& found) {
  std::ostringstream text;
  std::ostringstream json;
  write_text(found, text);
  write_json(found, json);
  const Json document = JsonText{{}, json.view()}.parse();
  const auto count = [](const Json& number) {
    return number.is(Json::Kind::Number) ? std::stoul(number.text) : 0;
  };
  Difference result{
      text.str(), json.str(), found.differs(), {}, count(document["rows"]), count(document["changed"])};
  for (const Json& goal : document["goals"].items)
    result.goals.push_back({goal["name"].text, goal["result"].text, facts_in(goal["example"]),
                            plain(goal["old"]), plain(goal["new"]), count(goal["changed"])});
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

Difference diff(const Base& old_base, const Base& new_base) {
  return guarded(
      [&] { return difference_of(diff_bases({old_base.state_->program}, {new_base.state_->program})); });
}

Difference diff(const Base& old_base, const Base& new_base, const std::string& cases_path) {
  return guarded([&] {
    return difference_of(diff_cases({old_base.state_->program}, {new_base.state_->program}, cases_path,
                                    {.threads = usual_threads()}));
  });
}

struct Session::State {
  Interview interview;
  std::optional<Edit> refused{};

  FactReader reader() const { return FactReader(interview.program().kb()); }

  Name name(std::string_view relation, const std::vector<Argument>& arguments) const {
    Name written{std::string(relation)};
    written.arguments.reserve(arguments.size());
    for (const Argument& argument : arguments) written.arguments.push_back(argument.text());
    return reader().name_from_program(std::move(written));
  }

  bool change(Edit edit) {
    const bool taken = interview.attempt(edit).has_value();
    refused = taken ? std::nullopt : std::optional(std::move(edit));
    return taken;
  }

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

  Prompt prompt(std::string_view asked) const {
    return guarded([&] {
      const Name name = reader().target("name", asked).name;
      const Case state = interview.snapshot({name});
      return Prompt(Phrases(state.session()), state.kb().find(name));
    });
  }

  Explanation explain(Request::Kind kind, std::string_view name) const {
    return guarded([&] {
      Request request{kind, interview.facts(), interview.session().semantics().closed_world};
      Program program = interview.program();
      if (kind != Request::Kind::How || !name.empty())
        program = set_target(program, reader(), "name", name, request);
      return explained([&](Format format, std::ostream& out) { answer(program, request, format, out); });
    });
  }
};

Session::Session(const Base& base, bool closed_world)
    : state_(std::make_unique<State>(State{{base.state_->program, {}, closed_world, {}, RunFor::Values}})) {
  if (state_->interview.session().consistent()) {
    state_->interview.live().prepare_for_changes();
    return;
  }
  std::ostringstream text;
  write(find_conflict(state_->interview.snapshot()), Format::Text, text);
  throw Error(text.str());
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
  return guarded([&] { return state_->retract(state_->reader().target("name", name).name); });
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
  return guarded([&] { return plain(state_->interview.live().value({state_->name(relation, arguments)})); });
}

Session::Changes Session::changes() const {
  if (state_->refused) return {};
  const auto& [added, removed] = state_->interview.live().changes();
  return {conclusions_in(added), conclusions_in(removed)};
}

Value Session::value(std::string_view name) const {
  return guarded([&] {
    const Target target = state_->reader().target("name", name);
    const ExactValue value = state_->interview.live().value(target);
    return std::holds_alternative<bool>(value) ? Value(std::get<bool>(value) == target.positive)
                                               : plain(value);
  });
}

double Session::certainty(std::string_view name) const {
  if (const Value known = value(name); known.index() != 0) return known == Value(false) ? -1 : 1;
  return guarded([&] {
    const Target target = state_->reader().target("name", name);
    const Case state = state_->interview.snapshot({target.name});
    return state.certainties().of(Literal::of(state.atom_of(target), target.positive));
  });
}

std::optional<Question> Session::next_question() const {
  const auto next = state_->interview.question();
  if (!next) return std::nullopt;
  using Type = Question::Type;
  constexpr std::array kTypes{Type::YesNo, Type::OneOf, Type::Number, Type::Date,
                              Type::Text,  Type::List,  Type::List};
  const Prompt prompt(state_->interview, next->input);
  Question question{state_->interview.kb().text(next->input),
                    kTypes.at(static_cast<std::size_t>(prompt.control)),
                    prompt.question,
                    {},
                    {}};
  for (const Prompt::Option& option : prompt.options) question.choices.push_back(plain(option.value));
  for (const auto& purpose : next->why) question.why.push_back(purpose_text(state_->interview, purpose));
  return question;
}

std::string Session::hint(const Question& question) const { return state_->prompt(question.name).hint; }

std::vector<std::string> Session::labels(const Question& question) const {
  std::vector<std::string> labels;
  for (const Prompt::Option& option : state_->prompt(question.name).options) labels.push_back(option.label);
  return labels;
}

Session::Report Session::report(bool with_instead) const {
  return guarded([&] {
    const Case state = state_->interview.snapshot();
    const CaseReport result(state, state_->interview.goals(state), with_instead);
    const Letter letter = result.letter();
    Report report{explained([&](Format format, std::ostream& out) {
                    format == Format::Json ? write_json(result, out) : write_text(letter, {}, out);
                  }),
                  {},
                  {}};
    std::ostringstream html;
    write_html(letter, state.session(), html);
    report.html = html.str();
    JsonText{{}, report.json}.parse("verdicts", [&](const Json& each) {
      report.verdicts.push_back({each["name"].text,
                                 plain(each["value"]),
                                 each["says"].text,
                                 each["advice"].text,
                                 facts_in(each["because"]),
                                 texts(each["reasons"]),
                                 texts(each["depends_on"]),
                                 {}});
      for (const Json& option : each["instead"].items)
        report.verdicts.back().instead.push_back(facts_in(option["facts"]));
      report.complete = report.complete && !each["complete"].is(Json::Kind::False);
    });
    return report;
  });
}

Explanation Session::how(std::string_view name) const { return state_->explain(Request::Kind::How, name); }
Explanation Session::why_not(std::string_view name) const {
  return state_->explain(Request::Kind::WhyNot, name);
}
Explanation Session::need(std::string_view name) const { return state_->explain(Request::Kind::Need, name); }

std::optional<Explanation> Session::conflict() const {
  if (!state_->refused) return std::nullopt;
  const Conflict refusal = guarded([&] { return state_->interview.conflict_of(*state_->refused); });
  return explained([&](Format format, std::ostream& out) { write(refusal, format, out); });
}

}  // namespace v1
}  // namespace hornbook
