// What the page shows, ready worded. This is between the server and its own script, and no part of the API.
#pragma once

#include <ostream>
#include <string>
#include <string_view>

#include "engine/program.hpp"
#include "support/json.hpp"

namespace hornbook {

// The request has `session`, the text of a session file. With `name` it asks for that question, and with an
// `entry` too it answers it. The reply has the new `session`, and a `question`, a `clash` or a `letter`.
void write_screen(const Program& program, const Json& request, std::ostream& out);

// For authors. The request has `session`, `name` and `view`: how, why-not, need or json.
void write_inspection(const Program& program, const Json& request, std::ostream& out);

// With each {{key}} replaced by that message, or by the base's title.
std::string filled_page(const KnowledgeBase& kb, std::string_view html);

}  // namespace hornbook
