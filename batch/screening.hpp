// One base, made ready for the columns of one table.
#pragma once

#include <optional>
#include <set>

#include "batch/row_writer.hpp"
#include "batch/sliced.hpp"
#include "engine/live_session.hpp"
#include "explain/case.hpp"

namespace hornbook {

struct Screening {
  struct Options {
    Facts common{};  // given in every row
    bool closed_world = false;
    bool explain = false;
  };

  Screening(Program rules, Layout columns, Options chosen);

  std::vector<std::string> absent_inputs() const;  // that have no column
  bool needs_own_run(const Facts& facts) const;

  Program program;
  Layout layout;
  Options options;
  std::set<Name> foreseen;  // the columns, and what is given for every row
  std::vector<Name> goals;
  SharedBase base;
  std::optional<Circuit> circuit;  // none where every row needs the engine
};

// Answers the rows of one block after another. Each thread has its own.
class Screener {
 public:
  explicit Screener(const Screening& screening);

  void start(const RowBlock& block);
  bool next();  // false when the block is used up
  const Sheet::Row& row() const { return reader_.sheet().rows[row_]; }
  const RowAnswer& answer() const { return is_sliced_ ? plain_ : full_; }

 private:
  Facts facts_of(const Sheet& sheet, std::size_t row) const;
  RowAnswer by_engine(const Sheet& sheet, std::size_t row);
  bool by_change(const Facts& facts, RowAnswer& answer);
  void by_own_run(Facts facts, RowAnswer& answer);
  void note_undefined(const Session& session, RowAnswer& answer) const;
  void add_further_goals(const Case& state, RowAnswer& answer) const;
  void add_goal(const Case& state, Atom goal, RowAnswer& answer) const;

  const Screening* screening_;
  SheetReader reader_;
  std::optional<SlicedCases> sliced_;
  std::optional<LiveSession> live_;
  std::size_t row_ = 0;
  bool is_sliced_ = false;
  RowAnswer plain_;
  RowAnswer full_;
};

}  // namespace hornbook
