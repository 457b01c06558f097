// A module's two doors. JavaScript asks for room, writes a call there, and has it answered.
#include "frontends/web/doors/reply.hpp"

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

// The request comes first in that room, and the files after it. The reply ends in a zero.
[[gnu::used, gnu::visibility("default")]] const char* answer_call(std::size_t request_bytes,
                                                                  std::size_t attached_bytes) {
  const std::string_view sent = exchanged();
  exchanged() =
      hornbook::reply_to_call(sent.substr(0, request_bytes), sent.substr(request_bytes, attached_bytes));
  return exchanged().c_str();
}
}
