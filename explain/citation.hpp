// How explanations refer to the base: its rules as written, and its names in the author's words.
#pragma once

#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "engine/session.hpp"

namespace hornbook {

struct Citation {
  RuleKind kind = RuleKind::If;
  std::string name{};
  std::string file{};
  std::size_t line = 0;
  std::string text{};
  std::string because{};
  std::string part{};  // of an `always`
  std::vector<std::pair<std::string, std::string>> bindings{};
  bool is_row = false;
  std::string cell{};  // of a workbook, where its row starts

  std::string bindings_text() const;
  std::string title() const;  // "rule 3 with ?x = a"
};

Citation cite_rule(const KnowledgeBase& kb, RuleId rule);
Citation cite(const KnowledgeBase& kb, ClauseId clause);

// A literal as a condition reads: `not a`, `x != v`, `age >= 18`.
std::string condition_text(const KnowledgeBase& kb, Literal literal);
// Longer lists of premises are not repeated in each step that rests on them.
constexpr std::size_t kRepeatedPremises = 64;
// A `?_` with more members than that. Where it is false, it is a step of its own.
bool is_large_some(const KnowledgeBase& kb, Atom atom);
std::string some_text(const KnowledgeBase& kb, Atom some);  // `on(?_, a)`

// A sum or a comparison with the known values in place of its names.
std::string worked_out(const KnowledgeBase& kb, Atom atom, const std::function<Value(Atom)>& value_of);
std::string worked_out(const Session& session, Atom atom);

}  // namespace hornbook
