#include "explain/near_miss.hpp"

#include <algorithm>

namespace hornbook {
namespace {

constexpr std::size_t kEffort = 2'000'000;  // rows looked at for one rule
constexpr std::size_t kShown = 4;

bool unify(const Pattern& pattern, std::span<const std::uint32_t> tuple,
           std::vector<std::uint32_t>& bindings) {
  if (pattern.predicate != tuple[0]) return false;
  for (std::size_t i = 0; i < pattern.terms.size(); ++i) {
    const Term& term = pattern.terms[i];
    if (term.kind == Term::Kind::Anything) continue;
    if (term.kind == Term::Kind::Variable && bindings[term.id] == kNone) bindings[term.id] = tuple[i + 1];
    if ((term.kind == Term::Kind::Variable ? bindings[term.id] : term.id) != tuple[i + 1]) return false;
  }
  return true;
}

auto distance(const NearMiss& miss) {
  return std::pair(miss.lacking.size(), std::ranges::count(miss.bindings, kNone));
}

}  // namespace

Tuple NearMiss::tuple(const Pattern& pattern) const {
  Tuple result{pattern.predicate};
  for (const Term& term : pattern.terms) {
    const std::uint32_t fixed = term.kind == Term::Kind::Constant ? term.id : kNone;
    result.push_back(term.kind == Term::Kind::Variable ? bindings[term.id] : fixed);
  }
  return result;
}

NearMissFinder::NearMissFinder(const Session& session)
    : kb_(&session.kb()), session_(&session), holding_(kb_->predicates.size()) {
  for (Atom atom{0}; atom < kb_->atoms.size() && !kb_->templates.empty(); ++atom) {
    if (kb_->atoms[atom].relational && session.truth(atom) == Truth::True)
      holding_[kb_->tuple(atom)[0]].push_back(atom);
  }
}

std::vector<NearMiss> NearMissFinder::for_tuple(const Tuple& tuple) {
  std::vector<NearMiss> misses;
  for (const Template& rule : kb_->templates) {
    for (const Pattern& head : rule.heads) {
      std::vector<std::uint32_t> bindings(rule.variables.size(), kNone);
      if (unify(head, tuple, bindings)) search(rule, bindings, misses);
    }
  }
  return misses;
}

std::vector<NearMiss> NearMissFinder::for_plain(Atom atom) {
  std::vector<NearMiss> misses;
  for (const Template& rule : kb_->templates) {
    if (std::ranges::count(rule.plain_heads, atom) != 0)
      search(rule, Tuple(rule.variables.size(), kNone), misses);
  }
  return misses;
}

void NearMissFinder::search(const Template& rule, const std::vector<std::uint32_t>& bindings,
                            std::vector<NearMiss>& out) {
  best_.clear();
  effort_ = kEffort;
  for (const Template::Disjunct& way : rule.disjuncts) {
    NearMiss trial{&rule, &way, bindings, {}};
    extend(trial, 0);
  }
  out.insert(out.end(), best_.begin(), best_.end());
}

bool NearMissFinder::unify_value(const Pattern& pattern, Atom name,
                                 std::vector<std::uint32_t>& bindings) const {
  if (pattern.value.variable == kNone || !kb_->predicates[pattern.predicate].keyed) return true;
  const std::uint32_t held = kb_->constant_ids.id_of(constant_text(session_->value(name)));
  std::uint32_t& bound = bindings[pattern.value.variable];
  if (bound == kNone) bound = held;
  return bound == held;
}

// Each relation is either matched with a fact or counted as lacking.
void NearMissFinder::extend(NearMiss& trial, std::size_t next) {
  if (!best_.empty() && trial.lacking.size() > best_.front().lacking.size()) return;
  if (next == trial.way->relations.size()) {
    if (!best_.empty() && distance(trial) < distance(best_.front())) best_.clear();
    const bool repeated = std::ranges::count(best_, trial.bindings, &NearMiss::bindings) != 0;
    if (best_.empty() || (best_.size() < kShown && !repeated && distance(trial) == distance(best_.front())))
      best_.push_back(trial);
    return;
  }
  const Pattern& pattern = trial.way->relations[next];
  const Tuple wanted = trial.tuple(pattern);
  if (std::ranges::count(wanted, kNone) == 0) {
    const Atom atom = kb_->tuples.atom_of(wanted);
    const std::vector<std::uint32_t> before = trial.bindings;
    if (atom != kNone && session_->truth(atom) == Truth::True && unify_value(pattern, atom, trial.bindings)) {
      extend(trial, next + 1);
      trial.bindings = before;
      return;
    }
  } else {
    const std::vector<std::uint32_t> before = trial.bindings;
    for (const Atom atom : holding_[pattern.predicate]) {
      if (effort_ == 0) break;
      --effort_;
      if (unify(pattern, kb_->tuple(atom), trial.bindings) && unify_value(pattern, atom, trial.bindings))
        extend(trial, next + 1);
      trial.bindings = before;
    }
  }
  trial.lacking.push_back(&pattern);
  extend(trial, next + 1);
  trial.lacking.pop_back();
}

}  // namespace hornbook
