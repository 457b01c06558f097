#include "batch/columns/column_certainties.hpp"

#include <algorithm>

#include "engine/certainty.hpp"
#include "explain/wording.hpp"

namespace hornbook {

ColumnCertainties::ColumnCertainties(const ColumnPlan& plan)
    : plan_(&plan),
      kb_(plan.base.get()),
      is_on_cycle_(kb_->atoms.size()),
      supports_(kb_->atoms.size()),
      sources_(kb_->atoms.size()),
      codes_(kb_->atoms.size()),
      values_(kb_->atoms.size()),
      has_evidence_(kb_->atoms.size()) {
  const Components components(dependency_graph(*kb_, true));
  for (std::uint32_t component = 0; component < components.members.size(); ++component) {
    for (const std::uint32_t atom : components.members[component]) {
      if (atom >= kb_->atoms.size()) continue;
      order_.emplace_back(atom);
      is_on_cycle_[atom] = components.cyclic[component];
      supports_[atom] = weighed_clauses(*kb_, Atom(atom));
    }
  }
  const auto atoms_of = [&](Atom name) {
    return kb_->atoms[name].is_attribute() ? kb_->attribute(name).values : std::vector{name};
  };
  for (const ColumnPlan::Source& source : plan.sources) {
    for (const Atom atom : atoms_of(source.atom)) sources_[atom] = &source;
  }
  for (const Atom goal : plan.goals) {
    std::vector<Atom> atoms = atoms_of(goal);
    std::ranges::sort(atoms, {}, [&](Atom atom) { return kb_->text(atom); });
    candidates_.emplace_back();
    for (const Atom atom : atoms)
      candidates_.back().push_back({atom, atom == goal ? "" : value_text(kb_->value(atom)) + " "});
  }
}

void ColumnCertainties::find_condition(ClauseId clause, Column& out) {
  const std::span<const Literal> body = kb_->body(clause);
  const std::size_t need = kb_->clauses[clause].need;
  if (need == body.size() || need == 1) {
    const bool is_and = need == body.size();
    out.fill(is_and ? 1 : -1);
    for (const Literal member : body) {
      const Column& own = values_[member.atom()];
      const double sign = member.positive() ? 1 : -1;
      for (std::size_t row = 0; row < Lanes::kCount; ++row)
        out[row] = is_and ? std::min(out[row], sign * own[row]) : std::max(out[row], sign * own[row]);
    }
    return;
  }
  for (std::size_t row = 0; row < Lanes::kCount; ++row) {
    scratch_.clear();
    for (const Literal member : body)
      scratch_.push_back((member.positive() ? 1 : -1) * values_[member.atom()][row]);
    out[row] = condition_certainty(scratch_, need);
  }
}

std::optional<double> ColumnCertainties::given_share(Atom atom, std::size_t row,
                                                     const InputColumn::Cells& cells) const {
  if (!cells.uncertain[row]) return std::nullopt;
  if (cells.numbers.empty()) return cells.yes[row] ? cells.certainties[row] : -cells.certainties[row];
  return cells.numbers[0].lanes[row] == codes_[atom] ? std::optional(cells.certainties[row]) : std::nullopt;
}

void ColumnCertainties::settle(Atom atom, const Lanes& unknown, RowGroup& group) {
  const auto& supports = supports_[atom];
  const InputColumn::Cells* cells = nullptr;
  if (const ColumnPlan::Source* source = sources_[atom]) {
    InputColumn& column = group.columns[source->field];
    cells = &column.cells(source->slot);
    if (column.field().type == Type::Choice)
      codes_[atom] = column.field().codes.at(kb_->value_key(kb_->value(atom)));
  }
  if (supports.empty() && (cells == nullptr || !cells->uncertain.any())) return;
  conditions_.resize(std::max(conditions_.size(), supports.size()));
  for (std::size_t i = 0; i < supports.size(); ++i) find_condition(supports[i].first, conditions_[i]);
  unknown.for_each([&](std::size_t row) {
    scratch_.clear();
    if (const std::optional<double> given = cells == nullptr ? std::nullopt : given_share(atom, row, *cells))
      scratch_.push_back(*given);
    for (std::size_t i = 0; i < supports.size(); ++i) {
      if (const std::optional<double> share = share_of(conditions_[i][row], supports[i].second))
        scratch_.push_back(*share);
    }
    if (scratch_.empty()) return;
    values_[atom][row] = combined_certainty(scratch_);
    has_evidence_[atom].set(row);
  });
}

Lanes ColumnCertainties::evaluate(const ColumnProgram& truths, RowGroup& group) {
  Lanes lost;
  for (const Atom atom : order_) {
    const Lanes yes = truths.holds(plan_->holds(Literal::of(atom)));
    const Lanes no = truths.holds(plan_->holds(Literal::of(atom, false)));
    const Lanes unknown = ~yes & ~no;
    Column& own = values_[atom];
    own.fill(0);
    has_evidence_[atom] = {};
    if (is_on_cycle_[atom]) {
      lost |= unknown;
    } else if (unknown.any()) {
      kb_->atoms[atom].kind == AtomKind::Helper ? find_condition(kb_->atoms[atom].clause(), own)
                                                : settle(atom, unknown, group);
    }
    no.for_each([&](std::size_t row) { own[row] = -1; });
    yes.for_each([&](std::size_t row) { own[row] = 1; });
  }
  return lost;
}

void ColumnCertainties::append_ranking(std::size_t goal, std::size_t row, std::string& out) const {
  ranked_.clear();
  for (const Candidate& each : candidates_[goal]) {
    if (has_evidence_[each.atom][row]) ranked_.push_back(&each);
  }
  std::ranges::sort(ranked_, {},
                    [&](const Candidate* each) { return std::pair(-values_[each->atom][row], each); });
  for (const Candidate* each : ranked_)
    out.append(each == ranked_.front() ? "" : "; ")
        .append(each->label)
        .append(rounded_certainty(values_[each->atom][row]));
}

}  // namespace hornbook
