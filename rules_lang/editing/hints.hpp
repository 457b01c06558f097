// What an author is told about a place in a rule file: what stands there, and what could.
#pragma once

#include "rules_lang/editing/index.hpp"

namespace hornbook {

struct Description {
  std::string summary;  // "a number, and an input"
  std::vector<std::string> declarations{};
  std::vector<std::string> rules{};  // that conclude it, each under a comment with its place
};

Description describe(const WordIndex& index, const KnowledgeBase* types, const Mention& mention);

struct Completions {
  enum class Kind : std::uint8_t { Name, Value, Label, Keyword };
  struct Item {
    std::string text;
    Kind kind;
  };

  Span replaced{};
  std::vector<Item> items{};
  bool is_cut = false;  // There are more, so ask again as the word grows.
};

Completions complete(const WordIndex& index, std::uint32_t offset);

// `hint` may say "did you mean `x`?". Then this is the word of the marked text that x should replace.
struct Correction {
  std::string_view wrong;
  std::string right;
};
std::optional<Correction> correction_in(std::string_view marked, std::string_view hint);

}  // namespace hornbook
