// Both bases answer the whole population, and their frames of answers are compared cell by cell.
#include <fmt/format.h>
#include <algorithm>
#include "analysis/diff/diff_cases.hpp"
#include "batch/frames/answer_chunk.hpp"
#include "batch/frames/population.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

// As in a column of inputs. A number of JSON has a point, whatever the decimal mark is.
std::optional<Number> weight_in(const std::string& text, const ValueReader& reader) {
  try {
    return reader.number(text);
  } catch (const Fault&) {
    return Number::parse(trimmed(text));
  }
}

class FrameComparer {
 public:
  FrameComparer(const KnowledgeBase& kb, const Population& population, const FrameDiffOptions& options)
      : population_(&population),
        groups_(population.cases.size()),
        is_sound_(population.cases.size(), true),
        has_changed_(population.cases.size()),
        is_open_(population.cases.size()) {
    diff_.rows = population.cases.size();
    diff_.weights = options.weights;
    diff_.by = options.by;
    if (!options.weights.empty()) read_weights(kb, options);
    read_groups();
  }

  CasesDiff run(const FrameAnswers& was, const FrameAnswers& now) {
    find_problems(was, now);
    compare(was, now, "", [](std::size_t row) { return row; });
    for (std::size_t list = 0; list < was.members.size(); ++list) {
      const MemberTable& members = population_->lists[list];
      std::vector<std::size_t> cases(members.order.size(), SIZE_MAX);
      for (std::size_t row = 0; row < diff_.rows; ++row)
        std::fill(cases.begin() + static_cast<std::ptrdiff_t>(population_->first_place(members, row)),
                  cases.begin() + static_cast<std::ptrdiff_t>(population_->first_place(members, row + 1)),
                  row);
      compare(was.members[list], now.members[list], " of each " + members.list,
              [&](std::size_t place) { return cases[place]; });
      if (!was.members[list].strays.empty()) diff_.notes.push_back(was.members[list].strays);
    }
    diff_.changed = static_cast<std::size_t>(std::ranges::count(has_changed_, true));
    if (const auto open = static_cast<std::size_t>(std::ranges::count(is_open_, true)); open != 0)
      diff_.notes.push_back(fmt::format(
          "In {}, a goal has no value under either base, and so counts as unchanged. The first is row {}.",
          counted(open, "row"), std::ranges::find(is_open_, true) - is_open_.begin() + 1));
    diff_.warnings = now.warnings;
    for (const CasesDiff::Group& group : diff_.groups) {
      diff_.weight = diff_.weight + group.weight;
      for (std::size_t i = 0; i < group.goals.size(); ++i) diff_.goals[i].add(group.goals[i]);
    }
    if (diff_.by.empty()) diff_.groups.clear();
    return std::move(diff_);
  }

 private:
  void read_weights(const KnowledgeBase& kb, const FrameDiffOptions& options) {
    const FrameTable& cases = population_->cases;
    const Origin origin{Origin::Kind::Table, options.table.decimals};
    for (const std::string& text : cases.texts(cases.place_of(options.weights))) {
      const std::optional<Number> weight = weight_in(text, ValueReader(kb, origin));
      if (!weight || *weight < Number())
        throw InputError({cases.name},
                         "in row " + std::to_string(weights_.size() + 1) + ", `" + options.weights + "` is " +
                             (text.empty() ? "empty" : "`" + shortened(text, 60) + "`"),
                         "a weight is a plain number, 0 or more");
      weights_.push_back(*weight);
    }
  }

  void read_groups() {
    constexpr std::size_t kMostGroups = 10'000;
    const FrameTable& cases = population_->cases;
    const std::vector<std::string> names =
        diff_.by.empty() ? std::vector<std::string>(cases.size()) : cases.texts(cases.place_of(diff_.by));
    std::map<std::pair<Value, std::string>, std::uint32_t>
        places;  // Numbers and dates go in their own order.
    std::unordered_map<std::string_view, std::uint32_t*> known;
    for (const std::string& name : names) {
      if (!known.contains(name)) known[name] = &places[{read_ordered(name), name}];
      if (known.size() > kMostGroups)
        throw InputError({cases.name}, "`" + diff_.by + "` has more than 10,000 values",
                         "group by a column of bands");
    }
    for (auto& [name, place] : places) {
      place = size32(diff_.groups);
      diff_.groups.push_back({name.second});
    }
    for (std::size_t row = 0; row < names.size(); ++row) {
      CasesDiff::Group& group = diff_.groups[groups_[row] = *known[names[row]]];
      ++group.rows;
      if (!weights_.empty()) group.weight = group.weight + weights_[row];
    }
  }

  void find_problems(const FrameAnswers& was, const FrameAnswers& now) {
    for (std::size_t chunk = 0, row = 0; chunk < was.chunks.size(); ++chunk) {
      const AnswerColumn& before = was.chunks[chunk]->columns.back();
      const AnswerColumn& after = now.chunks[chunk]->columns.back();
      for (std::size_t own = 0; own < before.size; ++own, ++row) {
        is_sound_[row] = !before.is_known(own) && !after.is_known(own);
        has_changed_[row] = before.is_known(own) != after.is_known(own);
        if (!is_sound_[row] && diff_.problems++ == 0)
          diff_.first_problem = "row " + std::to_string(row + 1) + ": " +
                                std::string((before.is_known(own) ? before : after).text(own));
      }
    }
  }

  template <class CaseOf>
  void compare(const FrameAnswers& was, const FrameAnswers& now, const std::string& suffix, CaseOf case_of) {
    const auto goals_in = [](const FrameAnswers& answers) {
      std::vector<std::string> names;
      for (const FrameAnswers::Heading& each : answers.headings) {
        if (each.is_goal) names.push_back(each.name);
      }
      return names;
    };
    const auto add_goal = [&](const std::string& name, GoalDiff::Result result) {
      diff_.goals.push_back({name + suffix, result});
      for (CasesDiff::Group& group : diff_.groups) group.goals.push_back(diff_.goals.back());
    };
    const std::vector<std::string> old_goals = goals_in(was);
    const std::vector<std::string> new_goals = goals_in(now);
    for (std::size_t goal = 0; goal < old_goals.size(); ++goal) {
      const auto same = std::ranges::find(new_goals, old_goals[goal]);
      add_goal(old_goals[goal], same == new_goals.end() ? GoalDiff::Result::Removed : GoalDiff::Result::Same);
      for (std::size_t chunk = 0, row = 0; same != new_goals.end() && chunk < was.chunks.size(); ++chunk) {
        const AnswerColumn& before = was.chunks[chunk]->columns[goal];
        const AnswerColumn& after =
            now.chunks[chunk]->columns[static_cast<std::size_t>(same - new_goals.begin())];
        for (std::size_t own = 0; own < before.size; ++own) count(before, after, own, case_of(row++));
      }
    }
    for (const std::string& name : new_goals) {
      if (std::ranges::count(old_goals, name) == 0) add_goal(name, GoalDiff::Result::Added);
    }
  }

  void count(const AnswerColumn& before, const AnswerColumn& after, std::size_t cell, std::size_t row) {
    if (row == SIZE_MAX || !is_sound_[row]) return;
    const bool are_numbers = before.type == Type::Number && after.type == Type::Number &&
                             before.is_known(cell) && after.is_known(cell);
    if (are_numbers && before.format.places == after.format.places &&
        before.digits[cell] == after.digits[cell])
      return;
    const Value was = before.value(cell);
    const Value now = after.value(cell);
    if (!is_known(was) && !is_known(now)) is_open_[row] = true;
    if (was == now) return;
    has_changed_[row] = true;
    diff_.groups[groups_[row]].goals.back().count(was, now, weights_.empty() ? nullptr : &weights_[row]);
  }

  const Population* population_;
  CasesDiff diff_;
  std::vector<Number> weights_;  // by case, as are the rest
  std::vector<std::uint32_t> groups_;
  std::vector<bool> is_sound_;
  std::vector<bool> has_changed_;
  std::vector<bool> is_open_;  // Some goal is unknown under both.
};

}  // namespace

CasesDiff diff_frames(const Version& old_one, const Version& new_one, const Population& population,
                      const FrameDiffOptions& options) {
  const auto answers_of = [&](const Version& version) {
    return screen_population(version.program, population,
                             {version.given, options.closed_world, options.threads, options.table, {}, true});
  };
  return FrameComparer(old_one.program.kb(), population, options)
      .run(answers_of(old_one), answers_of(new_one));
}

}  // namespace hornbook
