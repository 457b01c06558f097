// Whom a change of rules affects: both bases on each row of a table.
#pragma once

#include <array>
#include <map>

#include "analysis/diff/diff.hpp"
#include "batch/layout.hpp"

namespace hornbook {

inline constexpr std::array kSidesOfDiff{" (old)", " (new)"};  // after a goal's name, in the headers

struct GoalChanges {
  static constexpr std::size_t kMostPairs = 20;  // of numbers or dates; other values may have ten times that

  std::string name;
  GoalDiff::Result result = GoalDiff::Result::Same;  // on these rows
  std::size_t changed = 0;
  std::map<std::pair<Value, Value>, std::size_t> pairs{};  // rows by old and new value
  bool has_many = false;                                   // so `pairs` is empty
  std::size_t gain = 0;
  std::size_t lose = 0;
  Number total{};
  struct Weighted {
    Number changed{};
    Number gain{};
    Number lose{};
    Number total{};
  } weighted{};

  void count(const Value& was, const Value& now, const Number* weight = nullptr);
  void add(const GoalChanges& more);
};

struct CasesDiff {
  std::size_t rows = 0;
  std::size_t changed = 0;
  std::size_t problems = 0;  // under either base. A row that has one under just one of them has changed.
  std::string first_problem{};
  std::vector<GoalChanges> goals{};
  std::vector<std::string> notes{};
  std::vector<Diagnostic> warnings{};

  struct Group {
    std::string name;
    std::size_t rows = 0;
    Number weight{};
    std::vector<GoalChanges> goals{};
  };
  std::string weights{};  // the column; empty without one
  Number weight{};        // of all rows
  std::string by{};       // likewise
  std::vector<Group> groups{};

  bool differs() const;
};

struct DiffOptions {
  TableOptions table{};
  bool closed_world = false;
  unsigned threads = 1;
  std::ostream* changed_rows = nullptr;  // CSV
  std::optional<char> delimiter{};       // of those; else that of the cases
};

CasesDiff diff_cases(const Version& old_one, const Version& new_one, const std::string& path,
                     const DiffOptions& options);

struct Population;
struct FrameDiffOptions {
  TableOptions table{};
  bool closed_world = false;
  unsigned threads = 1;
  std::string weights{};  // columns of the cases
  std::string by{};
};
CasesDiff diff_frames(const Version& old_one, const Version& new_one, const Population& population,
                      const FrameDiffOptions& options);

void write_text(const CasesDiff& diff, std::ostream& out);
void write_json(const CasesDiff& diff, std::ostream& out);

}  // namespace hornbook
