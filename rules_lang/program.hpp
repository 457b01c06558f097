// A base as read from its files. Rules with variables mean something different for each set of constants, so
// a program can be compiled again for the facts of a case.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "kb/knowledge_base.hpp"

namespace hornbook {

using SharedBase = std::shared_ptr<const KnowledgeBase>;

enum class BaseFormat : std::uint8_t { Rules, Dimacs, TellAsk };

struct Reading {
  bool classical = false;  // every statement is a formula of classical logic, for `solve`
  std::string query{};     // a formula to decide; it replaces the file's ASK
  std::size_t max_instances = 50'000'000;
};

class Program {
 public:
  // Failures are InputErrors. The format is told from the content.
  static Program from_file(const std::string& path, Reading reading = {});
  static Program from_text(const std::string& name, std::string_view text, Reading reading = {});

  BaseFormat format() const { return format_; }
  const KnowledgeBase& kb() const { return *base_; }

  // The base with every instance that `facts` can set off, and an atom for each name in `mentioned`.
  SharedBase base_for(const Facts& facts, const std::vector<Name>& mentioned = {}) const;

 private:
  Program(const std::string& name, TextBuffer text, Reading reading);

  Reading reading_;
  BaseFormat format_;
  SharedBase base_;
};

}  // namespace hornbook
