#include "frontends/cli/line_reader.hpp"

#include <termios.h>
#include <unistd.h>

#include <csignal>
#include <utility>

#include "support/diagnostic.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr const char* kPrompt = "> ";

// NOLINTBEGIN(*-non-const-global-variables): a signal's handler has no other way to reach these
termios original_terminal{};
bool has_terminal = false;
// NOLINTEND(*-non-const-global-variables)

// Every answer is saved as it is given, so there is nothing left to do but restore the terminal.
extern "C" void leave(int /*signal*/) {
  if (has_terminal) tcsetattr(STDIN_FILENO, TCSANOW, &original_terminal);
  _exit(::write(STDOUT_FILENO, "\n", 1) == 1 ? 0 : 2);
}

}  // namespace

LineReader::LineReader(std::ostream& out, Completer words, const std::string& encoding) : out_(&out) {
  has_terminal = tcgetattr(STDIN_FILENO, &original_terminal) == 0;
  static_cast<void>(std::signal(SIGINT, leave));
  if (!has_terminal || isatty(STDOUT_FILENO) == 0 || !open_keyboard(std::move(words)))
    pipe_.emplace("-", NamedEncoding{has_terminal ? "" : encoding});
}

std::optional<std::string> LineReader::read() {
  if (pipe_) return read_piped();
  out_->flush();
  std::optional<std::string> line = read_keyboard(kPrompt);
  if (!line) *out_ << '\n';
  return line;
}

void LineReader::forget() {
  if (!pipe_) forget_typed_lines();
}

// A byte at a time, since the other end may wait for the next question before it sends more.
std::optional<std::string> LineReader::read_piped() {
  *out_ << kPrompt << std::flush;
  bool whole = rest_.find('\n') != std::string::npos;
  for (TextBuffer piece; pipe_ && !whole && pipe_->read(piece, 1); piece.clear()) {
    rest_ += piece;
    whole = piece.find('\n') != TextBuffer::npos;
    if (rest_.size() > kMaxRowBytes)
      throw InputError({pipe_->name()}, "this line is over the limit of 16 MiB",
                       "give one answer on each line");
  }
  if (rest_.empty()) {
    *out_ << '\n';
    return std::nullopt;
  }
  std::string line = rest_.substr(0, rest_.find('\n'));
  rest_.erase(0, line.size() + 1);
  if (!has_terminal) *out_ << printable(shortened(line, 1000)) << '\n';
  return line;
}

}  // namespace hornbook
