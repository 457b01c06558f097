#include "audit/assumptions.hpp"

#include <algorithm>

namespace hornbook {
namespace {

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

double Assumptions::degree(Literal literal, bool negated) {
  if (!literal.positive()) return -degree(~literal, true);
  const Atom atom = literal.atom();
  const AtomInfo& info = kb_->atoms[atom];
  if (info.kind == AtomKind::Helper) return degree(info.label, negated);
  if (info.kind == AtomKind::Comparison) {
    for (const Literal operand : kb_->body(info.label)) find(operand.atom());
    return degree_of(
        kb_->computation(atom).evaluate([&](Atom operand) -> const Value& { return value(operand); }));
  }
  const Claim* claim = find(atom);
  if (info.kind == AtomKind::Value && is_known(value(info.label)))
    return kb_->find_value(info.label, value(info.label)) == atom ? 1 : -1;
  if (!negated && doubted_.contains(atom)) return -1;
  if (claim == nullptr) return 0;
  // Evidence alone never makes a name true or false, however strong.
  constexpr double kShortOfSure = 1 - 1e-13;
  return is_known(claim->value) ? degree_of(claim->value) : claim->certainty * kShortOfSure;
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
