// The parts of the command that take sockets, threads or libedit. They are in native/, and the WebAssembly
// build has frontends/web/command/absent.cpp in its place.
#pragma once

#include <functional>
#include <optional>
#include <ostream>
#include <string>
#include <string_view>
#include <vector>

#include "frontends/cli/options.hpp"

namespace hornbook {

int serve_bases(const Options& options, std::ostream& out);
int serve_language(const Options& options, std::ostream& out);

// The words that could follow the line so far.
using Completer = std::function<std::vector<std::string>(std::string_view before)>;

// Lines from a terminal, with editing, history and completion. There is one, as libedit's state is global.
bool open_keyboard(Completer words);                           // false if this build has none
std::optional<std::string> read_keyboard(const char* prompt);  // nothing at the end of input
void forget_typed_lines();

}  // namespace hornbook
