#include "frontends/cli/console.hpp"

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <atomic>
#include <cstdlib>
#include <iostream>

#include "support/text.hpp"

namespace hornbook {
namespace {

using namespace std::chrono_literals;

spdlog::logger& logger() {
  static spdlog::logger instance("hornbook", std::make_shared<spdlog::sinks::stderr_sink_mt>());
  return instance;
}

struct Warnings {
  std::vector<std::string> allowed;
  std::atomic<std::size_t> shown = 0;
};

Warnings& warnings() {
  static Warnings instance;
  return instance;
}

}  // namespace

bool has_colour(int descriptor) {
  const char* refused = std::getenv("NO_COLOR");
  const char* terminal = std::getenv("TERM");
  return isatty(descriptor) != 0 && (refused == nullptr || *refused == '\0') && terminal != nullptr &&
         std::string_view(terminal) != "dumb";
}

Screen screen_of(int descriptor) {
  constexpr std::size_t kUsualWidth = 80;
  winsize size{};
  if (ioctl(descriptor, TIOCGWINSZ, &size) != 0) return {};  // NOLINT(*-vararg)
  return {size.ws_col == 0 ? kUsualWidth : size.ws_col, has_colour(descriptor)};
}

void show(const std::vector<Diagnostic>& diagnostics) {
  for (const Diagnostic& diagnostic : without_allowed(diagnostics, warnings().allowed)) {
    if (diagnostic.severity == Severity::Warning) ++warnings().shown;
    std::cerr << render(diagnostic, has_colour(STDERR_FILENO));
  }
}

void allow_warnings(std::vector<std::string> codes) { warnings().allowed = std::move(codes); }
std::size_t warnings_shown() { return warnings().shown; }

void tell(const std::string& line) { std::cerr << printable(line) + "\n"; }

void start_logging(bool verbose) {
  logger().set_level(verbose ? spdlog::level::info : spdlog::level::off);
  logger().set_pattern("[%T.%e] %v");
}

void log_stage(const std::string& message) {
  logger().log(spdlog::level::info, spdlog::string_view_t(printable(message)));
}

Progress::Progress(bool always)
    : on_terminal_(isatty(STDERR_FILENO) != 0),
      due_(always || on_terminal_ ? std::chrono::steady_clock::now() + 300ms
                                  : std::chrono::steady_clock::time_point::max()) {}

Progress::~Progress() {
  if (shown_ && on_terminal_) std::cerr << "\r\x1b[K";
}

void Progress::update(const std::string& line) {
  std::cerr << (on_terminal_ ? "\r" + line + "\x1b[K" : line + "\n");
  shown_ = true;
  due_ = std::chrono::steady_clock::now() + (on_terminal_ ? 100ms : 3000ms);
}

}  // namespace hornbook
