#include "batch/frames/member_answers.hpp"

#include <algorithm>
#include <atomic>
#include "batch/frames/member_rows.hpp"
#include "support/platform/threads.hpp"
#include "support/text.hpp"

namespace hornbook {

MemberGoals::MemberGoals(const Screening& screening, const Population& population, NumberFormat numbers) {
  constexpr std::size_t kUnusedNumber = 900'000'001;  // Some rules read a member as a number.
  const auto called = [](std::size_t list) { return std::to_string(kUnusedNumber + list); };
  Facts widest;
  for (const Name& name : screening.foreseen) widest.push_back({name, !name.is_whole_list()});
  for (const MemberTable& each : population.lists) {
    Name& member = members.emplace_back(
        Name{screening.base->predicates[list_called(*screening.base, each.list).members].word,
             {called(members.size())}});
    if (each.outer) member.arguments.insert(member.arguments.begin(), called(*each.outer));
    widest.push_back({member, true});
    for (const std::string& header : each.table.headers) {
      Name name = name_in_members(*screening.base, each.list, header);
      if (name.arguments.empty() || name.arguments.size() > member.arguments.size()) continue;
      name.arguments.assign(member.arguments.end() - std::ssize(name.arguments), member.arguments.end());
      widest.push_back({std::move(name), true});
    }
  }
  const Facts none;
  const SharedBase base = screening.program.base_for(widest, {}, {.wide = true, .fixed = &none});
  for (const Name& member : members) {
    goals.emplace_back();
    headings.emplace_back();
    for (const Atom goal : base->goals) {
      Name heading = base->name(goal);
      if (std::erase(heading.arguments, member.arguments.back()) != 1) continue;
      std::erase(heading.arguments, member.arguments.front());
      const auto is_member = [&](const Name& other) {
        return std::ranges::count(heading.arguments, other.arguments.back()) != 0;
      };
      if (std::ranges::any_of(members, is_member)) continue;
      const Type type = base->atoms[goal].type;
      goals.back().push_back({base->name(goal), type == Type::YesNo && base->goal_condition(goal) == kNone});
      headings.back().push_back(
          {heading.text() == "problem" ? "problem (goal)" : heading.text(), type, numbers.of(*base, goal)});
    }
  }
}

Name MemberGoals::name_for(std::size_t list, const Goal& goal,
                           const std::vector<std::string>& arguments) const {
  Name name = goal.name;
  for (std::string& argument : name.arguments) {
    const auto place = std::ranges::find(members[list].arguments, argument);
    if (place != members[list].arguments.end())
      argument = arguments[static_cast<std::size_t>(place - members[list].arguments.begin())];
  }
  return name;
}

const MemberAnswers::Places& MemberAnswers::places_in(const ColumnPlan& plan) {
  const auto [known, is_new] = places_.try_emplace(&plan);
  Places& places = known->second;
  if (!is_new) return places;
  const Fields& fields = screening_->plans->fields();
  for (const std::vector<MemberGoals::Goal>& goals : goals_->goals)
    places.of_goals.emplace_back(goals.size());
  for (std::size_t i = 0; i < plan.further.size(); ++i) {
    const std::size_t place = plan.goals.size() - plan.further.size() + i;
    const std::size_t slot = std::ranges::max(plan.further[i].slots);
    std::vector<std::string> arguments{fields.member_in(slot)};
    if (is_inner(slot)) arguments.insert(arguments.begin(), fields.member_in(owner_of(slot)));
    bool is_covered = false;
    for (std::size_t list = 0; list < places.of_goals.size(); ++list) {
      for (std::size_t goal = 0;
           goals_->members[list].arguments.size() == arguments.size() && goal < goals_->goals[list].size();
           ++goal) {
        if (goals_->name_for(list, goals_->goals[list][goal], arguments) != plan.further[i].name) continue;
        places.of_goals[list][goal][slot] = place;
        is_covered = true;
      }
    }
    if (!is_covered) places.uncovered.push_back(place);
  }
  return places;
}

Lanes MemberAnswers::start_group(const ColumnAnswers& answers) {
  const Places& places = places_in(answers.plan());
  by_slot_.clear();
  for (const auto& goals : places.of_goals) {
    by_slot_.emplace_back();
    for (const auto& slots : goals) {
      auto& own = by_slot_.back().emplace_back(slots.empty() ? 0 : slots.rbegin()->first + 1);
      for (const auto& [slot, place] : slots) own[slot] = &answers.goals()[place];
    }
  }
  Lanes uncovered;
  for (const std::size_t place : places.uncovered) uncovered |= answers.goals()[place].is_listed;
  return uncovered;
}

void MemberAnswers::add(std::size_t list, std::span<const Placement> placements, AnswerChunk& out) const {
  for (std::size_t goal = 0; goal < out.goals; ++goal)
    out.columns[goal].add(by_slot_[list][goal], placements, goals_->goals[list][goal].is_false_unless_listed);
  out.columns.back().add_unknown(placements.size());
}

void MemberAnswers::add(std::size_t list, std::size_t count, const CaseRow& row, const RowAnswer& answer,
                        AnswerChunk& out, std::set<Name>& covered) const {
  const std::map<Name, Value> further(answer.further.begin(), answer.further.end());
  std::vector<Name> members;
  for (const Fact& fact : row.facts) {
    if (fact.name.word == goals_->members[list].word && fact.is_affirmed()) members.push_back(fact.name);
  }
  for (std::size_t i = 0; i < count; ++i) {
    RowAnswer own{.problem = answer.problem};
    if (own.problem.empty() && members.size() != count) own.problem = "two members of its case have one name";
    for (std::size_t goal = 0; own.problem.empty() && goal < out.goals; ++goal) {
      const MemberGoals::Goal& wanted = goals_->goals[list][goal];
      const Name name = goals_->name_for(list, wanted, members[i].arguments);
      const auto found = further.find(name);
      const auto of_table =
          found != further.end() ? screening_->goals.end() : std::ranges::find(screening_->goals, name);
      own.values.push_back(found != further.end() ? found->second
                                                  : (wanted.is_false_unless_listed ? Value(false) : Value()));
      if (of_table != screening_->goals.end())
        own.values.back() = answer.values[static_cast<std::size_t>(of_table - screening_->goals.begin())];
      covered.insert(name);
    }
    out.add(own);
  }
}

void add_strays(const MemberTable& members, FrameAnswers& answers) {
  const std::size_t count = members.order.size() - members.starts.back();
  if (count == 0) return;
  const std::vector<std::string> keys = members.table.texts(members.table.place_of(members.key));
  const auto chunk = std::make_shared<AnswerChunk>(answers.headings, count);
  for (const std::uint32_t row : std::span(members.order).last(count)) {
    const std::string problem = keys[row].empty()
                                    ? "its `" + members.key + "` is empty"
                                    : "its `" + members.key + "` is `" + printable(shortened(keys[row], 60)) +
                                          "`, which matches no case";
    chunk->add({.problem = problem});
    if (answers.strays.empty())
      answers.strays = "No case has " + counted(count, "row") + " of `" + members.list +
                       "`. The first is row " + std::to_string(row + 1) + ": " + problem + ".";
  }
  answers.chunks.push_back(chunk);
}

void restore_order(const MemberTable& members, FrameAnswers& answers, unsigned threads) {
  constexpr std::size_t kRowsInPart = std::size_t{1} << 16U;
  if (std::ranges::is_sorted(members.order)) return;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> sources(
      members.order.size());  // a chunk, and a row in it
  auto row = members.order.begin();
  for (std::uint32_t chunk = 0; chunk < answers.chunks.size(); ++chunk) {
    for (std::uint32_t own = 0; own < answers.chunks[chunk]->rows; ++own) sources[*row++] = {chunk, own};
  }
  std::vector<std::shared_ptr<const AnswerChunk>> ordered((sources.size() + kRowsInPart - 1) / kRowsInPart);
  std::atomic<std::size_t> next = 0;
  const auto work = [&] {
    for (std::size_t part = next++; part < ordered.size(); part = next++) {
      const auto own = std::span(sources).subspan(part * kRowsInPart,
                                                  std::min(kRowsInPart, sources.size() - part * kRowsInPart));
      const auto chunk = std::make_shared<AnswerChunk>(answers.headings, own.size());
      for (std::size_t column = 0; column < chunk->columns.size(); ++column) {
        for (const auto& [from, place] : own)
          chunk->columns[column].add_copy(answers.chunks[from]->columns[column], place);
      }
      ordered[part] = chunk;
    }
  };
  run_on_threads(std::min(threads, size32(ordered)), work, [] {});
  answers.chunks = std::move(ordered);
}

}  // namespace hornbook
