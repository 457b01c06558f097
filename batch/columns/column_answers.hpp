// Answers one sheet after another through a plan. Each thread has its own.
#pragma once

#include "batch/columns/column_certainties.hpp"

namespace hornbook {

class ColumnAnswers {
 public:
  struct Goal {
    Type type = Type::YesNo;
    Lanes known{};
    Lanes yes{};
    ColumnProgram::Fractions number{};  // A date is its count of days, and a choice its code.
    const std::map<std::int64_t, Value>* choices = nullptr;

    Value value(std::size_t row) const;
  };

  ColumnAnswers(const ColumnPlans& plans, Sheet& sheet) : plans_(&plans), sheet_(&sheet) {}

  void start_sheet();
  void evaluate();                                                      // once it is filled
  bool is_answered(std::size_t row) const { return !left_over_[row]; }  // Else it needs the engine.
  const Lanes& left_over() const { return left_over_; }
  std::span<const Goal> goals() const { return goals_; }
  const ColumnCertainties* certainties() const { return certainties_; }  // null in a base with none

 private:
  // A plan, made ready for the decimal places that the columns have now.
  struct Prepared {
    std::vector<unsigned> places{};        // by field
    std::optional<ColumnProgram> roots{};  // none if it is too large
    std::optional<ColumnCertainties> certainties{};
  };

  Prepared& prepare(const ColumnPlan& plan);

  const ColumnPlans* plans_;
  Sheet* sheet_;
  std::map<const ColumnPlan*, Prepared> prepared_;
  Lanes left_over_;
  std::size_t lost_ = 0;  // rows that overflowed
  std::vector<Goal> goals_;
  const ColumnCertainties* certainties_ = nullptr;
};

}  // namespace hornbook
