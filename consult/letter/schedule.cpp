#include "consult/letter/schedule.hpp"

#include <algorithm>
#include <map>

#include "support/text.hpp"

namespace hornbook {
namespace {

// "Interest in month ?m" heads its column as "Interest", which is the name's own word.
std::string column_heading(const KnowledgeBase& kb, Atom goal) {
  const std::string_view means = kb.wording(goal, &Declaration::means).text;
  return means.empty() || means.find_first_of("?{") != std::string_view::npos
             ? capitalised(spaced(kb.name(goal).word))
             : without_stop(std::string(means));
}

std::string cell(const Session& session, Atom goal) {
  const Phrases phrases(session);
  if (session.is_shown(goal) != Truth::True) return "";
  return session.has_no_value(goal) ? phrases.language()["none"] : phrases.value(goal, session.value(goal));
}

template <class Item>
std::size_t place_of(const Item& item, std::vector<Item>& items) {
  const auto found = std::ranges::find(items, item);
  if (found != items.end()) return static_cast<std::size_t>(found - items.begin());
  items.push_back(item);
  return items.size() - 1;
}

}  // namespace

std::uint32_t block_of(const KnowledgeBase& kb, Atom goal) {
  const Declaration& own = kb.declaration(goal, &Declaration::goal);
  return own.bound_by == kNone ? 0 : own.block_start + 1;
}

Letter::Table schedule_of(const Session& session, std::span<const Atom> goals) {
  const KnowledgeBase& kb = session.kb();
  const Phrases phrases(session);
  std::vector<std::string> variables;
  std::vector<const Declaration*> columns;
  std::vector<std::string> headings;
  for (const Atom goal : goals) {
    const Declaration& own = kb.declaration(goal, &Declaration::goal);
    if (place_of(&own, columns) < headings.size()) continue;
    headings.push_back(column_heading(kb, goal));
    for (const std::string& variable : own.variables) place_of(variable, variables);
  }
  Letter::Table table(1);
  // A variable of one letter would tell the reader nothing.
  for (const std::string& each : variables)
    table[0].push_back(count_characters(each) > 2 ? capitalised(spaced(each.substr(1))) : "");
  table[0].insert(table[0].end(), headings.begin(), headings.end());
  std::map<std::vector<std::string>, std::size_t> rows;
  for (const Atom goal : goals) {
    const Declaration& own = kb.declaration(goal, &Declaration::goal);
    std::vector<std::string> binding(table[0].size());
    for (std::size_t i = 0; i < own.pattern.size(); ++i) {
      if (own.pattern[i].kind == Term::Kind::Variable)
        binding[place_of(own.variables[own.pattern[i].id], variables)] =
            phrases.member(kb.name(goal).arguments[i]);
    }
    const auto [row, is_new] = rows.try_emplace(binding, table.size());
    if (is_new) table.push_back(std::move(binding));
    table[row->second][variables.size() + place_of(&own, columns)] = cell(session, goal);
  }
  return table.size() > 2 ? table : Letter::Table();
}

Letter::Table amounts_table(const Session& session, std::span<const Atom> goals) {
  const Phrases phrases(session);
  Letter::Table table{{"", phrases.language()["table.amount"]}};
  for (const Atom goal : goals) {
    if (session.value(goal) != Value(Number())) table.push_back({phrases.heading(goal), cell(session, goal)});
  }
  return table;
}

void shorten_table(Letter::Table& table, const Catalogue& language) {
  constexpr std::ptrdiff_t kMostRows = 25;
  constexpr std::ptrdiff_t kFirstRows = 13;
  constexpr std::ptrdiff_t kLastRows = 3;
  if (std::ssize(table) <= kMostRows) return;
  std::vector<std::string> gap(table[0].size(), "…");
  gap[0] = language.say("more", {{"count", std::to_string(std::ssize(table) - kFirstRows - kLastRows)}});
  table.insert(table.erase(table.begin() + kFirstRows, table.end() - kLastRows), std::move(gap));
}

}  // namespace hornbook
