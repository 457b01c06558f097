#include "kb/origin.hpp"

namespace hornbook {

std::string Marker::text(bool positive) const {
  const std::string verb = positive || is_any_row ? " applies" : " does not apply";
  if (!concluded.empty()) return "rule " + rule.name + verb + " to " + concluded;
  const std::string link =
      is_any_row ? (positive ? "a row of rule " : "no row of rule ") + rule.name : "rule " + rule.title();
  return link + (has_earlier ? " or one before it" : "") + verb;
}

}  // namespace hornbook
