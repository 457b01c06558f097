// The certainties of 512 cases at once. They are those of engine/certainty, to the last bit.
#pragma once

#include "analysis/graph/column_program.hpp"
#include "batch/columns/column_plan.hpp"
#include "batch/columns/row_group.hpp"

namespace hornbook {

class ColumnCertainties {
 public:
  explicit ColumnCertainties(const ColumnPlan& plan);

  // Returns the rows in which evidence could go round a cycle, which are left to the engine.
  Lanes evaluate(const ColumnProgram& truths, RowGroup& group);
  void append_ranking(std::size_t goal, std::size_t row, std::string& out) const;

 private:
  using Column = std::array<double, Lanes::kCount>;
  struct Candidate {
    Atom atom;
    std::string label;
  };

  void find_condition(ClauseId clause, Column& out);
  void settle(Atom atom, const Lanes& unknown, RowGroup& group);
  std::optional<double> given_share(Atom atom, std::size_t row, const InputColumn::Cells& cells) const;

  const ColumnPlan* plan_;
  const KnowledgeBase* kb_;
  std::vector<Atom> order_;  // each after those that it depends on
  std::vector<bool> is_on_cycle_;
  std::vector<std::vector<std::pair<ClauseId, double>>> supports_;  // by atom, as are the next four
  std::vector<const ColumnPlan::Source*> sources_;                  // null where no cell gives evidence
  std::vector<std::int64_t> codes_;                                 // of a value
  std::vector<Column> values_;
  std::vector<Lanes> has_evidence_;
  std::vector<std::vector<Candidate>> candidates_;  // by goal, in the order of their names
  std::vector<Column> conditions_;
  std::vector<double> scratch_;
  mutable std::vector<const Candidate*> ranked_;
};

}  // namespace hornbook
