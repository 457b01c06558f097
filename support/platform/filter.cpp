#include "support/platform/filter.hpp"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <memory>
#include <thread>

#include "support/platform/system.hpp"

namespace hornbook {
namespace {

bool succeeds(pid_t child, std::chrono::milliseconds limit) {
  const auto deadline = std::chrono::steady_clock::now() + limit;
  for (int status = 0;; std::this_thread::sleep_for(std::chrono::milliseconds(2))) {
    const pid_t ended = waitpid(child, &status, WNOHANG);
    if (ended == child) return status == 0;
    if (ended < 0 && errno != EINTR) return false;
    if (std::chrono::steady_clock::now() >= deadline) kill(child, SIGKILL);
  }
}

}  // namespace

// Unnamed files stand in for pipes, which could fill up and stall both sides.
std::optional<std::string> run_filter(std::vector<std::string> command, std::string_view input,
                                      std::chrono::milliseconds limit) {
  if (kIsWebAssembly) return std::nullopt;
  using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;
  const File in(std::tmpfile(), &std::fclose);
  const File out(std::tmpfile(), &std::fclose);
  if (!in || !out || std::fwrite(input.data(), 1, input.size(), in.get()) != input.size())
    return std::nullopt;
  if (std::fseek(in.get(), 0, SEEK_SET) != 0) return std::nullopt;

  std::vector<char*> arguments;
  for (std::string& word : command) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, fileno(in.get()), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, fileno(out.get()), STDOUT_FILENO);
  pid_t child = 0;
  const int failure = posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (failure != 0 || !succeeds(child, limit) || std::fseek(out.get(), 0, SEEK_SET) != 0) return std::nullopt;

  std::string output;
  std::array<char, 4096> piece{};
  while (const std::size_t size = std::fread(piece.data(), 1, piece.size(), out.get()))
    output.append(piece.data(), size);
  return output;
}

}  // namespace hornbook
