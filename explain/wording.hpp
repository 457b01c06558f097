// Explanations put into words.
#pragma once

#include <optional>

#include "explain/conflict.hpp"
#include "explain/outline.hpp"
#include "explain/why_not.hpp"

namespace hornbook {

// How the target, or else every decided goal, came to its value.
struct How {
  How(const Case& subject, std::optional<Target> asked, bool all_rules = false);

  std::optional<Target> target;
  std::vector<Atom> names;
  Proof proof;
};

// How much of a `why-not` is shown unless the user asks for more.
constexpr std::size_t kRulesShown = 4;
constexpr std::size_t kDepthShown = 6;  // lines: a name and its rule are two

Outline outline_of(const How& how);
Outline outline_of(const Conflict& conflict);
// At most `most_rules` of each name's rules are shown.
Outline outline_of(const WhyNot& why_not, std::size_t most_rules = SIZE_MAX);

std::string rounded_certainty(double certainty);  // 0.760

}  // namespace hornbook
