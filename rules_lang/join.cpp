#include "rules_lang/join.hpp"

#include <algorithm>
#include <tuple>

namespace hornbook {
namespace {

bool is_fixed(const Term& term, VariableSet bound) {
  return term.kind == Term::Kind::Constant ||
         (term.kind == Term::Kind::Variable && (bound >> term.id & 1U) != 0);
}

}  // namespace

Join::Join(const std::vector<Pattern>& patterns, const std::vector<Filter>& filters, std::size_t variables,
           std::deque<Relation>& relations, const std::vector<Value>& numbers)
    : bindings(variables),
      matched(patterns.size()),
      patterns_(&patterns),
      filters_(&filters),
      relations_(&relations),
      numbers_(&numbers) {}

// Greedy: tests before lookups, lookups before scans, and among equals the fewest rows.
void Join::plan(const std::vector<RowRange>& ranges) {
  stages_.clear();
  std::vector<std::size_t> left(ranges.size());
  std::iota(left.begin(), left.end(), 0);
  VariableSet bound = 0;
  while (!left.empty()) {
    const auto best = std::ranges::min_element(left, {}, [&](std::size_t i) {
      const std::vector<Term>& terms = (*patterns_)[i].terms;
      const auto fixed =
          std::ranges::count_if(terms, [&](const Term& term) { return is_fixed(term, bound); });
      return std::tuple((variables_of(terms) & ~bound) != 0, -fixed, ranges[i].end - ranges[i].begin);
    });
    Stage& stage = stages_.emplace_back(stage_for(*best, ranges[*best], bound));
    const VariableSet before = std::exchange(bound, bound | variables_of((*patterns_)[*best].terms));
    for (const Filter& filter : *filters_) {
      const bool tested = stages_.size() > 1 && (filter.variables & ~before) == 0;
      if (!tested && (filter.variables & ~bound) == 0) stage.filters.push_back(&filter);
    }
    left.erase(best);
  }
}

Join::Stage Join::stage_for(std::size_t pattern, RowRange range, VariableSet bound) {
  const std::vector<Term>& terms = (*patterns_)[pattern].terms;
  Relation& relation = (*relations_)[(*patterns_)[pattern].predicate];
  Stage stage{pattern, &relation, nullptr, range};
  std::vector<std::uint32_t> columns;
  VariableSet fresh = 0;
  for (std::uint32_t column = 0; column < terms.size(); ++column) {
    if (is_fixed(terms[column], bound)) {
      columns.push_back(column);
      stage.key_terms.push_back(terms[column]);
    } else if (terms[column].kind == Term::Kind::Variable) {
      (is_fixed(terms[column], fresh) ? stage.repeats : stage.binds).emplace_back(column, terms[column].id);
      fresh |= variables_of({terms[column]});
    }
  }
  stage.key.resize(columns.size());
  if (!columns.empty()) stage.index = &relation.index(columns);
  return stage;
}

void Join::open(Stage& stage) const {
  for (std::size_t i = 0; i < stage.key.size(); ++i) stage.key[i] = constant(stage.key_terms[i]);
  stage.row = stage.index != nullptr ? stage.index->first(stage.key) : stage.range.begin;
}

bool Join::advance(Stage& stage, std::size_t& effort) {
  while (stage.row != kNone && stage.row >= stage.range.begin && effort != 0) {
    const std::uint32_t row = stage.row;
    if (stage.index == nullptr && row == stage.range.end) return false;
    stage.row = stage.index != nullptr ? stage.index->next(row) : row + 1;
    --effort;
    if (row >= stage.range.end) continue;
    for (const auto& [column, variable] : stage.binds)
      bindings[variable] = stage.relation->argument(row, column);
    const auto agrees = [&](const auto& repeat) {
      return bindings[repeat.second] == stage.relation->argument(row, repeat.first);
    };
    if (std::ranges::all_of(stage.repeats, agrees) &&
        std::ranges::all_of(stage.filters, [&](const Filter* filter) { return passes(*filter); })) {
      matched[stage.pattern] = stage.relation->atom(row);
      return true;
    }
  }
  return false;
}

bool Join::passes(const Filter& filter) const {
  if (!filter.identity.empty()) {
    const auto is_same = [&](const Term& other) {
      return constant(other) == constant(filter.identity.front());
    };
    return std::any_of(filter.identity.begin() + 1, filter.identity.end(), is_same) == filter.wanted;
  }
  const Value result = filter.computation.evaluate(
      [&](Atom variable) -> const Value& { return (*numbers_)[bindings[variable]]; });
  if (is_known(result)) return std::get<bool>(result) == filter.wanted;
  return filter.divides || !filter.wanted;
}

bool Join::run(const std::vector<RowRange>& ranges, std::size_t& effort, const std::function<void()>& found) {
  if (std::ranges::any_of(ranges, [](RowRange range) { return range.begin == range.end; })) return true;
  plan(ranges);
  open(stages_.front());
  for (std::size_t depth = 1; depth != 0;) {
    if (!advance(stages_[depth - 1], effort)) {
      --depth;
    } else if (depth == stages_.size()) {
      found();
    } else {
      open(stages_[depth++]);
    }
  }
  return effort != 0;
}

}  // namespace hornbook
