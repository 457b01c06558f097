#include "frontends/http/decision_log.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <ctime>
#include <system_error>

#include "batch/logged_cases.hpp"
#include "support/json.hpp"

namespace hornbook {
namespace {

std::string last_error() { return std::generic_category().message(errno); }

std::string time_now() {
  using std::chrono::milliseconds;
  const auto now =
      std::chrono::duration_cast<milliseconds>(std::chrono::system_clock::now().time_since_epoch()).count();
  const std::time_t seconds = now / 1000;
  std::tm parts{};
  std::array<char, 32> text{};
  const std::size_t size = std::strftime(text.data(), text.size(), "%FT%T", gmtime_r(&seconds, &parts));
  return fmt::format("{}.{:03}Z", std::string_view(text.data(), size), now % 1000);
}

}  // namespace

DecisionLog::~DecisionLog() { close(descriptor_); }

void DecisionLog::reopen() {
  constexpr mode_t kOwnerAlone = S_IRUSR | S_IWUSR;
  const std::lock_guard lock(mutex_);
  const int opened =
      open(path_.c_str(), O_RDWR | O_APPEND | O_CREAT | O_CLOEXEC, kOwnerAlone);  // NOLINT(*-vararg)
  struct stat file {};
  const auto refuse = [&](const std::string& message, const char* hint) {
    if (opened >= 0) close(opened);
    throw InputError({path_}, message, hint, kFileFault);
  };
  if (opened < 0 || fstat(opened, &file) != 0)
    refuse("cannot open the log: " + last_error(), "name a file in a folder that you may write to");
  char last = '\n';
  if (S_ISREG(file.st_mode) && file.st_size != 0) {
    if (char first = 0;
        pread(opened, &first, 1, 0) != 1 || first != '{' || pread(opened, &last, 1, file.st_size - 1) != 1)
      refuse("this file is no log of decisions", "name a new file, or an earlier log");
  }
  if (S_ISREG(file.st_mode) && (file.st_mode & (S_IRWXG | S_IRWXO)) != 0 && fchmod(opened, kOwnerAlone) != 0)
    refuse("others can read this file, and that cannot be changed: " + last_error(),
           "name a file of your own");
  if (descriptor_ >= 0) close(descriptor_);
  descriptor_ = opened;
  is_torn_ = last != '\n';
  has_failed_ = false;
}

// One `write` to the end of the file, so the lines of two servers never mix.
std::string DecisionLog::add(std::string_view base, const std::vector<std::string>& decisions) {
  std::string start = fmt::format(R"({}, "time": "{}", "base": )", kDecisionStart, time_now());
  append_json_string(start, base);
  std::string lines = "\n";
  // A line that is cut short must not leave half of a character, which would spoil the encoding of the file.
  for (const std::string& each : decisions) lines += json_in_ascii(start + ", " + each.substr(1));

  const std::lock_guard lock(mutex_);
  for (std::string_view rest = std::string_view(lines).substr(is_torn_ ? 0 : 1); !rest.empty();) {
    const ssize_t count = write(descriptor_, rest.data(), rest.size());
    if (count < 0 && errno == EINTR) continue;
    has_failed_ = count <= 0;
    if (has_failed_) return last_error();
    is_torn_ = rest[static_cast<std::size_t>(count) - 1] != '\n';
    rest.remove_prefix(static_cast<std::size_t>(count));
  }
  return {};
}

// A balancer sends nothing to a server that is down, so no line would show that the disk has room again.
bool DecisionLog::has_room() {
  constexpr off_t kRoom = 65'536;
  const std::lock_guard lock(mutex_);
  if (!has_failed_) return true;
  const off_t end = lseek(descriptor_, 0, SEEK_END);
  return fallocate(descriptor_, FALLOC_FL_KEEP_SIZE, end, kRoom) == 0 || errno == EOPNOTSUPP;
}

}  // namespace hornbook
