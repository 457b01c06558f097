// What is wrong with an input, where, and the way out.
#pragma once

#include <cstddef>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "support/lints.hpp"

namespace hornbook {

struct Place {
  std::string file{};
  std::size_t line = 0;    // from 1; 0 when the whole file is meant
  std::size_t column = 0;  // from 1, in characters
  // The line, cut around the marked text.
  std::string before{};
  std::string marked{};
  std::string after{};
  std::string
      cell{};  // In a workbook, such as Rates!B7. The line and the column are then those of the sheet.
};

// The place of `length` bytes from `offset` in `text`, which starts on line `first_line` of `file`.
Place place_in(std::string file, std::string_view text, std::size_t offset, std::size_t length,
               std::size_t first_line = 1);

enum class Severity { Error, Warning, Note };

// For programs, which should not have to read a message.
constexpr std::string_view kBadInput = "bad-input";
constexpr std::string_view kFileFault = "file";
constexpr std::string_view kOverLimit = "limit";

// What is wrong with one member of a JSON document.
constexpr std::string_view kBadValue = "bad-value";
constexpr std::string_view kOutOfRange = "out-of-range";
constexpr std::string_view kUnknownName = "unknown-name";
constexpr std::string_view kNotAnInput = "not-an-input";

// One edit that mends the text, within the diagnostic's line.
struct Fix {
  std::size_t column = 0;
  std::size_t characters = 0;
  std::string text{};
};

struct Diagnostic {
  Severity severity = Severity::Error;
  Place place{};
  std::string message{};
  std::string hint{};
  std::string_view code = kBadInput;  // of a warning, that of its Lint
  std::optional<Fix> fix{};
  std::string path{};        // to the member of a JSON document, as a pointer
  std::string_view fault{};  // of that member
};

Diagnostic warning_at(Place place, Lint lint, std::string message, std::string hint);
// Without those that have one of the codes.
std::vector<Diagnostic> without_allowed(std::vector<Diagnostic> warnings,
                                        const std::vector<std::string>& codes);

std::string_view severity_name(Severity severity);

// In a compiler's layout: file:line:column, the message, the line, a caret and the hint.
std::string render(const Diagnostic& diagnostic, bool colour = false);

// Input that cannot be used. `what()` is every diagnostic, rendered.
class InputError : public std::runtime_error {
 public:
  explicit InputError(std::vector<Diagnostic> diagnostics);
  InputError(Place place, std::string message, std::string hint = {}, std::string_view code = kBadInput);

  const std::vector<Diagnostic>& diagnostics() const { return diagnostics_; }

 private:
  std::vector<Diagnostic> diagnostics_;
};

// The input may be sound, but it is more than a limit allows.
class LimitError : public InputError {
 public:
  LimitError(Place place, std::string message, std::string hint)
      : InputError(std::move(place), std::move(message), std::move(hint), kOverLimit) {}
};

}  // namespace hornbook
