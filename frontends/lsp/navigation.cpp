// The requests that only look.
#include <algorithm>

#include "frontends/lsp/requests.hpp"
#include "rules_lang/editing/colours.hpp"
#include "rules_lang/editing/hints.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

using Location = std::pair<std::string, TextRange>;

Location location_of(const WordIndex& index, Span span) {
  return {normal_path(index.sources.file_at(span.begin).path), range_of(index.sources, span)};
}

void write_location(JsonWriter& json, const Workspace& workspace, const Location& location) {
  write(json.begin_object().string("uri", workspace.uri_for(location.first)).key("range"), location.second)
      .end();
}

// Longer than any run of backticks in the text, which so stays text.
std::string fenced(const std::string& text, bool is_markdown) {
  std::string fence = "```";
  while (text.find(fence) != std::string::npos) fence += fence;
  return is_markdown ? fence + "hornbook\n" + text + "\n" + fence : text;
}

std::size_t symbol_kind(Syntax statement, const ClientAbilities& client) {
  constexpr std::size_t kMethod = 6;
  constexpr std::size_t kProperty = 7;
  constexpr std::size_t kFunction = 12;
  constexpr std::size_t kVariable = 13;
  constexpr std::size_t kConstant = 14;
  constexpr std::size_t kEvent = 24;
  if (statement == Syntax::Ask) return kProperty;
  if (statement == Syntax::Goal) return client.knows_events ? kEvent : kConstant;
  if (statement == Syntax::Test) return kMethod;
  return statement >= Syntax::Ask ? kVariable : kFunction;
}

// Those with a name, and the first rule for each name that is not declared.
std::vector<Statement> outline_of(const Spot& spot) {
  std::set<Symbol> listed;
  std::map<std::uint32_t, Span> conclusions;
  for (const Mention::Role role : {Mention::Role::Declared, Mention::Role::Concluded}) {
    for (const Mention& each : spot.index->mentions) {
      if (each.role == role && listed.insert(each.symbol).second && spot.holds(each.span))
        conclusions.try_emplace(each.statement.begin, each.span);
    }
  }
  std::vector<Statement> found;
  for (Statement each : spot.index->statements) {
    if (each.name.empty() && conclusions.contains(each.span.begin)) each.name = conclusions[each.span.begin];
    if (!each.name.empty() && spot.holds(each.span) && !trimmed(spot.file->at(each.name)).empty())
      found.push_back(each);
  }
  return found;
}

}  // namespace

std::string EditorRequest::path() const {
  const Json& uri = params["textDocument"]["uri"];
  if (!uri.is(Json::Kind::String)) throw RpcError{RpcError::kInvalidParams, "`textDocument.uri` is missing"};
  return path_of(uri.text);
}

Spot::Spot(const EditorRequest& request, std::string document)
    : path(document.empty() ? request.path() : std::move(document)) {
  std::vector<std::string> bases = request.workspace.bases_of(path);
  // An `include` may have been taken out and not yet saved.
  if (path.ends_with(".rules")) bases.push_back(path);
  for (const std::string& main : bases) {
    index = &request.workspace.index(main);
    base = &request.workspace.compiled(main);
    file = index->file(path);
    if (file != nullptr) return;
  }
}

std::uint32_t Spot::offset(const Json& position) const {
  return file->start + static_cast<std::uint32_t>(offset_in(file->text, Position::from(position)));
}

const Mention* Spot::mention(const EditorRequest& request) const {
  return file == nullptr ? nullptr : index->at(offset(request.params["position"]));
}

void find_definition(const EditorRequest& request, JsonWriter& json) {
  const Spot spot(request);
  const Mention* const mention = spot.mention(request);
  if (mention == nullptr) return void(json.null());
  json.begin_array();
  if (mention->symbol.kind == Symbol::Kind::File) {
    write_location(json, request.workspace, {mention->symbol.key, {}});
  } else {
    for (const Mention* each : spot.index->definitions(mention->symbol))
      write_location(json, request.workspace, location_of(*spot.index, each->span));
  }
  json.end();
}

void find_references(const EditorRequest& request, JsonWriter& json) {
  const Spot spot(request);
  const Mention* const mention = spot.mention(request);
  if (mention == nullptr) return void(json.null());
  const bool with_declarations = request.params["context"]["includeDeclaration"].is(Json::Kind::True);
  std::set<Location> found;
  for (const std::string& main : request.workspace.bases_sharing(spot.path, mention->symbol)) {
    const WordIndex& index = request.workspace.index(main);
    for (const Mention* each : index.of(mention->symbol)) {
      if (with_declarations || each->role != Mention::Role::Declared)
        found.insert(location_of(index, each->span));
    }
  }
  json.begin_array();
  for (const Location& location : found) write_location(json, request.workspace, location);
  json.end();
}

void show_hover(const EditorRequest& request, JsonWriter& json) {
  const Spot spot(request);
  const Mention* const mention = spot.mention(request);
  if (mention == nullptr || mention->symbol.kind == Symbol::Kind::File) return void(json.null());
  Description found =
      describe(*spot.index, spot.base->program ? &spot.base->program->kb() : nullptr, *mention);
  found.declarations.insert(found.declarations.begin(),
                            "# " + mention->text + (found.summary.empty() ? "" : ": " + found.summary));
  const bool is_markdown = request.client.markdown;
  std::string text = fenced(joined(found.declarations, "\n"), is_markdown);
  if (!found.rules.empty()) text += "\n\nConcluded by:\n\n" + fenced(joined(found.rules, "\n"), is_markdown);
  json.begin_object()
      .begin_object("contents")
      .string("kind", is_markdown ? "markdown" : "plaintext")
      .string("value", text)
      .end();
  write(json.key("range"), range_of(spot.index->sources, mention->span)).end();
}

void list_symbols(const EditorRequest& request, JsonWriter& json) {
  const Spot spot(request);
  json.begin_array();
  for (const Statement& each : spot.file == nullptr ? std::vector<Statement>() : outline_of(spot)) {
    json.begin_object()
        .string("name", spot.file->at(each.name))
        .number("kind", symbol_kind(each.kind, request.client));
    if (request.client.nested_symbols) {
      const std::string_view text = spot.file->at(each.span);
      json.string("detail", shortened(text.substr(0, text.find_first_of(" \t\n\"")), 20));
      write(write(json.key("range"), range_of(spot.index->sources, each.span)).key("selectionRange"),
            range_of(spot.index->sources, each.name));
    } else {
      write_location(json.key("location"), request.workspace, location_of(*spot.index, each.span));
    }
    json.end();
  }
  json.end();
}

void write_token_legend(JsonWriter& json) {
  // In the order of Coloured::Kind.
  json.begin_object().strings("tokenTypes", {"keyword", "variable", "function", "enumMember", "parameter",
                                             "namespace", "number", "string", "comment"});
  json.strings("tokenModifiers", {"declaration"}).end();
}

void colour_tokens(const EditorRequest& request, JsonWriter& json) {
  const Spot spot(request);
  json.begin_object().begin_array("data");
  std::uint32_t last = spot.file == nullptr ? 0 : spot.file->start;
  for (const Coloured& each :
       spot.file == nullptr ? std::vector<Coloured>() : colours_of(*spot.index, *spot.file)) {
    const std::string_view step = spot.file->at({std::exchange(last, each.span.begin), each.span.begin});
    json.number(count_lines(step)).number(utf16_length(step.substr(step.rfind('\n') + 1)));
    json.number(utf16_length(spot.file->at(each.span)))
        .number(static_cast<std::size_t>(each.kind))
        .number(each.is_declared ? 1 : 0);
  }
  json.end().end();
}

}  // namespace hornbook
