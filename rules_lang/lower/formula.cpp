#include "rules_lang/lower/formula.hpp"

namespace hornbook {

void Formula::clear() {
  nodes_.resize(1);
  nodes_[0] = {};
  edges_.clear();
}

Formula::Ref Formula::leaf(Literal literal, Span span, bool decided) {
  nodes_.push_back({literal, span});
  nodes_.back().shapes = {Shape{decided || !literal.positive()}, Shape{decided || literal.positive()}};
  return {size32(nodes_) - 1};
}

Formula::Ref Formula::at_least(std::size_t need, std::vector<Ref> members, Span span) {
  const std::size_t met = std::erase(members, kTrue);
  std::erase(members, kFalse);
  if (met >= need) return kTrue;
  if (need - met > members.size()) return kFalse;
  if (members.size() == 1) return members.front();
  const Ref ref{size32(nodes_)};
  nodes_.push_back({{}, span, static_cast<std::uint32_t>(need - met), size32(edges_), size32(members)});
  edges_.insert(edges_.end(), members.begin(), members.end());
  nodes_.back().shapes = {classify(ref), classify(~ref)};
  return ref;
}

Formula::Ref Formula::all(std::vector<Ref> members, Span span) {
  const std::size_t need = members.size();
  return at_least(need, std::move(members), span);
}

Formula::Ref Formula::same(Ref left, Ref right, Span span) {
  return all({any({~left, right}, span), any({left, ~right}, span)}, span);
}

std::size_t Formula::need(Ref ref) const {
  const Cell& cell = nodes_[ref.index];
  return ref.negated ? cell.count - cell.need + 1 : cell.need;
}

std::vector<Formula::Ref> Formula::members(Ref ref) const {
  const auto own = std::span(edges_).subspan(nodes_[ref.index].first, nodes_[ref.index].count);
  std::vector<Ref> result(own.begin(), own.end());
  for (Ref& member : result) member.negated = member.negated != ref.negated;
  return result;
}

// Anything short of an `and` distributes into clauses that hold any two of its members.
Formula::Shape Formula::classify(Ref ref) const {
  std::size_t not_negative = 0;
  bool horn = true;
  for (const Ref member : members(ref)) {
    if (!shape(member).negative) ++not_negative;
    horn = horn && shape(member).horn;
  }
  return {not_negative == 0, horn && (is_and(ref) || not_negative <= 1)};
}

}  // namespace hornbook
