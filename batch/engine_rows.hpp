// Answers the rows that the columns cannot, one after another.
#pragma once

#include <optional>

#include "batch/screening.hpp"
#include "batch/shapes.hpp"
#include "engine/live_session.hpp"

namespace hornbook {

class EngineRows {
 public:
  explicit EngineRows(const Screening& screening) : screening_(&screening) {}

  RowAnswer answer(const CaseRow& row);

 private:
  Facts facts_of(const CaseRow& row) const;
  bool by_change(const Facts& facts, RowAnswer& answer);
  void by_own_run(const Facts& facts, bool closed_world, RowAnswer& answer);
  void add_notes(const Session& session, RowAnswer& answer) const;
  void add_further_goals(const Case& state, RowAnswer& answer) const;
  void add_goal(const Case& state, Atom goal, RowAnswer& answer) const;

  const Screening* screening_;
  std::optional<LiveSession> live_;
  Shapes shapes_;
};

}  // namespace hornbook
