#include "engine/matching/join.hpp"

#include <algorithm>
#include "support/interruption.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kRowsBetweenLooks = 4096;  // for an interruption
constexpr std::size_t kBatch = 64;
constexpr std::size_t kSmallRelation = 64;

}  // namespace

Join::Join(const JoinPlan& plan, std::size_t variables, WorkingMemory& memory)
    : plan_(&plan),
      memory_(&memory),
      match_(variables + plan.sources.size()),
      matches_{variables, match_.size()} {
  for (const Source& source : plan.sources) relations_.push_back(&memory.relation(source));
  for (const Filter& filter : plan.filters) {
    if (filter.identity.empty()) memory.keep_numbers();
  }
}

bool Join::run(std::size_t& effort, const std::function<void(const Matches&)>& found) {
  const auto has_news = [&](const Relation* relation) { return relation->newest() >= std::max(seen_, 1U); };
  const bool first = seen_ == 0;
  if (relations_.empty() ? !first : std::ranges::none_of(relations_, has_news)) return true;
  if (!root_ || (solves_sums_ && memory_->has_odd_numerals())) make_root();
  is_small_ = is_small_ && std::ranges::all_of(relations_, [](const Relation* each) {
                return each->all().count <= kSmallRelation;
              });
  effort_ = effort;
  found_ = &found;
  // On the first run no row is old, so only the first source can be the one with the new row.
  for (delta_ = 0; delta_ < (first ? 1 : relations_.size()); ++delta_) {
    if ((first || has_news(relations_[delta_])) && passes(*root_, {})) extend(*root_);
  }
  flush();
  seen_ = memory_->next_stamp();
  effort = effort_;
  return effort != 0;
}

Entries Join::in_range(Entries entries, std::uint32_t source) const {
  if (source > delta_) return entries;
  return source == delta_ ? entries.since(seen_) : entries.before(seen_);
}

Entries Join::look_up(const Index& index, const std::vector<Term>& key, std::uint32_t source) {
  return in_range(index.find([&](std::size_t i) { return constant(key[i]); }), source);
}

// Each level binds a variable, and a rule has at most 64, so the recursion is shallow.
void Join::extend(Step& parent) {
  if (parent.options.empty()) {
    if (matches_.words.size() <= (matches_.count + 1) * matches_.width)
      matches_.words.resize(2 * matches_.words.size() + matches_.width + 1);
    std::uint32_t* out = &matches_.words[matches_.count * matches_.width];
    for (const std::uint32_t word : match_) *out++ = word;
    if (++matches_.count == kBatch) flush();
    return;
  }
  Entries entries;
  const Option& option = choose(parent, entries);
  Step& step = *option.step;
  const std::size_t effort_before = effort_;
  const bool newest_first = is_small_ && !step.key.empty() && !step.keeps_order;
  for (std::size_t i = 0; i < entries.count && effort_ != 0; ++i) {
    if (--effort_ % kRowsBetweenLooks == 0) stop_if_interrupted();
    const Entry entry = entries[newest_first ? entries.count - 1 - i : i];
    if (i + kRowsAhead < entries.count) prefetch_lookups(step, entries[i + kRowsAhead]);
    if (is_stale(entries, entry)) continue;
    for (const auto& [column, variable] : step.binds) match_[variable] = entry.argument(column);
    row_of(option.source) = entry.row();
    if (!step.checks || passes(step, entry)) extend(step);
  }
  step.rows += static_cast<double>(entries.count);
  step.work += static_cast<double>(effort_before - effort_);
}

void Join::prefetch_lookups(const Step& step, Entry entry) {
  if (step.options.empty() && step.tests.empty()) return;
  for (const auto& [column, variable] : step.binds) match_[variable] = entry.argument(column);
  for (const Option& option : step.options) {
    if (option.step)
      option.step->index->prefetch_bucket([&](std::size_t i) { return constant(option.step->key[i]); });
  }
  if (!step.tests.empty())
    memory_->kb().tuples.prefetch_slot(NameTable::hash_words(tuple_of(step.tests.front().first)));
}

std::span<const std::uint32_t> Join::tuple_of(std::uint32_t source) {
  const Source& wanted = plan_->sources[source];
  tuple_.resize(wanted.terms.size() + 1);
  tuple_[0] = wanted.predicate;
  for (std::size_t i = 0; i < wanted.terms.size(); ++i) tuple_[i + 1] = constant(wanted.terms[i]);
  return tuple_;
}

void Join::flush() {
  if (matches_.count != 0) (*found_)(matches_);
  matches_.count = 0;
}

bool Join::passes(const Step& step, Entry entry) {
  const auto number_of = [&](std::uint32_t constant) -> const Value& { return memory_->number(constant); };
  const auto agrees = [&](const auto& repeat) {
    return match_[repeat.second] == entry.argument(repeat.first);
  };
  const auto is_there = [&](const auto& test) {
    return (row_of(test.first) = find_row(test.first, test.second)) != kNone;
  };
  return std::ranges::all_of(step.repeats, agrees) &&
         std::ranges::all_of(step.solutions, [&](const Filter::Solution* each) { return solve(*each); }) &&
         std::ranges::all_of(step.filters,
                             [&](const Filter* each) { return each->passes(match_, number_of); }) &&
         std::ranges::all_of(step.tests, is_there);
}

bool Join::solve(const Filter::Solution& solution) {
  std::uint32_t& result = match_[solution.variable];
  if (solution.sum.operations.empty()) {
    result = constant(solution.same);
    if (solution.same.kind == Term::Kind::Variable) return true;
  } else {
    const Value sum = solution.sum
                          .evaluate([&](std::uint32_t variable) -> const Value& {
                            return memory_->number(match_[variable]);
                          })
                          .value;
    result = is_known(sum) ? memory_->kb().constant_ids.id_of(std::get<Number>(sum).text()) : kNone;
  }
  if (result != kNone) memory_->learn_number(result);
  return result != kNone;
}

// The base's own table of names serves as the index on every column. Only values need one of their own.
Row Join::find_row(std::uint32_t source, const Index* index) {
  const Source& wanted = plan_->sources[source];
  effort_ -= effort_ > 1 ? 1 : 0;
  if (index != nullptr) {
    const Entries entries = look_up(*index, wanted.terms, source);
    for (std::size_t i = 0; i < entries.count; ++i) {
      if (!is_stale(entries, entries[i])) return entries[i].row();
    }
    return kNone;
  }
  const Atom atom = memory_->kb().tuples.atom_of(tuple_of(source));
  if (atom == kNone) return kNone;
  const Row row = wanted.rows == Rows::Wanted ? wanted_row(atom) : possible_row(atom);
  const Stamp stamp = memory_->stamp(row);
  return stamp != 0 && (source > delta_ || (stamp >= seen_) == (source == delta_)) ? row : kNone;
}

}  // namespace hornbook
