// What would turn a no into a yes.
#pragma once

#include <string>
#include <vector>

#include "analysis/need/need.hpp"

namespace hornbook {

struct Instead {
  struct Option {
    std::vector<Change> changes;
    std::string sentence;
  };

  std::vector<Option> options{};  // the nearest
  bool complete = true;           // false when there may be nearer ones
};

// It spends from `budget`, in steps of the search.
Instead instead_of(const Case& subject, Atom goal, std::int64_t& budget);

}  // namespace hornbook
