// The calls behind `Base` and `Session`.
#include <fmt/format.h>

#include <map>
#include <sstream>

#include "api/bindings.hpp"
#include "api/requests.hpp"
#include "explain/documents.hpp"
#include "frontends/web/engine/calls.hpp"

namespace hornbook {
namespace {

Facts facts_in(const Json& facts, const KnowledgeBase& kb) {
  if (facts.kind <= Json::Kind::Null) return {};
  return facts.is(Json::Kind::String) ? FactReader(kb).from_text("facts", facts.text)
                                      : FactReader(kb).from_json({"facts", {}, 0}, facts);
}

SearchOptions search_in(const Call& call) {
  const std::optional<Number> seconds = Number::parse(call.text("timeLimit"));
  return {call.count("effort", 1), seconds ? deadline_in(seconds->approximate()) : Deadline::max(),
          call.count("members", SearchOptions::kUsualMembers)};
}

Answer consistent_answer(const Program& program, Request request) {
  Answer found = answer(program, std::move(request));
  if (!found.is_ok()) throw Contradicted{found};
  return found;
}

void write_reported(const Answer& found, std::ostream& out) {
  const auto& [state, all] = *found.as<CaseValues>();
  JsonWriter json(out, 0);
  write_values(json.begin_object(), state, state.reported(all));
  json.end();
}

// JavaScript never says when it has done with a session, so it keeps the facts itself, as JSON. The last case
// stays open here for the calls that follow.
struct LastCase {
  std::size_t base = 0;
  bool closed_world = false;
  std::string facts{};
  std::unique_ptr<OpenCase> open{};
};

LastCase& case_in(const Call& call) {
  static LastCase last;
  if (last.base == call.count("base") && last.closed_world == call.flag("closedWorld") &&
      last.facts == call.text("known"))
    return last;
  last = {};
  const Facts known = facts_in(JsonText{"facts", call.text("known")}.parse(), call.base().kb());
  auto open = std::make_unique<OpenCase>(call.base(), known, call.flag("closedWorld"));
  if (std::optional<Answer> refusal = open->refusal()) throw Contradicted{*std::move(refusal)};
  return last = {call.count("base"), call.flag("closedWorld"), call.text("known"), std::move(open)};
}

void change_case(const Call& call, LastCase& kept) {
  Edit edit{{}, facts_in(call.request["facts"], call.base().kb())};
  for (const std::string& name : call.texts("names"))
    edit.dropped.push_back(FactReader(call.base().kb()).target("name", name).name);
  kept.facts.clear();  // If this fails half way, the case is opened afresh.
  kept.open->change(edit);
  if (std::optional<Answer> refusal = kept.open->refusal()) throw Contradicted{*std::move(refusal)};
  std::ostringstream facts;
  JsonWriter json(facts, 0);
  write_facts(json, kept.open->facts());
  kept.facts = facts.str();
}

void write_question(JsonWriter& json, const OpenCase::Asked& asked) {
  json.begin_object().string("name", name_asked(asked)).string("type", type_asked(asked));
  json.string("text", asked.prompt.question).string("hint", asked.prompt.hint.text).begin_array("choices");
  for (const auto& [value, label] : asked.prompt.options) {
    write_value(json.begin_object().key("value"), value);
    json.string("label", label).end();
  }
  json.end().strings("why", asked.why).end();
}

}  // namespace

// The first file is the base, unless that is at `path`.
void load_base(const Call& call) {
  const Sources files = call.files();
  const Reading reading{.max_instances = call.count("maxInstances", kMaxInstances),
                        .encoding = call.text("encoding"),
                        .texts = &files,
                        .for_many_cases = call.flag("forManyCases")};
  const Program program = files.files().empty()
                              ? load_file(call.text("path"), reading)
                              : load_text(files.files().front()->path, files.files().front()->text, reading);
  const KnowledgeBase& kb = program.kb();
  JsonWriter json(call.out, 0);
  write_diagnostics(json.begin_object().key("warnings"), warnings_but(kb, call.texts("allow")));
  json.strings("goals", goal_texts(kb)).strings("inputs", input_texts(kb)).string("digest", program.digest());
  json.number("base", keep_base(program)).end();
}

void run_base(const Call& call) {
  const Program& program = call.base();
  write_reported(consistent_answer(program, {.facts = facts_in(call.request["facts"], program.kb()),
                                             .closed_world = call.flag("closedWorld"),
                                             .all = call.flag("all")}),
                 call.out);
}

void decide_case(const Call& call) {
  const Json& facts = call.request["facts"];
  JsonFaults faults({"facts", {}, 0}, facts);
  faults.ignores_unknown = call.flag("ignoreUnknown");
  Request request{.facts = FactReader(call.base().kb(), {.gives_only_inputs = call.flag("inputsOnly")})
                               .from_json(facts, faults),
                  .closed_world = call.flag("closedWorld")};
  faults.throw_if_any();
  call.out << document_of(consistent_answer(call.base(), std::move(request)), faults.ignored());
}

void test_base(const Call& call) {
  write_result(answer_tests(call.base(), call.flag("closedWorld")), false, call.out);
}

void ask_session(const Call& call) {
  LastCase& kept = case_in(call);
  OpenCase& open = *kept.open;
  const std::string& kind = call.text("kind");
  if (kind == "values") {
    Request request = open.request(Request::Kind::Run);
    request.all = call.flag("all");
    return write_reported(answer(call.base(), std::move(request)), call.out);
  }
  const auto target = [&] { return FactReader(call.base().kb()).target("name", call.text("name")); };
  JsonWriter json(call.out, 0);
  json.begin_object().key("found");
  if (kind == "change") {
    change_case(call, kept);
    json.string(kept.facts);
  } else if (kind == "value") {
    write_value(json, open.value(target()));
  } else if (kind == "certainty") {
    json.string(fmt::format("{}", open.certainty(target())));
  } else if (const std::optional<OpenCase::Asked> asked = open.next_question()) {
    write_question(json, *asked);
  } else {
    json.null();
  }
  json.end();
}

void explain_session(const Call& call) {
  using enum Request::Kind;
  static const std::map<std::string, Request::Kind> kinds{
      {"how", How}, {"why-not", WhyNot}, {"need", Need}, {"report", Report}};
  Request request = case_in(call).open->request(kinds.at(call.text("kind")));
  if (call.request["name"].is(Json::Kind::String)) request.name = {call.text("name")};
  request.limits = {call.count("limit", request.limits.options), search_in(call)};
  for (const std::string& name : call.texts("keep"))
    request.limits.kept.push_back(FactReader(call.base().kb()).target("keep", name).name);
  request.with_instead = !call.request["instead"].is(Json::Kind::False);
  write_result(answer(call.base(), std::move(request)), call.flag("html"), call.out);
}

}  // namespace hornbook
