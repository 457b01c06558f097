// What the author says about the interview and the letter as a whole.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "kb/literal.hpp"

namespace hornbook {

struct Section {
  std::string title;
  std::string hint{};
  bool is_together = false;  // Its questions share one screen.
};

struct Presentation {
  struct NothingFound {
    std::string says;
    std::string advice;
  };

  std::string title;
  std::string intro;
  std::optional<NothingFound> nothing_found;  // With it, the goals are the candidates of a diagnosis.
  bool has_goal_conditions = false;           // Some goal has a `when`.
  std::vector<Section> sections;
  std::map<std::uint32_t, std::uint32_t> section_starts;     // from each place in the sources, that section
  std::map<std::string, std::string, std::less<>> plurals;   // of units
  std::map<std::string, std::string, std::less<>> pictures;  // the path for each name

  // kNone above the first.
  std::uint32_t section_at(std::uint32_t place) const {
    const auto next = section_starts.upper_bound(place);
    return next == section_starts.begin() ? kNone : std::prev(next)->second;
  }
};

}  // namespace hornbook
