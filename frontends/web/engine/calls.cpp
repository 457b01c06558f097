#include "frontends/web/engine/calls.hpp"

#include <map>
#include <sstream>

#include "frontends/screens/screens.hpp"
#include "frontends/web/doors/reply.hpp"
#include "support/markdown.hpp"
#include "support/sheet.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

std::map<std::size_t, Program>& kept_bases() {
  static std::map<std::size_t, Program> bases;
  return bases;
}

void dispatch(const Call& call) {
  static const std::map<std::string_view, void (*)(const Call&)> calls{
      {"load", load_base},
      {"drop", [](const Call& each) { each.out << kept_bases().erase(each.count("base")); }},
      {"run", run_base},
      {"decide", decide_case},
      {"test", test_base},
      {"session", ask_session},
      {"explain", explain_session},
      {"page", describe_page},
      {"screen", show_screen},
      {"inspect", [](const Call& each) { write_inspection(each.base(), each.request, each.out); }},
      {"letter", [](const Call& each) { write_letter_so_far(each.base(), each.request, each.out); }},
      {"tests", list_tests},
      {"publish", publish_site},
      {"decode", decode_file},
      {"colour", colour_file},
      {"complete", complete_in_file},
      {"format", format_text}};
  calls.at(call.text("call"))(call);
}

std::string error_as_reply(const InputError& error) {
  std::ostringstream out;
  JsonWriter json(out << 'E', 0);
  write_diagnostics(json, error.diagnostics());
  return std::move(out).str();
}

}  // namespace

std::size_t Call::count(std::string_view key, std::size_t usual) const {
  return request[key].is(Json::Kind::Number) ? request[key].count() : usual;
}

std::vector<std::string> Call::texts(std::string_view key) const {
  std::vector<std::string> all;
  for (const Json& each : request[key].items) all.push_back(each.text);
  return all;
}

const Program& Call::base() const { return kept_bases().at(count("base")); }

Sources Call::files() const {
  Sources files;
  std::string_view rest = attached;
  for (const Json& file : request["files"].items) {
    const std::string& path = file["path"].text;
    const std::string_view bytes = rest.substr(0, file["size"].count());
    rest.remove_prefix(bytes.size());
    files.add(path, is_binary(path, bytes) || is_sheet(bytes) ? TextBuffer(bytes) : decoded(path, bytes));
  }
  return files;
}

bool is_binary(std::string_view path, std::string_view bytes) {
  return !picture_type(path).empty() || is_workbook(bytes);
}

// The reply starts with a letter: R before a result, E before an error and C before a conflict.
std::string reply_to_call(std::string_view request, std::string_view attached) {
  try {
    std::ostringstream out;
    dispatch({JsonText{"facts", request}.parse(), attached, out << 'R'});
    return std::move(out).str();
  } catch (const Contradicted& conflict) {
    std::ostringstream out;
    write_result(conflict.refusal, false, out << 'C');
    return std::move(out).str();
  } catch (const InputError& error) {
    return error_as_reply(error);
  } catch (const Fault& fault) {
    return error_as_reply({{}, fault.message, fault.hint});
  } catch (const std::exception& error) {
    return error_as_reply({{}, error.what()});
  }
}

std::size_t keep_base(Program program) {
  static std::size_t last = 0;
  kept_bases().emplace(++last, std::move(program));
  return last;
}

void write_diagnostics(JsonWriter& json, const std::vector<Diagnostic>& diagnostics) {
  json.begin_array();
  for (const Diagnostic& each : diagnostics) {
    json.begin_object()
        .string("severity", severity_name(each.severity))
        .string("code", each.fault.empty() ? each.code : each.fault);
    json.string("message", each.message)
        .optional("hint", each.hint)
        .optional("file", each.place.file)
        .optional("cell", each.place.cell)
        .optional("path", each.path);
    if (each.place.line != 0)
      json.number("line", each.place.line)
          .number("column", each.place.column)
          .number("length", count_characters(each.place.marked));
    if (each.fix)
      json.begin_object("fix")
          .number("column", each.fix->column)
          .number("length", each.fix->characters)
          .string("text", each.fix->text)
          .end();
    json.string("text", trimmed(render(each))).end();
  }
  json.end();
}

// The page is left until it is wanted, as it takes longest.
void write_result(const Answer& answer, bool as_html, std::ostream& out) {
  JsonWriter json(out, 0);
  json.begin_object().boolean("ok", answer.is_ok());
  if (as_html) {
    json.string("html", answer.has_html() ? answer.text(Format::Html) : "");
  } else {
    json.string("text", answer.text()).string("json", answer.text(Format::Json));
  }
  json.end();
}

}  // namespace hornbook
