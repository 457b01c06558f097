#include "engine/matching/timelines.hpp"
#include <utility>

namespace hornbook {

Timelines::Days& Timelines::days_of(Atom name, const Timeline& timeline) {
  const auto tuple = builder_->kb.tuple(name);
  std::vector<std::uint32_t> key(tuple.begin(), tuple.end() - 1);
  key[0] = timeline.values;
  return series_[key];
}

void Timelines::add(const Fact& fact, Atom name) {
  const KnowledgeBase& kb = builder_->kb;
  if (kb.timelines.empty() || !kb.atoms[name].relational) return;
  const std::uint32_t predicate = kb.tuple(name)[0];
  if (kb.predicates[predicate].timeline == kNone) return;
  const Timeline& timeline = kb.timelines[kb.predicates[predicate].timeline];
  Days& days = days_of(name, timeline);
  const std::optional<Date> date = Date::parse(fact.name.arguments.back());
  const std::int64_t day = date ? date->days() : INT64_MIN;
  if (predicate == timeline.values) days[day].constant = kb.tuple(name).back();
  if (predicate == timeline.is_open && fact.value == Value(true)) days[day].is_open = true;
  if (predicate == timeline.changes && fact.value == Value(false)) days[day].is_last = true;
  if (predicate == timeline.next_change && is_known(fact.value))
    announced_.push_back({&days, day, std::get<Date>(fact.value)});
}

void Timelines::add_announced_changes() {
  for (const auto& [days, after, next] : std::exchange(announced_, {})) {
    if (!(*days)[after].is_last) (*days)[next.days()].constant = builder_->constant(next.text());
  }
}

void Timelines::look_up(Atom name, std::vector<Row>& out) {
  add_announced_changes();
  KnowledgeBase& kb = builder_->kb;
  std::vector<std::uint32_t> tuple(kb.tuple(name).begin(), kb.tuple(name).end());
  const std::optional<Date> date = Date::parse(kb.constant(tuple.back()));
  const Timeline& timeline = kb.timelines[kb.predicates[tuple[0]].timeline];
  const Days& days = days_of(name, timeline);
  auto change = std::make_reverse_iterator(date ? days.upper_bound(date->days()) : days.begin());
  while (change != days.rend() && change->second.constant == kNone) ++change;
  if (change == days.rend() || change->second.constant == tuple.back()) return;
  kb.atoms[name].concluded = true;
  tuple[0] = timeline.since.at(change->second.is_open ? 1 : 0);
  tuple.push_back(change->second.constant);
  out.push_back(possible_row(builder_->instance(tuple, kb.atoms[name].mention)));
}

}  // namespace hornbook
