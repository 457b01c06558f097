// What `check` finds.
#pragma once

#include <array>
#include <optional>
#include <ostream>
#include <string>
#include <vector>

#include "kb/knowledge_base.hpp"

namespace hornbook {

constexpr std::array<std::string_view, 10> kFindingCodes{
    "never-concluded", "cannot-fire", "redundant",  "conflict", "gap",
    "negative-cycle",  "unused",      "undeclared", "overlap",  "division-by-zero"};

struct Finding {
  std::string_view code;
  Span span{};
  std::string message{};
  std::string hint{};
  std::vector<std::string> names{};
  std::optional<Facts> example{};  // the engine has confirmed it
  RuleId rule = kNone;

  Severity severity() const { return code == "conflict" ? Severity::Error : Severity::Warning; }
};

struct Audit {
  std::vector<Finding> findings{};
  std::vector<std::string> undecided{};
};

Span span_of_name(const KnowledgeBase& kb, Atom name);  // its declaration, or where it is first written

void write_text(const KnowledgeBase& kb, const Audit& audit, bool colour, std::ostream& out);
void write_json(const KnowledgeBase& kb, const Audit& audit, std::ostream& out);

}  // namespace hornbook
