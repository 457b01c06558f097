#include "support/platform/system.hpp"

#include <dlfcn.h>
#include <unistd.h>

#include <ctime>
#include <filesystem>

#include "support/diagnostic.hpp"

namespace hornbook {

std::array<int, 3> local_date() {
  const std::time_t now = std::time(nullptr);
  std::tm local{};
  localtime_r(&now, &local);
  return {local.tm_year + 1900, local.tm_mon + 1, local.tm_mday};
}

// After a link, `..` leads to the parent of its target.
std::string normal_path(const std::string& path) {
  std::string plain = std::filesystem::path(path).lexically_normal();
  if (path.find("/../") == std::string::npos) return plain;
  std::error_code error;
  std::error_code ignored;
  const std::filesystem::path real = std::filesystem::canonical(path, error);
  return error || real == std::filesystem::canonical(plain, ignored) ? plain : real.string();
}

std::string path_beside(const std::string& file, const std::string& relative) {
  return std::filesystem::path(file).parent_path() / relative;
}

std::string path_seen_from(const std::string& file, const std::string& path) {
  const std::filesystem::path here = normal_path(path);
  const std::filesystem::path relative =
      here.lexically_relative(std::filesystem::path(normal_path(file)).parent_path());
  return relative.empty() ? here : relative;
}

std::string real_path(const std::string& path) {
  std::error_code error;
  const std::string resolved = std::filesystem::canonical(path, error);
  return error ? normal_path(path) : resolved;
}

bool path_exists(const std::string& path) {
  std::error_code error;
  return std::filesystem::exists(path, error);
}

ScratchFolder::ScratchFolder() {
  const char* const named = std::getenv("TMPDIR");
  const std::string parent = named == nullptr || *named == '\0' ? "/tmp" : named;
  folder = parent + "/hornbook-XXXXXX";
  if (mkdtemp(folder.data()) == nullptr)
    throw InputError({parent}, "cannot write here", "set TMPDIR to a folder for temporary files", kFileFault);
  file = folder + "/file";
}

ScratchFolder::~ScratchFolder() {
  static_cast<void>(std::remove(file.c_str()));
  rmdir(folder.c_str());
}

std::string path_of_program() {
  std::error_code error;
  return std::filesystem::read_symlink("/proc/self/exe", error);
}

void* open_library(std::span<const char* const> names) {
  if (kIsWebAssembly) return nullptr;
  for (const char* name : names) {
    if (void* library = dlopen(name, RTLD_LAZY | RTLD_LOCAL)) return library;
  }
  return nullptr;
}

void* find_function(void* library, const char* name) { return dlsym(library, name); }

}  // namespace hornbook
