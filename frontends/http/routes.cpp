#include "frontends/http/routes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <sstream>

#include "api/service.hpp"
#include "consult/questions.hpp"
#include "explain/documents.hpp"
#include "frontends/http/screens.hpp"
#include "io/facts/fact_reader.hpp"
#include "support/platform/input_file.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr const char* kSource = "request";
constexpr const char* kShape = R"(send {"facts": {"NAME": true}, "name": "NAME", "closed_world": false})";

bool flag(const Json& member) {
  if (member.kind > Json::Kind::True)
    throw InputError({kSource}, "`" + member.key + "` must be true or false", kShape);
  return member.is(Json::Kind::True);
}

Request request_of(const Program& program, Request::Kind kind, const JsonText& source, const Json& document) {
  for (const Json& member : document.items) {
    if (member.key != "facts" && member.key != "name" && member.key != "closed_world" &&
        member.key != "all" && member.key != "instead") {
      throw InputError({kSource}, "a request has no member `" + shortened(member.key, 40) + "`", kShape);
    }
  }
  const KnowledgeBase& kb = program.kb();
  Request request{.kind = kind, .closed_world = flag(document["closed_world"]), .all = flag(document["all"])};
  request.with_instead = document["instead"].kind <= Json::Kind::Null || flag(document["instead"]);
  if (document["facts"].kind > Json::Kind::Null)
    request.facts = FactReader(kb, {Origin::Kind::Person}).from_json(source, document["facts"]);
  const Json& name = document["name"];
  if (name.is(Json::Kind::String)) {
    request.name = {name.text};
  } else if (name.kind > Json::Kind::Null || kind == Request::Kind::WhyNot || kind == Request::Kind::Need) {
    throw InputError({kSource}, "this needs a `name`, as a text", kShape);
  }
  return request;
}

std::string_view type_of(std::string_view file) {
  if (file.ends_with(".js")) return "text/javascript; charset=utf-8";
  if (file.ends_with(".svg")) return "image/svg+xml";
  return file.ends_with(".css") ? "text/css; charset=utf-8" : "text/html; charset=utf-8";
}

Reply wrong_method(std::string_view allowed) {
  Reply reply = error_reply(405, "this address does not take that method", "use " + std::string(allowed));
  reply.allow = allowed;
  return reply;
}

}  // namespace

Reply error_reply(unsigned status, std::string_view message, std::string_view hint, std::string_view code) {
  std::ostringstream out;
  JsonWriter json(out);
  begin_document(json, "error");
  json.string("message", message).optional("hint", hint).optional("code", code).end();
  return {.status = status, .body = out.str()};
}

Reply reply_to(const Program& program, std::string_view method, std::string_view target,
               std::string_view body, const Authorship& author) {
  using Kind = Request::Kind;
  static const std::map<std::string_view, Kind> routes{
      {"/api/run", Kind::Run},        {"/api/next", Kind::Next}, {"/api/how", Kind::How},
      {"/api/why-not", Kind::WhyNot}, {"/api/need", Kind::Need}, {"/api/report", Kind::Report}};
  const std::string_view path = target.substr(0, target.find('?'));
  std::ostringstream out;
  if (const auto route = routes.find(path);
      route != routes.end() || path == "/page/screen" || (path == "/page/inspect" && author.is_reader)) {
    if (method != "POST") return wrong_method("POST");
    try {
      const TextBuffer text = decoded(kSource, trimmed(body).empty() ? "{}" : body);
      const JsonText source{kSource, text};
      const Json document = source.parse();
      if (!document.is(Json::Kind::Object))
        throw InputError({kSource}, "the body must be a JSON object", kShape);
      if (route != routes.end()) {
        answer(program, request_of(program, route->second, source, document)).write(Format::Json, out);
      } else {
        path == "/page/screen" ? write_screen(program, document, author, out)
                               : write_inspection(program, document, out);
      }
    } catch (const InputError& error) {
      const Diagnostic& first = error.diagnostics().front();
      return error_reply(400, first.message, first.hint, first.code);
    }
    return {.body = out.str()};
  }
  // The script asks for each by its name in hexadecimal, which no proxy takes for a path.
  for (const auto& [name, file] : program.kb().pictures) {
    if (path.starts_with("/pictures/") &&
        path.substr(path.rfind('/') + 1) ==
            fmt::format("{:02x}", fmt::join(std::vector<unsigned char>(name.begin(), name.end()), "")))
      return method == "GET" || method == "HEAD" ? Reply{.type = picture_type(name), .body = read_bytes(file)}
                                                 : wrong_method("GET, HEAD");
  }
  const std::string_view name = path == "/" ? "index.html" : path.substr(path.starts_with('/') ? 1 : 0);
  const std::string_view file = page_files().contains(name) ? page_files().at(name) : "";
  if (file.empty() && path != "/api/base")
    return error_reply(404, "there is nothing at this address", "the page is at /, and the API under /api/");
  if (method != "GET" && method != "HEAD") return wrong_method("GET, HEAD");
  if (!file.empty())
    return {.type = type_of(name),
            .body = name == "index.html" ? filled_page(program.kb(), file) : std::string(file)};
  write_base_json(program.kb(), out);
  return {.body = out.str()};
}

}  // namespace hornbook
