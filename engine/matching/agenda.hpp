// Which rules have rows to look at. A new row wakes only the rules with a source whose constants it has.
#pragma once

#include <deque>
#include <span>
#include <unordered_map>
#include <vector>

#include "kb/template.hpp"

namespace hornbook {

class Agenda {
 public:
  // Rules from `first_urgent` on go before the others.
  Agenda(std::size_t relations, std::uint32_t rules, std::uint32_t first_urgent)
      : listeners_(relations), is_due_(rules), first_urgent_(first_urgent) {}

  void listen(std::uint32_t rule, std::uint32_t relation, const std::vector<Term>& terms);
  void announce(std::uint32_t relation, std::span<const std::uint32_t> arguments);
  void wake(std::uint32_t rule);
  void wake_all();
  std::uint32_t next();  // kNone when no rule is due

 private:
  // The sources of one relation that have constants in the same columns.
  struct Shape {
    std::vector<std::uint32_t> columns;
    std::unordered_map<std::uint64_t, std::vector<std::uint32_t>> rules{};  // by the hash of those
  };

  struct Listeners {
    std::vector<std::uint32_t> to_all;
    std::vector<Shape> shapes;
    std::uint64_t turn = 0;  // in which `to_all` were last woken
  };

  std::vector<Listeners> listeners_;
  std::vector<bool> is_due_;
  std::uint32_t first_urgent_;
  std::uint64_t turn_ = 1;
  std::vector<std::uint32_t> woken_;  // in this turn
  std::vector<std::uint32_t> urgent_;
  std::deque<std::uint32_t> due_;
};

}  // namespace hornbook
