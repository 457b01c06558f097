#include "consult/sections.hpp"

#include <algorithm>
#include <map>

namespace hornbook {
namespace {

// For each `ask` with variables, where the run of them that it is in starts.
std::map<std::uint32_t, std::uint32_t> find_runs(const KnowledgeBase& kb) {
  std::map<std::uint32_t, bool> has_variables;
  for (const Declaration& each : kb.declarations) {
    if (each.role == Declaration::Role::Ask) has_variables[each.span.begin] |= !each.variables.empty();
  }
  std::map<std::uint32_t, std::uint32_t> starts;
  std::uint32_t start = kNone;
  for (const auto& [place, is_in_run] : has_variables) {
    if (!is_in_run || start == kNone || kb.section_at(start) != kb.section_at(place))
      start = is_in_run ? place : kNone;
    if (is_in_run) starts[place] = start;
  }
  return starts;
}

}  // namespace

void put_in_authors_order(const Session& planning, std::vector<Question>& questions) {
  const KnowledgeBase& kb = planning.kb();
  const std::map<std::uint32_t, std::uint32_t> runs = find_runs(kb);
  std::map<std::string, std::size_t> members;  // in the order that they were given
  for (const Fact& fact : planning.facts()) {
    if (kb.list_of(fact.name) != nullptr) members.try_emplace(fact.name.arguments.back(), members.size());
  }
  using Place =
      std::tuple<bool, std::uint32_t, std::uint32_t, std::vector<std::size_t>, std::uint32_t, std::size_t>;
  std::vector<Place> places;
  for (const Question& question : questions) {
    const Declaration& asking = kb.asking(question.input);
    const auto run = runs.find(asking.span.begin);
    std::vector<std::size_t> whose;
    for (const std::string& argument :
         run == runs.end() ? std::vector<std::string>() : kb.name(question.input).arguments) {
      if (members.contains(argument)) whose.push_back(members[argument]);
    }
    // What stands above the first section is asked first, and what has no `ask` last.
    places.emplace_back(asking.role != Declaration::Role::Ask, kb.section_of(question.input) + 1,
                        run == runs.end() ? asking.span.begin : run->second, std::move(whose),
                        asking.span.begin, places.size());
  }
  std::ranges::sort(places);
  std::vector<Question> ordered;
  for (const Place& place : places) ordered.push_back(std::move(questions[std::get<5>(place)]));
  questions = std::move(ordered);
}

}  // namespace hornbook
