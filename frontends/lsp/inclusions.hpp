// Which rule files near the open ones include which, as a file may only make sense as part of another.
#pragma once

#include <filesystem>
#include <map>
#include <set>
#include <string>
#include <vector>

namespace hornbook {

class Inclusions {
 public:
  enum class Reach : std::uint8_t { Folder, SomeBelow, AllBelow };

  void look_in(const std::string& folder, Reach reach);  // reads the rule files that are new or changed
  void forget_deleted();
  void note(const std::string& path, const char* text);
  void forget(const std::string& path) { files_.erase(path); }

  // The files whose bases hold this one: itself, if nothing includes it. With `as_written`, the search goes
  // no further up than a file with a title.
  std::vector<std::string> bases_of(const std::string& path, bool as_written) const;

 private:
  struct File {
    std::filesystem::file_time_type time{};
    std::set<std::string> named{};  // by their real paths
    bool has_title = false;
  };

  void look_at(const std::filesystem::directory_entry& entry, bool is_thorough);

  std::map<std::string, File> files_;
};

}  // namespace hornbook
