// The bases being served: one file, or each in a folder. A request sees an old base or a new one, whole.
#pragma once

#include <condition_variable>
#include <filesystem>
#include <map>
#include <mutex>
#include <set>
#include <thread>

#include "engine/program.hpp"

namespace hornbook {

struct Served {
  Program program;
  std::string error{};  // why its files do not load as they are now
};

using Bases = std::map<std::string, Served, std::less<>>;  // by name

class Shelf {
 public:
  struct Events {
    std::function<Program(const std::string& path)> load;
    std::function<void(const std::string& name, const Program& program, bool is_at_start)> loaded;
    std::function<void(const std::string& name, const InputError& error, bool has_older)> failed;
    std::function<void(const std::string& name)> removed;
  };

  // Throws if a base does not load, or if there is none.
  Shelf(std::string path, bool watches, Events events);
  Shelf(const Shelf&) = delete;
  ~Shelf();

  bool is_folder() const { return is_folder_; }
  std::shared_ptr<const Bases> current() const;
  void reload_soon();

 private:
  using Stamps =
      std::map<std::string, std::pair<std::filesystem::file_time_type, std::uintmax_t>>;  // by path
  struct File {
    std::optional<Program> program{};  // the last that loaded
    std::optional<InputError> error{};
    bool is_news = false;  // Its last reading has not been told.
    bool is_missing = false;
    Stamps when_read{};
    Stamps when_seen{};
  };

  void keep_up(bool watches);
  void refresh(bool is_forced, bool retries);
  std::set<std::string> paths() const;
  static Stamps stamps_of(const std::string& path, const File& file);
  void read(const std::string& path, File& file) const;
  void publish();

  std::string path_;
  bool is_folder_;
  Events events_;
  std::map<std::string, File> files_;  // by path; only the thread has them, once it runs

  mutable std::mutex mutex_;
  std::condition_variable wake_;
  std::shared_ptr<const Bases> current_;
  bool is_reload_wanted_ = false;
  bool is_closing_ = false;
  std::thread thread_;
};

}  // namespace hornbook
