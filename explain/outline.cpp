#include "explain/outline.hpp"

#include <deque>

#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kDeepest = 12;

enum class Seen : std::uint8_t { Not, Promised, Open, Done };

class Walk {
 public:
  Walk(const Outline& outline, std::size_t max_depth, const std::function<void(const OutlineLine&)>& take)
      : outline_(&outline), max_depth_(max_depth), take_(&take), seen_(outline.items.size()) {}

  void tree(const Outline::Link& root) {
    visit(root, 0, 0, true);
    for (; !promised_.empty(); promised_.pop_front()) {
      const auto [item, level] = promised_.front();
      seen_[item] = Seen::Not;
      visit({item}, 0, level, true);
    }
  }

 private:
  // The depth is at most kDeepest, so this recursion is safe.
  void visit(const Outline::Link& link, std::size_t depth, std::size_t level, bool last) {
    const auto& children = outline_->items[link.item].children;
    const OutlineLine::Kind kind =
        children.empty() ? OutlineLine::Kind::Whole : kind_of(link.item, depth, level);
    (*take_)({&link, depth, last, kind});
    if (kind != OutlineLine::Kind::Whole) return;
    seen_[link.item] = Seen::Open;
    for (const Outline::Link& child : children)
      visit(child, depth + 1, level + 1, &child == &children.back());
    seen_[link.item] = Seen::Done;
  }

  OutlineLine::Kind kind_of(std::uint32_t item, std::size_t depth, std::size_t level) {
    using Kind = OutlineLine::Kind;
    if (seen_[item] == Seen::Promised) return Kind::Below;
    if (seen_[item] != Seen::Not) return seen_[item] == Seen::Open ? Kind::Cycle : Kind::Above;
    if (level >= max_depth_) return Kind::Folded;
    if (depth < kDeepest) return Kind::Whole;
    seen_[item] = Seen::Promised;
    promised_.emplace_back(item, level);
    return Kind::Below;
  }

  const Outline* outline_;
  std::size_t max_depth_;
  const std::function<void(const OutlineLine&)>* take_;
  std::vector<Seen> seen_;
  std::deque<std::pair<std::uint32_t, std::size_t>> promised_;
};

}  // namespace

std::string OutlineLine::text(const Outline& outline) const {
  const Outline::Item& item = outline.items[link->item];
  const std::string claim = link->lead + item.claim;
  switch (kind) {
    case Kind::Whole: return claim + item.grounds;
    case Kind::Above: return claim + ": see above";
    case Kind::Cycle: return claim + ": a cycle, see above";
    case Kind::Below: return claim + ": see below";
    case Kind::Folded: break;
  }
  return claim + " …";
}

void for_each_line(const Outline& outline, std::size_t max_depth,
                   const std::function<void(const OutlineLine&)>& take) {
  Walk walk(outline, max_depth, take);
  for (const Outline::Link& root : outline.roots) walk.tree(root);
}

void write_text(const Outline& outline, std::ostream& out, std::size_t max_depth) {
  std::vector<std::string> margins{""};  // for each depth: what stands before its branches
  bool first = true;
  bool folded = false;
  for_each_line(outline, max_depth, [&](const OutlineLine& line) {
    margins.resize(line.depth + 1);
    if (line.depth == 0) {
      out << (first ? "" : "\n");
    } else {
      out << margins[line.depth - 1] << (line.last ? "└─ " : "├─ ");
      margins[line.depth] = margins[line.depth - 1] + (line.last ? "   " : "│  ");
    }
    first = false;
    folded = folded || line.kind == OutlineLine::Kind::Folded;
    out << printable(line.text(outline)) << '\n';
    const Outline::Item& item = outline.items[line.link->item];
    if (line.kind == OutlineLine::Kind::Whole && !item.note.empty()) {
      out << margins[line.depth] << (item.children.empty() ? "   " : "│  ") << "“" << printable(item.note)
          << "”\n";
    }
  });
  if (!first && (folded || !outline.closing.empty())) out << '\n';
  for (const std::string& line : outline.closing) out << printable(line) << '\n';
  if (folded) out << "Lines that end in … are folded. A greater --depth opens them.\n";
}

}  // namespace hornbook
