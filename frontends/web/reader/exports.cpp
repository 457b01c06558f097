// The reader of workbooks, as a module of its own. frontends/web/engine/host.cpp asks it, by way of
// JavaScript.
#include "support/sheet.hpp"

namespace {

std::string& exchanged() {
  static std::string bytes;
  return bytes;
}

}  // namespace

extern "C" {

[[gnu::used, gnu::visibility("default")]] char* room_for_call(std::size_t bytes) {
  exchanged().resize(bytes);
  return exchanged().data();
}

// The name of a sheet comes first in that room, and the workbook after it. The reply is R and the sheets, or
// E or, for a limit, L, with a message and a hint. Each of those ends in \x1D, and the whole in a zero.
[[gnu::used, gnu::visibility("default")]] const char* answer_call(std::size_t name_bytes,
                                                                  std::size_t workbook_bytes) {
  const std::string_view sent = exchanged();
  std::string reply = "R";
  try {
    for (const auto& sheet : hornbook::sheets_in({}, sent.substr(name_bytes, workbook_bytes),
                                                 std::string(sent.substr(0, name_bytes)), '.'))
      reply.append(sheet).push_back('\x1D');
  } catch (const hornbook::InputError& error) {
    const hornbook::Diagnostic& cause = error.diagnostics().front();
    reply = (cause.code == hornbook::kOverLimit ? "L" : "E") + cause.message + '\x1D' + cause.hint + '\x1D';
  }
  return (exchanged() = std::move(reply)).c_str();
}
}
