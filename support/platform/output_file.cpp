#include "support/platform/output_file.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <charconv>
#include <csignal>
#include <filesystem>
#include <random>
#include <system_error>

#include "support/diagnostic.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kBufferBytes = std::size_t{1} << 16U;
constexpr mode_t kNewFileMode = 0666;

// For /dev/fd/1 and its other spellings, else -1.
int descriptor_named(const std::filesystem::path& path) {
  const std::string name = path.filename();
  int descriptor = -1;
  if (std::from_chars(name.data(), name.data() + name.size(), descriptor).ptr != name.data() + name.size())
    return -1;
  std::error_code error;
  return equivalent(path.parent_path(), "/dev/fd", error) ? descriptor : -1;
}

std::string name_beside(const std::string& path) {
  return std::filesystem::path(path).replace_filename(".hornbook-" + std::to_string(std::random_device{}()));
}

// Only root may give a file away. Anyone else keeps at least its group, if they are in it.
void copy_rights(const struct stat& old, int descriptor) {
  const bool has_group = fchown(descriptor, old.st_uid, old.st_gid) == 0 ||
                         fchown(descriptor, static_cast<uid_t>(-1), old.st_gid) == 0;
  constexpr mode_t kAllRights = 07777;
  fchmod(descriptor, old.st_mode & (has_group ? kAllRights : kAllRights & ~mode_t{S_ISGID}));
}

// The file at the end of any links, which need not exist. A link to an open descriptor is the end.
std::filesystem::path followed(std::filesystem::path path) {
  constexpr int kMostLinks = 40;
  std::error_code error;
  for (int links = 0; links < kMostLinks && descriptor_named(path) < 0 && is_symlink(path, error); ++links)
    path = path.parent_path() / read_symlink(path, error);
  return path;
}

class HeldSignals {
 public:
  HeldSignals() {
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before_);
  }
  HeldSignals(const HeldSignals&) = delete;
  HeldSignals& operator=(const HeldSignals&) = delete;
  ~HeldSignals() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

 private:
  sigset_t before_{};
};

}  // namespace

OutputFile::OutputFile(int descriptor, std::string name)
    : name_(std::move(name)), descriptor_(descriptor), buffer_(kBufferBytes) {
  setp(buffer_.data(), buffer_.data() + buffer_.size());
  stream_.exceptions(std::ios::badbit);
}

OutputFile::OutputFile(const std::string& path) : OutputFile(-1, path) {
  const std::filesystem::path target = followed(path);
  struct stat old {};
  const bool exists = stat(path.c_str(), &old) == 0;
  if (const int open_already = path == "-" ? STDOUT_FILENO : descriptor_named(target); open_already >= 0) {
    descriptor_ = fcntl(open_already, F_DUPFD_CLOEXEC, 0);  // Opening it again would lose its place in a log.
  } else if (exists && !S_ISREG(old.st_mode)) {
    descriptor_ = open(path.c_str(), O_WRONLY | O_CLOEXEC);  // A device or a pipe cannot be replaced.
  } else if (exists ? access(path.c_str(), W_OK) == 0 : errno == ENOENT) {
    open_beside(target);
    if (exists && descriptor_ >= 0) copy_rights(old, descriptor_);
  }
  if (descriptor_ < 0) fail();
  owned_ = true;
}

void OutputFile::open_beside(const std::string& path) {
  target_ = path;
#ifdef O_TMPFILE
  // A file without a name leaves nothing behind if the process is killed.
  if (access("/proc/self/fd", X_OK) == 0) {
    const std::filesystem::path folder = std::filesystem::path(path).replace_filename(".");
    descriptor_ = open(folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, kNewFileMode);
    if (descriptor_ >= 0) return;
  }
#endif
  const std::string name = name_beside(path);
  descriptor_ = open(name.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, kNewFileMode);
  if (descriptor_ >= 0) temporary_ = name;
}

OutputFile::~OutputFile() {
  if (owned_) close(descriptor_);
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void OutputFile::commit() {
  sync();
  if (target_.empty()) return;
  if (fsync(descriptor_) != 0) fail();
  const HeldSignals held;
  if (temporary_.empty() && !name_unnamed()) return;
  if (std::rename(temporary_.c_str(), target_.c_str()) != 0) fail();
  temporary_.clear();
}

// Only `rename` replaces a file in one step, and that needs a name to start from. Nothing holds off SIGKILL,
// so the name is the same each time, and the next write clears away what a killed one left. False if no
// rename is needed.
bool OutputFile::name_unnamed() {
  const std::string unnamed = "/proc/self/fd/" + std::to_string(descriptor_);
  const auto link_as = [&](const std::string& name) {
    return linkat(AT_FDCWD, unnamed.c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) == 0;
  };
  if (link_as(target_)) return false;
  const std::filesystem::path target = target_;
  std::string name = std::filesystem::path(target).replace_filename(
      ".hornbook-" + std::to_string(std::hash<std::string>()(target.filename())));
  // Another writer may be between its two steps. It holds its lock until it has ended.
  flock(descriptor_, LOCK_EX | LOCK_NB);
  if (const int left = open(name.c_str(), O_RDONLY | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK); left >= 0) {
    if (flock(left, LOCK_EX | LOCK_NB) == 0) unlink(name.c_str());
    close(left);
  }
  if (!link_as(name) && !link_as(name = name_beside(target_))) fail();
  temporary_ = name;
  return true;
}

OutputFile::int_type OutputFile::overflow(int_type next) {
  sync();
  return next == traits_type::eof() ? 0 : sputc(traits_type::to_char_type(next));
}

int OutputFile::sync() {
  for (const char* next = pbase(); next < pptr();) {
    const ssize_t written = write(descriptor_, next, static_cast<std::size_t>(pptr() - next));
    if (written >= 0) {
      next += written;
    } else if (errno == EAGAIN) {
      pollfd ready{descriptor_, POLLOUT, 0};  // Another program has made the descriptor non-blocking.
      poll(&ready, 1, -1);
    } else if (errno != EINTR) {
      fail();
    }
  }
  unsynced_ += static_cast<std::size_t>(pptr() - pbase());
#ifdef __linux__
  // The disk can start now, so that `commit` has little to wait for.
  constexpr std::size_t kBytesPerStart = std::size_t{4} << 20U;
  if (!target_.empty() && unsynced_ >= kBytesPerStart) {
    sync_file_range(descriptor_, 0, 0, SYNC_FILE_RANGE_WRITE);
    unsynced_ = 0;
  }
#endif
  setp(buffer_.data(), buffer_.data() + buffer_.size());
  return 0;
}

void OutputFile::fail() const {
  const int error = errno;
  std::string hint = "check that its folder exists and that you may write there";
  if (error == ENOSPC || error == EDQUOT || error == EFBIG) hint = "free some space, or write somewhere else";
  if (error == EPIPE) hint = "the program that was reading the output has stopped";
  throw InputError({name_}, "cannot write: " + std::generic_category().message(error), hint, kFileFault);
}

}  // namespace hornbook
