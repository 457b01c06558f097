// The base being served, reloaded when its files change.
#pragma once

#include <filesystem>
#include <map>
#include <mutex>
#include <thread>

#include "frontends/http/server.hpp"

namespace hornbook {

class Watcher {
 public:
  Watcher(std::function<Program()> load, bool watch, const ServerEvents& events);

  Program current() const;
  std::string error() const;  // of the last reload

 private:
  using Stamp = std::pair<std::filesystem::file_time_type, std::uintmax_t>;

  bool note_changes();
  bool is_new_error(const std::string& error);
  void reload();

  std::function<Program()> load_;
  const ServerEvents* events_;
  mutable std::mutex mutex_;
  Program program_;
  std::map<std::string, Stamp> stamps_;
  std::string last_error_;
  std::jthread thread_;
};

}  // namespace hornbook
