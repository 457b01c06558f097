// The answers of an interview, kept in a file between runs.
#pragma once

#include <string>
#include <vector>

#include "consult/interview.hpp"
#include "support/json.hpp"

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

  // The same without a file. Answers that contradict one another are all kept.
  Facts read(std::string_view text, const KnowledgeBase& kb, std::vector<Diagnostic>& warnings,
             bool takes_only_inputs = false);
  void write(const Facts& facts, std::ostream& out);

 private:
  std::vector<Json> stored_answers(std::string_view text) const;
  void set_aside(const Json& answer, const std::string& reason, std::vector<Diagnostic>& warnings);

  std::string path_;
  std::vector<Json> taken_;  // one for each fact that was read
  std::vector<Json> set_aside_;
};

}  // namespace hornbook
