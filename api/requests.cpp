#include "api/requests.hpp"

#include <algorithm>
#include <sstream>

#include "explain/documents.hpp"
#include "support/interruption.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr const char* kSource = "request";
constexpr const char* kOneCase = R"(send {"facts": {"NAME": true}, "name": "NAME", "closed_world": false})";
constexpr const char* kManyCases = R"(send {"cases": [{"NAME": true}, {"NAME": false}]})";
constexpr std::size_t kMostCasesInRequest = 10'000;
constexpr std::string_view kBadRequest = "bad-request";

// The members beside the facts. `own` are those that are no flags.
Request read_flags(const Json& document, std::initializer_list<std::string_view> own, const char* shape,
                   JsonFaults& faults) {
  Request request;
  const std::array<std::pair<std::string_view, bool*>, 4> flags{
      {{"closed_world", &request.closed_world},
       {"all", &request.all},
       {"instead", &request.with_instead},
       {"ignore_unknown", &faults.ignores_unknown}}};
  for (const Json& member : document.items) {
    const auto flag = std::ranges::find(flags, member.key, &std::pair<std::string_view, bool*>::first);
    if (flag == flags.end() && std::ranges::count(own, member.key) == 0)
      faults.add(member, Fault::of(kBadRequest, "a request has no member `" + shortened(member.key, 40) + "`",
                                   shape));
    if (flag == flags.end() || member.is(Json::Kind::Null)) continue;
    if (member.kind > Json::Kind::True)
      faults.add(member, Fault::of(kBadRequest, "`" + member.key + "` must be true or false", shape));
    *flag->second = member.is(Json::Kind::True);
  }
  return request;
}

Facts read_facts(const Program& program, const Json& facts, Intake intake, JsonFaults& faults) {
  return FactReader(program.kb(), {.kind = Origin::Kind::Person, .gives_only_inputs = intake.inputs_only})
      .from_json(facts, faults);
}

// What goes wrong from here on is about the name, or else about the case as a whole.
Answer answer_at(const std::string& facts_path, const Program& program, Request request) {
  try {
    return answer(program, std::move(request));
  } catch (const InputError& error) {
    std::vector<Diagnostic> all = error.diagnostics();
    for (Diagnostic& each : all) {
      const bool is_name =
          each.place.file == "name" || each.place.file == "goal" || each.place.file == kSource;
      each.path = is_name ? "/name" : facts_path;
      if (is_name) each.fault = kBadValue;
    }
    throw InputError(std::move(all));
  }
}

// The goals are the base's own, whatever was asked about.
std::string decision_of(const Answer& answer) {
  std::ostringstream out;
  JsonWriter json(out, 0);
  json.begin_object();
  const auto write_decided = [&](const Case& state) {
    write_case(json, state);
    write_values(json, state, state.reported(false));
  };
  if (const auto* values = answer.as<CaseValues>()) write_decided(values->state);
  if (const auto* report = answer.as<CaseReport>()) write_decided(report->subject);
  if (const auto* how = answer.as<How>()) write_decided(how->proof.subject);
  if (const auto* refusal = answer.as<Refusal>())
    write_conflicting_case(json, refusal->conflict).begin_object("values").end();
  json.end();
  return std::move(out).str();
}

// Indented for the array of results. A line ends only between the members of a document.
std::string as_item(std::string_view document) {
  std::string item;
  for (const char c : trimmed(document)) c == '\n' ? item += "\n    " : item += c;
  return item;
}

JsonReply replying(std::string_view request,
                   const std::function<void(const JsonText&, const Json&, JsonReply&)>& work) {
  try {
    JsonReply reply;
    with_request(request,
                 [&](const JsonText& source, const Json& document) { work(source, document, reply); });
    return reply;
  } catch (const InputError& error) {
    return {true, refusal_of(error)};
  }
}

}  // namespace

void with_request(std::string_view request, const std::function<void(const JsonText&, const Json&)>& use) {
  const TextBuffer text = decoded(kSource, trimmed(request).empty() ? "{}" : request);
  const JsonText source{kSource, text};
  const Json document = source.parse();
  if (!document.is(Json::Kind::Object))
    throw InputError({kSource}, "the body must be a JSON object", kOneCase);
  use(source, document);
}

JsonReply answer_json(const Program& program, Request::Kind kind, std::string_view request, Intake intake) {
  using enum Request::Kind;
  return replying(request, [&](const JsonText& source, const Json& document, JsonReply& reply) {
    JsonFaults faults(source, document);
    Request asked = read_flags(document, {"facts", "name"}, kOneCase, faults);
    asked.kind = kind;
    if (document["facts"].kind > Json::Kind::Null)
      asked.facts = read_facts(program, document["facts"], intake, faults);
    const Json& name = document["name"];
    if (name.is(Json::Kind::String)) {
      asked.name = {name.text};
    } else if (name.kind > Json::Kind::Null || kind == WhyNot || kind == Need) {
      faults.add(name.is(Json::Kind::Missing) ? document : name,
                 Fault::of(kBadRequest, "this needs a `name`, as a text", kOneCase));
    }
    faults.throw_if_any();
    const Answer found = answer_at("/facts", program, std::move(asked));
    reply.body = document_of(found, faults.ignored());
    if (intake.keeps_decisions && (kind == Run || kind == Report || kind == How))
      reply.decisions.push_back(decision_of(found));
  });
}

JsonReply answer_json_cases(const Program& program, std::string_view request, Intake intake) {
  return replying(request, [&](const JsonText& source, const Json& document, JsonReply& reply) {
    JsonFaults of_request(source, document);
    const Request shared = read_flags(document, {"cases"}, kManyCases, of_request);
    const Json& cases = document["cases"];
    if (!cases.is(Json::Kind::Array))
      of_request.add(cases.is(Json::Kind::Missing) ? document : cases,
                     Fault::of(kBadRequest, "this needs `cases`, as an array", kManyCases));
    if (cases.items.size() > kMostCasesInRequest)
      of_request.add(cases,
                     Fault::of(kOverLimit, "a request may have at most 10,000 cases", "send them in parts"));
    of_request.throw_if_any();

    std::ostringstream out;
    JsonWriter json(out);
    begin_document(json, "batch");
    json.string("digest", program.digest()).begin_array("results");
    for (std::size_t place = 0; place < cases.items.size(); ++place) {
      stop_if_interrupted();
      JsonFaults faults({kSource, {}}, cases.items[place]);
      faults.ignores_unknown = of_request.ignores_unknown;
      faults.root = "/cases/" + std::to_string(place);
      try {
        Request asked = shared;
        asked.facts = read_facts(program, cases.items[place], intake, faults);
        faults.throw_if_any();
        const Answer found = answer_at(faults.root, program, std::move(asked));
        json.raw(as_item(document_of(found, faults.ignored())));
        if (intake.keeps_decisions) reply.decisions.push_back(decision_of(found));
      } catch (const InputError& error) {
        json.raw(as_item(refusal_of(error)));
      }
    }
    json.end().end();
    reply.body = std::move(out).str();
  });
}

// Each kind of answer writes a whole document, so the member goes in before its last bracket.
std::string document_of(const Answer& answer, const std::vector<std::string>& ignored) {
  std::string document = answer.text(Format::Json);
  if (ignored.empty()) return document;
  std::ostringstream paths;
  JsonWriter(paths, 0).strings(ignored);
  document.resize(trimmed(std::string_view(document).substr(0, document.rfind('}'))).size());
  return document + ",\n  \"ignored\": " + paths.str() + "}\n";
}

std::string refusal_of(const InputError& error) {
  std::ostringstream out;
  JsonWriter json(out);
  const Diagnostic& first = error.diagnostics().front();
  begin_document(json, "error");
  json.string("message", first.message)
      .optional("hint", first.hint)
      .string("code", first.code)
      .begin_array("errors");
  for (const Diagnostic& each : error.diagnostics()) {
    if (each.severity != Severity::Error) continue;
    json.begin_object().string(
        "code", !each.fault.empty() ? each.fault : (each.code == kBadInput ? kBadRequest : each.code));
    json.string("path", each.path).string("message", each.message).optional("hint", each.hint).end();
  }
  json.end().end();
  return std::move(out).str();
}

}  // namespace hornbook
