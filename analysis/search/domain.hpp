// The values worth trying for each input.
#pragma once

#include <vector>

#include "analysis/graph/circuit.hpp"
#include "analysis/search/range.hpp"
#include "engine/session.hpp"

namespace hornbook {

struct Choice {
  Facts facts;
  Range range{};  // for a number: the values that no comparison with a constant tells from this one
  int variable = 0;
};

struct Domain {
  Atom name = kNone;
  std::vector<Choice> choices{};  // The first is the name as the case has it. Numbers ascend.
  bool in_sums = false;           // then the choices are only samples
};

// The values of an input that its rules can tell apart, if it enters no sum.
std::vector<Choice> choices_for(const KnowledgeBase& kb, Atom input);

// One for each of the circuit's names. Names that are not `settable` keep their one choice.
std::vector<Domain> domains_of(const Circuit& circuit, const Session& session,
                               const std::vector<bool>& settable);

}  // namespace hornbook
