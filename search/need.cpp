#include "search/need.hpp"

#include <algorithm>
#include <numeric>

#include "explain/why_not.hpp"
#include "search/explorer.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kLargestCounter = 2'000'000;
constexpr std::string_view kOutOfBudget = "the search ran out of its budget";

bool holds(const Case& subject, const Target& target) {
  const Value value = subject.value_of(target);
  if (!subject.consistent() || !is_known(value)) return false;
  return !std::holds_alternative<bool>(value) || value == Value(target.positive);
}

// One that is unknown may still be asked for.
std::vector<Atom> kept_names(const Session& session, const NeedLimits& limits) {
  const KnowledgeBase& kb = session.kb();
  std::vector<Atom> kept;
  for (const Name& name : limits.kept) kept.push_back(kb.find(name));
  for (Atom atom = 0; atom < kb.atoms.size(); ++atom) {
    const auto is_fixed = [](const Declaration& each) { return each.is_fixed; };
    if (kb.atoms[atom].kind == AtomKind::Name && kb.declaration(atom, is_fixed).is_fixed)
      kept.push_back(atom);
  }
  std::erase_if(kept, [&](Atom name) { return name == kNone || session.truth(name) == Truth::Unknown; });
  return kept;
}

class Search {
 public:
  Search(Need& need, const NeedLimits& limits)
      : need_(&need),
        session_(&need.subject.session()),
        limits_(limits),
        budget_{limits.steps * static_cast<std::int64_t>(limits.effort) +
                40 * static_cast<std::int64_t>(session_->kb().literals.size())},
        explorer_(*session_, false, budget_, kept_names(*session_, limits)),
        domains_(&explorer_.domains()) {
    const Atom atom = need.subject.atom_of(need.target);
    const bool attribute = session_->kb().atoms[atom].is_attribute();
    wanted_ = {Explorer::variable(Literal::of(atom, need.target.positive || attribute)),
               -Explorer::variable(explorer_.circuit().conflict)};
    for (const Domain& domain : *domains_) {
      changes_.push_back(-domain.choices[0].variable);
      explorer_.solver().prefer(domain.choices[0].variable);
    }
  }

  void run() {
    const std::int64_t before = budget_.steps;
    search();
    need_->spent = before - budget_.steps;
    std::ranges::stable_sort(need_->options, {}, [](const auto& option) { return option.size(); });
  }

 private:
  void search() {
    for (std::size_t floor = 1; need_->options.size() < limits_.options;) {
      std::optional<Picks> best = need_->options.empty() ? say_yes_to_all() : std::nullopt;
      if (!best) best = find(wanted_);
      if (!best) break;
      while (best->size() > floor) {
        const std::optional<Picks> fewer = find_at_most(best->size() - 1);
        if (!fewer) break;
        best = fewer;
      }
      if (limits_.only_nearest && !need_->options.empty() && best->size() > need_->options[0].size()) break;
      if (need_->shortfall.empty()) floor = best->size();
      add_option(*best);
    }
  }

  struct Pick {
    std::size_t domain;
    std::size_t choice;
  };
  using Picks = std::vector<Pick>;
  using Spans = std::vector<std::pair<std::size_t, std::size_t>>;  // for each pick, its first and last choice

  const Choice& choice(Pick pick) const { return (*domains_)[pick.domain].choices[pick.choice]; }

  bool works(const Picks& picks) {
    Facts changes;
    for (const Pick pick : picks) changes.push_back(choice(pick).facts[0]);
    budget_.spend(session_->kb().literals.size() / 2 + 10 * changes.size());
    const Program& program = need_->subject.program();
    Facts facts = changed(session_->facts(), changes);
    SharedBase base = session_->kb().has_soft_joins || session_->kb().has_value_variables
                          ? program.base_for(facts, {need_->target.name})
                          : session_->base();
    return holds(Case(program, Session(std::move(base), std::move(facts), session_->semantics())),
                 need_->target);
  }

  // On a large base full of cycles the solver may find nothing in time, and this cheap guess often works.
  std::optional<Picks> say_yes_to_all() {
    Picks picks;
    for (std::size_t i = 0; i < domains_->size(); ++i) {
      const Domain& domain = (*domains_)[i];
      if (domain.choices.size() > 1 && session_->truth(domain.name) != Truth::True) picks.push_back({i, 1});
    }
    return works(picks) ? std::optional(shrunk(std::move(picks))) : std::nullopt;
  }

  // Drops runs of picks, then single ones, until each one left is needed.
  Picks shrunk(Picks picks) {
    for (std::size_t run = (picks.size() + 1) / 2; run != 0 && budget_.steps > -limits_.steps;) {
      const std::size_t before = picks.size();
      for (std::size_t at = 0; at < picks.size() && budget_.steps > -limits_.steps;) {
        Picks fewer = picks;
        const auto first = fewer.begin() + static_cast<std::ptrdiff_t>(at);
        fewer.erase(first, first + static_cast<std::ptrdiff_t>(std::min(run, picks.size() - at)));
        if (works(fewer)) {
          picks = std::move(fewer);
        } else {
          at += run;
        }
      }
      if (run > 1 || picks.size() == before) run /= 2;
    }
    return picks;
  }

  std::optional<Picks> find(const std::vector<int>& assumptions) {
    Outcome outcome = Outcome::Found;
    while ((outcome = explorer_.find(assumptions)) == Outcome::Found) {
      Picks picks;
      std::vector<int> other_case;
      for (std::size_t i = 0; i < domains_->size(); ++i) {
        if (explorer_.chosen()[i] != 0) picks.push_back({i, explorer_.chosen()[i]});
        other_case.push_back(-choice({i, explorer_.chosen()[i]}).variable);
      }
      if (works(picks)) return shrunk(std::move(picks));
      explorer_.solver().add(other_case);
    }
    if (outcome == Outcome::Undecided)
      need_->shortfall = budget_.steps > 0 ? "sums are searched only at sampled numbers" : kOutOfBudget;
    return std::nullopt;
  }

  std::optional<Picks> find_at_most(std::size_t most) {
    if ((most + 1) * changes_.size() > kLargestCounter || budget_.steps <= 0) {
      need_->shortfall = kOutOfBudget;
      return std::nullopt;
    }
    if (most + 1 >= at_least_.size()) at_least_ = explorer_.solver().count(changes_, most + 1);
    std::vector<int> assumptions = wanted_;
    assumptions.push_back(-at_least_[most + 1]);
    return find(assumptions);
  }

  // A range must not stretch over a case that an earlier option already covers.
  bool is_another_way(const Picks& picks) {
    for (const auto& [earlier, spans] : options_) {
      std::size_t repeated = 0;
      for (std::size_t i = 0; i < earlier.size(); ++i) {
        const auto same = std::ranges::find(picks, earlier[i].domain, &Pick::domain);
        if (same != picks.end() && same->choice >= spans[i].first && same->choice <= spans[i].second)
          ++repeated;
      }
      if (repeated == earlier.size()) return false;
    }
    return works(picks);
  }

  // The neighbouring numbers that work as well, while the other picks stay.
  std::pair<std::size_t, std::size_t> widened(Picks picks, std::size_t index) {
    const auto fits = [&](std::size_t other) {
      picks[index].choice = other;
      return other != 0 && other < (*domains_)[picks[index].domain].choices.size() && is_another_way(picks);
    };
    std::size_t low = picks[index].choice;
    std::size_t high = low;
    while (fits(low - 1)) --low;
    while (fits(high + 1)) ++high;
    return {low, high};
  }

  // Whether no case within the ranges fails.
  bool always_works(const Picks& picks, const Spans& spans) {
    constexpr std::size_t kMostTrials = 2000;
    Picks trial = picks;
    for (std::size_t i = 0; i < picks.size(); ++i) trial[i].choice = spans[i].first;
    for (std::size_t trials = 0; trials < kMostTrials && is_another_way(trial); ++trials) {
      std::size_t i = 0;
      for (; i < picks.size() && trial[i].choice == spans[i].second; ++i) trial[i].choice = spans[i].first;
      if (i == picks.size()) return true;
      ++trial[i].choice;
    }
    return false;
  }

  // Takes the sample that works and is nearest to the present value, or to zero if there is none. Keeping the
  // sign
  // counts first, and having at most two decimals second.
  void move_nearer(Picks& picks, std::size_t index) {
    constexpr std::size_t kMostTrials = 200;
    const Domain& domain = (*domains_)[picks[index].domain];
    const Value present = session_->value(domain.name);
    const Number origin = is_known(present) ? std::get<Number>(present) : Number();
    const auto distance = [&](std::size_t choice) {
      const auto& number = std::get<Number>(domain.choices[choice].facts[0].value);
      return std::tuple((number < Number()) != (origin < Number()),
                        number * Number(100) != (number * Number(100)).floor(),
                        std::max(number - origin, origin - number));
    };
    std::vector<std::size_t> order(domain.choices.size() - 1);
    std::iota(order.begin(), order.end(), 1);
    std::ranges::stable_sort(order, {}, distance);
    order.resize(std::min(order.size(), kMostTrials));
    for (Picks trial = picks; const std::size_t choice : order) {
      trial[index].choice = choice;
      if (!works(trial)) continue;
      picks = std::move(trial);
      return;
    }
  }

  void add_option(Picks picks) {
    for (std::size_t i = 0; i < picks.size(); ++i) {
      if ((*domains_)[picks[i].domain].in_sums) move_nearer(picks, i);
    }
    picks = shrunk(std::move(picks));
    Spans spans;
    for (const Pick pick : picks) spans.emplace_back(pick.choice, pick.choice);
    std::vector<Change> option;
    std::vector<int> elsewhere;
    for (std::size_t i = 0; i < picks.size(); ++i) {
      const Domain& domain = (*domains_)[picks[i].domain];
      const bool ranged = session_->kb().atoms[domain.name].type == Type::Number && !domain.in_sums &&
                          session_->kb().asking(domain.name).choices.empty();
      if (ranged) {
        const auto alone = std::exchange(spans[i], widened(picks, i));
        if (!always_works(picks, spans)) spans[i] = alone;
      }
      const auto choices =
          std::span(domain.choices).subspan(spans[i].first, spans[i].second - spans[i].first + 1);
      option.push_back(change_for(domain, choices, ranged));
      std::vector<int> variables;
      for (const Choice& each : choices) variables.push_back(each.variable);
      // One sample stands for all of them, or the options would differ only in their numbers.
      elsewhere.push_back(domain.in_sums ? domain.choices[0].variable
                                         : -explorer_.solver().gate(false, variables));
    }
    explorer_.solver().add(elsewhere);
    options_.emplace_back(picks, spans);
    need_->options.push_back(std::move(option));
  }

  // The example is the value nearest to the present one, or else to the limit that the rules set.
  Change change_for(const Domain& domain, std::span<const Choice> choices, bool ranged) const {
    if (!ranged) return {choices.front().facts[0]};
    const Range range{choices.front().range.low, choices.back().range.high,
                      choices.front().range.includes_low, choices.back().range.includes_high};
    const Value present = session_->value(domain.name);
    const bool from_above =
        is_known(present) ? present > choices.back().facts[0].value : &choices.front() == &domain.choices[1];
    const Choice& nearest = from_above ? choices.back() : choices.front();
    Fact example = nearest.facts[0];
    if (from_above && range.high && !range.includes_high) {
      const Number whole = -(-*range.high).floor() - Number(1);
      if (!range.low || whole > *range.low) example.value = whole;
    }
    return {example, range};
  }

  Need* need_;
  const Session* session_;
  NeedLimits limits_;
  Budget budget_;
  Explorer explorer_;
  const std::vector<Domain>* domains_;
  std::vector<int> wanted_;
  std::vector<int> changes_;
  std::vector<int> at_least_;
  std::vector<std::pair<Picks, Spans>> options_;
};

// The same case, with the instances that it would have if it also held the data that came nearest.
Case with_near_instances(const Case& subject, const Target& target) {
  const KnowledgeBase& kb = subject.kb();
  if (kb.templates.empty()) return subject;
  std::vector<Name> names = why_not(subject, target).lacking;
  for (Atom atom = 0; atom < kb.atoms.size(); ++atom) {
    if (kb.atoms[atom].relational && !kb.atoms[atom].possible) names.push_back(kb.name(atom));
  }
  Facts widest = subject.facts();
  for (Name& name : names) {
    if (!kb.predicates[kb.find_predicate(name.word, name.arguments.size())].concluded)
      widest.push_back({std::move(name), true});
  }
  return {subject.program(), Session(subject.program().base_for(widest, {target.name}, {.wide = true}),
                                     subject.facts(), subject.session().semantics())};
}

// A value that no rule mentions has no wire, and only giving it can make it hold.
void give_directly(Need& need, const NeedLimits& limits) {
  const Fact fact{need.target.name, need.target.value};
  const Case& subject = need.subject;
  if (std::ranges::count(kept_names(subject.session(), limits), subject.atom_of(need.target)) != 0) return;
  if (need.target.positive && subject.kb().atoms[subject.atom_of(need.target)].input &&
      Case(subject.program(), changed(subject.facts(), {fact}), subject.closed_world()).consistent()) {
    need.options = {{{fact}}};
  } else {
    need.shortfall = "no rule mentions this value, so it cannot be searched for";
  }
}

}  // namespace

Need find_need(const Case& subject, const Target& target, const NeedLimits& limits) {
  Need need{subject, target};
  if (holds(subject, target)) {
    need.options.emplace_back();
  } else if (!subject.kb().computes.empty()) {
    need.shortfall = "formulas, totals, dates and lists are not searched";
  } else if (is_known(target.value) && subject.kb().atoms[subject.atom_of(target)].is_attribute()) {
    give_directly(need, limits);
  } else {
    try {
      need.subject = with_near_instances(subject, target);
      Search(need, limits).run();
    } catch (const Circuit::TooLarge& error) {
      need.shortfall = error.what();
    }
    if (need.shortfall.empty() && !subject.kb().templates.empty())
      need.shortfall = "for rules with variables, only the facts that the nearest bindings lack are tried";
    if (need.shortfall.empty() && !subject.kb().certainties.empty())
      need.shortfall = "rules with a certainty make nothing true, so they are not searched";
  }
  return need;
}

}  // namespace hornbook
