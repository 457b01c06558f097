// What the page shows, ready worded. This is between the engine and its own script, and no part of the API.
#pragma once

#include <ostream>
#include <string>
#include <string_view>

#include "engine/program.hpp"
#include "support/json.hpp"

namespace hornbook {

constexpr std::size_t kInstancesPerRequest = 1'000'000;  // A visitor's facts decide how many there are.

struct Authorship {
  bool is_reader = false;  // Whoever has the page is the author of the rules.
  std::string error{};     // why the last edit of them did not load
  bool takes_only_inputs = false;
  bool reads_english = false;  // The views for authors have no other language.
};

// The request has `session`, the text of a session file with every answer. `later` names those that the
// person has gone back past: they are kept, and fill in their questions when those come again. `back` goes
// back past so many more. With `name` the request asks for that question, and with `entries` it answers some.
// The reply has the new `session` and `later`, and a `sheet` of questions, a `clash` or a `letter`; or else
// only a `refusal`.
void write_screen(const Program& program, const Json& request, const Authorship& author, std::ostream& out);

// For authors. The request has `session`, `name` and `view`: how, why-not, need or json.
void write_inspection(const Program& program, const Json& request, std::ostream& out);

// The `letter` for the `session`, though questions may be left.
void write_letter_so_far(const Program& program, const Json& request, std::ostream& out);

std::string page_word(const KnowledgeBase& kb, std::string_view key);     // that message, or the base's title
std::string filled_page(const KnowledgeBase& kb, std::string_view html);  // with that for each {{key}}

}  // namespace hornbook
