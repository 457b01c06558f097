#include "batch/columns/column_answers.hpp"

#include <algorithm>

namespace hornbook {

Value ColumnAnswers::Goal::value(std::size_t row) const {
  if (!known[row]) return {};
  if (type == Type::YesNo) return yes[row];
  if (type == Type::Choice) return choices->at(number.above[row]);
  return decoded(Number(number.above[row]) / Number(number.below[row]), type);
}

// One cell with many decimal places must not make all later rows overflow.
void ColumnAnswers::start_sheet() {
  constexpr std::size_t kMostLost = 4;
  if (std::exchange(lost_, 0) > kMostLost) {
    for (InputColumn& column : sheet_->columns) column.forget_places();
  }
  sheet_->start();
}

ColumnAnswers::Prepared& ColumnAnswers::prepare(const ColumnPlan& plan) {
  const auto [place, is_new] = prepared_.try_emplace(&plan);
  Prepared& own = place->second;
  if (!is_new && std::ranges::equal(own.places, sheet_->columns, {}, {}, &InputColumn::places)) return own;
  own.places.clear();
  for (const InputColumn& column : sheet_->columns) own.places.push_back(column.places());
  std::vector<ColumnProgram::Input> inputs;
  for (const ColumnPlan::Source& source : plan.sources) {
    InputColumn& column = sheet_->columns[source.field];
    const InputColumn::Cells& cells = column.cells(source.slot);
    inputs.push_back({source.known, &cells.known});
    if (source.uncertain != kFalse) inputs.push_back({source.uncertain, &cells.uncertain});
    if (!cells.numbers.empty()) {
      inputs.push_back(
          {source.value, nullptr, cells.numbers.data(), kPowersOfTen[column.places()], column.most()});
    } else if (source.value != kTrue) {
      inputs.push_back({source.value, &cells.yes});
    }
  }
  if (is_new && plans_->fields().takes_evidence) own.certainties.emplace(plan);
  try {
    own.roots.emplace(plan.graph, inputs, plan.roots);
  } catch (const GraphTooLarge&) {
    own.roots.reset();
  }
  return own;
}

void ColumnAnswers::evaluate() {
  sheet_->finish();
  left_over_ = ~Lanes{};
  const ColumnPlan* const plan = plans_->with_room_for(sheet_->members);
  if (plan == nullptr) return;
  Prepared& own = prepare(*plan);
  if (!own.roots) return;
  own.roots->run();
  left_over_ = own.roots->lost();
  left_over_.for_each([&](std::size_t /*row*/) { ++lost_; });
  left_over_ |= sheet_->refused;
  left_over_ |= own.roots->holds(ColumnPlan::kNeedsEngine);
  certainties_ = own.certainties ? &*own.certainties : nullptr;
  if (own.certainties) left_over_ |= own.certainties->evaluate(*own.roots, *sheet_);
  goals_.clear();
  for (std::size_t i = 0; i < plan->goals.size(); ++i) {
    goals_.push_back({plan->base->atoms[plan->goals[i]].type, own.roots->holds(ColumnPlan::is_known(i)),
                      own.roots->holds(ColumnPlan::value(i)), own.roots->number(ColumnPlan::value(i)),
                      &plan->choices[i]});
  }
}

}  // namespace hornbook
