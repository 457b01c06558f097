#include "frontends/lsp/inclusions.hpp"

#include <utility>

#include <deque>
#include "rules_lang/syntax/lexer.hpp"
#include "support/interruption.hpp"
#include "support/platform/input_file.hpp"
#include "support/platform/system.hpp"
#include "support/sources.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

namespace fs = std::filesystem;

// A workspace may be a whole home folder.
constexpr std::size_t kMostEntries = 20'000;
constexpr std::size_t kMostScannedBytes = std::size_t{4} << 20U;

// One that a tool has filled. A build's may hold copies of bases, so a rename does look there.
bool is_generated(const fs::path& folder, bool counts_builds) {
  const std::string name = folder.filename();
  return name.starts_with('.') || name == "node_modules" || path_exists(folder / "pyvenv.cfg") ||
         (counts_builds && (name == "build" || name == "venv" || path_exists(folder / "CMakeCache.txt")));
}

}  // namespace

void Inclusions::forget_deleted() {
  std::erase_if(files_, [](const auto& each) {
    return each.second.time != fs::file_time_type() && !path_exists(each.first);
  });
}

// The nearest folders come first, and links last, so that a folder is known by its own name if it has one
// here.
void Inclusions::look_in(const std::string& folder, Reach reach) {
  std::deque<fs::path> open{folder};
  std::deque<fs::path> links;
  std::set<std::string> visited;
  for (std::size_t seen = 0;
       !(open.empty() && links.empty()) && (reach == Reach::AllBelow || seen < kMostEntries);) {
    std::deque<fs::path>& queue = open.empty() ? links : open;
    const fs::path next = std::move(queue.front());
    queue.pop_front();
    stop_if_interrupted();
    if (!visited.insert(real_path(next)).second) continue;
    std::error_code error;
    for (fs::directory_iterator entry(next, error); !error && entry != fs::end(entry);
         entry.increment(error), ++seen) {
      std::error_code ignored;
      if (entry->path().extension() == ".rules") look_at(*entry, reach == Reach::AllBelow);
      if (reach != Reach::Folder && entry->is_directory(ignored) &&
          !is_generated(entry->path(), reach != Reach::AllBelow))
        (entry->is_symlink(ignored) ? links : open).push_back(entry->path());
    }
  }
}

void Inclusions::look_at(const fs::directory_entry& entry, bool is_thorough) {
  std::error_code error;
  if (!entry.is_regular_file(error) || (!is_thorough && entry.file_size(error) > kMostScannedBytes)) return;
  const std::string path = normal_path(entry.path());
  const fs::file_time_type time = entry.last_write_time(error);
  if (std::exchange(files_[path].time, time) == time && !is_thorough) return;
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
      file.named.insert(real_path(path_beside(path, unquoted(at->text()))));
  }
}

std::vector<std::string> Inclusions::bases_of(const std::string& path, bool as_written) const {
  std::vector<std::string> bases;
  std::vector<std::string> open{path};
  for (std::set<std::string> seen{real_path(path)}; !open.empty();) {
    const std::string next = std::move(open.back());
    open.pop_back();
    bool is_top = true;
    const std::string real = real_path(next);
    const bool stops = as_written && files_.contains(next) && files_.at(next).has_title;
    for (const auto& [other, file] : files_) {
      if (stops || !file.named.contains(real)) continue;
      is_top = false;
      if (seen.insert(real_path(other)).second) open.push_back(other);
    }
    if (is_top) bases.push_back(next);
  }
  return bases.empty() ? std::vector{path} : bases;
}

}  // namespace hornbook
