#include "frontends/http/routes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <sstream>

#include "api/openapi.hpp"
#include "api/requests.hpp"
#include "consult/questions.hpp"
#include "explain/documents.hpp"
#include "frontends/screens/screens.hpp"
#include "support/platform/input_file.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

std::string_view path_of(std::string_view target) { return target.substr(0, target.find('?')); }

std::string_view type_of(std::string_view file) {
  if (file.ends_with(".js")) return "text/javascript; charset=utf-8";
  if (file.ends_with(".svg")) return "image/svg+xml";
  return file.ends_with(".css") ? "text/css; charset=utf-8" : "text/html; charset=utf-8";
}

std::string in_hexadecimal(std::string_view text, std::string_view lead = {}) {
  std::string digits;
  for (const char c : text) digits += fmt::format("{}{:02x}", lead, static_cast<unsigned char>(c));
  return digits;
}

std::string percent_decoded(std::string_view text) {
  std::string plain;
  for (std::size_t at = 0; at < text.size(); ++at) {
    unsigned byte = 0;
    const bool is_code = text[at] == '%' && at + 2 < text.size() &&
                         std::from_chars(&text[at + 1], &text[at + 2] + 1, byte, 16).ptr == &text[at + 2] + 1;
    plain += is_code ? static_cast<char>(byte) : text[at];
    at += is_code ? 2 : 0;
  }
  return plain;
}

std::string percent_encoded(std::string_view text) {
  std::string codes;
  for (const char c : text) {
    const bool is_plain =
        is_digit(c) || (lower(c) >= 'a' && lower(c) <= 'z') || c == '-' || c == '_' || c == '.';
    codes += is_plain ? std::string(1, c) : in_hexadecimal({&c, 1}, "%");
  }
  return codes;
}

// An address, and what stands there once the method is right.
struct Resource {
  bool takes_post;
  std::function<Reply()> reply;
};

Resource written(const std::function<void(std::ostream&)>& write) {
  return {false, [write] {
            std::ostringstream out;
            write(out);
            return Reply{.body = std::move(out).str()};
          }};
}

class BaseRoutes {
 public:
  BaseRoutes(const Hosting& site, const Bases::value_type& base, std::string_view body)
      : site_(&site), name_(base.first), served_(&base.second), program_(&base.second.program), body_(body) {}

  std::optional<Resource> find(std::string_view path) const {
    using Kind = Request::Kind;
    static const std::map<std::string_view, Kind> questions{
        {"/api/run", Kind::Run},        {"/api/next", Kind::Next}, {"/api/how", Kind::How},
        {"/api/why-not", Kind::WhyNot}, {"/api/need", Kind::Need}, {"/api/report", Kind::Report}};
    if (const auto kind = questions.find(path); kind != questions.end())
      return Resource{true,
                      [this, kind] { return logged(answer_json(*program_, kind->second, body_, intake())); }};
    if (path == "/api/batch")
      return Resource{true, [this] { return logged(answer_json_cases(*program_, body_, intake())); }};
    if (path == "/api/base") return written([this](std::ostream& out) { write_base_json(*program_, out); });
    if (path == "/openapi.json")
      return written([this](std::ostream& out) {
        write_openapi(*program_, out, site_->shelf->is_folder() ? "/" + percent_encoded(name_) : "");
      });
    if (path == "/page/screen" || (path == "/page/inspect" && site_->for_author))
      return Resource{true, [this, path] { return for_page(path == "/page/screen"); }};
    return find_file(path);
  }

 private:
  Intake intake() const { return {site_->inputs_only, site_->log != nullptr}; }

  // No decision goes out before its line is written.
  Reply logged(JsonReply reply) const {
    const std::string failure = reply.decisions.empty() ? "" : site_->log->add(name_, reply.decisions);
    if (!failure.empty())
      return error_reply(503, "the decision could not be logged: " + failure,
                         "make room for the log, and ask again");
    return {.status = reply.is_refusal ? 400U : 200U, .body = std::move(reply.body)};
  }

  Reply for_page(bool is_screen) const {
    std::ostringstream out;
    try {
      with_request(body_, [&](const JsonText& /*source*/, const Json& request) {
        is_screen
            ? write_screen(*program_, request, {site_->for_author, served_->error, site_->inputs_only}, out)
            : write_inspection(*program_, request, out);
      });
    } catch (const InputError& error) {
      return {.status = 400, .body = refusal_of(error)};
    }
    return {.body = std::move(out).str()};
  }

  std::optional<Resource> find_file(std::string_view path) const {
    // The script asks for each by its name in hexadecimal, which no proxy takes for a path.
    for (const auto& picture : program_->kb().pictures) {
      if (path.starts_with("/pictures/") && path.substr(path.rfind('/') + 1) == in_hexadecimal(picture.first))
        return Resource{false, [&picture] {
                          return Reply{.type = picture_type(picture.first),
                                       .body = read_bytes(picture.second)};
                        }};
    }
    const auto file =
        page_files().find(path == "/" ? "index.html" : path.substr(path.starts_with('/') ? 1 : 0));
    if (file == page_files().end()) return std::nullopt;
    return Resource{false, [this, file] {
                      return Reply{.type = type_of(file->first),
                                   .body = file->first == "index.html"
                                               ? filled_page(program_->kb(), file->second)
                                               : std::string(file->second)};
                    }};
  }

  const Hosting* site_;
  std::string_view name_;
  const Served* served_;
  const Program* program_;
  std::string_view body_;
};

Reply health_of(const Hosting& site, const Bases& bases) {
  if (site.log != nullptr && !site.log->has_room())
    return error_reply(503, "the log cannot be written", "make room for it");
  if (bases.empty()) return error_reply(503, "there is no base to serve", "put one in the folder");
  std::ostringstream out;
  JsonWriter json(out);
  begin_document(json, "health");
  json.begin_array("bases");
  for (const auto& [name, served] : bases)
    json.begin_object()
        .string("name", name)
        .string("digest", served.program.digest())
        .boolean("stale", !served.error.empty())
        .end();
  json.end().end();
  return {.body = std::move(out).str()};
}

Reply index_of(const Bases& bases) {
  std::string html = R"(<!DOCTYPE html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>Hornbook</title>
)";
  if (!bases.empty())
    html +=
        fmt::format(R"(<link rel="stylesheet" href="{}/style.css">)", percent_encoded(bases.begin()->first));
  html += "<header><h1>Hornbook</h1></header><main><ul>\n";
  for (const auto& [name, served] : bases) {
    const std::string& title = served.program.kb().title;
    html += fmt::format("<li><a href=\"{}/\">{}</a></li>\n", percent_encoded(name),
                        markup_text(title.empty() ? name : title));
  }
  return {.type = type_of(".html"), .body = html + "</ul></main></html>\n"};
}

Reply by_method(const std::optional<Resource>& resource, std::string_view method, bool is_folder) {
  if (!resource)
    return error_reply(404, "there is nothing at this address",
                       is_folder ? "each base has its page at /NAME/, and its API under /NAME/api/"
                                 : "the page is at /, and the API under /api/");
  if (resource->takes_post ? method == "POST" : method == "GET" || method == "HEAD") return resource->reply();
  const std::string_view allowed = resource->takes_post ? "POST" : "GET, HEAD";
  Reply reply = error_reply(405, "this address does not take that method", "use " + std::string(allowed));
  reply.allow = allowed;
  return reply;
}

}  // namespace

Reply error_reply(unsigned status, std::string message, std::string hint) {
  static const std::map<unsigned, std::string_view> codes{
      {400, kBadInput},  {403, "forbidden"}, {404, "not-found"}, {405, "wrong-method"},
      {413, kOverLimit}, {431, kOverLimit},  {500, "internal"},  {503, "unavailable"}};
  return {.status = status,
          .body = refusal_of(InputError({}, std::move(message), std::move(hint), codes.at(status)))};
}

bool is_search(std::string_view method, std::string_view target) {
  return method == "POST" &&
         (path_of(target).ends_with("/api/need") || path_of(target).ends_with("/page/inspect"));
}

// A name is only ever looked up among the bases, and never becomes a path.
Reply reply_to(const Hosting& site, std::string_view method, std::string_view target, std::string_view body) {
  const std::shared_ptr<const Bases> bases = site.shelf->current();
  const std::string_view path = path_of(target);
  const bool is_folder = site.shelf->is_folder();
  const auto reply = [&](const std::optional<Resource>& resource) {
    return by_method(resource, method, is_folder);
  };
  if (path == "/healthz") return reply(Resource{false, [&] { return health_of(site, *bases); }});
  if (!is_folder) return reply(BaseRoutes(site, *bases->begin(), body).find(path));
  if (path == "/") return reply(Resource{false, [&] { return index_of(*bases); }});
  const std::size_t end = std::min(path.find('/', 1), path.size());
  const auto base =
      path.starts_with('/') ? bases->find(percent_decoded(path.substr(1, end - 1))) : bases->end();
  if (base == bases->end()) return reply(std::nullopt);
  // The page finds its files beside its own address.
  if (end == path.size())
    return {.status = 308, .type = "text/plain", .location = percent_encoded(base->first) + "/"};
  return reply(BaseRoutes(site, *base, body).find(path.substr(end)));
}

}  // namespace hornbook
