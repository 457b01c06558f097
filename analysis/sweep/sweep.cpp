#include "analysis/sweep/sweep.hpp"

#include <algorithm>

#include "analysis/search/case_space.hpp"
#include "analysis/search/walk.hpp"
#include "analysis/search/watching.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr std::int64_t kMostPoints = 100'000;
constexpr std::size_t kMostChanges = 200;  // of one goal
constexpr std::int64_t kStepsToSweep = 1'000'000'000;

class Sweeper {
 public:
  Sweeper(const Version& version, const SweepRange& range, bool closed_world, const SearchOptions& search)
      : program_(&version.program),
        range_(&range),
        search_(&search),
        closed_world_(closed_world),
        facts_(version.program.completed(version.given)),
        start_(at(range.from)) {
    const KnowledgeBase& kb = start_.kb();
    is_whole_ = range.type == Type::Date || kb.asking(kb.find(range.name)).form == Declaration::Form::Whole;
    curves_.file = kb.sources.files().front()->name;
    std::vector<Atom> goals = range.goals.empty() ? kb.goals : std::vector<Atom>();
    for (const Name& name : range.goals) goals.push_back(kb.find(name));
    for (const Atom goal : goals) {
      goals_.push_back(kb.name(goal));
      curves_.goals.push_back({kb.text(goal), kb.atoms[goal].type, kb.unit(goal)});
    }
    counts_.resize(goals_.size());
  }

  Curves run() {
    for (Number next = range_->from; next < range_->to; next = next + range_->step.value_or(Number(1))) {
      add_point(next);
    }
    add_point(range_->to);
    find_changes();
    return std::move(curves_);
  }

 private:
  Case at(const Number& number) const {
    return {*program_, changed(facts_, {{range_->name, decoded(number, range_->type)}}), closed_world_,
            range_->goals};
  }

  Value value(const Case& state, std::size_t goal) const {
    return state.consistent() ? value_in(state, goals_[goal]) : Value();
  }

  void add_point(const Number& number) {
    const Case state = at(number);
    Curves::Point& point = curves_.points.emplace_back(Curves::Point{number, {}, state.consistent()});
    for (std::size_t goal = 0; goal < goals_.size(); ++goal) point.values.push_back(value(state, goal));
  }

  std::vector<Atom> watched(const Case& state) const {
    std::vector<Atom> roots = atoms_that_can_clash(state.session());
    for (const Name& goal : goals_) roots.push_back(state.kb().find(goal));
    return atoms_behind(state.session(), std::move(roots));
  }

  void find_changes() {
    constexpr std::int64_t kPercent = 100;
    std::optional<Piece> last;
    const auto visit = [&](const Bound& start, const Piece& piece) {
      const Number share = (start.at - range_->from) * Number(kPercent) / (range_->to - range_->from);
      search_->progress("following the input",
                        static_cast<std::size_t>(share.floor().small_whole().value_or(0)), kPercent);
      if (last) compare(*last, piece, start);
      last = piece;
      return std::ranges::min(counts_) <= kMostChanges;
    };
    if (goals_.empty()) return;
    Budget budget = search_->budget(kStepsToSweep);
    const Name mentioned = range_->goals.empty() ? Name() : range_->goals.front();
    const std::string shortfall = walk(
        {open_to(start_, range_->name, mentioned), range_->name, mentioned, Number(is_whole_ ? 1 : 0)},
        range_->from, range_->to, budget, [&](const Case& there) { return watched(there); }, visit);
    if (curves_.shortfall.empty()) curves_.shortfall = shortfall;
  }

  // A number jumps where it parts from what the rules before would have made of it.
  void compare(const Piece& before, const Piece& after, const Bound& start) {
    const Number position = start.is_included ? start.at : start.at + hair();
    const auto carried = before.extended(position);
    const auto reached = after.extended(position);
    std::vector<std::pair<std::size_t, Number>> turned;  // each goal, with the step of its rounding
    for (std::size_t goal = 0; goal < goals_.size(); ++goal) {
      const auto in = [&](const Piece& piece, const auto& moving) {
        const auto found = moving.find(piece.state().kb().find(goals_[goal]));
        return found != moving.end() && piece.state().consistent()
                   ? found->second
                   : Piece::Extended{value(piece.state(), goal)};
      };
      const bool is_number = is_ordered(curves_.goals[goal].type);
      if (is_number && !(before.state().consistent() && after.state().consistent())) continue;
      const Piece::Extended was = in(before, carried);
      const Piece::Extended now = in(after, reached);
      const Number step = std::max(was.step, now.step);
      if (is_known(value(before.state(), goal)) != is_known(now.value) ||
          are_apart(was.value, now.value, step))
        turned.emplace_back(goal, step);
    }
    if (!turned.empty()) add_changes(turned, start, position);
  }

  static bool are_apart(const Value& one, const Value& other, const Number& step) {
    const std::optional<Number> first = encoded(one);
    const std::optional<Number> second = encoded(other);
    return first && second ? std::max(*first - *second, *second - *first) > step + blur() : one != other;
  }

  // The engine is run on either side, as near as makes no difference.
  void add_changes(const std::vector<std::pair<std::size_t, Number>>& turned, const Bound& start,
                   const Number& position) {
    const Case before = at(position - (is_whole_ ? Number(1) : hair()));
    const Case after = at(position);
    const auto jump_of = [&](std::size_t goal) {
      Curves::Jump jump{goal, value(before, goal), value(after, goal)};
      if (!is_whole_) to_limit(start.is_included ? jump.before : jump.after);
      return jump;
    };
    for (const auto& [goal, step] : turned) {
      const Curves::Jump own = jump_of(goal);
      const bool is_number = is_ordered(curves_.goals[goal].type);
      if (!are_apart(own.before, own.after, step)) continue;
      if (++counts_[goal] > kMostChanges) {
        curves_.shortfall =
            "`" + curves_.goals[goal].name + "` changes more than " + counted(kMostChanges, "time");
        continue;
      }
      Curves::Change change{goal,
                            start.at,
                            start.is_included,
                            own.before,
                            own.after,
                            !before.consistent(),
                            !after.consistent()};
      if (before.consistent() && after.consistent()) {
        const Parting parting = parting_of(before, after, goals_[goal], false);
        change.rule = parting.second.rule && parting.second.value != Value(false) ? parting.second.rule
                                                                                  : parting.first.rule;
      }
      for (std::size_t other = 0; !is_number && other < goals_.size(); ++other) {
        Curves::Jump jump = jump_of(other);
        if (is_ordered(curves_.goals[other].type) && jump.before != jump.after)
          change.jumps.push_back(std::move(jump));
      }
      (is_number ? curves_.cliffs : curves_.changes).push_back(std::move(change));
    }
  }

  // More than a hair can change any result by.
  static Number blur() { return hair() * Number(10'000'000'000'000); }

  static void to_limit(Value& value) {
    if (auto* number = std::get_if<Number>(&value))
      *number = simplest_between(*number - blur(), *number + blur());
  }

  const Program* program_;
  const SweepRange* range_;
  const SearchOptions* search_;
  bool closed_world_;
  Facts facts_;
  Case start_;
  bool is_whole_ = false;
  std::vector<Name> goals_;
  std::vector<std::size_t> counts_;  // of each goal's changes
  Curves curves_;
};

// Returns its `ask`.
Declaration check_input(const Version& version, const SweepRange& range) {
  const SharedBase kb = version.program.base_for(version.given, {range.name});
  const Atom input = kb->find(range.name);
  const std::string name = "`" + range.name.text() + "`";
  if (input == kNone || !kb->atoms[input].input || kb->atoms[input].type != range.type ||
      !kb->asking(input).choices.empty()) {
    throw InputError({"NAME"},
                     name + " is not an input of " + kb->sources.files().front()->name + " that takes any " +
                         std::string(descriptor(range.type).name),
                     "name one that is declared with `ask … number` or `ask … date`");
  }
  const Declaration& asking = kb->asking(input);
  for (const auto& [flag, number] : {std::pair("--from", range.from), std::pair("--to", range.to),
                                     std::pair("--step", range.step.value_or(Number(1)))}) {
    if (asking.form == Declaration::Form::Whole && !number.is_whole())
      throw InputError({flag}, name + " is a whole number", "give one here too");
    if (range.type == Type::Date && !number.is_whole())
      throw InputError({flag}, name + " is a date", "give a whole number of days");
  }
  for (const Name& goal : range.goals) {
    if (kb->find(goal) == kNone && kb->find_predicate(goal.word, goal.arguments.size()) == kNone)
      throw InputError({"--goal"}, kb->sources.files().front()->name + " has no name `" + goal.text() + "`",
                       "name one that both bases have");
  }
  if (asking.least && range.from < *asking.least)
    throw InputError({"--from"}, name + " is at least " + value_text(decoded(*asking.least, range.type)),
                     "start there or above");
  if (asking.most && range.to > *asking.most)
    throw InputError({"--to"}, name + " is at most " + value_text(decoded(*asking.most, range.type)),
                     "end there or below");
  return asking;
}

}  // namespace

Number round_step(const Number& span, std::int64_t most_steps) {
  const Number least = span / Number(most_steps);
  Number power(1);
  while (power > least) power = power / Number(10);
  while (power * Number(10) <= least) power = power * Number(10);
  for (const std::int64_t factor : {1, 2, 5}) {
    if (power * Number(factor) >= least) return power * Number(factor);
  }
  return power * Number(10);
}

Sweep sweep(const std::vector<Version>& versions, SweepRange range, bool closed_world,
            const SearchOptions& search) {
  if (range.to <= range.from)
    throw InputError({range.spelt[1]}, "this must be above " + range.spelt[0], "give the lower end first");
  if (range.step && *range.step <= Number())
    throw InputError({range.spelt[2]}, "this must be above zero", "leave it out for a round one");
  Number step = round_step(range.to - range.from, 50);
  std::string unit;
  for (const Version& version : versions) {
    const Declaration asking = check_input(version, range);
    if (asking.form == Declaration::Form::Whole || range.type == Type::Date) step = std::max(step, Number(1));
    if (unit.empty()) unit = asking.unit;
  }
  step = range.step.value_or(step);
  if ((range.to - range.from) / step > Number(kMostPoints))
    throw InputError({range.spelt[2]}, "this would give more than 100,000 points",
                     "take a larger step; the changes are exact with any");
  range.step = step;
  Sweep result{range, unit, versions.front().given};
  std::erase_if(result.facts, [&](const Fact& fact) { return fact.name == range.name; });
  for (const Version& version : versions)
    result.curves.push_back(Sweeper(version, range, closed_world, search).run());
  return result;
}

}  // namespace hornbook
