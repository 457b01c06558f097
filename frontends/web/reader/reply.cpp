// The reader of workbooks, as a module of its own. frontends/web/engine/host.cpp asks it, by way of
// JavaScript.
#include "frontends/web/doors/reply.hpp"

#include "support/sheet.hpp"

// The request is the name of a sheet, and the workbook is attached. The reply is R and the sheets, or E or,
// for a limit, L, with a message and a hint. Each of those ends in \x1D.
std::string hornbook::reply_to_call(std::string_view request, std::string_view attached) {
  try {
    std::string reply = "R";
    for (const auto& sheet : sheets_in({}, attached, std::string(request), '.'))
      reply.append(sheet).push_back('\x1D');
    return reply;
  } catch (const InputError& error) {
    const Diagnostic& cause = error.diagnostics().front();
    return (cause.code == kOverLimit ? "L" : "E") + cause.message + '\x1D' + cause.hint + '\x1D';
  }
}
