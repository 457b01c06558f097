// Checks an exported proof or conflict step by step. It shares the reader of rule files with the rest of the
// program, and the matcher, but does no chaining: it only asks whether each step follows from its premises.
#pragma once

#include <optional>
#include <ostream>
#include <string>

#include "engine/program.hpp"
#include "support/json.hpp"

namespace hornbook {

struct Verification {
  std::size_t steps = 0;                  // accepted
  std::optional<std::size_t> bad_step{};  // nothing when the fault is in what the document concludes
  std::string reason{};                   // empty when the proof holds
};

// A document that is no proof at all is an InputError.
Verification verify(const Program& program, const JsonText& proof);

void write_text(const Verification& verification, std::ostream& out);
void write_json(const Verification& verification, std::ostream& out);

}  // namespace hornbook
