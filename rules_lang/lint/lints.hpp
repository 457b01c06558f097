// Text that has a meaning, and almost surely not the one that its author had in mind. Such a base still
// loads. The cells of tables have lints of their own, in rules_lang/syntax/cell_lints.
#pragma once

#include <span>

#include "rules_lang/check/draft.hpp"

namespace hornbook {

void lint_split_numbers(const SyntaxTree& tree, Diagnostics& report);  // `50,000` as two items of a list
void lint_declared_shares(Node declaration, Diagnostics& report);      // `unit "%" default 5%`

// The rest need the role of each name.
void lint_numbers(Node statement, Draft& draft);  // which may be a test
void lint_percentages(std::span<const Node> statements, std::span<const Node> tests, Draft& draft);
void lint_words(Node statement, Draft& draft);
void lint_arguments(Draft& draft);
// It also marks the relations whose rows are counted or summed.
void lint_tallies(const typed::Rules& rules, Draft& draft);
void lint_relations(Draft& draft);  // misspelt ones, and facts that are repeated in those that are marked

}  // namespace hornbook
