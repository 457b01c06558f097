// Where each name of a base is written. It needs only the parser, so it works on a base with errors.
#pragma once

#include <set>

#include "kb/knowledge_base.hpp"
#include "rules_lang/syntax/syntax.hpp"

namespace hornbook {

struct Symbol {
  enum class Kind : std::uint8_t { Name, Value, Label, File };

  Kind kind = Kind::Name;
  std::string key{};  // the same for all its spellings
  std::size_t arity = 0;
  std::string owner{};  // of a value: the key of its name, or empty for an argument

  auto operator<=>(const Symbol&) const = default;
};

struct Mention {
  enum class Role : std::uint8_t { Used, Concluded, Declared };

  Span span{};  // without any quotes
  Symbol symbol{};
  std::string text{};
  Role role = Role::Used;
  Span statement{};
};

struct Statement {
  Syntax kind = Syntax::If;  // without any label, `otherwise` or `exception`
  Span span{};
  Span name{};  // what it declares, its label, or a test's text; else empty
};

struct WordIndex {
  // `texts` stand in for files. `types` is the base as it last compiled, if ever: it tells whether `y` in
  // `x = y` is a name or a value.
  WordIndex(const std::string& path, TextBuffer text, const Sources& texts, const KnowledgeBase* types);

  const SourceFile* file(const std::string& path) const;  // null if the base does not read it
  const Mention* at(std::uint32_t offset) const;          // The end of a word counts as in it.
  std::vector<const Mention*> of(const Symbol& symbol) const;
  // Its declarations; else the rules that conclude it; else where it is first written.
  std::vector<const Mention*> definitions(const Symbol& symbol) const;
  std::string key(std::string_view text) const;

  Sources sources;
  std::vector<Mention> mentions;  // in the order of their spans, as are the statements
  std::vector<Statement> statements;
  bool keeps_case = false;
};

}  // namespace hornbook
