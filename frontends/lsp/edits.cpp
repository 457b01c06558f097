// The requests that propose changes to the text.
#include <algorithm>

#include "frontends/lsp/requests.hpp"
#include "rules_lang/editing/formatter.hpp"
#include "rules_lang/editing/hints.hpp"
#include "rules_lang/editing/rename.hpp"
#include "support/platform/system.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

JsonWriter& write_edit(JsonWriter& json, TextRange range, std::string_view text) {
  return write(json.begin_object().key("range"), range).string("newText", text).end();
}

void write_changes(JsonWriter& json, const Workspace& workspace,
                   const std::map<std::string, std::set<TextRange>>& ranges, std::string_view text) {
  json.begin_object().begin_object("changes");
  for (const auto& [path, own] : ranges) {
    json.begin_array(workspace.uri_for(path));
    for (const TextRange& range : own) write_edit(json, range, text);
    json.end();
  }
  json.end().end();
}

}  // namespace

void complete_word(const EditorRequest& request, JsonWriter& json) {
  const Spot spot(request);
  if (spot.file == nullptr) return void(json.null());
  const Completions found = complete(*spot.index, spot.offset(request.params["position"]));
  const TextRange range = range_of(spot.index->sources, found.replaced);
  // Variable, enum member or value, reference, keyword
  const std::array<std::size_t, 4> kinds{6, request.client.knows_enum_members ? 20U : 12U, 18, 14};
  json.begin_object().boolean("isIncomplete", found.is_cut).begin_array("items");
  for (const auto& [text, kind] : found.items) {
    json.begin_object().string("label", text).number("kind", kinds.at(static_cast<std::size_t>(kind)));
    if (text.starts_with('"')) json.string("filterText", text.substr(1));
    write_edit(json.key("textEdit"), range, text).end();
  }
  json.end().end();
}

void offer_fixes(const EditorRequest& request, JsonWriter& json) {
  const std::string path = request.path();
  const TextRange asked = TextRange::from(request.params["range"]);
  std::set<std::pair<TextRange, std::string>> offered;
  json.begin_array();
  if (!request.client.takes_actions) return void(json.end());
  for (const std::string& main : request.workspace.bases_of(path)) {
    const OpenBase& base = request.workspace.compiled(main);
    for (const Notices* notices : {&base.notices, &base.review}) {
      for (const Notice& notice : *notices) {
        const bool is_near =
            notice.range.start.line <= asked.end.line && notice.range.end.line >= asked.start.line;
        if (!notice.fix || notice.path != path || !is_near ||
            !offered.emplace(notice.fix->range, notice.fix->text).second)
          continue;
        json.begin_object()
            .string("title", "Change to " + notice.fix->text)
            .string("kind", "quickfix")
            .begin_array("diagnostics");
        write(json, notice, [&](const std::string& other) { return request.workspace.uri_for(other); });
        write_changes(json.end().key("edit"), request.workspace, {{path, {notice.fix->range}}},
                      notice.fix->text);
        json.end();
      }
    }
  }
  json.end();
}

void prepare_rename(const EditorRequest& request, JsonWriter& json) {
  const Spot spot(request);
  const Mention* const mention = spot.mention(request);
  if (mention == nullptr || mention->symbol.kind == Symbol::Kind::File) return void(json.null());
  write(json, range_of(spot.index->sources, mention->span));
}

void rename_symbol(const EditorRequest& request, JsonWriter& json) {
  request.workspace.read_afresh();
  const Spot spot(request);
  const Mention* const mention = spot.mention(request);
  if (mention == nullptr) throw InputError({}, "there is no name here");
  const std::string& word = request.params["newName"].text;
  std::map<std::string, std::set<TextRange>> ranges;
  std::map<std::string, std::string> spellings;  // Two bases may reach one file by different links.
  for (const std::string& main : request.workspace.bases_sharing(spot.path, mention->symbol)) {
    const WordIndex& index = request.workspace.index(main);
    const OpenBase& base = request.workspace.compiled(main);
    if (!base.is_sound || !base.program)
      throw InputError(
          {}, index.sources.files().front()->name + " has errors, which could hide a use of this word",
          "mend them first");
    for (const Span span : spans_to_rename(*base.program, index, mention->symbol, word)) {
      const std::string path = normal_path(index.sources.file_at(span.begin).path);
      ranges[spellings.try_emplace(real_path(path), path).first->second].insert(
          range_of(index.sources, span));
    }
  }
  write_changes(json, request.workspace, ranges, word);
}

// One edit, of the lines from the first that changes to the last.
void format_document(const EditorRequest& request, JsonWriter& json) {
  const OpenDocument* const document = request.workspace.document(request.path());
  if (document == nullptr) throw RpcError{RpcError::kInvalidParams, "this document is not open"};
  if (!is_rule_text(request.path())) return void(json.null());
  std::string was;
  std::string now;
  try {
    if (document->text.find('\0') == std::string::npos)
      now = formatted({}, was = std::string(decoded({}, document->text)));
  } catch (const InputError&) {
    return void(json.null());  // Its diagnostics say why.
  }
  json.begin_array();
  if (was != now) {
    const std::size_t start =
        std::string_view(was.begin(), std::ranges::mismatch(was, now).in1).rfind('\n') + 1;
    const std::string_view old_rest = std::string_view(was).substr(start);
    const std::string_view new_rest = std::string_view(now).substr(start);
    const std::string_view same(
        std::mismatch(old_rest.rbegin(), old_rest.rend(), new_rest.rbegin(), new_rest.rend()).first.base(),
        old_rest.end());
    const std::size_t kept = same.size() - std::min(same.find('\n'), same.size());
    const std::string_view through(was.data(), was.size() - kept);
    write_edit(json,
               {{count_lines(through.substr(0, start)), 0},
                {count_lines(through), utf16_length(through.substr(through.rfind('\n') + 1))}},
               with_line_ends_of(document->text, new_rest.substr(0, new_rest.size() - kept)));
  }
  json.end();
}

}  // namespace hornbook
