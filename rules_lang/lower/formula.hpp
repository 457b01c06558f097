// One statement's logic as a graph of thresholds over literals. Negation is a mark on an edge, so pushing it
// inward costs nothing, and `<->` shares its sides.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "kb/literal.hpp"
#include "support/sources.hpp"

namespace hornbook {

class Formula {
 public:
  struct Ref {
    std::uint32_t index = 0;
    bool negated = false;

    Ref operator~() const { return {index, !negated}; }
    bool operator==(const Ref&) const = default;
  };

  // In Imaz's terms: a formula is negative when all its literals are.
  struct Shape {
    bool negative = true;
    bool horn = true;
  };

  static constexpr Ref kTrue{0, false};
  static constexpr Ref kFalse{0, true};

  void clear();

  // A `decided` literal, such as a comparison, is never concluded: it counts as negative either way round.
  Ref leaf(Literal literal, Span span, bool decided = false);
  Ref at_least(std::size_t need, std::vector<Ref> members, Span span);  // simplifies constants away
  Ref all(std::vector<Ref> members, Span span);
  Ref any(std::vector<Ref> members, Span span) { return at_least(1, std::move(members), span); }
  Ref same(Ref left, Ref right, Span span);

  bool is_leaf(Ref ref) const { return nodes_[ref.index].literal.exists(); }
  Literal literal(Ref ref) const {
    return ref.negated ? ~nodes_[ref.index].literal : nodes_[ref.index].literal;
  }
  std::size_t need(Ref ref) const;
  std::vector<Ref> members(Ref ref) const;
  bool is_and(Ref ref) const { return !is_leaf(ref) && need(ref) == nodes_[ref.index].count; }
  bool is_or(Ref ref) const { return !is_leaf(ref) && need(ref) == 1; }
  Span span(Ref ref) const { return nodes_[ref.index].span; }
  Shape shape(Ref ref) const { return nodes_[ref.index].shapes[ref.negated ? 1 : 0]; }
  Literal& helper(Ref ref) { return nodes_[ref.index].helpers[ref.negated ? 1 : 0]; }

 private:
  struct Cell {
    Literal literal{};
    Span span{};
    std::uint32_t need = 0;
    std::uint32_t first = 0;
    std::uint32_t count = 0;
    std::array<Shape, 2> shapes{};
    std::array<Literal, 2> helpers{};  // once lowered
  };

  Shape classify(Ref ref) const;

  std::vector<Cell> nodes_{Cell{}};
  std::vector<Ref> edges_;
};

}  // namespace hornbook
