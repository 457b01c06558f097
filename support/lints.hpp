// The kinds of warning. Each is about text that has a meaning, but hardly the one intended. docs/warnings.md
// has an example of each.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace hornbook {

enum class Lint : std::uint8_t {
  Undeclared,
  MisspeltRelation,
  TwoSpellings,
  SplitNumber,
  DateAsDivision,
  CodeAsNumber,
  PercentAdded,
  PercentTwice,
  PercentAsNumber,
  RoundedToPlaces,
  AlwaysTrue,
  NameAsWord,
  SumAsWord,
  WordAsInput,
  NameAsArgument,
  NoSuchFunction,
  Wildcard,
  UnorderedWords,
  MergedMembers,
  OneMember,
  RepeatedFact,
  RangeAsSubtraction,
  EmptyRange,
  NegatedText,
  BracketedNumber,
  Heading,
  MergedCells,
  MisspeltKey,
  WordAmongNumbers,
  CopiedColumn,
  StaleAnswer,
  TornLine,
  SelfInclude,
  Dimacs,
  MissingPicture,
  HiddenRows,
  UnworkedFormula,
  Count,  // of the others
};

// In the order of Lint. Users write these, so none may change.
constexpr auto kLintCodes = std::to_array<std::string_view>({
    "undeclared",         "misspelt-relation",
    "two-spellings",      "split-number",
    "date-as-division",   "code-as-number",
    "percent-added",      "percent-twice",
    "percent-as-number",  "rounded-to-places",
    "always-true",        "name-as-word",
    "sum-as-word",        "word-as-input",
    "name-as-argument",   "no-such-function",
    "wildcard",           "unordered-words",
    "merged-members",     "one-member",
    "repeated-fact",      "range-as-subtraction",
    "empty-range",        "negated-text",
    "bracketed-number",   "heading",
    "merged-cells",       "misspelt-key",
    "word-among-numbers", "copied-column",
    "stale-answer",       "torn-line",
    "self-include",       "dimacs",
    "missing-picture",    "hidden-rows",
    "unworked-formula",
});
static_assert(kLintCodes.size() == static_cast<std::size_t>(Lint::Count));

constexpr std::string_view code_of(Lint lint) { return kLintCodes.at(static_cast<std::size_t>(lint)); }

}  // namespace hornbook
