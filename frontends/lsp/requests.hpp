// The answers to an editor's questions. Each writes one JSON value, or throws RpcError or InputError.
#pragma once

#include "frontends/lsp/connection.hpp"
#include "frontends/lsp/workspace.hpp"

namespace hornbook {

// What the client has said that it can do.
struct ClientAbilities {
  bool markdown = false;
  bool nested_symbols = false;
  bool shows_results = false;  // of commands, so that they need no message
  bool prepares_rename = false;
  bool takes_actions = false;
  bool watches_files = false;  // if it is asked to
  bool refreshes_lenses = false;
  // Kinds that the first version of the protocol lacked
  bool knows_events = false;
  bool knows_enum_members = false;

  static ClientAbilities from(const Json& params);  // of `initialize`
};

struct EditorRequest {
  Workspace& workspace;
  Connection& connection;
  const ClientAbilities& client;
  const Json& params;

  std::string path() const;
};

// The request's document, in the first base that holds it.
struct Spot {
  explicit Spot(const EditorRequest& request, std::string document = {});

  std::uint32_t offset(const Json& position) const;
  const Mention* mention(const EditorRequest& request) const;  // at its position, or null
  bool holds(Span span) const {
    return span.begin >= file->start && span.end <= file->start + file->text.size();
  }

  std::string path;
  const OpenBase* base = nullptr;
  const WordIndex* index = nullptr;
  const SourceFile* file = nullptr;  // null if no base does
};

// navigation.cpp
void find_definition(const EditorRequest& request, JsonWriter& json);
void find_references(const EditorRequest& request, JsonWriter& json);
void show_hover(const EditorRequest& request, JsonWriter& json);
void list_symbols(const EditorRequest& request, JsonWriter& json);
void colour_tokens(const EditorRequest& request, JsonWriter& json);
void write_token_legend(JsonWriter& json);

// edits.cpp
void complete_word(const EditorRequest& request, JsonWriter& json);
void offer_fixes(const EditorRequest& request, JsonWriter& json);
void prepare_rename(const EditorRequest& request, JsonWriter& json);
void rename_symbol(const EditorRequest& request, JsonWriter& json);
void format_document(const EditorRequest& request, JsonWriter& json);

// lenses.cpp
constexpr const char* kExplainCommand = "hornbook.explain";
void list_lenses(const EditorRequest& request, JsonWriter& json);
void execute_command(const EditorRequest& request, JsonWriter& json);

}  // namespace hornbook
