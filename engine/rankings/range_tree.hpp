// Totals over those members whose keys meet a condition, for many limits in turn.
//
// The members are sorted by their keys, and halved again and again. Each half knows its total, and the least
// and greatest of each key. Where those show that the condition holds for all of a half, or for none, it is
// not opened. A rank, a running total and a window then each open about log n halves.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "kb/literal.hpp"
#include "kb/vocabulary.hpp"

namespace hornbook {

class RangeTree {
 public:
  using Key = std::int32_t;  // the place of a value among all that it is compared with
  static constexpr Key kUnknown = -1;

  // One comparison of a member's key with a limit.
  struct Column {
    Comparator comparator;
    std::vector<Key> keys{};  // by member
  };
  struct Total {
    bool is_known = true;
    std::optional<Number> value{};  // nothing if no member counts
  };
  using Condition = std::function<Truth(std::span<const Truth> by_column)>;

  // It sorts by the first column, then by the second, and so on.
  RangeTree(std::vector<Column> columns, const std::vector<Total>& amounts, Method method);

  Total total(std::span<const Key> limits, const Condition& condition) const;

 private:
  struct Half {
    std::uint32_t begin = 0;
    std::uint32_t end = 0;
    std::uint32_t node = 0;

    std::uint32_t middle() const { return (begin + end) / 2; }
    Half left() const { return {begin, middle(), node + 1}; }
    Half right() const { return {middle(), end, node + 2 * (middle() - begin)}; }
  };
  struct Extremes {
    Key least;
    Key greatest;
  };

  void summarise(Half half, const std::vector<Total>& amounts, const std::vector<std::uint32_t>& order);
  void add(Total& total, const Total& more) const;
  Truth compare(Half half, std::size_t column, Key limit) const;

  std::vector<Column> columns_;
  Method method_;
  std::uint32_t size_;
  std::vector<Total> totals_;                                       // by node
  std::vector<Extremes> extremes_;                                  // by node, and then by column
  std::vector<std::vector<std::pair<Key, std::uint32_t>>> places_;  // by column: where each key stands
};

}  // namespace hornbook
