// The words of the language, for an editor to offer and to colour.
#pragma once

#include <algorithm>
#include <array>

#include "support/text.hpp"

namespace hornbook {

constexpr auto kKeywords = std::to_array<const char*>({
    "abs",      "add",         "advice",    "always",  "and",        "ask",      "at",        "because",
    "case",     "certainty",   "conflict",  "count",   "date",       "day",      "days",      "default",
    "down",     "each",        "else",      "end",     "even",       "exactly",  "exception", "expect",
    "fact",     "false",       "first",     "fixed",   "for",        "from",     "given",     "goal",
    "greatest", "half",        "hint",      "if",      "in",         "include",  "intro",     "is",
    "language", "least",       "let",       "list",    "max",        "means",    "min",       "mod",
    "month",    "months",      "most",      "never",   "not",        "number",   "of",        "one",
    "or",       "otherwise",   "rounded",   "rule",    "sensitive",  "sum",      "table",     "term",
    "test",     "text",        "then",      "title",   "to",         "true",     "unit",      "unless",
    "up",       "value",       "week",      "weekday", "weeks",      "where",    "whole",     "with",
    "year",     "years",       "average",   "by",      "define",     "has",      "known",     "ignoring",
    "over",     "time",        "within",    "as",      "characters", "contains", "ends",      "length",
    "starts",   "without",     "toward",    "zero",    "ln",         "exp",      "sqrt",      "numbered",
    "position", "month_start", "month_end", "found",   "hidden",     "nothing",  "plural",    "section",
    "together", "when",        "sheet",
});

inline bool is_keyword(std::string_view word) {
  return std::ranges::any_of(kKeywords, [&](const char* each) { return is_word(word, each); });
}

}  // namespace hornbook
