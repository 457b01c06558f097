#include "analysis/need/single_changes.hpp"

#include <algorithm>
#include "analysis/graph/valuation.hpp"
#include "analysis/search/box.hpp"
#include "analysis/search/walk.hpp"
#include "analysis/search/watching.hpp"
#include "support/sorting.hpp"

namespace hornbook {
namespace {

bool has_range(const KnowledgeBase& kb, Atom input) {
  return is_ordered(kb.atoms[input].type) && kb.asking(input).choices.empty();
}

class InputFollower {
 public:
  InputFollower(Need& need, Atom input, Budget& budget)
      : need_(&need),
        budget_(&budget),
        type_(need.subject.kb().atoms[input].type),
        way_{need.subject, need.subject.kb().name(input), need.target.name} {
    const Declaration& asking = need.subject.kb().asking(input);
    const Scale& scale = scale_of(type_);
    way_.subject = open_to(need.subject, way_.input, need.target.name);
    way_.grain = Number(scale.is_whole || asking.form == Declaration::Form::Whole ? 1 : 0);
    declared_ = {asking.least, asking.most};
    if (way_.grain != Number()) declared_ = declared_.of_whole_numbers();
    own_ = encoded(need.subject.session().value(input))
               .value_or(nearest_to_zero({false, declared_.low, declared_.high}));
    const Number far = std::max({own_, -own_, Number(1'000'000)}).floor() * Number(1'000'000'000);
    ends_ = {declared_.low.value_or(scale.ends ? Number(scale.ends->front()) : -far),
             declared_.high.value_or(scale.ends ? Number(scale.ends->back()) : far)};
  }

  // Up to `most` stretches on each side, and the nearest first.
  std::vector<Change> run(std::size_t most) {
    const std::int64_t for_above = budget_->steps / 2;  // One side may have no end of pieces.
    budget_->steps -= for_above;
    std::vector<Range> below = stretches(false, most);
    budget_->steps = for_above + std::max<std::int64_t>(budget_->steps, 0);
    std::vector<Range> above = stretches(true, most);
    if (!below.empty() && !above.empty() && below[0].contains(own_)) {
      std::tie(above[0].low, above[0].includes_low) = std::tie(below[0].low, below[0].includes_low);
      below.erase(below.begin());
    }
    std::vector<Change> changes;
    for (const bool upward : {false, true}) {
      for (const Range& range : upward ? above : below) {
        const auto example =
            range.contains(own_)
                ? own_
                : typed_near(range, (upward ? range.low : range.high).value_or(own_), upward);
        if (example) changes.push_back({{way_.input, decoded(*example, type_)}, range});
      }
    }
    sort_by(changes, [&](const Change& each) {
      const Number at = encoded(each.fact.value).value_or(own_);
      return std::max(at - own_, own_ - at);
    });
    return changes;
  }

 private:
  std::vector<Range> stretches(bool upward, std::size_t most) {
    std::vector<Range> found;
    std::optional<Bound> first;
    Number reached;
    const auto end_at = [&](const std::optional<Number>& end, bool is_included) {
      if (!first) return;
      const Range range = upward ? Range{first->at, end, first->is_included, is_included}
                                 : Range{end, first->at, is_included, first->is_included};
      found.push_back(way_.grain == Number() ? range : range.of_whole_numbers());
      first.reset();
    };
    const auto watch = [&](const Case& there) {
      return watched_atoms(there, need_->target.name, is_reached(there, need_->target));
    };
    const auto visit = [&](const Bound& start, const Piece& piece) {
      const bool holds = is_reached(piece.state(), need_->target);
      if (holds && !first) first = start;
      holds ? void(reached = start.at) : end_at(start.at, !start.is_included);
      return found.size() < most;
    };
    const std::string shortfall = walk(way_, own_, ends_.at(upward ? 1 : 0), *budget_, watch, visit);
    if (!shortfall.empty()) need_->shortfall = shortfall;
    end_at(shortfall.empty() ? (upward ? declared_.high : declared_.low) : reached, true);
    return found;
  }

  Need* need_;
  Budget* budget_;
  Type type_;
  Way way_;
  Range declared_;
  Number own_;
  std::array<Number, 2> ends_;
};

std::vector<Change> other_answers(const Need& need, Atom input, Budget& budget) {
  const KnowledgeBase& kb = need.subject.kb();
  std::vector<Value> values =
      kb.atoms[input].is_attribute() ? kb.asking(input).choices : std::vector<Value>{true, false};
  for (const Atom value : values.empty() ? kb.attribute(input).values : std::vector<Atom>())
    values.push_back(kb.value(value));
  std::vector<Change> changes;
  for (const Value& value : values) {
    const Fact fact{kb.name(input), value};
    if (value != need.subject.session().value(input) && budget.spend(0) &&
        is_reached(with_answers(need.subject, {fact}, need.target.name, budget.steps), need.target))
      changes.push_back({fact});
  }
  return changes;
}

}  // namespace

bool is_large(const KnowledgeBase& kb) {
  constexpr std::size_t kManySums = 500;
  return kb.computations.size() > kManySums;
}

std::vector<Atom> free_inputs(const Need& need, const NeedLimits& limits) {
  const KnowledgeBase& kb = need.subject.kb();
  const std::vector<Atom> kept = kept_names(need.subject.session(), limits);
  std::vector<Atom> roots = {need.subject.atom_of(need.target)};
  if (!need.subject.consistent() || !is_large(kb))
    std::ranges::copy(atoms_that_can_clash(need.subject.session()), std::back_inserter(roots));
  std::vector<Atom> inputs = cone_of(kb, roots);
  std::erase_if(inputs, [&](Atom atom) {
    const AtomInfo& info = kb.atoms[atom];
    return !info.is_public() || !info.input || atom == kb.today || kb.list_atom(atom) != kNone ||
           std::ranges::count(kept, atom) != 0;
  });
  sort_by(inputs, [&](Atom atom) {
    return std::pair(!has_range(kb, atom) || need.subject.session().truth(atom) != Truth::True,
                     kb.unit(atom).empty());
  });
  return inputs;
}

void find_single_changes(Need& need, const NeedLimits& limits, const std::vector<Atom>& inputs) {
  constexpr std::int64_t kEngineStepsInStep = 10;
  Budget budget = limits.search.budget(limits.steps * kEngineStepsInStep);
  for (std::size_t i = 0; i < inputs.size() && need.options.size() < limits.options; ++i) {
    limits.search.progress("trying inputs", i, inputs.size());
    // One awkward input must not use it all.
    Budget own{i + 1 == inputs.size() ? budget.steps : budget.steps / 4, budget.deadline};
    budget.steps -= own.steps;
    for (Change& change :
         has_range(need.subject.kb(), inputs[i])
             ? InputFollower(need, inputs[i], own).run(inputs.size() == 1 ? limits.options : 1)
             : other_answers(need, inputs[i], own)) {
      const Case& subject = need.subject;
      if (need.options.size() < limits.options &&
          is_reached(Case(subject.program(), changed(subject.facts(), {change.fact}), subject.closed_world(),
                          {need.target.name}),
                     need.target))
        need.options.push_back({std::move(change)});
    }
    if (!own.spend(0)) need.shortfall = own.why_spent();
    if (own.is_overdue()) break;
    budget.steps += std::max<std::int64_t>(own.steps, 0);
  }
}

}  // namespace hornbook
