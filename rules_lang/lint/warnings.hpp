// What is allowed in a base, and probably a slip.
#pragma once

#include <vector>

#include "kb/knowledge_base.hpp"

namespace hornbook {

// In a base that uses `ask`, an input without one is often a slip.
std::vector<Atom> undeclared_inputs(const KnowledgeBase& kb);
Diagnostic undeclared_warning(const KnowledgeBase& kb, Atom input, bool with_nearest = true);

// The base's own warnings, and the first few undeclared inputs.
std::vector<Diagnostic> warnings_of(const KnowledgeBase& kb);

Warning repeated_fact(Span span, const std::string& fact, Name name);

// A relation is a set, so two equal payments are one. This says so once for each relation that is summed or
// counted.
class RepeatedFacts {
 public:
  explicit RepeatedFacts(const KnowledgeBase& kb)
      : kb_(&kb),
        seen_(kb.names.keeps_case() ? NameTable::Matching::SameCase : NameTable::Matching::AnyCase) {}

  std::vector<Diagnostic> among(const Facts& facts, const Place& place);  // and those of earlier calls

 private:
  const KnowledgeBase* kb_;
  NameTable seen_;
  std::set<std::uint32_t> warned_;
};

}  // namespace hornbook
