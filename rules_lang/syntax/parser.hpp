// The Boost.Spirit X3 grammar, behind functions that return plain data.
#pragma once

#include <vector>

#include "rules_lang/syntax/lexer.hpp"
#include "rules_lang/syntax/syntax.hpp"

namespace hornbook {

enum class Dialect : std::uint8_t {
  Rules,
  TellAsk,
  Facts,  // each root is one fact
  Formula,
  // The cells of a table. Each expression in one stands under an Item, whose span has its brackets too.
  Heading,  // perhaps under Not
  Test,    // that, a Range of two, or a Comparison with no left side; joined by And and Or, and perhaps under
           // Not
  Result,  // perhaps Weighed
};

class Parser {
 public:
  Parser(const SourceFile& file, Dialect dialect);

  // Replaces `tree` with the next few thousand statements, so that a large file is never held as one tree.
  // A faulty statement is left out and added to `faults`. False when the file has ended.
  bool read(SyntaxTree& tree, std::vector<Fault>& faults);

 private:
  void read_statement(SyntaxTree& tree);
  void skip_statement(const char* start, const char* fault);

  const SourceFile* file_;
  Dialect dialect_;
  TokenIterator at_;
  bool asking_ = false;  // TELL/ASK: after ASK
};

// A whole text as one tree. Its faults go to the report.
SyntaxTree parse(const SourceFile& file, Dialect dialect, Diagnostics& report);

}  // namespace hornbook
