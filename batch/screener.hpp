// Answers the rows of one block after another: by columns where it can, and else with the engine.
#pragma once

#include <memory>

#include "batch/engine_rows.hpp"
#include "batch/screening.hpp"

namespace hornbook {

// Each thread has its own.
class Screener {
 public:
  // `writer` is only needed for `append`.
  explicit Screener(const Screening& screening, const RowWriter* writer = nullptr);
  Screener(const Screener&) = delete;
  Screener& operator=(const Screener&) = delete;
  Screener(Screener&&) = delete;
  Screener& operator=(Screener&&) = delete;
  ~Screener();

  void start(const RowBlock& block);
  bool next();  // false when the block is used up

  bool is_by_columns() const { return is_by_columns_; }
  std::string why_by_engine() const;
  const CaseRow& row();  // By columns, it has only its text and its line.
  const RowAnswer& answer();
  bool append(std::string& out);  // Returns whether the row has a problem.

 private:
  struct Columns;

  bool ask_engine(UnreadRows& rows);
  bool leave_to_engine();

  const Screening* screening_;
  const RowWriter* writer_;
  RowReader reader_;
  EngineRows engine_;
  std::unique_ptr<Columns> columns_;
  UnreadRows unread_;  // without columns
  std::size_t lane_ = 0;
  bool is_by_columns_ = false;
  CaseRow row_;
  RowAnswer answer_;
};

}  // namespace hornbook
