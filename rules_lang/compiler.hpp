// Runs the stages in order: parse, declare, check, lower, instantiate, finish.
#pragma once

#include <vector>

#include "rules_lang/program.hpp"

namespace hornbook {

// A name with arguments that comes from outside the base.
struct Seed {
  const Name* name;
  bool holds;
};

// The first of `sources` is the base. Included files are read unless `sources` has them already.
SharedBase compile(Sources sources, BaseFormat format, const Reading& reading,
                   const std::vector<Seed>& seeds);

}  // namespace hornbook
