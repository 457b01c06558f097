// Parses the next statements on a second thread while the caller compiles these.
#pragma once

#include <condition_variable>
#include <deque>
#include <exception>
#include <mutex>
#include <thread>

#include "rules_lang/syntax/parser.hpp"

namespace hornbook {

class ReadAhead {
 public:
  ReadAhead(const SourceFile& file, Dialect dialect);

  // As Parser::read, but it replaces `faults`.
  bool read(SyntaxTree& tree, std::vector<Fault>& faults);

 private:
  struct Batch {
    SyntaxTree tree{};
    std::vector<Fault> faults{};
    bool exists = false;
    std::exception_ptr failure{};
  };

  void parse(const std::stop_token& stop);

  Parser parser_;
  std::mutex mutex_;
  std::condition_variable_any changed_;
  std::deque<Batch> full_;
  std::deque<Batch> empty_;
  std::jthread thread_;  // Not started for a small file.
};

}  // namespace hornbook
