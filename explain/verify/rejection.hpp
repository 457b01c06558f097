// How `verify` reads and compares the members of a document, and says no.
#pragma once

#include <string>

#include "kb/facts.hpp"
#include "support/json.hpp"

namespace hornbook {

struct Rejection {
  std::string reason;
};

void require(bool holds, std::string_view otherwise);

double real_of(const Json& number);  // 2, which is no certainty, for anything but a number
bool is_close(double one, double other);
bool same_text(const std::string& one, const std::string& other);
bool same(const Value& one, const Value& other);
// An author may add wording later, so a document may lack it.
bool is_missing_or(const Json& member, const std::string& text);

}  // namespace hornbook
