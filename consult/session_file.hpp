// The answers of an interview, kept in a file between runs.
#pragma once

#include <string>
#include <vector>

#include "consult/interview.hpp"
#include "source/json.hpp"

namespace hornbook {

class SessionFile {
 public:
  explicit SessionFile(std::string path) : path_(std::move(path)) {}

  // The stored answers that still fit the base and `given`, followed by `given`. The others are set aside,
  // each with a warning. They stay in the file, and are tried again at the next start.
  Facts load(const Program& program, const Facts& given, bool closed_world,
             std::vector<Diagnostic>& warnings);
  void save(const Facts& facts);
  const std::string& path() const { return path_; }

 private:
  std::vector<Json> stored_answers() const;

  std::string path_;
  std::vector<Json> set_aside_;
};

}  // namespace hornbook
