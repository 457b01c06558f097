// The goals about members, as a frame for each list.
#pragma once

#include <map>
#include <set>
#include <vector>
#include "batch/frames/answer_chunk.hpp"
#include "batch/frames/population.hpp"
#include "batch/screening.hpp"

namespace hornbook {

// Which goals are about one member of each list. A case with one member in each shows that.
struct MemberGoals {
  struct Goal {
    Name name;  // for that member
    bool is_false_unless_listed;
  };

  MemberGoals(const Screening& screening, const Population& population, NumberFormat numbers);
  // The goal's name for another member, which is the last of `arguments`. A nested one has its owner first.
  Name name_for(std::size_t list, const Goal& goal, const std::vector<std::string>& arguments) const;

  std::vector<Name> members;  // by list, as are the next two
  std::vector<std::vector<Goal>> goals;
  std::vector<std::vector<FrameAnswers::Heading>> headings;
};

// Adds the answers for the members of one case after another. Each thread has its own.
class MemberAnswers {
 public:
  MemberAnswers(const Screening& screening, const MemberGoals& goals)
      : screening_(&screening), goals_(&goals) {}

  // Returns the rows that have a goal for which no frame has a column.
  Lanes start_group(const ColumnAnswers& answers);
  void add(std::size_t list, std::span<const Placement> placements, AnswerChunk& out) const;
  // `covered` gets the goals that it has a column for.
  void add(std::size_t list, std::size_t count, const CaseRow& row, const RowAnswer& answer, AnswerChunk& out,
           std::set<Name>& covered) const;

 private:
  struct Places {
    std::vector<std::vector<std::map<std::size_t, std::size_t>>> of_goals;  // by list, goal and slot
    std::vector<std::size_t> uncovered;
  };
  const Places& places_in(const ColumnPlan& plan);

  const Screening* screening_;
  const MemberGoals* goals_;
  std::map<const ColumnPlan*, Places> places_;
  std::vector<std::vector<std::vector<const ColumnAnswers::Goal*>>> by_slot_;  // of this row group
};

// The strays get their problem, and the rows go back to the order of their frame.
void add_strays(const MemberTable& members, FrameAnswers& answers);
void restore_order(const MemberTable& members, FrameAnswers& answers, unsigned threads);

}  // namespace hornbook
