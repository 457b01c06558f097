// Each goal as one number varies, and exactly where the yes/no and choice goals change.
#pragma once

#include <ostream>

#include "analysis/diff/diff.hpp"

namespace hornbook {

struct SweepRange {
  Name name;
  Number from;
  Number to;
  std::optional<Number> step{};                                  // else a round one, for up to 50 points
  std::array<std::string, 3> spelt{"--from", "--to", "--step"};  // as the user knows those three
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
  struct Cliff {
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
  std::vector<Cliff> cliffs{};  // from left to right
  std::string shortfall{};      // why there may be more of those
};

struct Sweep {
  SweepRange range;
  std::string unit;
  Facts facts;
  std::vector<Curves> curves{};  // the base, and then the one that it is set against

  std::string place_text(const Curves::Cliff& cliff) const;  // "above $1,500"
  std::string cliff_text(const Curves& own, const Curves::Cliff& cliff) const;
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
