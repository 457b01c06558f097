#include "explain/grounds.hpp"

#include <algorithm>
#include <numeric>

namespace hornbook {
namespace {

// For all the goals together, in literals and facts visited. A large case gets a few trials more.
constexpr std::int64_t kSteps = 10'000'000;
constexpr std::int64_t kFewTrials = 4;

template <class Groups>
Groups without(Groups groups, std::uint32_t group) {
  std::erase(groups, group);
  return groups;
}

}  // namespace

GroundsFinder::GroundsFinder(const Case& subject, std::span<const Atom> goals)
    : subject_(subject), goals_(goals), whole_(std::make_shared<const Proof>(prove(subject, goals))) {
  const KnowledgeBase& kb = subject.kb();
  for (const Fact& fact : subject.facts()) add(fact);
  for (Fact fact : subject.assumed()) {
    fact.is_assumed = true;
    if (kb.find(fact.name) != kb.today) add(fact);
  }
  cost_ = static_cast<std::int64_t>(kb.literals.size() + kb.atoms.size() + 20 * withheld_.size());
  budget_ = kSteps + kFewTrials * cost_;
  for (const Step& step : whole_->steps) {
    rests_on_fact_.push_back(group_of(step) != nullptr || step.cycle != kNone ||
                             rests_on_fact(step.premises));
  }
}

bool GroundsFinder::rests_on_fact(Premises premises) const {
  return std::ranges::any_of((*whole_)[premises], [&](const Premise& each) {
    return each.step < rests_on_fact_.size() && rests_on_fact_[each.step];
  });
}

const std::uint32_t* GroundsFinder::group_of(const Step& step) const {
  const auto group = group_of_.find(subject_.kb().subject(step.literal.atom()));
  return step.by <= By::Assumed && group != group_of_.end() ? &group->second : nullptr;
}

void GroundsFinder::add(const Fact& fact) {
  if (!is_known(fact.value)) return;
  const KnowledgeBase& kb = subject_.kb();
  const Atom name = kb.find(fact.name);
  const Atom list = kb.list_closed_by(fact, name);
  const std::uint32_t group =
      group_of_.try_emplace(list == kNone ? name : list, size32(groups_)).first->second;
  if (group == groups_.size()) groups_.emplace_back();
  groups_[group].push_back(fact);
  group_of_.try_emplace(name, group);
  const bool is_closed = list == kNone ? !kb.atoms[name].input || !kb.is_open(name, subject_.closed_world())
                                       : subject_.closed_world();
  has_closed_name_ = has_closed_name_ || is_closed;
  if (!is_closed || fact.value != Value(false)) withheld_.push_back(fact);
  if (kb.atoms[name].has_default) defaulted_.push_back(fact);
}

GroundsFinder::Groups GroundsFinder::used_by(const Proof& proof, Premises roots) const {
  Groups used;
  for (const std::uint32_t index : proof.steps_under(roots)) {
    if (const std::uint32_t* group = group_of(proof.steps[index])) used.push_back(*group);
  }
  std::ranges::sort(used);
  used.erase(std::unique(used.begin(), used.end()), used.end());
  return used;
}

Facts GroundsFinder::facts_of(const Groups& groups) const {
  Facts facts;
  for (const std::uint32_t group : groups)
    facts.insert(facts.end(), groups_[group].begin(), groups_[group].end());
  return facts;
}

// Nothing if they do not give the goal's value, or if there is no budget left to tell.
std::optional<Session> GroundsFinder::trial(Facts facts, Absence absence) {
  is_cut_short_ = is_cut_short_ || budget_ <= 0;
  if (is_cut_short_) return std::nullopt;
  const KnowledgeBase& kb = subject_.kb();
  const Session& whole = subject_.session();
  SharedBase base = whole.base();
  if (absence == Absence::False &&
      (kb.rests_on_facts || kb.has_soft_joins || kb.has_value_variables || kb.has_late_lookups)) {
    std::vector<Name> names{kb.name(goal_)};
    for (const Fact& fact : defaulted_) names.push_back(fact.name);
    base = subject_.program().base_for(facts, names, {.closed_world = subject_.closed_world()});
    budget_ -= 10 * cost_;
  }
  budget_ -= cost_;
  Session session(std::move(base), std::move(facts), whole.semantics(),
                  absence == Absence::Unknown ? withheld_ : defaulted_);
  const Atom name = session.kb().find(kb.name(goal_));
  const Value value =
      kb.subject(goal_) == goal_ ? session.value(name) : session.value({{}, kb.value(goal_)}, name);
  const bool gives =
      session.consistent() && value == whole.value(goal_) && (is_known(value) || session.has_no_value(name));
  return gives ? std::optional(std::move(session)) : std::nullopt;
}

// With unknowns, a fact that is needed stays needed. An absence that counts as false can make it needless.
GroundsFinder::Groups GroundsFinder::shrunk(Groups groups, Absence absence) {
  for (std::size_t at = 0; at < groups.size() && !is_cut_short_;) {
    const bool is_needed = absence == Absence::Unknown && std::ranges::binary_search(needed_, groups[at]);
    if (is_needed || !trial(without(groups, groups[at]), absence)) {
      ++at;
    } else {
      groups = without(groups, groups[at]);
      if (absence == Absence::False) at = 0;
    }
  }
  return groups;
}

// The first proof need not be the shortest. So each of its facts is left out in turn, to find another.
GroundsFinder::Groups GroundsFinder::smallest(Groups groups) {
  constexpr std::size_t kMostRivals = 4;
  constexpr std::size_t kMostWithRivals = 40;  // Nobody reads more facts than this one by one.
  if (groups.size() > kMostWithRivals) return shrunk(std::move(groups), Absence::Unknown);
  Groups all(groups_.size());
  std::iota(all.begin(), all.end(), 0);
  std::vector<Groups> rivals;
  for (std::size_t at = 0; at < groups.size() && !is_cut_short_ && budget_ > 2 * cost_ * std::ssize(groups);
       ++at) {
    std::optional<Session> session = trial(without(all, groups[at]), Absence::Unknown);
    if (!session) {
      needed_.push_back(groups[at]);
    } else if (rivals.size() < kMostRivals) {
      const auto proof = proof_in(*std::move(session));
      Groups rival = used_by(*proof, proof->targets[0]);
      if (std::ranges::count(rivals, rival) == 0) rivals.push_back(std::move(rival));
    }
  }
  groups = shrunk(std::move(groups), Absence::Unknown);
  const bool was_cut_short = is_cut_short_;
  for (Groups& rival : rivals) {
    if (groups.size() <= std::max<std::size_t>(needed_.size(), 1) || !trial(rival, Absence::Unknown))
      continue;
    rival = shrunk(std::move(rival), Absence::Unknown);
    if (rival.size() < groups.size() && !is_cut_short_) groups = std::move(rival);
  }
  is_cut_short_ = was_cut_short;
  return groups;
}

// All that is said of one name was kept or dropped together.
Facts GroundsFinder::with_fewest_exclusions(Facts facts) {
  for (std::size_t at = facts.size(); at-- > 0 && !is_cut_short_;) {
    if (!facts[at].excludes || groups_[group_of_.at(subject_.kb().find(facts[at].name))].size() == 1)
      continue;
    Facts fewer = facts;
    fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(at));
    if (trial(fewer, has_closed_name_ ? Absence::False : Absence::Unknown)) facts = std::move(fewer);
  }
  return facts;
}

std::shared_ptr<const Proof> GroundsFinder::proof_in(Session session) const {
  return std::make_shared<const Proof>(prove({subject_.program(), std::move(session)}, {&goal_, 1}));
}

Grounds GroundsFinder::of(std::size_t goal) {
  Grounds grounds{whole_, whole_->targets[goal]};
  goal_ = goals_[goal];
  if (!subject_.session().is_decided(goal_)) return grounds;
  if (budget_ <= 0 && !subject_.kb().rests_on_facts) {
    grounds.facts = [self = shared_from_this(), roots = grounds.roots] {
      return self->facts_of(self->used_by(*self->whole_, roots));
    };
    grounds.minimal = !rests_on_fact(grounds.roots);
    return grounds;
  }
  needed_.clear();
  is_cut_short_ = false;
  Groups all(groups_.size());
  std::iota(all.begin(), all.end(), 0);
  const Groups used = used_by(*whole_, grounds.roots);
  // A proof may rest on what a fact keeps out, such as a default.
  const bool is_enough = budget_ <= 0 || trial(used, Absence::Unknown);
  Groups groups = budget_ > 0 ? smallest(is_enough ? used : all) : (is_enough ? used : all);
  is_cut_short_ = is_cut_short_ || (budget_ <= 0 && groups == used && !used.empty());
  if (groups != used) {
    grounds.proof =
        proof_in({subject_.session().base(), facts_of(groups), subject_.session().semantics(), withheld_});
    grounds.roots = grounds.proof->targets[0];
  }
  if (subject_.kb().rests_on_facts && !trial(groups, Absence::False)) groups = all;
  if (has_closed_name_) groups = shrunk(std::move(groups), Absence::False);
  grounds.facts = [facts = with_fewest_exclusions(facts_of(groups))] { return facts; };
  grounds.minimal = !is_cut_short_;
  return grounds;
}

}  // namespace hornbook
