#include "batch/columns/column_answers.hpp"

#include <algorithm>

namespace hornbook {

Value ColumnAnswers::Goal::value(std::size_t row) const {
  if (!known[row]) return {};
  if (type == Type::YesNo) return yes[row];
  if (type == Type::Choice) return choices->at(static_cast<std::int64_t>(number.above.wide(row)));
  return decoded(number[row], type);
}

// One cell with many decimal places must not make all later rows overflow.
void ColumnAnswers::start_group() {
  constexpr std::size_t kMostLost = 4;
  if (std::exchange(lost_, 0) > kMostLost) {
    for (InputColumn& column : group_->columns) column.forget_places();
  }
  group_->start();
}

ColumnAnswers::Prepared& ColumnAnswers::prepare(const ColumnPlan& plan) {
  const auto [place, is_new] = prepared_.try_emplace(&plan);
  Prepared& own = place->second;
  if (is_new && plans_->fields().takes_evidence) own.certainties.emplace(plan);
  // A slot that this row group has not filled must be as wide as the others of its column.
  for (const ColumnPlan::Source& source : plan.sources) group_->columns[source.field].cells(source.slot);
  if (!is_new && std::ranges::equal(own.places, group_->columns, {}, {}, &InputColumn::places)) return own;
  own.places.clear();
  for (const InputColumn& column : group_->columns) own.places.push_back(column.places());
  own.programs = {};
  return own;
}

// Null if the program is too large.
ColumnProgram* ColumnAnswers::run(Prepared& own, bool is_wide) {
  std::optional<ColumnProgram>& program = own.programs.at(is_wide ? 1 : 0);
  if (!program && !own.is_too_large) {
    std::vector<ColumnProgram::Input> inputs;
    for (const ColumnPlan::Source& source : plan().sources) {
      InputColumn& column = group_->columns[source.field];
      const InputColumn::Cells& cells = column.cells(source.slot);
      inputs.push_back({source.known, &cells.known});
      if (source.uncertain != kFalse) inputs.push_back({source.uncertain, &cells.uncertain});
      if (!cells.numbers.empty()) {
        inputs.push_back({source.value, nullptr, column.numbers(source.slot),
                          kWidePowersOfTen.at(column.places()), column.most()});
      } else if (source.value != kTrue) {
        inputs.push_back({source.value, &cells.yes});
      }
    }
    try {
      program.emplace(plan().graph, inputs, plan().roots, is_wide);
    } catch (const GraphTooLarge&) {
      own.is_too_large = true;
    }
  }
  if (!program) return nullptr;
  program->run();
  lost_ = 0;
  (program->lost() & ~group_->refused).for_each([&](std::size_t /*row*/) { ++lost_; });
  return &*program;
}

void ColumnAnswers::evaluate() {
  constexpr std::size_t kWideSheets = 32;
  group_->finish();
  left_over_ = ~Lanes{};
  program_ = nullptr;
  planned_ = &plans_->with_rooms(group_->rooms);
  if (!planned_->plan) return;
  Prepared& own = prepare(plan());
  const bool starts_wide = wide_groups_ != 0 || std::ranges::any_of(group_->columns, &InputColumn::is_wide);
  if (wide_groups_ != 0) --wide_groups_;
  program_ = run(own, starts_wide);
  if (const std::size_t narrow_lost = lost_; !starts_wide && program_ != nullptr && narrow_lost != 0) {
    program_ = run(own, true);
    if (narrow_lost > lost_ + 2) wide_groups_ = kWideSheets;
  }
  if (program_ == nullptr) return;
  left_over_ = program_->lost();
  left_over_ |= group_->refused;
  left_over_ |= program_->holds(ColumnPlan::kNeedsEngine);
  certainties_ = own.certainties ? &*own.certainties : nullptr;
  if (own.certainties) left_over_ |= own.certainties->evaluate(*program_, *group_);
  goals_.clear();
  has_further_ = {};
  for (std::size_t i = 0; i < plan().goals.size(); ++i) {
    goals_.push_back({plan().base->atoms[plan().goals[i]].type, program_->holds(ColumnPlan::is_known(i)),
                      program_->holds(ColumnPlan::value(i)), program_->holds(ColumnPlan::is_listed(i)),
                      program_->number(ColumnPlan::value(i)), &plan().choices[i]});
    if (i + plan().further.size() >= plan().goals.size()) has_further_ |= goals_.back().is_listed;
  }
}

Name ColumnAnswers::further_name(std::size_t place, std::size_t row) const {
  auto [name, slots] = plan().further[place];
  for (std::size_t i = 0; i < slots.size(); ++i) {
    if (slots[i] != 0) name.arguments[i] = group_->member_name(row, slots[i]);
  }
  return name;
}

std::string ColumnAnswers::why_left_over(std::size_t row) const {
  if (group_->refused[row]) return group_->why_refused(row);
  if (!planned_->plan) return planned_->obstacle;
  if (program_ == nullptr) return "the base is too large for columns";
  if (program_->lost()[row]) return {};
  return is_answered(row)
             ? "the output has no column for a goal or a key"
             : "only the engine words its conflict, its sum with no result, or a text that it brings";
}

}  // namespace hornbook
