// What a report has found out about one goal.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "consult/letter/instead.hpp"
#include "explain/grounds.hpp"

namespace hornbook {

struct Decision {
  Atom goal = kNone;
  std::string says{};
  std::string advice{};
  Grounds grounds{};
  std::vector<Atom> depends_on{};
  std::optional<Instead> instead{};
};

}  // namespace hornbook
