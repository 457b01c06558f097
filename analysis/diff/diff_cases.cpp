#include "analysis/diff/diff_cases.hpp"

#include <algorithm>

#include "batch/block_queue.hpp"
#include "batch/screener.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

void forget_if_many(GoalChanges& goal) {
  if (goal.pairs.size() <= GoalChanges::kMostPairs && !goal.has_many) return;
  const auto is_quantity = [](const auto& each) {
    return encoded(each.first.first) || encoded(each.first.second);
  };
  goal.has_many = goal.has_many || goal.pairs.size() > 10 * GoalChanges::kMostPairs ||
                  std::ranges::any_of(goal.pairs, is_quantity);
  if (goal.has_many) goal.pairs.clear();
}

GoalChanges& goal_named(CasesDiff& diff, const std::string& name) {
  const auto found = std::ranges::find(diff.goals, name, &GoalChanges::name);
  return found == diff.goals.end() ? diff.goals.emplace_back(GoalChanges{name}) : *found;
}

class RowComparer {
 public:
  RowComparer(const Screening& was, const Screening& now, std::optional<char> delimiter)
      : was_(&was),
        now_(&now),
        delimiter_(delimiter.value_or(was.layout.is_json() ? ',' : was.layout.delimiter)) {
    for (std::size_t i = 0; i < was.goals.size(); ++i) {
      const auto place = std::ranges::find(now.base->goals, now.base->find(was.goals[i]));
      const bool stays = place != now.base->goals.end();
      if (stays) shared_.emplace_back(i, static_cast<std::size_t>(place - now.base->goals.begin()));
      blank_.goals.push_back(
          {was.goals[i].text(), stays ? GoalDiff::Result::Same : GoalDiff::Result::Removed});
    }
    for (std::size_t i = 0; i < now.goals.size(); ++i) {
      if (std::ranges::count(shared_, i, &Places::second) == 0)
        blank_.goals.push_back({now.goals[i].text(), GoalDiff::Result::Added});
    }
  }

  const CasesDiff& blank() const { return blank_; }

  // Returns whether the row has changed.
  bool count(const RowAnswer& was, const RowAnswer& now, CasesDiff& diff) const {
    ++diff.rows;
    bool has_changed = was.problem.empty() != now.problem.empty();
    if (!was.problem.empty() || !now.problem.empty()) {
      if (diff.problems++ == 0) diff.first_problem = was.problem.empty() ? now.problem : was.problem;
    } else {
      for (const auto& [old_place, new_place] : shared_) {
        if (was.values[old_place] == now.values[new_place]) continue;
        diff.goals[old_place].count(was.values[old_place], now.values[new_place]);
        has_changed = true;
      }
      if (!was.further.empty() || !now.further.empty())
        has_changed = count_further(was, now, diff) || has_changed;
    }
    diff.changed += has_changed ? 1 : 0;
    return has_changed;
  }

  std::string header() const {
    std::string out;
    for (const Column& column : was_->layout.columns) append(column.header, out);
    for (const auto& places : shared_) {
      for (const char* side : kSidesOfDiff) append(blank_.goals[places.first].name + side, out);
    }
    return out + "problem\n";
  }

  void append_row(const CaseRow& row, const RowAnswer& was, const RowAnswer& now, std::string& out) const {
    for (const std::string& cell : cells_of(row, was_->layout)) append(cell, out);
    for (const auto& [old_place, new_place] : shared_) {
      append(was.problem.empty() ? cell_text(was.values[old_place], was_->layout.decimals) : "", out);
      append(now.problem.empty() ? cell_text(now.values[new_place], now_->layout.decimals) : "", out);
    }
    append(was.problem.empty() ? (now.problem.empty() ? "" : "new: " + now.problem) : "old: " + was.problem,
           out);
    out.back() = '\n';
  }

 private:
  using Places = std::pair<std::size_t, std::size_t>;  // of one goal, in the old answer and the new

  void append(std::string_view cell, std::string& out) const {
    append_cell(out, cell, delimiter_);
    out += delimiter_;
  }

  // The goals about a row's own members are counted by relation. A false one is not listed.
  static bool count_further(const RowAnswer& was, const RowAnswer& now, CasesDiff& diff) {
    std::map<Name, std::pair<Value, Value>> both;
    for (const auto& [name, value] : was.further)
      both[name] = {value, std::holds_alternative<bool>(value) ? Value(false) : Value()};
    for (const auto& [name, value] : now.further)
      both.try_emplace(name, std::holds_alternative<bool>(value) ? Value(false) : Value(), value)
          .first->second.second = value;
    std::erase_if(both, [](const auto& each) { return each.second.first == each.second.second; });
    for (const auto& [name, values] : both)
      goal_named(diff, name.word + "(?_)").count(values.first, values.second);
    return !both.empty();
  }

  const Screening* was_;
  const Screening* now_;
  char delimiter_;
  std::vector<Places> shared_;
  CasesDiff blank_;
};

void add_block(CasesDiff& whole, const CasesDiff& block) {
  if (whole.problems == 0) whole.first_problem = block.first_problem;
  whole.rows += block.rows;
  whole.changed += block.changed;
  whole.problems += block.problems;
  for (std::size_t i = 0; i < block.goals.size(); ++i) {
    const bool is_in_place = i < whole.goals.size() && whole.goals[i].name == block.goals[i].name;
    (is_in_place ? whole.goals[i] : goal_named(whole, block.goals[i].name)).add(block.goals[i]);
  }
}

}  // namespace

void GoalChanges::count(const Value& was, const Value& now, const Number* weight) {
  result = GoalDiff::Result::Differs;
  ++changed;
  if (weight != nullptr) weighted.changed = weighted.changed + *weight;
  const auto* before = std::get_if<Number>(&was);
  const auto* after = std::get_if<Number>(&now);
  if (before != nullptr && after != nullptr) {
    ++(*after > *before ? gain : lose);
    total = total + (*after - *before);
    if (weight != nullptr) {
      Number& side = *after > *before ? weighted.gain : weighted.lose;
      side = side + *weight;
      weighted.total = weighted.total + *weight * (*after - *before);
    }
  }
  if (!has_many) ++pairs[{was, now}];
  forget_if_many(*this);
}

void GoalChanges::add(const GoalChanges& more) {
  if (more.changed != 0) result = more.result;
  changed += more.changed;
  gain += more.gain;
  lose += more.lose;
  total = total + more.total;
  weighted = {weighted.changed + more.weighted.changed, weighted.gain + more.weighted.gain,
              weighted.lose + more.weighted.lose, weighted.total + more.weighted.total};
  has_many = has_many || more.has_many;
  for (const auto& [values, rows] : more.pairs) pairs[values] += rows;
  forget_if_many(*this);
}

bool CasesDiff::differs() const {
  return changed != 0 || std::ranges::any_of(goals, [](const GoalChanges& goal) {
           return goal.result != GoalDiff::Result::Same;
         });
}

CasesDiff diff_cases(const Version& old_one, const Version& new_one, const std::string& path,
                     const DiffOptions& options) {
  RowStream rows(path, options.table.encoding, sheet_of_cases(old_one.program.kb(), options.table));
  TableOptions table = options.table;
  table.likely_bases = {stem_of(new_one.program.kb().sources.files().front()->name)};
  const Screening was(old_one.program, {old_one.program.kb(), rows, table},
                      {old_one.given, options.closed_world});
  const Screening now(new_one.program, {new_one.program.kb(), was.layout, options.table},
                      {new_one.given, options.closed_world});
  const RowComparer comparer(was, now, options.delimiter);
  CasesDiff whole = comparer.blank();
  if (options.changed_rows != nullptr) *options.changed_rows << comparer.header();
  BlockQueue queue(rows, was.layout.delimiter);
  queue.run(options.threads, [&] {
    Screener old_side(was);
    Screener new_side(now);
    for (BlockQueue::Block block; queue.next(block);) {
      CasesDiff part = comparer.blank();
      std::string text;
      old_side.start(block);
      new_side.start(block);
      for (bool has_old = old_side.next(), has_new = new_side.next(); has_old && has_new;) {
        // A row of bare delimiters may be a case for one base, and blank for the other.
        const auto order = old_side.row().text.data() <=> new_side.row().text.data();
        if (std::is_eq(order) && comparer.count(old_side.answer(), new_side.answer(), part) &&
            options.changed_rows != nullptr)
          comparer.append_row(old_side.row(), old_side.answer(), new_side.answer(), text);
        if (std::is_lteq(order)) has_old = old_side.next();
        if (std::is_gteq(order)) has_new = new_side.next();
      }
      queue.finish(block, [&] {
        add_block(whole, part);
        if (options.changed_rows != nullptr) *options.changed_rows << text;
      });
    }
  });
  for (const auto& [side, screening] : {std::pair("old", &was), std::pair("new", &now)}) {
    if (const std::vector<std::string> absent = screening->absent_inputs(); !absent.empty())
      whole.notes.push_back(std::string("Inputs of the ") + side + " base with no column: " + listed(absent) +
                            ".");
  }
  whole.warnings = was.layout.warnings();
  if (was.layout.log) return whole;

  // A column that only one base reads is no slip.
  const std::vector<Diagnostic> old_slips = was.misspelt_keys();
  for (Diagnostic& slip : now.misspelt_keys()) {
    if (std::ranges::count(old_slips, slip.message, &Diagnostic::message) != 0)
      whole.warnings.push_back(std::move(slip));
  }
  std::vector<std::string> unread = was.layout.headers(Column::Role::Copied);
  const std::vector<std::string> unread_now = now.layout.headers(Column::Role::Copied);
  std::erase_if(unread,
                [&](const std::string& header) { return std::ranges::count(unread_now, header) == 0; });
  if (!whole.notes.empty() && !unread.empty())
    whole.notes.push_back("Columns that neither base knows: " + listed(unread) + ".");
  return whole;
}

}  // namespace hornbook
