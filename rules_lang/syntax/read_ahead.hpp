// Parses the next statements on a second thread while the caller compiles these.
#pragma once

#include <condition_variable>
#include <deque>
#include <exception>
#include <mutex>

#include "rules_lang/syntax/parser.hpp"
#include "support/platform/threads.hpp"

namespace hornbook {

class ReadAhead {
 public:
  ReadAhead(const SourceFile& file, Dialect dialect);
  ReadAhead(const ReadAhead&) = delete;
  ~ReadAhead();

  // As Parser::read, but it replaces `faults`.
  bool read(SyntaxTree& tree, std::vector<Fault>& faults);

 private:
  struct Batch {
    SyntaxTree tree{};
    std::vector<Fault> faults{};
    bool exists = false;
    std::exception_ptr failure{};
  };

  void parse();

  Parser parser_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<Batch> full_;
  std::deque<Batch> empty_;
  bool is_done_ = false;
  bool is_ahead_ = false;  // not for a small file
  Background thread_;
};

}  // namespace hornbook
