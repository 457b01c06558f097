// What the library asks of the operating system, beside reading and writing files.
#pragma once

#include <array>
#include <span>
#include <string>

namespace hornbook {

std::array<int, 3> local_date();  // year, month and day

std::string normal_path(const std::string& path);  // without `.` and `..`
std::string path_beside(const std::string& file, const std::string& relative);
std::string path_seen_from(const std::string& file,
                           const std::string& path);  // relative to the file's folder, if it can be

std::string real_path(const std::string& path);  // the same for all links to one file
bool path_exists(const std::string& path);

// A folder of our own among the temporary files, for a library that can only write to a path.
struct ScratchFolder {
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ~ScratchFolder();

  std::string folder;
  std::string file;  // in it
};

std::string path_of_program();  // that is running; empty if the system does not tell

#ifdef __EMSCRIPTEN__
constexpr bool kIsWebAssembly =
    true;  // It has no threads, pages of memory, shared libraries or other programs.
#else
constexpr bool kIsWebAssembly = false;
#endif

void* open_library(std::span<const char* const> names);  // the first that is installed, or null
void* find_function(void* library, const char* name);

}  // namespace hornbook
