// All that a report has to say of one goal.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "consult/letter/instead.hpp"
#include "consult/letter/reasons.hpp"

namespace hornbook {

struct Decision {
  Atom goal = kNone;
  std::string says{};
  std::string advice{};
  Facts because{};
  bool minimal = true;
  Reasons reasons{};
  std::vector<Atom> depends_on{};
  std::optional<Instead> instead{};
};

}  // namespace hornbook
