// Lowering a slice for each case costs more than all the rest of its answer. Where the base's only data is
// tables of plain cells, it is lowered once, as a *skeleton*.
//
// There, all the rows that conclude alike are one rule: "if the row found is of this kind, then the price is
// the price found". The kind and the price are inputs of the compiler's own, which each case supplies from a
// lookup. Blocks, `otherwise` and exceptions bear on that rule as they would on the rows.
#pragma once

#include "engine/program.hpp"
#include "engine/slices/row_finder.hpp"

namespace hornbook {

// Throws an InputError where those rules are not sound.
std::shared_ptr<KnowledgeBase> lowered(KnowledgeBase vocabulary, const typed::Rules& rules,
                                       const Selection& selection);

class Skeleton {
 public:
  // Null if some table or its conclusions are not that plain. `others` are all the rules but the tables'
  // rows.
  static std::unique_ptr<const Skeleton> of(const Program& whole, const KnowledgeBase& vocabulary,
                                            const typed::Rules& rules, const Selection& others,
                                            const std::vector<TableIndex>& tables, const NameGraph& names);

  // Nothing if a column stays unknown, or the case is in conflict.
  std::optional<Session> run(const Facts& facts, bool closed_world, const std::vector<Name>& mentioned) const;

 private:
  class Maker;

  struct Row {
    std::size_t kind = 0;                                  // from 1
    std::vector<std::pair<std::size_t, Value>> amounts{};  // each with its place among the table's
  };
  struct Table {
    RowFinder finder;
    bool takes_first = false;
    std::vector<typed::Argument> variables{};  // the arguments of the next two
    typed::Name kind{};
    std::vector<typed::Name> amounts{};
    std::vector<Row> rows{};
  };
  using Supplied = std::vector<std::pair<Atom, Value>>;

  static bool supply(const Table& table, const KnowledgeBase& kb, Atom kind,
                     const std::function<Value(Atom)>& value_of, Supplied& out);
  bool supply(const KnowledgeBase& kb, const std::function<Value(Atom)>& value_of, Supplied& out) const;

  std::vector<Table> tables_;
  std::optional<Program> program_;
};

}  // namespace hornbook
