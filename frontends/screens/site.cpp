#include "frontends/screens/site.hpp"

#include <algorithm>
#include <sstream>

#include "consult/letter/printing.hpp"
#include "support/sheet.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr std::string_view kPlaceOfBase = "<!--base " HORNBOOK_VERSION "-->";

// Each once, without the texts that the compiler wrote.
std::vector<const SourceFile*> files_of_author(const Sources& sources) {
  std::vector<const SourceFile*> files;
  for (const auto& file : sources.files()) {
    const auto is_same = [&](const SourceFile* other) {
      return other->path == file->path && other->text == file->text;
    };
    if (file->origins.empty() && std::ranges::none_of(files, is_same)) files.push_back(file.get());
  }
  return files;
}

// The base's folder is nobody's business, unless the base itself names it.
std::string folder_to_leave_out(const std::vector<const SourceFile*>& files) {
  const std::string folder = files.front()->path.substr(0, files.front()->path.rfind('/') + 1);
  const auto names_it = [&](const SourceFile* file) {
    return file->text.find('"' + folder) != TextBuffer::npos;
  };
  return folder.starts_with('/') && std::ranges::any_of(files, names_it) ? "" : folder;
}

std::string base_as_json(const KnowledgeBase& kb, const SiteOptions& options) {
  const std::vector<const SourceFile*> files = files_of_author(kb.sources);
  const std::string folder = folder_to_leave_out(files);
  std::ostringstream out;
  JsonWriter json(out, 0);
  const auto write_file = [&](std::string_view path, std::string_view content) {
    json.begin_object().string("path", path.substr(path.starts_with(folder) ? folder.size() : 0));
    json.string("content", content).end();
  };
  json.begin_object().boolean("author", options.for_author).number("maxInstances", options.max_instances);
  json.begin_array("files");
  for (const SourceFile* file : files) write_file(file->path, file->text);
  for (const auto& [name, path] : kb.pictures)
    write_file(path, "?");  // The engine only asks whether it is there.
  write_pictures(json.end(), kb);
  json.end();
  return std::move(out).str();
}

}  // namespace

void write_site(const Program& program, std::string_view blank, const SiteOptions& options,
                std::ostream& out) {
  const std::size_t place = blank.find(kPlaceOfBase);
  if (place == std::string_view::npos)
    throw InputError({}, "the page to fill in is not that of this version", "run scripts/web again");
  out << filled_page(program.kb(), blank.substr(0, place)) << R"(<script id="base" type="application/json">)";
  for (const char c : base_as_json(program.kb(), options)) c == '<' ? out << "\\u003c" : out << c;
  out << "</script>" << blank.substr(place + kPlaceOfBase.size());
}

void write_pictures(JsonWriter& json, const KnowledgeBase& kb) {
  json.begin_object("pictures");
  for (const auto& [name, path] : kb.pictures) json.string(name, data_address(kb, name));
  json.end();
}

Diagnostic warning_of_site(const KnowledgeBase& kb) {
  std::vector<std::string> names;
  for (const SourceFile* file : files_of_author(kb.sources)) {
    std::string_view text = file->text;
    const std::optional<SheetHead> sheet = SheetHead::take(text);
    names.push_back(sheet ? "the sheet " + in_quotes(sheet->name) + " of " + file->name : file->name);
  }
  return {Severity::Note,
          {},
          "whoever has the published file can read the rules: all of " + listed(names) +
              ", with any comments and tests",
          "to keep rules to yourself, use `hornbook serve`"};
}

}  // namespace hornbook
