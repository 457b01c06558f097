// What stands above each test and each goal.
#include <algorithm>
#include <sstream>

#include "api/service.hpp"
#include "frontends/lsp/requests.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

// Its arguments are the document, the test's number in the base, and a goal or nothing.
void write_lens(JsonWriter& json, const std::string& uri, TextRange range, const std::string& title,
                std::size_t test, const std::string& goal) {
  write(json.begin_object().key("range"), {range.start, range.start})
      .begin_object("command")
      .string("title", printable(shortened(title, 200)));
  json.string("command", kExplainCommand)
      .begin_array("arguments")
      .string(uri)
      .number(test)
      .string(goal)
      .end()
      .end()
      .end();
}

std::string explanation(const Program& program, std::size_t number, const std::string& goal) {
  const TestCase& test = program.tests()[number];
  std::ostringstream text;
  text << "Test \"" << printable(test.name) << "\"\n";
  if (goal.empty()) {
    const TestResult result = run_test(program, test, false);
    for (const std::string& failure : result.failures) text << printable(failure) << '\n';
    if (!result.failures.empty()) return text.str() + result.explanation;
  }
  Request request{Request::Kind::How, test.given};
  // A goal with variables has many names, so all goals are shown.
  if (!goal.empty() && goal.find('?') == std::string::npos) request.name = {goal, "goal"};
  answer(program, request).write(Format::Text, text);
  return text.str();
}

}  // namespace

void list_lenses(const EditorRequest& request, JsonWriter& json) {
  const Spot spot(request);
  json.begin_array();
  if (spot.file == nullptr || !spot.base->is_sound || !spot.base->program ||
      spot.base->program->tests().empty())
    return void(json.end());
  const Program& program = *spot.base->program;
  const std::string uri = request.workspace.uri_for(spot.path);
  std::map<std::size_t, std::size_t> tests;  // by line
  for (std::size_t number = 0; number < program.tests().size(); ++number) {
    const TestCase& test = program.tests()[number];
    if (normal_path(program.kb().sources.file_at(test.span.begin).path) != spot.path) continue;
    const TextRange range = range_of(program.kb().sources, test.span);
    const std::vector<std::string> failures = run_test(program, test, false).failures;
    write_lens(json, uri, range, failures.empty() ? "✓ passes" : "✗ " + joined(failures, "; "), number, "");
    tests.try_emplace(range.start.line, number);
  }
  for (const Statement& each : spot.index->statements) {
    if (each.kind != Syntax::Goal || !spot.holds(each.span)) continue;
    const TextRange range = range_of(spot.index->sources, each.span);
    const auto distance = [&](const auto& test) {
      return std::max(test.first, range.start.line) - std::min(test.first, range.start.line);
    };
    const std::size_t nearest = tests.empty() ? 0 : std::ranges::min_element(tests, {}, distance)->second;
    write_lens(json, uri, range, "How, in \"" + program.tests()[nearest].name + "\"", nearest,
               std::string(spot.file->at(each.name)));
  }
  json.end();
}

void execute_command(const EditorRequest& request, JsonWriter& json) {
  const std::vector<Json>& arguments = request.params["arguments"].items;
  if (request.params["command"].text != kExplainCommand || arguments.size() != 3 || arguments[0].text.empty())
    throw RpcError{RpcError::kInvalidParams, "the one command is that of a code lens"};
  const Spot spot(request, path_of(arguments[0].text));
  const std::size_t test = count_in(arguments[1]);
  if (spot.file == nullptr || !spot.base->is_sound || !spot.base->program ||
      test >= spot.base->program->tests().size())
    throw InputError({}, "the base has errors, or no longer has this test");
  const std::string text = explanation(*spot.base->program, test, arguments[2].text);
  if (!request.client.shows_results) {
    constexpr std::size_t kInfo = 3;
    request.connection.notify("window/showMessage", [&](JsonWriter& out) {
      out.begin_object().number("type", kInfo).string("message", text).end();
    });
  }
  json.string(text);
}

}  // namespace hornbook
