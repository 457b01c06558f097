// Takes in what only the interview and the letter use.
#pragma once

#include "kb/knowledge_base.hpp"
#include "rules_lang/syntax/syntax.hpp"

namespace hornbook {

// `title`, `intro`, `nothing found` or `section`. The main file's word counts over that of an included one.
void add_presentation(Node statement, bool is_included, KnowledgeBase& kb);
// The plurals and the pictures, wherever in the statement they stand.
void collect_presentation(Node statement, KnowledgeBase& kb, Diagnostics& report);

}  // namespace hornbook
