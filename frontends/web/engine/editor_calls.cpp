// The calls behind the studio's editor. They only parse, so they are quick on any base. A place is a count
// of UTF-16 units, as in JavaScript. The first of `files` is the base, and `path` the one being edited.
#include "frontends/web/engine/calls.hpp"
#include "rules_lang/editing/colours.hpp"
#include "rules_lang/editing/formatter.hpp"
#include "rules_lang/editing/hints.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

std::size_t units_in(std::string_view text) {
  const auto is_pair = [](char c) { return static_cast<unsigned char>(c) >= 0xF0; };
  return count_characters(text) + static_cast<std::size_t>(std::ranges::count_if(text, is_pair));
}

// A file that the base does not read yet is indexed by itself.
WordIndex index_in(const Call& call) {
  const Sources files = call.files();
  const std::string& path = call.text("path");
  WordIndex whole(files.files().front()->path, files.files().front()->text, files, nullptr);
  if (whole.file(path) != nullptr) return whole;
  Sources given;
  given.prefer(files);
  return {path, *given.earlier_text(path), files, nullptr};
}

void write_text_as_json(std::string_view text, std::ostream& out) {
  JsonWriter(out, 0).begin_object().string("text", text).end();
}

}  // namespace

// A picture or a workbook has no `text`.
void decode_file(const Call& call) {
  const Sources files = call.files();
  const SourceFile& file = *files.files().front();
  is_binary(file.path, file.text) ? void(call.out << "{}") : write_text_as_json(file.text, call.out);
}

void colour_file(const Call& call) {
  constexpr std::array kKinds{"keyword", "name",   "relation", "value",  "variable",
                              "label",   "number", "text",     "comment"};
  const WordIndex index = index_in(call);
  const SourceFile& file = *index.file(call.text("path"));
  JsonWriter json(call.out, 0);
  json.begin_array();
  // With no compiled base to say so, the `y` of `x = y` is a name if there is one of that spelling.
  std::set<std::string> names;
  for (const Mention& each : index.mentions) {
    if (each.symbol.kind == Symbol::Kind::Name) names.insert(each.symbol.key);
  }
  std::uint32_t done = file.start;
  std::size_t units = 0;
  for (Coloured word : colours_of(index, file)) {
    if (word.kind == Coloured::Kind::Value && names.contains(index.key(file.at(word.span))))
      word.kind = Coloured::Kind::Name;
    json.begin_array().number(units += units_in(file.at({done, word.span.begin})));
    json.number(units += units_in(file.at(word.span)))
        .string(kKinds.at(static_cast<std::size_t>(word.kind)))
        .end();
    done = word.span.end;
  }
  json.end();
}

// The cursor is after so many `bytes` of UTF-8.
void complete_in_file(const Call& call) {
  constexpr std::array kKinds{"name", "value", "label", "keyword"};
  const WordIndex index = index_in(call);
  const SourceFile& file = *index.file(call.text("path"));
  const Completions found = complete(
      index, file.start + static_cast<std::uint32_t>(std::min(call.count("bytes"), file.text.size())));
  JsonWriter json(call.out, 0);
  json.begin_object()
      .number("from", found.items.empty() ? 0 : units_in(file.at({file.start, found.replaced.begin})))
      .begin_array("options");
  for (const auto& [text, kind] : found.items)
    json.begin_object().string("label", text).string("type", kKinds.at(static_cast<std::size_t>(kind))).end();
  json.end().end();
}

void format_text(const Call& call) {
  write_text_as_json(formatted(call.text("path"), call.text("text")), call.out);
}

}  // namespace hornbook
