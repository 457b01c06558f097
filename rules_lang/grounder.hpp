// Instantiates rules with variables by semi-naive evaluation, only where their relations may hold.
#pragma once

#include <array>
#include <deque>
#include <vector>

#include "rules_lang/join.hpp"
#include "rules_lang/lower/lowering.hpp"

namespace hornbook {

class Grounder {
 public:
  Grounder(Draft& draft, std::size_t max_instances) : draft_(&draft), max_instances_(max_instances) {}

  void add(Node statement, RuleId rule);
  // Atoms marked `possible` come from the facts of the case. `every_instance` keeps even the needless ones.
  void ground(Lowering& lowering, bool every_instance);
  std::vector<Atom> matches(const std::vector<std::uint32_t>& tuple);

 private:
  struct Work {
    TemplatePlan plan;
    std::vector<std::vector<std::uint32_t>> joined{};  // for each way and relation: the rows already joined
    NameTable seen{NameTable::Matching::SameBytes};
    LargeVector<Literal> literals{};  // of a definite rule: each instance's body and heads
    std::size_t instances = 0;
  };

  struct Match {
    std::vector<std::uint32_t> bindings;
    std::vector<Atom> body;
    std::vector<std::uint32_t> heads;   // one tuple after another
    std::vector<std::uint32_t> hashes;  // of those
  };

  void admit(Atom atom);
  void saturate(bool certain);
  void extend(std::size_t index, std::size_t way, bool certain);
  void hold(std::size_t index, const Join& join, bool certain);
  void record_held(std::size_t index, bool certain);
  void record(std::size_t index, const Match& match, bool certain);
  void lower(std::size_t index, Lowering& lowering);
  [[noreturn]] void refuse(std::size_t index, std::string_view what) const;

  Draft* draft_;
  std::size_t max_instances_;
  std::size_t instances_ = 0;
  std::size_t effort_ = 0;
  std::vector<Work> work_;
  std::deque<Relation> relations_;
  std::vector<Value> numbers_;
  std::vector<bool> admitted_;
  std::vector<bool> certain_;  // follows from the base's own facts
  std::array<Match, 32> held_;
  std::size_t held_count_ = 0;
  std::vector<Atom> heads_;
};

}  // namespace hornbook
