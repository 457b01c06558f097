#include "frontends/cli/line_reader.hpp"

#include <editline/readline.h>
#include <langinfo.h>
#include <termios.h>
#include <unistd.h>

#include <clocale>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <utility>

#include "support/diagnostic.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr const char* kPrompt = "> ";

// NOLINTBEGIN(*-non-const-global-variables): callbacks from C have no other way to reach these
termios original_terminal{};
bool has_terminal = false;
LineReader::Completer completer;
std::vector<std::string> matches;
// NOLINTEND(*-non-const-global-variables)

// Every answer is saved as it is given, so there is nothing left to do but restore the terminal.
extern "C" void leave(int /*signal*/) {
  if (has_terminal) tcsetattr(STDIN_FILENO, TCSANOW, &original_terminal);
  _exit(::write(STDOUT_FILENO, "\n", 1) == 1 ? 0 : 2);
}

char* next_match(const char* /*word*/, int index) {
  return static_cast<std::size_t>(index) < matches.size()
             ? strdup(matches[static_cast<std::size_t>(index)].c_str())
             : nullptr;
}

char** complete(const char* word, int start, int /*end*/) {
  rl_attempted_completion_over = 1;
  matches = completer(std::string_view(rl_line_buffer).substr(0, static_cast<std::size_t>(start)));
  std::erase_if(matches, [&](const std::string& match) { return !folded(match).starts_with(folded(word)); });
  for (std::string& match : matches) match = printable(match);
  char** found = rl_completion_matches(word, next_match);
  if (found == nullptr || matches.size() < 2) return found;
  // The first entry replaces the word. libedit finds it by bytes, so it may be shorter or end inside a
  // letter.
  std::string_view common = found[0];
  while (!common.empty() && is_continuation(matches.front()[common.size()])) common.remove_suffix(1);
  const bool extends = folded(common).starts_with(folded(word));
  std::free(std::exchange(found[0],
                          strdup(std::string(extends ? common : word)
                                     .c_str())));  // NOLINT(*-no-malloc, *-owning-memory): libedit frees it
  return found;
}

}  // namespace

LineReader::LineReader(std::ostream& out, Completer words, const std::string& encoding) : out_(&out) {
  has_terminal = tcgetattr(STDIN_FILENO, &original_terminal) == 0;
  static_cast<void>(std::signal(SIGINT, leave));
  if (!has_terminal || isatty(STDOUT_FILENO) == 0) {
    pipe_.emplace("-", NamedEncoding{has_terminal ? "" : encoding});
    return;
  }
  // libedit drops what its locale cannot spell, and names may be in any script.
  static_cast<void>(std::setlocale(LC_CTYPE, ""));
  if (std::string_view(nl_langinfo(CODESET)) != "UTF-8" && std::setlocale(LC_CTYPE, "C.UTF-8") != nullptr)
    setenv("LC_ALL", "C.UTF-8", 1);
  completer = std::move(words);
  rl_catch_signals = 0;
  rl_basic_word_break_characters = " ,=";
  rl_attempted_completion_function = complete;
}

std::optional<std::string> LineReader::read() {
  if (pipe_) return read_piped();
  out_->flush();
  const std::unique_ptr<char, decltype(&std::free)> line(readline(kPrompt), &std::free);
  if (!line) {
    *out_ << '\n';
    return std::nullopt;
  }
  if (*line != '\0') add_history(line.get());
  return line.get();
}

void LineReader::forget() {
  if (!pipe_) clear_history();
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
