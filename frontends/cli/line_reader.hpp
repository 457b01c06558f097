// The keyboard, with editing, history and completion; or a pipe, whose lines are echoed to make a transcript.
#pragma once

#include <optional>
#include <ostream>
#include <string>

#include "frontends/cli/native.hpp"
#include "support/platform/input_file.hpp"

namespace hornbook {

// There can be one at a time. While it lives, Ctrl-C ends the program cleanly.
class LineReader {
 public:
  LineReader(std::ostream& out, Completer words, const std::string& encoding);

  std::optional<std::string> read();  // nothing at the end of input
  void forget();                      // the lines that the Up key would recall

 private:
  std::optional<std::string> read_piped();

  std::ostream* out_;
  std::optional<InputFile> pipe_;
  std::string rest_;  // read from the pipe and not yet returned
};

}  // namespace hornbook
