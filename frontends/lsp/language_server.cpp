#include "frontends/lsp/language_server.hpp"

#include <algorithm>

#include "frontends/lsp/requests.hpp"
#include "frontends/lsp/reviews.hpp"
#include "rules_lang/syntax/syntax.hpp"
#include "support/interruption.hpp"

namespace hornbook {
namespace {

using namespace std::chrono_literals;

// How long the input must be silent before the text is compiled: hardly at all, unless a burst is under way.
constexpr auto kUsualQuiet = 0ms;
constexpr auto kQuietAfterBurst = 25ms;
constexpr auto kBetweenLooksAtReviews = 10ms;
constexpr auto kForever = -1ms;

using Handler = void (*)(const EditorRequest&, JsonWriter&);

Handler answer_for(const std::string& method) {
  static const std::map<std::string, Handler> answers{{"textDocument/definition", find_definition},
                                                      {"textDocument/references", find_references},
                                                      {"textDocument/hover", show_hover},
                                                      {"textDocument/documentSymbol", list_symbols},
                                                      {"textDocument/semanticTokens/full", colour_tokens},
                                                      {"textDocument/completion", complete_word},
                                                      {"textDocument/codeAction", offer_fixes},
                                                      {"textDocument/prepareRename", prepare_rename},
                                                      {"textDocument/rename", rename_symbol},
                                                      {"textDocument/formatting", format_document},
                                                      {"textDocument/codeLens", list_lenses},
                                                      {"workspace/executeCommand", execute_command}};
  const auto found = answers.find(method);
  if (found == answers.end())
    throw RpcError{RpcError::kMethodNotFound, "there is no method `" + method + "`"};
  return found->second;
}

void write_capabilities(JsonWriter& json, const ClientAbilities& client) {
  constexpr std::size_t kIncremental = 2;
  json.begin_object().string("positionEncoding", "utf-16");
  json.begin_object("textDocumentSync")
      .boolean("openClose", true)
      .number("change", kIncremental)
      .raw("save", "{}")
      .end();
  for (const char* provider : {"definition", "references", "hover", "documentSymbol", "documentFormatting"})
    json.boolean(provider + std::string("Provider"), true);
  json.boolean("codeActionProvider", client.takes_actions)
      .raw("renameProvider", client.prepares_rename ? R"({"prepareProvider": true})" : "true")
      .raw("codeLensProvider", "{}");
  json.begin_object("completionProvider").strings("triggerCharacters", {"{"}).end();
  json.begin_object("executeCommandProvider").strings("commands", {kExplainCommand}).end();
  write_token_legend(json.begin_object("semanticTokensProvider").boolean("full", true).key("legend"));
  json.end().end();
}

void apply_change(const Json& change, std::string& text) {
  if (!change["text"].is(Json::Kind::String)) return;
  if (!change["range"].is(Json::Kind::Object)) return void(text = change["text"].text);
  const TextRange range = TextRange::from(change["range"]);
  const std::size_t start = offset_in(text, range.start);
  const std::size_t end = range.end == range.start ? start : std::max(start, offset_in(text, range.end));
  text.replace(start, end - start, change["text"].text);
}

class LanguageServer {
 public:
  LanguageServer(int input, std::ostream& output, std::string_view version)
      : connection_(input, output), version_(version) {}

  bool run() {
    for (auto quiet = kUsualQuiet;;) {
      const auto idle = reviews_.are_running() ? kBetweenLooksAtReviews : kForever;
      std::size_t changes = 0;
      for (auto patience = has_work_ ? quiet : idle; connection_.receive(patience);
           patience = changes > 1 ? kQuietAfterBurst : 0ms) {
        const Json message = connection_.take();
        if (message["method"].text == "exit") return stage_ == Stage::ShutDown;
        changes += message["method"].text == "textDocument/didChange" ? 1U : 0U;
        handle(message);
      }
      if (stage_ == Stage::Serving) quiet = catch_up() ? kUsualQuiet : kQuietAfterBurst;
      if (connection_.has_ended() && connection_.waiting().empty()) return stage_ == Stage::ShutDown;
    }
  }

 private:
  enum class Stage : std::uint8_t { Starting, Serving, ShutDown };

  bool is_waiting(const std::function<bool(const Json&)>& test) {
    return connection_.receive(0ms) && std::ranges::any_of(connection_.waiting(), test);
  }

  bool is_outdated() {
    return is_waiting([](const Json& each) {
      const std::string& method = each["method"].text;
      return method == "textDocument/didChange" || method == "textDocument/didClose" ||
             method == "shutdown" || method == "exit";
    });
  }

  // False if the text changed again first.
  bool catch_up() {
    if (has_work_) {
      try {
        const Interruption interruption([&] { return is_outdated() || connection_.has_ended(); });
        workspace_.drop_unused_bases();
        for (const auto& each : workspace_.bases()) compile(each.first);
      } catch (const Interrupted&) {
        return false;
      }
      if (is_outdated()) return false;
      if (client_.refreshes_lenses) connection_.request("workspace/codeLens/refresh");
    }
    const bool has_news = reviews_.update();
    if (std::exchange(has_work_, false) || has_news) publish();
    reviews_.close_finished();
    return true;
  }

  void compile(const std::string& main) {
    try {
      workspace_.compiled(main);
    } catch (const std::bad_alloc&) {
      workspace_.bases()[main].notices = {
          {main, {}, Severity::Error, "there is not enough memory to compile this base"}};
    }
  }

  void publish() {
    std::map<std::string, Notices> now;
    for (const std::string& path : std::exchange(touched_, {})) {
      now[path];
      published_.erase(path);
    }
    for (const auto& [path, notices] : published_) now[path];
    for (const auto& [main, base] : workspace_.bases()) {
      for (const Notices* notices : {&base.notices, &base.review}) {
        for (const Notice& notice : *notices) {
          if (Notices& own = now[notice.path]; std::ranges::count(own, notice) == 0) own.push_back(notice);
        }
      }
    }
    for (const auto& each : now) {
      const auto before = published_.find(each.first);
      if (before == published_.end() || before->second != each.second) publish(each.first, each.second);
    }
    published_ = std::move(now);
  }

  void publish(const std::string& path, const Notices& notices) {
    const auto uri_for = [&](const std::string& other) { return workspace_.uri_for(other); };
    connection_.notify("textDocument/publishDiagnostics", [&](JsonWriter& json) {
      json.begin_object().string("uri", uri_for(path));
      if (const OpenDocument* open = workspace_.document(path);
          open != nullptr && open->version.is(Json::Kind::Number))
        json.key("version").copy(open->version);
      json.begin_array("diagnostics");
      for (const Notice& notice : notices) write(json, notice, uri_for);
      json.end().end();
    });
  }

  void handle(const Json& message) {
    const Json& id = message["id"];
    const bool is_request = id.is(Json::Kind::Number) || id.is(Json::Kind::String);
    const auto refuse = [&](RpcError::Code code, const std::string& why) {
      if (is_request) connection_.refuse(id, {code, why});
    };
    if (!message["method"].is(Json::Kind::String)) {
      if (message["result"].is(Json::Kind::Missing) && message["error"].is(Json::Kind::Missing))
        connection_.refuse(is_request ? id : Json{Json::Kind::Null},
                           {RpcError::kInvalidRequest, "this message has no method"});
      if (!message["result"].is(Json::Kind::Missing)) reviews_.take_consent(id.text);
      return;
    }
    const EditorRequest request{workspace_, connection_, client_, message["params"]};
    try {
      if (is_request) return reply(id, message["method"].text, request);
      if (stage_ == Stage::Serving) take_notice(message["method"].text, request);
    } catch (const RpcError& error) {
      refuse(error.code, error.message);
    } catch (const InputError& error) {
      const Diagnostic& first = error.diagnostics().front();
      refuse(RpcError::kRequestFailed, first.message + (first.hint.empty() ? "" : "; " + first.hint));
    } catch (const Interrupted&) {
      refuse(RpcError::kCancelled, "the request was cancelled");
    } catch (const std::exception& error) {
      refuse(RpcError::kInternalError, error.what());
    }
  }

  bool is_cancelled(const Json& id) {
    return is_waiting([&](const Json& each) {
      return each["method"].text == "$/cancelRequest" && each["params"]["id"].text == id.text;
    });
  }

  void reply(const Json& id, const std::string& method, const EditorRequest& request) {
    if (method == "initialize" && stage_ == Stage::Starting) return initialize(id, request.params);
    if (stage_ == Stage::Starting) throw RpcError{RpcError::kNotInitialized, "`initialize` must come first"};
    if (stage_ == Stage::ShutDown || method == "initialize")
      throw RpcError{RpcError::kInvalidRequest, "this comes too late"};
    if (method == "shutdown") {
      stage_ = Stage::ShutDown;
      has_work_ = false;
      return connection_.reply(id, [](JsonWriter& json) { json.null(); });
    }
    const Handler write_answer = answer_for(method);
    if (is_cancelled(id)) throw Interrupted();
    if (workspace_.notice_changes()) has_work_ = true;
    // A later change is no reason to stop: the protocol leaves that to the client.
    const Interruption interruption([&] { return is_cancelled(id); });
    connection_.reply(id, [&](JsonWriter& json) { write_answer(request, json); });
  }

  void initialize(const Json& id, const Json& params) {
    client_ = ClientAbilities::from(params);
    if (params["capabilities"]["window"]["workDoneProgress"].is(Json::Kind::True)) reviews_.show_progress();
    for (const Json& folder : params["workspaceFolders"].items)
      workspace_.add_folder(path_of(folder["uri"].text));
    if (params["workspaceFolders"].items.empty() && params["rootUri"].is(Json::Kind::String))
      workspace_.add_folder(path_of(params["rootUri"].text));
    stage_ = Stage::Serving;
    connection_.reply(id, [&](JsonWriter& json) {
      write_capabilities(json.begin_object().key("capabilities"), client_);
      json.begin_object("serverInfo").string("name", "hornbook").string("version", version_).end().end();
    });
  }

  void take_notice(const std::string& method, const EditorRequest& request) {
    const Json& document = request.params["textDocument"];
    if (method == "initialized" && std::exchange(client_.watches_files, false)) {
      connection_.request("client/registerCapability", [](JsonWriter& json) {
        json.raw(
            R"({"registrations": [{"id": "files", "method": "workspace/didChangeWatchedFiles", )"
            R"("registerOptions": {"watchers": [{"globPattern": "**/*.{rules,csv,tsv,xlsx,messages}"}]}}]})");
      });
    }
    if (method == "window/workDoneProgress/cancel") return reviews_.cancel(request.params["token"].text);
    if (method == "workspace/didChangeWatchedFiles") {
      std::vector<std::string> paths;
      for (const Json& change : request.params["changes"].items) paths.push_back(path_of(change["uri"].text));
      std::erase_if(paths, [&](const std::string& path) { return workspace_.document(path) != nullptr; });
      workspace_.save(paths);
      has_work_ = true;
    }
    if (!method.starts_with("textDocument/did")) return;
    const std::string path = request.path();
    has_work_ = true;
    touched_.insert(path);
    if (method == "textDocument/didOpen")
      workspace_.open(path, {document["uri"].text, document["text"].text, document["version"]});
    if (method == "textDocument/didSave") workspace_.save({path});
    if (method == "textDocument/didClose") {
      publish(path, {});  // while its own spelling of the URI is known
      touched_.erase(path);
      published_.erase(path);
      workspace_.close(path);
    }
    if (method != "textDocument/didChange") return;
    OpenDocument& edited = workspace_.edit(path);
    edited.version = document["version"];
    for (const Json& change : request.params["contentChanges"].items) apply_change(change, edited.text);
  }

  Connection connection_;
  std::string_view version_;
  Stage stage_ = Stage::Starting;
  ClientAbilities client_;
  Workspace workspace_;
  Reviews reviews_{connection_, workspace_};
  bool has_work_ = false;
  std::set<std::string>
      touched_;  // since diagnostics were last published; each gets its own, even if none changed
  std::map<std::string, Notices> published_;
};

}  // namespace

ClientAbilities ClientAbilities::from(const Json& params) {
  const Json& documents = params["capabilities"]["textDocument"];
  const Json& workspace = params["capabilities"]["workspace"];
  const auto has = [](const Json& array, const char* item) {
    return std::ranges::count(array.items, item, &Json::text) != 0;
  };
  return {
      .markdown = has(documents["hover"]["contentFormat"], "markdown"),
      .nested_symbols = documents["documentSymbol"]["hierarchicalDocumentSymbolSupport"].is(Json::Kind::True),
      .shows_results = params["initializationOptions"]["showsResults"].is(Json::Kind::True),
      .prepares_rename = documents["rename"]["prepareSupport"].is(Json::Kind::True),
      .takes_actions = documents["codeAction"]["codeActionLiteralSupport"].is(Json::Kind::Object),
      .watches_files = workspace["didChangeWatchedFiles"]["dynamicRegistration"].is(Json::Kind::True),
      .refreshes_lenses = workspace["codeLens"]["refreshSupport"].is(Json::Kind::True),
      .knows_events = has(documents["documentSymbol"]["symbolKind"]["valueSet"], "24"),
      .knows_enum_members = has(documents["completion"]["completionItemKind"]["valueSet"], "20")};
}

bool serve_editor(int input, std::ostream& output, std::string_view version) {
  return LanguageServer(input, output, version).run();
}

}  // namespace hornbook
