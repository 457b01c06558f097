#include "analysis/sweep/sweep.hpp"

#include <algorithm>

#include "analysis/search/boundary.hpp"
#include "analysis/search/case_space.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr std::int64_t kMostPoints = 100'000;
constexpr std::size_t kMostCliffs = 200;  // of one goal
constexpr std::int64_t kStepsToSweep = 100'000'000;

Number tiny(int digits) { return Number::parse("1e-" + std::to_string(digits)).value_or(Number()); }

class Sweeper {
 public:
  Sweeper(const Version& version, const SweepRange& range, bool closed_world)
      : program_(&version.program),
        range_(&range),
        closed_world_(closed_world),
        facts_(version.program.completed(version.given)),
        start_(at(range.from)),
        input_(start_.kb().find(range.name)),
        is_whole_(start_.kb().asking(input_).form == Declaration::Form::Whole) {
    const KnowledgeBase& kb = start_.kb();
    curves_.file = kb.sources.files().front()->name;
    for (const Atom goal : kb.goals) {
      goals_.push_back(kb.name(goal));
      curves_.goals.push_back({kb.text(goal), kb.atoms[goal].type, kb.unit(goal)});
    }
  }

  Curves run(std::size_t effort) {
    for (Number next = range_->from; next < range_->to; next = next + range_->step.value_or(Number(1)))
      add_point(next);
    add_point(range_->to);
    try {
      find_cliffs(effort);
    } catch (const GraphTooLarge& error) {
      curves_.shortfall = error.what();
    }
    std::ranges::stable_sort(curves_.cliffs, {}, [](const Curves::Cliff& cliff) {
      return std::pair(cliff.at, !cliff.is_included);
    });
    return std::move(curves_);
  }

 private:
  Case at(const Number& number) const {
    return {*program_, changed(facts_, {{range_->name, number}}), closed_world_};
  }
  Value value(const Case& state, std::size_t goal) const {
    return state.consistent() ? value_in(state, goals_[goal]) : Value();
  }

  void add_point(const Number& number) {
    const Case state = at(number);
    Curves::Point& point = curves_.points.emplace_back(Curves::Point{number, {}, state.consistent()});
    for (std::size_t goal = 0; goal < goals_.size(); ++goal) point.values.push_back(value(state, goal));
  }

  void find_cliffs(std::size_t effort) {
    const KnowledgeBase& kb = start_.kb();
    Expressions graph;
    Budget budget{kStepsToSweep * static_cast<std::int64_t>(effort)};
    Smt smt(graph, budget);
    const Expr varied = graph.variable({is_whole_, range_->from, range_->to});
    Givens givens = givens_of(graph, kb, start_.facts());
    givens[input_] = {kTrue, varied};
    const Translation meaning(graph, kb, std::move(givens), {closed_world_});
    const auto is_not = [&](Atom goal, const Value& value) {
      if (!is_known(value))
        return graph.all({!meaning.conflict,
                          kb.atoms[goal].is_attribute() ? meaning.holds(goal) : !meaning.is_unknown(goal)});
      const Expr wanted = constant_for(graph, kb, value);
      const Expr has_it = kb.atoms[goal].is_attribute()
                              ? graph.all({meaning.holds(goal),
                                           graph.compare(Comparator::Equal, meaning.number(goal), wanted)})
                              : meaning.holds(Literal::of(goal, wanted == kTrue));
      return graph.any({meaning.conflict, !has_it});
    };
    for (std::size_t goal = 0; goal < goals_.size(); ++goal) {
      if (is_ordered(curves_.goals[goal].type)) continue;
      Value now = value(start_, goal);
      Number position = range_->from;
      for (std::size_t count = 0;; ++count) {
        const Boundary next =
            nearest_where(smt, is_not(kb.goals[goal], now), varied, {position, false}, true);
        if (next.outcome == Outcome::Undecided) {
          curves_.shortfall = "`" + curves_.goals[goal].name + "` was followed only as far as about " +
                              applied(Primitive::RoundDown, next.bound.at, tiny(4)).text() + ", as " +
                              smt.obstacle();
        }
        if (next.outcome != Outcome::Found) break;
        if (count == kMostCliffs)
          curves_.shortfall =
              "`" + curves_.goals[goal].name + "` changes more than " + counted(kMostCliffs, "time");
        if (count == kMostCliffs || !add_cliff(goal, next.bound, position)) break;
        now = curves_.cliffs.back().after;
      }
    }
  }

  // The engine is run on either side, as near as makes no difference. `position` moves to the far side.
  bool add_cliff(std::size_t goal, const Bound& bound, Number& position) {
    const Number hair = is_whole_ ? Number(1) : tiny(45);
    position = bound.is_included ? bound.at : bound.at + hair;
    const Case before = at(position - hair);
    const Case after = at(position);
    Curves::Cliff cliff{goal,
                        bound.at,
                        bound.is_included,
                        value(before, goal),
                        value(after, goal),
                        !before.consistent(),
                        !after.consistent()};
    if (cliff.before == cliff.after) {
      curves_.shortfall = kUnconfirmed;
      return false;
    }
    if (before.consistent() && after.consistent()) {
      const Parting parting = parting_of(before, after, goals_[goal], false);
      cliff.rule = parting.second.rule && parting.second.value != Value(false) ? parting.second.rule
                                                                               : parting.first.rule;
    }
    for (std::size_t other = 0; other < goals_.size(); ++other) {
      Curves::Jump jump{other, value(before, other), value(after, other)};
      if (!is_whole_) to_limit(bound.is_included ? jump.before : jump.after);
      if (is_ordered(curves_.goals[other].type) && jump.before != jump.after)
        cliff.jumps.push_back(std::move(jump));
    }
    curves_.cliffs.push_back(std::move(cliff));
    return true;
  }

  // Takes off what the hair added.
  static void to_limit(Value& value) {
    if (auto* number = std::get_if<Number>(&value))
      *number = simplest_between(*number - tiny(32), *number + tiny(32));
  }

  const Program* program_;
  const SweepRange* range_;
  bool closed_world_;
  Facts facts_;
  Case start_;
  Atom input_;
  bool is_whole_;
  std::vector<Name> goals_;
  Curves curves_;
};

// Returns its `ask`.
Declaration check_input(const Version& version, const SweepRange& range) {
  const SharedBase kb = version.program.base_for(version.given, {range.name});
  const Atom input = kb->find(range.name);
  const std::string name = "`" + range.name.text() + "`";
  if (input == kNone || !kb->atoms[input].input || kb->atoms[input].type != Type::Number ||
      !kb->asking(input).choices.empty()) {
    throw InputError(
        {"NAME"},
        name + " is not an input of " + kb->sources.files().front()->name + " that takes any number",
        "name one that is declared with `ask … number`");
  }
  const Declaration& asking = kb->asking(input);
  for (const auto& [flag, number] : {std::pair("--from", range.from), std::pair("--to", range.to),
                                     std::pair("--step", range.step.value_or(Number(1)))}) {
    if (asking.form == Declaration::Form::Whole && !number.is_whole())
      throw InputError({flag}, name + " is a whole number", "give one here too");
  }
  if (asking.least && range.from < *asking.least)
    throw InputError({"--from"}, name + " is at least " + asking.least->text(), "start there or above");
  if (asking.most && range.to > *asking.most)
    throw InputError({"--to"}, name + " is at most " + asking.most->text(), "end there or below");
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
    if (asking.form == Declaration::Form::Whole) step = std::max(step, Number(1));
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
    result.curves.push_back(Sweeper(version, range, closed_world).run(search.effort));
  return result;
}

}  // namespace hornbook
