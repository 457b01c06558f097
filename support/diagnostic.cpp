#include "support/diagnostic.hpp"

#include <fmt/format.h>

#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kContext = 70;  // bytes of a long line shown on each side of the caret

std::string tail_of(std::string_view text) {
  if (text.size() <= kContext) return std::string(text);
  text.remove_prefix(text.size() - kContext);
  while (!text.empty() && is_continuation(text.front())) text.remove_prefix(1);
  return "…" + std::string(text);
}

std::string render_all(const std::vector<Diagnostic>& diagnostics) {
  std::string text;
  for (const Diagnostic& diagnostic : diagnostics) text += render(diagnostic);
  return text;
}

}  // namespace

Place place_in(std::string file, std::string_view text, std::size_t offset, std::size_t length,
               std::size_t first_line) {
  offset = std::min(offset, text.size());
  std::string_view before = text.substr(0, offset);
  const auto line = first_line + static_cast<std::size_t>(std::ranges::count(before, '\n'));
  before.remove_prefix(before.rfind('\n') + 1);
  const std::string_view rest = text.substr(offset, text.find('\n', offset) - offset);
  length = std::min(length, rest.size());
  return {std::move(file),
          line,
          count_characters(before) + 1,
          tail_of(before),
          shortened(rest.substr(0, length), kContext),
          shortened(rest.substr(length), kContext)};
}

Diagnostic warning_at(Place place, Lint lint, std::string message, std::string hint) {
  return {Severity::Warning, std::move(place), std::move(message), std::move(hint), code_of(lint)};
}

std::vector<Diagnostic> without_allowed(std::vector<Diagnostic> warnings,
                                        const std::vector<std::string>& codes) {
  std::erase_if(warnings, [&](const Diagnostic& each) { return std::ranges::count(codes, each.code) != 0; });
  return warnings;
}

std::string_view severity_name(Severity severity) {
  if (severity == Severity::Error) return "error";
  return severity == Severity::Warning ? "warning" : "note";
}

std::string render(const Diagnostic& diagnostic, bool colour) {
  const Place& place = diagnostic.place;
  const auto paint = [&](std::string_view text) {
    const int code = diagnostic.severity == Severity::Error ? 31 : 35;
    return colour ? fmt::format("\x1b[1;{}m{}\x1b[0m", code, text) : std::string(text);
  };
  std::string text = place.file.empty() ? "hornbook" : printable(place.file);
  if (!place.cell.empty()) text += ":" + printable(place.cell);
  if (place.line != 0 && place.cell.empty()) text += fmt::format(":{}", place.line);
  if (place.column != 0 && place.cell.empty()) text += fmt::format(":{}", place.column);
  text += fmt::format(": {}: {}", paint(severity_name(diagnostic.severity)),
                      printable(shortened(diagnostic.message, 2000)));
  text += diagnostic.severity == Severity::Warning ? fmt::format(" [{}]\n", diagnostic.code) : "\n";
  const std::string before = printable(place.before);
  const std::string marked = printable(place.marked);
  if (!before.empty() || !marked.empty() || !place.after.empty()) {
    const std::string caret = "^" + std::string(std::max<std::size_t>(display_width(marked), 1) - 1, '~');
    const std::string line = fmt::format("{:>5}", place.line);
    text += fmt::format("{} | {}{}{}\n", line, before, marked, printable(place.after));
    text += fmt::format("{:>{}} | {}{}\n", "", line.size(), std::string(display_width(before), ' '),
                        paint(caret));
  }
  if (!diagnostic.hint.empty())
    text += fmt::format("  help: {}\n", printable(shortened(diagnostic.hint, 2000)));
  return text;
}

InputError::InputError(std::vector<Diagnostic> diagnostics)
    : std::runtime_error(render_all(diagnostics)), diagnostics_(std::move(diagnostics)) {}

InputError::InputError(Place place, std::string message, std::string hint, std::string_view code)
    : InputError({Diagnostic{Severity::Error, std::move(place), std::move(message), std::move(hint), code}}) {
}

}  // namespace hornbook
