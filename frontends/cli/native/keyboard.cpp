#include <editline/readline.h>
#include <langinfo.h>

#include <clocale>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <utility>

#include "frontends/cli/native.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

// NOLINTBEGIN(*-non-const-global-variables): callbacks from C have no other way to reach these
Completer completer;
std::vector<std::string> matches;
// NOLINTEND(*-non-const-global-variables)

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

bool open_keyboard(Completer words) {
  // libedit drops what its locale cannot spell, and names may be in any script.
  static_cast<void>(std::setlocale(LC_CTYPE, ""));
  if (std::string_view(nl_langinfo(CODESET)) != "UTF-8" && std::setlocale(LC_CTYPE, "C.UTF-8") != nullptr)
    setenv("LC_ALL", "C.UTF-8", 1);
  completer = std::move(words);
  rl_catch_signals = 0;
  rl_basic_word_break_characters = " ,=";
  rl_attempted_completion_function = complete;
  return true;
}

std::optional<std::string> read_keyboard(const char* prompt) {
  const std::unique_ptr<char, decltype(&std::free)> line(readline(prompt), &std::free);
  if (!line) return std::nullopt;
  if (*line != '\0') add_history(line.get());
  return line.get();
}

void forget_typed_lines() { clear_history(); }

}  // namespace hornbook
