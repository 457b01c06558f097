// Standard error: diagnostics, logs and progress.
#pragma once

#include <chrono>
#include <string>
#include <vector>

#include "consult/letter/printing.hpp"
#include "support/diagnostic.hpp"

namespace hornbook {

bool has_colour(int descriptor);
Screen screen_of(int descriptor);                       // as it is now; plain for a file or a pipe
void show(const std::vector<Diagnostic>& diagnostics);  // but for the warnings that are allowed
void allow_warnings(std::vector<std::string> codes);
std::size_t warnings_shown();
void tell(const std::string& line);

void start_logging(bool verbose);
void log_stage(const std::string& message);

// One line that rewrites itself on a terminal.
class Progress {
 public:
  // With `always`, a file or a pipe gets a line every few seconds too.
  explicit Progress(bool always);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  bool is_due() const { return std::chrono::steady_clock::now() >= due_; }
  void update(const std::string& line);

 private:
  bool on_terminal_;
  bool shown_ = false;
  std::chrono::steady_clock::time_point due_;
};

}  // namespace hornbook
