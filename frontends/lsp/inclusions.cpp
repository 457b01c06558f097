#include "frontends/lsp/inclusions.hpp"

#include <utility>

#include "rules_lang/syntax/lexer.hpp"
#include "support/platform/input_file.hpp"
#include "support/sources.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

namespace fs = std::filesystem;

// A workspace may be a whole home folder.
constexpr std::size_t kMostEntries = 20'000;
constexpr std::size_t kMostScannedBytes = std::size_t{4} << 20U;

}  // namespace

void Inclusions::look_in(const std::string& folder, bool deeply) {
  std::error_code error;
  std::erase_if(files_, [&](const auto& each) {
    return each.second.time != fs::file_time_type() && !fs::exists(each.first, error);
  });
  fs::recursive_directory_iterator entry(folder, fs::directory_options::skip_permission_denied, error);
  for (std::size_t seen = 0; !error && entry != fs::end(entry) && seen < kMostEntries;
       entry.increment(error), ++seen) {
    const std::string name = entry->path().filename();
    if (!deeply || name.starts_with('.') || name == "node_modules") entry.disable_recursion_pending();
    if (name.ends_with(".rules")) look_at(*entry);
  }
}

void Inclusions::look_at(const fs::directory_entry& entry) {
  std::error_code error;
  if (!entry.is_regular_file(error) || entry.file_size(error) > kMostScannedBytes) return;
  const std::string path = normal_path(entry.path());
  const fs::file_time_type time = entry.last_write_time(error);
  if (std::exchange(files_[path].time, time) == time) return;
  try {
    note(path, InputFile(path).read_all().c_str());
  } catch (const InputError&) {  // NOLINT(*-empty-catch): it includes nothing, then
  }
}

// By its tokens alone, which is quick, and works on text that does not parse.
void Inclusions::note(const std::string& path, const char* text) {
  File& file = files_[path];
  file = {file.time};
  std::string_view before;
  for (TokenIterator at(text); at->token != Token::End; before = at++->text()) {
    if (at->token != Token::Quoted) continue;
    file.has_title = file.has_title || is_word(before, "title");
    if (is_word(before, "include") || is_word(before, "from") || is_word(before, "language"))
      file.named.insert(normal_path(fs::path(path).parent_path() / unquoted(at->text())));
  }
}

std::vector<std::string> Inclusions::bases_of(const std::string& path, bool as_written) const {
  std::vector<std::string> bases;
  std::vector<std::string> open{path};
  for (std::set<std::string> seen{path}; !open.empty();) {
    const std::string next = std::move(open.back());
    open.pop_back();
    bool is_top = true;
    const bool stops = as_written && files_.contains(next) && files_.at(next).has_title;
    for (const auto& [other, file] : files_) {
      if (stops || !file.named.contains(next)) continue;
      is_top = false;
      if (seen.insert(other).second) open.push_back(other);
    }
    if (is_top) bases.push_back(next);
  }
  return bases.empty() ? std::vector{path} : bases;
}

}  // namespace hornbook
