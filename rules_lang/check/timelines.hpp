// `ask salary(?day) number over time`. A case gives the days on which it changes. For any other day that is
// mentioned, the matcher finds the latest of those, and a rule carries its value over.
#pragma once

#include "rules_lang/check/draft.hpp"

namespace hornbook {

void declare_timeline(Node statement, std::uint32_t declaration, Draft& draft);
void add_timeline_rules(Draft& draft,
                        std::vector<typed::Rule>& out);  // and the questions, now that the language is known
void add_timeline_matching(KnowledgeBase& kb);           // after all other templates

}  // namespace hornbook
