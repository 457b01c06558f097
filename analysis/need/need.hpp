// What it would take: the fewest inputs to set or change so that a target holds.
#pragma once

#include <optional>
#include <ostream>
#include <vector>

#include "analysis/graph/range.hpp"
#include "analysis/solvers/budget.hpp"
#include "engine/case.hpp"
#include "support/json.hpp"

namespace hornbook {

struct Change {
  Fact fact;
  std::optional<Range> range{};  // for a number: all that would do as well
};

Facts facts_of(const std::vector<Change>& option);

struct Need {
  Case subject;
  Target target;
  std::vector<std::vector<Change>> options{};  // fewest first; the engine has confirmed each
  std::string shortfall{};                     // why there may be more or smaller ones; empty when exact
  std::int64_t spent = 0;                      // steps
};

struct NeedLimits {
  std::size_t options = 5;
  SearchOptions search{};
  std::vector<Name> kept{};  // as if they were `fixed`
  std::int64_t steps = 30'000'000;
  bool only_nearest = false;  // no option that is longer than the first
};

Need find_need(const Case& subject, const Target& target, const NeedLimits& limits = {});

bool is_reached(const Case& subject, const Target& target);
// The inputs that must stay as they are. One that is unknown may still be asked for.
std::vector<Atom> kept_names(const Session& session, const NeedLimits& limits);

std::string change_line(const Case& subject, const Change& change);
void write_text(const Need& need, std::ostream& out);
void write_json(const Need& need, std::ostream& out);
void write_option(JsonWriter& json, const std::vector<Change>& option);  // its members

}  // namespace hornbook
