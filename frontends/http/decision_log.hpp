// A line of JSON for each decision. Any thread may add to it.
#pragma once

#include <mutex>
#include <string>
#include <vector>

namespace hornbook {

class DecisionLog {
 public:
  explicit DecisionLog(std::string path) : path_(std::move(path)) { reopen(); }
  DecisionLog(const DecisionLog&) = delete;
  ~DecisionLog();

  void reopen();  // After an InputError, it goes on with the file that it had.
  // Each is an object on one line. Returns why the system did not take them all, or else nothing.
  std::string add(std::string_view base, const std::vector<std::string>& decisions);
  bool has_room();  // after a failure

 private:
  std::string path_;
  std::mutex mutex_;
  int descriptor_ = -1;
  bool is_torn_ = false;  // The file ends within a line.
  bool has_failed_ = false;
};

}  // namespace hornbook
