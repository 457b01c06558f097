// A base as expressions over the columns of a sheet. Threads share it.
#pragma once

#include <mutex>

#include "analysis/graph/translation.hpp"
#include "batch/columns/fields.hpp"

namespace hornbook {

struct ColumnPlan {
  // One slot of one field.
  struct Source {
    std::size_t field;
    std::size_t slot;
    Atom atom;
    Expr known;
    Expr value;  // a condition for yes and no
    Expr uncertain;
  };

  // The roots are whether the engine is needed, then two for each goal, then with certainty one for each
  // literal.
  static constexpr std::size_t kNeedsEngine = 0;
  static std::size_t is_known(std::size_t goal) { return 1 + 2 * goal; }
  static std::size_t value(std::size_t goal) { return 2 + 2 * goal; }
  std::size_t holds(Literal literal) const { return is_known(goals.size()) + literal.code; }

  SharedBase base;
  Expressions graph;
  std::vector<Atom> goals{};
  std::vector<std::map<std::int64_t, Value>> choices{};  // by goal, then by code
  std::vector<Source> sources{};
  std::vector<Expr> roots{};
};

// The plans for one table: one for each room for members, made when a sheet first needs it.
class ColumnPlans {
 public:
  // `base` has the instances of `widest`, which is `common` and every column.
  struct Setting {
    Program program;
    SharedBase base;
    Facts widest;
    Facts common;
    bool closed_world = false;
  };

  ColumnPlans(Setting setting, const Layout& layout);

  const Fields& fields() const { return fields_; }
  const ColumnPlan* with_room_for(std::size_t members) const;  // null if there can be none

 private:
  std::unique_ptr<ColumnPlan> make(std::size_t room) const;

  Setting setting_;
  Fields fields_;
  mutable std::mutex making_;
  mutable std::map<std::size_t, std::unique_ptr<ColumnPlan>> plans_;
};

}  // namespace hornbook
