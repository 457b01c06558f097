#include "audit/assumptions.hpp"

#include <algorithm>

namespace hornbook {
namespace {

constexpr std::size_t kFewMembers = 64;

double degree_of(const Value& truth) {
  if (!is_known(truth)) return 0;
  return std::get<bool>(truth) ? 1 : -1;
}

}  // namespace

const Claim* Assumptions::find(Atom atom) {
  const auto found = claims_.find(atom);
  if (found == claims_.end()) return nullptr;
  consulted_.insert(atom);
  return &found->second;
}

const Value& Assumptions::value(Atom name) {
  static const Value unknown;
  const Claim* claim = find(name);
  return claim == nullptr ? unknown : claim->value;
}

double Assumptions::settle(Atom comparison, const Value& truth) {
  if (is_known(truth)) compared_.push_back(Literal::of(comparison, std::get<bool>(truth)));
  return degree_of(truth);
}

double Assumptions::degree(Literal literal, bool negated) {
  if (!literal.positive()) return -degree(~literal, true);
  const Atom atom = literal.atom();
  const AtomInfo& info = kb_->atoms[atom];
  if (info.is_some()) return degree_of_some(atom, negated);
  if (info.kind == AtomKind::Helper) return degree(info.label, negated);
  if (info.kind == AtomKind::Comparison) {
    for (const Literal operand : kb_->body(info.label)) find(operand.atom());
    return settle(
        atom, kb_->computation(atom).evaluate([&](Atom operand) -> const Value& { return value(operand); }));
  }
  const Claim* claim = find(atom);
  if (info.kind == AtomKind::Value && is_known(value(info.label)))
    return settle(atom, kb_->find_value(info.label, value(info.label)) == atom);
  if (!negated && doubted_.contains(atom)) return -1;
  if (claim == nullptr) return 0;
  // Evidence alone never makes a name true or false, however strong.
  constexpr double kShortOfSure = 1 - 1e-13;
  return is_known(claim->value) ? degree_of(claim->value) : claim->certainty * kShortOfSure;
}

// A `?_` may have a step of its own. If not, a few premises can make it true, and its other members cannot
// matter.
double Assumptions::degree_of_some(Atom some, bool negated) {
  if (find(some) != nullptr || (!negated && doubted_.contains(some))) return -1;
  const ClauseId gate = kb_->atoms[some].label;
  if (kb_->body(gate).size() <= claims_.size() + doubted_.size() || kb_->body(gate).size() <= kFewMembers)
    return degree(gate, negated);
  double most = 0;
  for (const auto& [atom, claim] : claims_) {
    const Atom value =
        kb_->atoms[atom].is_attribute() && is_known(claim.value) ? kb_->find_value(atom, claim.value) : atom;
    if (value == kNone) continue;
    for (const Literal member : {Literal::of(value), Literal::of(value, false)}) {
      if (std::ranges::binary_search(kb_->watchers[member.code], gate))
        most = std::max(most, degree(member, negated));
    }
  }
  return most;
}

double Assumptions::degree(ClauseId clause, bool negated) {
  std::vector<double> members;
  for (const Literal member : kb_->body(clause)) members.push_back(degree(member, negated));
  const std::size_t need = kb_->clauses[clause].need;
  if (need == 0 || need > members.size()) return need == 0 ? 1 : -1;
  std::ranges::sort(members, std::greater{});
  return members[need - 1];
}

}  // namespace hornbook
