// What a report has found out about one goal.
#pragma once

#include <functional>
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
  std::function<const Instead&()> instead{};  // of a refusal. It is searched for when it is first wanted.
};

}  // namespace hornbook
