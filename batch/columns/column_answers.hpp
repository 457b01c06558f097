// Answers one row group after another through a plan. Each thread has its own.
#pragma once

#include "batch/columns/column_certainties.hpp"

namespace hornbook {

class ColumnAnswers {
 public:
  struct Goal {
    Type type = Type::YesNo;
    Lanes known{};
    Lanes yes{};
    Lanes is_listed{};       // of a further goal
    FractionsView number{};  // A date is its count of days, and a choice its code.
    const std::map<std::int64_t, Value>* choices = nullptr;

    Value value(std::size_t row) const;
  };

  ColumnAnswers(const ColumnPlans& plans, RowGroup& group) : plans_(&plans), group_(&group) {}

  void start_group();
  void evaluate();                                                      // once it is filled
  bool is_answered(std::size_t row) const { return !left_over_[row]; }  // Else it needs the engine.
  const Lanes& left_over() const { return left_over_; }
  std::string why_left_over(std::size_t row) const;       // empty where a number is too long
  std::span<const Goal> goals() const { return goals_; }  // those of the table, and then the further ones
  const ColumnPlan& plan() const { return *planned_->plan; }
  Name further_name(std::size_t place, std::size_t row) const;
  const Lanes& has_further() const { return has_further_; }
  const ColumnCertainties* certainties() const { return certainties_; }  // null in a base with none

 private:
  // A plan, made ready for the decimal places that the columns have now.
  struct Prepared {
    std::vector<unsigned> places{};  // by field
                                     // In 64 bits, and in 128. Each is made when it is first needed.
    std::array<std::optional<ColumnProgram>, 2> programs{};
    bool is_too_large = false;
    std::optional<ColumnCertainties> certainties{};
  };

  Prepared& prepare(const ColumnPlan& plan);
  ColumnProgram* run(Prepared& own, bool is_wide);

  const ColumnPlans* plans_;
  RowGroup* group_;
  std::map<const ColumnPlan*, Prepared> prepared_;
  const ColumnPlans::Planned* planned_ = nullptr;
  const ColumnProgram* program_ = nullptr;
  Lanes left_over_;
  Lanes has_further_;
  std::size_t wide_groups_ = 0;  // that start in 128 bits, as the last one needed those
  std::size_t lost_ = 0;         // rows that overflowed
  std::vector<Goal> goals_;
  const ColumnCertainties* certainties_ = nullptr;
};

}  // namespace hornbook
