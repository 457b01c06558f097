// The steps of a join form a tree, with a branch for each order of its sources that has been tried.
#include <algorithm>
#include <numeric>
#include <tuple>

#include "engine/matching/join.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kFewRows = 4;  // too few for another lookup to pay
constexpr std::size_t kMostPrepared = 200;

}  // namespace

void Join::make_root() {
  solves_sums_ = !memory_->has_odd_numerals();
  std::vector<std::uint32_t> sources(relations_.size());
  std::iota(sources.begin(), sources.end(), 0U);
  root_ = std::make_unique<Step>();
  complete(*root_, sources, nullptr);
}

Join::Step& Join::step_of(const Step& parent, Option& option) {
  if (option.step) return *option.step;
  Step& step = *(option.step = std::make_unique<Step>());
  const std::vector<Term>& terms = plan_->sources[option.source].terms;
  std::vector<std::uint32_t> columns;
  step.bound = parent.bound;
  for (std::uint32_t column = 0; column < terms.size(); ++column) {
    if (is_bound(terms[column], parent.bound)) {
      columns.push_back(column);
      step.key.push_back(terms[column]);
    } else if (terms[column].kind == Term::Kind::Variable) {
      (is_bound(terms[column], step.bound) ? step.repeats : step.binds)
          .emplace_back(column, terms[column].id);
      step.bound |= only_variable(terms[column].id);
    }
  }
  step.index = &relations_[option.source]->index(columns);
  step.keeps_order = memory_->kb().lookups.contains(plan_->sources[option.source].predicate);
  std::vector<std::uint32_t> left;
  for (const Option& other : parent.options) {
    if (&other != &option) left.push_back(other.source);
  }
  complete(step, left, &parent);
  return step;
}

void Join::add_solutions(Step& step) const {
  for (VariableSet before = ~step.bound; std::exchange(before, step.bound) != step.bound;) {
    for (const Filter& filter : plan_->filters) {
      for (const Filter::Solution& solution : filter.solutions) {
        if ((filter.variables & ~step.bound) != only_variable(solution.variable)) continue;
        if (filter.identity.empty() && !solves_sums_) continue;
        step.solutions.push_back(&solution);
        step.bound |= only_variable(solution.variable);
      }
    }
  }
}

void Join::complete(Step& step, const std::vector<std::uint32_t>& left, const Step* parent) {
  add_solutions(step);
  for (const Filter& filter : plan_->filters) {
    const bool checked = parent != nullptr && (filter.variables & ~parent->bound) == 0;
    if (!checked && (filter.variables & ~step.bound) == 0) step.filters.push_back(&filter);
  }
  for (const std::uint32_t source : left) {
    const std::vector<Term>& terms = plan_->sources[source].terms;
    const auto fixed = static_cast<std::uint32_t>(
        std::ranges::count_if(terms, [&](const Term& term) { return is_bound(term, step.bound); }));
    if (fixed < terms.size()) {
      step.options.push_back({source, fixed, (variables_of(terms) & step.bound) != 0});
    } else if (plan_->sources[source].rows == Rows::Valued) {
      std::vector<std::uint32_t> columns(fixed);
      std::iota(columns.begin(), columns.end(), 0U);
      step.tests.emplace_back(source, &relations_[source]->index(columns));
    } else {
      step.tests.emplace_back(source, nullptr);
    }
  }
  // A cross product is a last resort. At the root nothing is lost by it, and the new rows must be on offer.
  if (parent == nullptr || std::ranges::none_of(step.options, &Option::connected)) {
    for (Option& option : step.options) option.connected = true;
  }
  step.checks =
      !step.repeats.empty() || !step.solutions.empty() || !step.filters.empty() || !step.tests.empty();
}

// Any order is quick on a few rows, so there it is a fixed one. It sets the order in which instances are
// listed, and programs may rely on that.
Join::Option& Join::choose_as_written(Step& parent) const {
  return *std::ranges::min_element(parent.options, {}, [&](const Option& option) {
    return std::pair(~option.fixed, in_range(relations_[option.source]->all(), option.source).count);
  });
}

Join::Option& Join::choose(Step& parent, Entries& entries) {
  Option* best = nullptr;
  double least = 0;
  const auto consider = [&](Option& option) {
    const Step& step = step_of(parent, option);
    const Entries found = look_up(*step.index, step.key, option.source);
    const double cost =
        parent.options.size() == 1 ? 0 : static_cast<double>(found.count) * step.work / step.rows;
    if (best == nullptr || cost < least) std::tie(best, least, entries) = std::tuple(&option, cost, found);
    return found.count;
  };
  if (is_small_) {
    consider(choose_as_written(parent));
    return *best;
  }
  const auto delta = &parent == root_.get() ? std::ranges::find(parent.options, delta_, &Option::source)
                                            : parent.options.end();
  if (delta != parent.options.end() && consider(*delta) <= kFewRows) return *best;
  for (Option& option : parent.options) {
    if (option.connected && consider(option) <= 1) break;
  }
  return *best;
}

void Join::prepare_indexes() {
  is_small_ = false;
  make_root();
  std::vector<Step*> steps{root_.get()};
  for (std::size_t i = 0; i < steps.size() && steps.size() < kMostPrepared; ++i) {
    for (Option& option : steps[i]->options) {
      if (option.connected) steps.push_back(&step_of(*steps[i], option));
    }
  }
}

}  // namespace hornbook
