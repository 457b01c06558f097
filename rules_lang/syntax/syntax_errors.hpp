// The wording of syntax errors, with a guess at the fix.
#pragma once

#include <string_view>

#include "rules_lang/syntax/lexer.hpp"
#include "rules_lang/syntax/syntax.hpp"

namespace hornbook {

constexpr std::string_view kStatement = "a statement";

// `wanted` is empty when the nesting is too deep.
Fault syntax_error(const SourceFile& file, const TokenIterator& at, std::string_view wanted);

Fault nested_too_deep(Node block);

bool starts_statement(const Lexeme& lexeme);

}  // namespace hornbook
