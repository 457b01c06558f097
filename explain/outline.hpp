// An explanation in words, as a graph. The text, DOT and HTML writers know nothing else.
#pragma once

#include <cstdint>
#include <functional>
#include <ostream>
#include <string>
#include <vector>

#include "kb/literal.hpp"

namespace hornbook {

struct Outline {
  struct Link {
    std::uint32_t item = 0;
    std::string lead{};  // said before the item, at this use of it
  };

  struct Item {
    std::string claim;
    std::string grounds{};  // follows the claim, punctuation included
    Truth tone = Truth::Unknown;
    std::string note{};  // the author's `because`
    std::vector<Link> children{};
  };

  std::string title;
  std::vector<Item> items{};
  std::vector<Link> roots{};
  std::vector<std::string> closing{};

  std::uint32_t add(Item item) {
    items.push_back(std::move(item));
    return size32(items) - 1;
  }
};

struct OutlineLine {
  enum class Kind : std::uint8_t { Whole, Above, Cycle, Below, Folded };

  const Outline::Link* link;
  std::size_t depth;
  bool last;  // among its siblings
  Kind kind;

  std::string text(const Outline& outline) const;
};

// Walks the graph as a tree that shows each item once. A deep branch goes on as a tree of its own, so the
// indentation stays bounded. Past `max_depth`, branches are folded away.
void for_each_line(const Outline& outline, std::size_t max_depth,
                   const std::function<void(const OutlineLine&)>& take);

void write_text(const Outline& outline, std::ostream& out, std::size_t max_depth = SIZE_MAX);

}  // namespace hornbook
