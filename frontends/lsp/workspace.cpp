#include "frontends/lsp/workspace.hpp"

#include <algorithm>

#include "frontends/lsp/connection.hpp"
#include "io/formats/load.hpp"
#include "rules_lang/lint/warnings.hpp"
#include "support/platform/input_file.hpp"
#include "support/platform/system.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kMostInstancesInEditor =
    5'000'000;  // Half a join, as it is typed, must not take all memory.

// The decoder would take a zero for a sign of UTF-16, or of binary data.
TextBuffer as_source(const std::string& path, std::string text) {
  std::ranges::replace(text, '\0', '\x01');
  return decoded(path, text);
}

FileStamp stamp_of(const std::string& path) {
  std::error_code absent;
  return {std::filesystem::last_write_time(path, absent), std::filesystem::file_size(path, absent)};
}

}  // namespace

bool is_rule_text(const std::string& path) {
  const std::string extension = folded(std::filesystem::path(path).extension().string());
  return extension != ".csv" && extension != ".tsv" && extension != ".xlsx" && extension != ".messages";
}

void Workspace::look_around(Inclusions::Reach reach) {
  inclusions_.forget_deleted();
  for (const std::string& folder : folders_) inclusions_.look_in(folder, reach);
  std::set<std::filesystem::path> near;
  for (const auto& [path, document] : documents_) {
    const std::filesystem::path folder = std::filesystem::path(path).parent_path();
    if (folder.is_absolute()) near.insert({folder, folder.parent_path()});
  }
  for (const std::filesystem::path& folder : near) inclusions_.look_in(folder, Inclusions::Reach::Folder);
  for (const auto& [path, document] : documents_) {
    if (is_rule_text(path)) inclusions_.note(path, document.text.c_str());
  }
}

std::vector<std::string> Workspace::bases_of(const std::string& path, bool everywhere) const {
  std::vector<std::string> bases = inclusions_.bases_of(path, true);
  for (const std::string& other :
       everywhere ? inclusions_.bases_of(path, false) : std::vector<std::string>()) {
    if (std::ranges::count(bases, other) == 0) bases.push_back(other);
  }
  // A table that no base reads is not rule text.
  if (!is_rule_text(path)) std::erase(bases, path);
  return bases;
}

std::vector<std::string> Workspace::bases_sharing(const std::string& path, const Symbol& symbol) {
  std::vector<std::string> bases = bases_of(path, true);
  std::set<std::string> seen;
  for (std::size_t i = 0; i < bases.size(); ++i) {
    const WordIndex& own = index(std::string(bases[i]));
    for (const Mention* mention : own.of(symbol)) {
      const std::string& file = own.sources.file_at(mention->span.begin).path;
      if (!seen.insert(file).second) continue;
      for (const std::string& other : bases_of(normal_path(file), true)) {
        if (std::ranges::count(bases, other) == 0) bases.push_back(other);
      }
    }
  }
  return bases;
}

void Workspace::outdate(const std::string& path, bool wants_review) {
  for (const std::string& main : bases_of(path)) bases_[main].files.insert(path);
  for (auto& [main, base] : bases_) {
    // One that fails may be waiting for this file to appear.
    if (!base.files.contains(path) && (base.is_sound || !base.is_compiled)) continue;
    base.revision = ++revisions_;
    base.is_compiled = false;
    base.wants_review = wants_review;
    base.review.clear();
    base.index.reset();
  }
}

void Workspace::drop_unused_bases() {
  std::set<std::string> used;
  for (const auto& [path, document] : documents_) {
    for (const std::string& main : bases_of(path)) {
      used.insert(main);
      if (!bases_.contains(main)) bases_[main] = {.revision = ++revisions_, .wants_review = true};
    }
  }
  std::erase_if(bases_, [&](const auto& each) { return !used.contains(each.first); });
}

void Workspace::open(const std::string& path, OpenDocument document) {
  document.real_path = real_path(path);
  documents_[path] = std::move(document);
  save({path});
}

OpenDocument& Workspace::edit(const std::string& path) {
  if (!documents_.contains(path)) throw RpcError{RpcError::kInvalidParams, "this document is not open"};
  outdate(path, false);
  return documents_.at(path);
}

void Workspace::save(const std::vector<std::string>& paths) {
  look_around(Inclusions::Reach::SomeBelow);
  for (const std::string& path : paths) outdate(path, true);
  drop_unused_bases();
}

void Workspace::stamp(OpenBase& base, const std::string& path) const {
  if (!documents_.contains(path)) base.stamps.try_emplace(path, stamp_of(path));
  base.files.insert(path);
}

bool Workspace::notice_changes() {
  std::vector<std::string> changed;
  for (auto& [main, base] : bases_) {
    for (auto& [path, known] : base.stamps) {
      if (const FileStamp now = stamp_of(path); std::exchange(known, now) != now) changed.push_back(path);
    }
  }
  if (!changed.empty()) save(changed);
  return !changed.empty();
}

// A file can change and keep its time and its size.
void Workspace::read_afresh() {
  look_around(Inclusions::Reach::AllBelow);
  for (auto& [main, base] : bases_) {
    base.is_compiled = false;
    base.index.reset();
  }
}

void Workspace::close(const std::string& path) {
  documents_.erase(path);
  inclusions_.forget(path);
  save({path});
}

const OpenDocument* Workspace::document(const std::string& path) const {
  const auto found = documents_.find(path);
  return found == documents_.end() ? nullptr : &found->second;
}

std::string Workspace::as_opened(const std::string& path) const {
  if (documents_.contains(path)) return path;
  const std::string real = real_path(path);
  const auto open =
      std::ranges::find(documents_, real, [](const auto& each) { return each.second.real_path; });
  return open == documents_.end() ? path : open->first;
}

std::string Workspace::uri_for(const std::string& path) const {
  const OpenDocument* const open = document(as_opened(path));
  return open == nullptr ? uri_of(path) : open->uri;
}

Sources Workspace::open_texts() const {
  Sources texts;
  for (const auto& [path, document] : documents_) {
    try {
      texts.add(path, as_source(path, document.text));
    } catch (const InputError&) {
      texts.add(path, "\x01");  // It starts like a binary file, and is no more a base than that.
    }
  }
  texts.prefer(texts);  // so that `earlier_text` finds them
  return texts;
}

TextBuffer Workspace::text_of(const std::string& path, const Sources& open) {
  if (const TextBuffer* text = open.earlier_text(path)) return *text;
  try {
    return std::filesystem::is_regular_file(path) ? InputFile(path).read_all() : TextBuffer();
  } catch (const std::runtime_error&) {
    return {};
  }
}

OpenBase& Workspace::compiled(const std::string& main) {
  OpenBase& base = bases_[main];
  if (base.is_compiled) return base;
  const Sources texts = open_texts();
  std::vector<Diagnostic> diagnostics;
  base.is_sound = false;
  base.stamps.clear();
  for (const std::string& path : std::set(base.files)) stamp(base, path);
  try {
    base.program =
        load_text(main, text_of(main, texts), {.max_instances = kMostInstancesInEditor, .texts = &texts});
    base.is_sound = true;
    diagnostics = warnings_of(base.program->kb());
    base.files.clear();
    for (const auto& file : base.program->kb().sources.files()) stamp(base, normal_path(file->path));
  } catch (const InputError& error) {
    diagnostics = error.diagnostics();
  }
  std::map<std::string, TextBuffer> shown;
  base.notices = notices_of(diagnostics, main, [&](const std::string& path) -> std::string_view {
    stamp(base, path);
    if (!shown.contains(path)) shown[path] = text_of(path, texts);
    return shown[path];
  });
  for (Notice& notice : base.notices) notice.path = as_opened(notice.path);
  base.is_compiled = true;
  return base;
}

const WordIndex& Workspace::index(const std::string& main) {
  OpenBase& base = compiled(main);
  if (base.index) return *base.index;
  const Sources texts = open_texts();
  const WordIndex& index =
      base.index.emplace(main, text_of(main, texts), texts, base.program ? &base.program->kb() : nullptr);
  for (const auto& file : index.sources.files()) stamp(base, normal_path(file->path));
  return index;
}

}  // namespace hornbook
