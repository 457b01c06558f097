#include "frontends/http/shelf.hpp"

#include <algorithm>

#include "support/platform/system.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

namespace fs = std::filesystem;

bool is_inside(const std::string& path, const std::string& folder) {
  const fs::path relative = fs::path(real_path(path)).lexically_relative(real_path(folder));
  return !relative.empty() && *relative.begin() != "..";
}

bool names_a_folder(const std::string& path) {
  std::error_code error;
  return fs::is_directory(path, error);
}

}  // namespace

Shelf::Shelf(std::string path, bool watches, Events events)
    : path_(std::move(path)), is_folder_(names_a_folder(path_)), events_(std::move(events)) {
  refresh(true, false);
  if (current_->empty())
    throw InputError({path_}, "this folder has no base", "put a file whose name ends in .rules in it");
  thread_ = std::thread([this, watches] { keep_up(watches); });
}

Shelf::~Shelf() {
  {
    const std::lock_guard lock(mutex_);
    is_closing_ = true;
  }
  wake_.notify_one();
  thread_.join();
}

std::shared_ptr<const Bases> Shelf::current() const {
  const std::lock_guard lock(mutex_);
  return current_;
}

void Shelf::reload_soon() {
  const std::lock_guard lock(mutex_);
  is_reload_wanted_ = true;
  wake_.notify_one();
}

void Shelf::keep_up(bool watches) {
  constexpr std::chrono::milliseconds kTick(100);
  constexpr unsigned kTicksToRetry =
      20;  // The fix may be in a newly included file, which is not watched yet.
  for (unsigned tick = 1;; ++tick) {
    std::unique_lock lock(mutex_);
    const auto is_called = [&] { return is_reload_wanted_ || is_closing_; };
    watches ? void(wake_.wait_for(lock, kTick, is_called)) : wake_.wait(lock, is_called);
    if (is_closing_) return;
    const bool is_forced = std::exchange(is_reload_wanted_, false);
    lock.unlock();
    refresh(is_forced, tick % kTicksToRetry == 0);
  }
}

// A folder that cannot be listed just now keeps its bases.
std::set<std::string> Shelf::paths() const {
  if (!is_folder_) return {path_};
  std::set<std::string> found;
  std::error_code error;
  for (fs::directory_iterator entry(path_, error); !error && entry != fs::directory_iterator();
       entry.increment(error)) {
    const fs::path& path = entry->path();
    if (std::error_code own; path.extension() == ".rules" && !path.filename().string().starts_with('.') &&
                             entry->is_regular_file(own))
      found.insert(path.string());
  }
  for (const auto& each : files_) {
    if (error) found.insert(each.first);
  }
  return found;
}

Shelf::Stamps Shelf::stamps_of(const std::string& path, const File& file) {
  Stamps stamps{{path, {}}};
  for (const auto& source :
       file.program ? file.program->kb().sources.files() : std::vector<std::shared_ptr<const SourceFile>>())
    stamps[source->path];
  for (auto& [each, stamp] : stamps) {
    std::error_code error;
    stamp = {fs::last_write_time(each, error), fs::file_size(each, error)};
  }
  return stamps;
}

void Shelf::read(const std::string& path, File& file) const {
  const Stamps before = stamps_of(path, file);
  const auto fail = [&](const InputError& error) {
    file.is_news = !file.error || std::string_view(file.error->what()) != error.what();
    file.error = error;
  };
  try {
    if (is_folder_ && !is_inside(path, path_))
      throw InputError({path}, "this is a link to a file outside the folder",
                       "copy that file, or `include` it");
    Program fresh = events_.load(path);
    // An editor may empty the file before it writes.
    if (file.program && fresh.kb().sources.files().front()->text.empty())
      throw InputError({path}, "this file is empty", "remove it, if its base is to go");
    // An amendment has been copied over the base that it includes.
    for (const Diagnostic& each : file.program ? fresh.kb().warnings : std::vector<Diagnostic>()) {
      if (each.code == code_of(Lint::SelfInclude)) throw InputError(each.place, each.message, each.hint);
    }
    file = {.program = std::move(fresh), .is_news = true};
  } catch (const InputError& error) {
    fail(error);
  } catch (const std::bad_alloc&) {
    fail(InputError({path}, "out of memory"));
  }
  // What changed while it was being read is still to be noticed.
  file.when_read = stamps_of(path, file);
  for (auto& [each, stamp] : file.when_read) stamp = before.contains(each) ? before.at(each) : stamp;
}

// A change counts once it has stood for a tick, as the file may be half written or about to be replaced.
void Shelf::refresh(bool is_forced, bool retries) {
  const std::set<std::string> present = paths();
  bool has_changed = std::erase_if(files_, [&](auto& each) {
                       return !present.contains(each.first) && (is_forced || each.second.is_missing);
                     }) != 0;
  for (const std::string& path : present) files_[path];
  for (auto& [path, file] : files_) {
    file.is_missing = !present.contains(path);
    const Stamps now = stamps_of(path, file);
    const bool is_still = std::exchange(file.when_seen, now) == now;
    if (file.is_missing || !(is_forced || (is_still && (now != file.when_read || (retries && file.error)))))
      continue;
    if (is_forced) file.error.reset();  // so that it is told again
    read(path, file);
    has_changed = has_changed || file.is_news;
  }
  if (has_changed || !current_) publish();
}

void Shelf::publish() {
  std::set<std::string> included;
  for (const auto& [path, file] : files_) {
    for (std::size_t i = 1; file.program && i < file.program->kb().sources.files().size(); ++i)
      included.insert(real_path(file.program->kb().sources.files()[i]->path));
  }
  const std::shared_ptr<const Bases> before = current();
  const auto bases = std::make_shared<Bases>();
  std::vector<std::function<void()>> news;
  for (auto& [path, file] : files_) {
    const bool is_news = std::exchange(file.is_news, false);
    // An amendment includes the base that it amends, and that has goals of its own.
    if (is_folder_ && included.contains(real_path(path)) &&
        !(file.program && std::ranges::any_of(file.program->kb().declarations, &Declaration::goal)))
      continue;
    const std::string name = stem_of(path);
    if (file.error && !before && (!is_folder_ || is_inside(path, path_))) throw InputError(*file.error);
    if (file.program) bases->insert({name, {*file.program, file.error ? file.error->what() : ""}});
    if (is_news)
      news.emplace_back([this, name, own = &file, is_at_start = !before] {
        own->error ? events_.failed(name, *own->error, own->program.has_value())
                   : events_.loaded(name, *own->program, is_at_start);
      });
  }
  {
    const std::lock_guard lock(mutex_);
    current_ = bases;
  }
  for (const auto& tell : news) tell();
  for (const auto& each : before ? *before : Bases()) {
    if (!bases->contains(each.first)) events_.removed(each.first);
  }
}

}  // namespace hornbook
