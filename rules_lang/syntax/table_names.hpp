// What the cells of a table mean depends on declarations, which may come later. So a table asks what has been
// read so far, and its questions are kept. If the whole base answers one differently, it is read again.
#pragma once

#include <map>
#include <set>
#include <string>

#include "kb/vocabulary.hpp"
#include "rules_lang/syntax/syntax.hpp"

namespace hornbook {

// Those that may cover the name. None for any other node.
std::vector<const Declaration*> declarations_of(const Vocabulary& names, Node name);
const Declaration* asking_of(const Vocabulary& names, Node name);  // the first `ask` among them, or null
std::string_view unit_of(const Vocabulary& names, Node name);

// What the base declares of a column.
struct Heading {
  std::string text{};  // `customer_type`, for the heading `Customer Type`
  bool is_declared = false;
  bool is_text = false;
  std::set<std::string> choices{};  // folded
  Type type = Type::Undecided;
  bool is_whole = false;
  std::string unit{};

  bool operator==(const Heading&) const = default;
};

class TableNames {
 public:
  explicit TableNames(const Vocabulary& names) : names_(&names) {}

  Heading heading(const std::string& written);
  bool has_value(const std::string& word);  // so that `value of` before it is more than a text
  bool agrees_with(const Vocabulary& whole) const;

 private:
  const Vocabulary* names_;
  std::map<std::string, Heading> headings_;
  std::map<std::string, bool> valued_;
};

}  // namespace hornbook
