// One indexed join over the relations of a rule.
#pragma once

#include <deque>
#include <functional>
#include <span>
#include <vector>

#include "rules_lang/lower/templates.hpp"
#include "rules_lang/relation.hpp"

namespace hornbook {

struct RowRange {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
};

class Join {
 public:
  // `numbers` has each constant's value as a number, where it is one.
  Join(const std::vector<Pattern>& patterns, const std::vector<Filter>& filters, std::size_t variables,
       std::deque<Relation>& relations, const std::vector<Value>& numbers);

  // Calls `found` for each match that takes pattern i from `ranges[i]`. False if `effort`, in rows, runs out.
  bool run(const std::vector<RowRange>& ranges, std::size_t& effort, const std::function<void()>& found);
  std::uint32_t constant(const Term& term) const {
    return term.kind == Term::Kind::Variable ? bindings[term.id] : term.id;
  }

  std::vector<std::uint32_t> bindings;  // of the current match
  std::vector<Atom> matched;            // for each pattern

 private:
  struct Stage {
    std::size_t pattern = 0;
    const Relation* relation = nullptr;
    const Relation::Index* index = nullptr;  // null: scan the range
    RowRange range{};
    std::vector<Term> key_terms{};
    std::vector<std::uint32_t> key{};
    std::vector<std::pair<std::uint32_t, std::uint32_t>> binds{};    // column, variable
    std::vector<std::pair<std::uint32_t, std::uint32_t>> repeats{};  // a variable that the pattern has twice
    std::vector<const Filter*> filters{};
    std::uint32_t row = kNone;
  };

  void plan(const std::vector<RowRange>& ranges);
  Stage stage_for(std::size_t pattern, RowRange range, VariableSet bound);
  void open(Stage& stage) const;
  bool advance(Stage& stage, std::size_t& effort);
  bool passes(const Filter& filter) const;

  const std::vector<Pattern>* patterns_;
  const std::vector<Filter>* filters_;
  std::deque<Relation>* relations_;
  const std::vector<Value>* numbers_;
  std::vector<Stage> stages_;
};

}  // namespace hornbook
