// What each word of a file is, for highlighting. The parser knows, where a pattern cannot: most keywords can
// be names too.
#pragma once

#include "rules_lang/editing/index.hpp"

namespace hornbook {

struct Coloured {
  enum class Kind : std::uint8_t { Keyword, Name, Relation, Value, Variable, Label, Number, Text, Comment };

  Span span;  // within one line
  Kind kind;
  bool is_declared = false;
};

std::vector<Coloured> colours_of(const WordIndex& index,
                                 const SourceFile& file);  // in order, and none overlap

}  // namespace hornbook
