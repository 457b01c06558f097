// The workload *changes*: customers, orders and items under a dozen rules, and a stream of single changes.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace shop {

struct Fact {
  std::string relation;
  std::vector<std::string> arguments;

  std::string text() const;
};

struct Rule {
  std::vector<Fact> conditions;
  std::vector<Fact> unless;
  Fact conclusion;
};

struct Change {
  bool gives = true;
  std::size_t fact = 0;
  Fact goal;  // to read afterwards
};

struct Workload {
  // Half of the changes give a fact with a new constant. The others give one without, or retract one.
  Workload(std::size_t facts_at_start, std::size_t change_count);

  std::vector<Fact> facts;  // the first `at_start` are there before the changes
  std::size_t at_start = 0;
  std::vector<Change> changes;
};

const std::vector<Rule>& rules();
std::string rules_text();

}  // namespace shop
