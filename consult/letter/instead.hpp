// The way out: what would turn a no into a yes.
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

  std::vector<Option> options{};     // the nearest, each with facts that would do
  bool complete = true;              // false when there may be nearer ones
  std::vector<std::string> lines{};  // what a letter says of them
};

// `because` suffices for the refusal, so any way out changes one of those facts. It spends from `budget`.
Instead instead_of(const Case& subject, Atom goal, const Facts& because, std::int64_t& budget);

}  // namespace hornbook
