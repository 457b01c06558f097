#include "analysis/need/sat_need.hpp"

#include <algorithm>
#include <numeric>

#include "analysis/search/explorer.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kLargestCounter = 2'000'000;
constexpr std::size_t kManyInputs = 64;  // Past this, it pays to find first those that every option changes.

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
    const bool is_wide = domains_->size() > kManyInputs;
    for (const int literal : is_wide ? wanted_ : std::vector<int>()) explorer_.solver().add({literal});
    if (is_wide) explorer_.solver().simplify();
    for (const Domain& domain : *domains_) {
      is_required_.push_back(is_wide && explorer_.solver().is_forced(-domain.choices[0].variable));
      if (!is_required_.back()) changes_.push_back(-domain.choices[0].variable);
      explorer_.solver().prefer(domain.choices[0].variable);
    }
  }

  bool run() {
    const std::int64_t before = budget_.steps;
    search();
    need_->spent = before - budget_.steps;
    std::ranges::stable_sort(need_->options, {}, [](const auto& option) { return option.size(); });
    return explorer_.is_exact();
  }

 private:
  void search() {
    for (std::size_t floor = std::max<std::size_t>(1, required()); need_->options.size() < limits_.options;) {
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

  std::size_t required() const { return domains_->size() - changes_.size(); }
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
    return is_reached(Case(program, Session(std::move(base), std::move(facts), session_->semantics())),
                      need_->target);
  }

  // On a large base full of cycles the solver may find nothing in time, and this cheap guess often works.
  std::optional<Picks> say_yes_to_all() {
    Picks picks;
    for (std::size_t i = 0; i < domains_->size(); ++i) {
      const Domain& domain = (*domains_)[i];
      if (domain.choices.size() > 1 && session_->truth(domain.name) != Truth::True) picks.push_back({i, 1});
    }
    return works(picks) ? std::optional(shrunk(picks)) : std::nullopt;
  }

  // Drops runs of picks, then single ones, until each one left is needed.
  Picks shrunk(const Picks& all) {
    Picks needed;
    Picks picks;
    for (const Pick pick : all) (is_required_[pick.domain] ? needed : picks).push_back(pick);
    const auto with_needed = [&](const Picks& some) {
      Picks merged;
      std::ranges::merge(needed, some, std::back_inserter(merged), {}, &Pick::domain, &Pick::domain);
      return merged;
    };
    for (std::size_t run = (picks.size() + 1) / 2; run != 0 && budget_.steps > -limits_.steps;) {
      const std::size_t before = picks.size();
      for (std::size_t at = 0; at < picks.size() && budget_.steps > -limits_.steps;) {
        Picks fewer = picks;
        const auto first = fewer.begin() + static_cast<std::ptrdiff_t>(at);
        fewer.erase(first, first + static_cast<std::ptrdiff_t>(std::min(run, picks.size() - at)));
        if (works(with_needed(fewer))) {
          picks = std::move(fewer);
        } else {
          at += run;
        }
      }
      if (run > 1 || picks.size() == before) run /= 2;
    }
    return with_needed(picks);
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
      if (works(picks)) return shrunk(picks);
      explorer_.solver().add(other_case);
    }
    if (outcome == Outcome::Undecided)
      need_->shortfall = budget_.steps > 0 ? "sums are searched only at sampled numbers" : kOutOfBudget;
    return std::nullopt;
  }

  std::optional<Picks> find_at_most(std::size_t changes) {
    const std::size_t most = changes - required();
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
    picks = shrunk(picks);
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
    const bool is_whole = session_->kb().asking(domain.name).form == Declaration::Form::Whole;
    return {example, is_whole ? range.of_whole_numbers() : range};
  }

  Need* need_;
  const Session* session_;
  NeedLimits limits_;
  Budget budget_;
  Explorer explorer_;
  const std::vector<Domain>* domains_;
  std::vector<int> wanted_;
  std::vector<bool> is_required_;  // by domain
  std::vector<int> changes_;       // of the others
  std::vector<int> at_least_;
  std::vector<std::pair<Picks, Spans>> options_;
};

}  // namespace

bool search_by_sat(Need& need, const NeedLimits& limits) { return Search(need, limits).run(); }

}  // namespace hornbook
