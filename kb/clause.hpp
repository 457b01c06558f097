#pragma once

#include <cstdint>

#include "kb/literal.hpp"
#include "support/sources.hpp"

namespace hornbook {

enum class ClauseKind : std::uint8_t {
  Rule,
  Fact,
  Gate,       // defines one helper atom
  Compute,    // waits for the operands of a `let`, an amount or a comparison
  Assign,     // gives its head the amount that is its last member
  Part,       // of a tally: the amount that is its last member, or else 1
  Waits,      // keeps its heads open, and never fires. Only that of a lookup can be met.
  Uncertain,  // keeps its conclusion open, and never fires
  Never,
  Forbidding,  // a `never` that makes its last member false
};

// "When `need` members of the body are true, so are all the heads."
struct Clause {
  std::uint32_t body = 0;   // where the body starts in `literals`
  std::uint32_t heads = 0;  // where the heads start; they end at the next clause's body
  std::uint32_t need = 0;
  RuleId rule = kNone;
  ClauseKind kind = ClauseKind::Rule;

  bool is_never() const { return kind >= ClauseKind::Never; }
};

// What few clauses have, and so is kept beside them.
struct ClauseNotes {
  double certainty = 1;  // of an Uncertain clause
  Span part{};           // the part of an `always` that it stands for
};

}  // namespace hornbook
