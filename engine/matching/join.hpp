// Finds the matches of one join plan that use a row it has not seen (semi-naive evaluation).
//
// The order of the sources comes from the data. At each turn, the join looks up every source that it could
// take next, and takes the one whose rows promise the least work, judging by what each has cost so far.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "engine/matching/working_memory.hpp"

namespace hornbook {

// Matches are handed over a few dozen at a time, so that the cache misses of their heads can overlap.
struct Matches {
  std::size_t variables = 0;
  std::size_t width = 0;
  std::size_t count = 0;
  std::vector<std::uint32_t> words{};

  std::span<const std::uint32_t> bindings(std::size_t i) const { return {&words[i * width], variables}; }
  std::span<const Row> rows(std::size_t i) const {
    return {&words[i * width + variables], width - variables};
  }
};

class Join {
 public:
  Join(const JoinPlan& plan, std::size_t variables, WorkingMemory& memory);

  // `found` must leave the working memory alone. False if `effort`, in rows, runs out.
  bool run(std::size_t& effort, const std::function<void(const Matches&)>& found);
  // Makes the indexes that a single new row could need, so that no change has to wait for one.
  void prepare_indexes();

 private:
  struct Step;

  // A source that could be taken next.
  struct Option {
    std::uint32_t source = 0;
    std::uint32_t fixed = 0;  // how many of its columns are known
    bool connected = false;   // one of them by a variable
    std::unique_ptr<Step> step{};
  };

  // Taking a row of one source, and all that can be checked then.
  struct Step {
    const Index* index = nullptr;
    std::vector<Term> key{};
    std::vector<std::pair<std::uint32_t, std::uint32_t>> binds{};    // column, variable
    std::vector<std::pair<std::uint32_t, std::uint32_t>> repeats{};  // a variable that the source has twice
    std::vector<const Filter::Solution*> solutions{};
    std::vector<const Filter*> filters{};
    std::vector<std::pair<std::uint32_t, const Index*>> tests{};  // sources whose every column is known
    bool checks = false;                                          // it has any of the last four
    bool keeps_order = false;                                     // as the values of a range should
    VariableSet bound = 0;
    std::vector<Option> options{};
    double rows = 1;  // taken so far
    double work = 1;  // for those
  };

  // join_order.cpp
  void make_root();
  Step& step_of(const Step& parent, Option& option);
  void complete(Step& step, const std::vector<std::uint32_t>& left, const Step* parent);
  void add_solutions(Step& step) const;
  Option& choose(Step& parent, Entries& entries);
  Option& choose_as_written(Step& parent) const;

  Entries in_range(Entries entries, std::uint32_t source) const;
  Entries look_up(const Index& index, const std::vector<Term>& key, std::uint32_t source);
  void extend(Step& parent);
  bool passes(const Step& step, Entry entry);
  bool solve(const Filter::Solution& solution);
  Row find_row(std::uint32_t source, const Index* index);
  std::span<const std::uint32_t> tuple_of(std::uint32_t source);
  void prefetch_lookups(const Step& step, Entry entry);
  void flush();

  std::uint32_t constant(const Term& term) const { return constant_of(term, match_); }
  Row& row_of(std::uint32_t source) { return match_[matches_.variables + source]; }
  bool is_stale(const Entries& entries, Entry entry) const {
    return entries.has_stale && memory_->stamp(entry.row()) != entry.stamp();
  }

  const JoinPlan* plan_;
  WorkingMemory* memory_;
  std::vector<Relation*> relations_;  // by source
  std::unique_ptr<Step> root_;
  bool solves_sums_ = true;
  bool is_small_ = true;  // Each of its relations has always had few rows.
  Stamp seen_ = 0;        // the first stamp that it has not seen; 0 before the first run

  // During a run
  std::uint32_t delta_ = 0;  // This source takes new rows, and those before it only old ones.
  std::size_t effort_ = 0;
  std::vector<std::uint32_t> match_;  // the bindings, then the rows
  std::vector<std::uint32_t> tuple_;
  Matches matches_;
  const std::function<void(const Matches&)>* found_ = nullptr;
};

}  // namespace hornbook
