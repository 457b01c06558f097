// Each goal as one number or date varies, and exactly where it changes or jumps.
#pragma once

#include <ostream>

#include "analysis/diff/diff.hpp"

namespace hornbook {

struct SweepRange {
  Name name;
  Number from;  // of a date, its count of days
  Number to;
  std::optional<Number> step{};                                  // else a round one, for up to 50 points
  std::array<std::string, 3> spelt{"--from", "--to", "--step"};  // as the user knows those three
  Type type = Type::Number;
  std::vector<Name> goals{};  // else the base's
};

// What one base makes of the range.
struct Curves {
  struct Goal {
    std::string name;
    Type type;
    std::string unit;
  };
  struct Point {
    Number at;
    std::vector<Value> values;  // for each goal
    bool is_consistent = true;
  };
  struct Jump {
    std::size_t goal;
    Value before;
    Value after;
  };
  struct Change {
    std::size_t goal;
    Number at;
    bool is_included;  // `after` holds at that very number
    Value before;
    Value after;
    bool leaves_conflict = false;
    bool enters_conflict = false;
    std::optional<Citation> rule{};
    std::vector<Jump> jumps{};  // of the numeric goals
  };

  std::string file;
  std::vector<Goal> goals{};
  std::vector<Point> points{};
  // Both from left to right.
  std::vector<Change> changes{};  // of yes/no and choice goals
  std::vector<Change> cliffs{};   // of the others, by more than a step of their rounding
  std::string shortfall{};        // why there may be more of those
};

struct Sweep {
  SweepRange range;
  std::string unit;
  Facts facts;
  std::vector<Curves> curves{};  // the base, and then the one that it is set against

  std::string shown(const Number& at) const;                   // for people
  std::string place_text(const Curves::Change& change) const;  // "above $1,500"
  std::string change_text(const Curves& own, const Curves::Change& change) const;
  std::vector<std::vector<std::string>> table(bool for_people) const;  // with its header
};

Sweep sweep(const std::vector<Version>& versions, SweepRange range, bool closed_world,
            const SearchOptions& search = {});
Number round_step(const Number& span, std::int64_t most_steps);  // 1, 2 or 5 times a power of ten

void write_text(const Sweep& sweep, std::ostream& out);
void write_csv(const Sweep& sweep, std::ostream& out);
void write_json(const Sweep& sweep, std::ostream& out);
void write_svg(const Sweep& sweep, std::ostream& out);
void write_html(const Sweep& sweep, std::ostream& out);

}  // namespace hornbook
