// A base as expressions over the columns of a row group. Threads share it.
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

  // A goal that only some rows have, such as one about a member.
  struct Further {
    Name name;
    std::vector<std::size_t> slots;  // for each argument; 0 where that is no member
  };

  // The roots are whether the engine is needed, then three for each goal, then with certainty one for each
  // literal.
  static constexpr std::size_t kNeedsEngine = 0;
  static std::size_t is_known(std::size_t goal) { return 1 + 3 * goal; }
  static std::size_t value(std::size_t goal) { return 2 + 3 * goal; }
  static std::size_t is_listed(std::size_t goal) { return 3 + 3 * goal; }
  std::size_t holds(Literal literal) const { return is_known(goals.size()) + literal.code; }

  SharedBase base;
  Expressions graph;
  std::vector<Atom> goals{};  // those of the table, and then the further ones
  std::vector<Further> further{};
  std::vector<std::map<std::int64_t, Value>> choices{};  // by goal, then by code
  std::vector<Source> sources{};
  std::vector<Expr> roots{};
};

// The plans for one table: one for each room for members, made when a row group has none that suits it.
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
  struct Planned {
    std::unique_ptr<ColumnPlan> plan;
    std::string obstacle{};  // why there is none
  };
  const Planned& with_rooms(
      const std::vector<std::size_t>& rooms) const;  // by field, as a row group has them

 private:
  std::unique_ptr<ColumnPlan> make(const std::vector<std::size_t>& rooms) const;

  Setting setting_;
  Fields fields_;
  mutable std::mutex making_;
  mutable std::map<std::vector<std::size_t>, Planned> plans_;
};

}  // namespace hornbook
