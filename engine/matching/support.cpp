#include "engine/matching/support.hpp"

#include <utility>

namespace hornbook {

Support::RowState& Support::state(Row row) {
  while (row >= rows_.size()) rows_.emplace_back();
  return rows_[row];
}

void Support::add_row(Row row, bool recursive) {
  state(row).present = true;
  rows_[row].recursive = recursive;
}

void Support::add_root(Row row) {
  ++state(row).roots;
  rows_[row].founder = kNone;
}

void Support::drop_root(Row row) {
  if (--rows_[row].roots == 0) unrooted_.push_back(row);
}

void Support::link(LinkId id, Row row, InstanceId instance, LinkId& first) {
  links_[id] = {row, instance, kNone, first};
  if (first != kNone) links_[first].previous = id;
  first = id;
}

void Support::unlink(LinkId id, LinkId& first) {
  const Link& link = links_[id];
  (link.previous == kNone ? first : links_[link.previous].next) = link.next;
  if (link.next != kNone) links_[link.next].previous = link.previous;
}

void Support::add_instance(std::span<const Row> matched, std::span<const Row> made,
                           std::span<const ClauseId> clauses) {
  const std::size_t length = matched.size() + made.size() + clauses.size();
  if (length >= spare_.size()) spare_.resize(length + 1);
  const bool is_new = spare_[length].empty();
  const InstanceId id = claim(instances_, spare_[length]);
  LinkId at = is_new ? size32(links_) : instances_[id].matched;
  if (is_new) links_.resize(links_.size() + length);
  instances_[id] = {at, at + size32(matched), at + size32(matched) + size32(made),
                    at + static_cast<LinkId>(length)};
  ++instance_count_;
  for (const Row row : matched) link(at++, row, id, rows_[row].users);
  for (const Row row : made) {
    RowState& each = rows_[row];
    link(at++, row, id, each.makers);
    if (each.sound_makers++ == 0 && each.roots == 0) each.founder = id;
  }
  for (const ClauseId clause : clauses) links_[at++].target = clause;
}

// Delete and rederive (Gupta, Mumick and Subrahmanian 1993), but invalidation spreads only along founders.
const Support::Losses& Support::find_losses() {
  losses_.rows.clear();
  losses_.clauses.clear();
  for (const Row row : unrooted_) {
    if (rows_[row].recursive || rows_[row].sound_makers == 0) invalidate(row);
  }
  unrooted_.clear();
  spread_invalidation();
  for (const Row row : invalidated_) {
    if (!rows_[row].invalidated || rows_[row].sound_makers == 0) continue;
    LinkId maker = rows_[row].makers;
    while (instances_[links_[maker].instance].invalidated != 0) maker = links_[maker].next;
    restore(row, links_[maker].instance);
    spread_restoring();
  }
  for (const Row row : invalidated_) {
    if (!rows_[row].invalidated) continue;
    losses_.rows.push_back(row);
    while (rows_[row].users != kNone) remove(links_[rows_[row].users].instance);
  }
  for (const Row row : losses_.rows) rows_[row] = {};
  invalidated_.clear();
  return losses_;
}

void Support::invalidate(Row row) {
  if (rows_[row].roots == 0 && !std::exchange(rows_[row].invalidated, true)) invalidated_.push_back(row);
}

void Support::spread_invalidation() {
  for (std::size_t i = 0; i < invalidated_.size(); ++i) {
    for (LinkId user = rows_[invalidated_[i]].users; user != kNone; user = links_[user].next) {
      const InstanceId id = links_[user].instance;
      if (instances_[id].invalidated++ != 0) continue;
      for (const Link& made : links(instances_[id].made, instances_[id].clauses)) {
        RowState& row = rows_[made.target];
        if (--row.sound_makers == 0 || (row.recursive && row.founder == id)) invalidate(made.target);
      }
    }
  }
}

void Support::restore(Row row, InstanceId founder) {
  if (!std::exchange(rows_[row].invalidated, false)) return;
  rows_[row].founder = founder;
  restored_.push_back(row);
}

void Support::spread_restoring() {
  while (!restored_.empty()) {
    const Row row = restored_.back();
    restored_.pop_back();
    for (LinkId user = rows_[row].users; user != kNone; user = links_[user].next) {
      const InstanceId id = links_[user].instance;
      if (--instances_[id].invalidated != 0) continue;
      for (const Link& made : links(instances_[id].made, instances_[id].clauses)) {
        ++rows_[made.target].sound_makers;
        restore(made.target, id);
      }
    }
  }
}

void Support::remove(InstanceId id) {
  const Instance& instance = instances_[id];
  for (LinkId at = instance.matched; at < instance.made; ++at) unlink(at, rows_[links_[at].target].users);
  for (LinkId at = instance.made; at < instance.clauses; ++at) unlink(at, rows_[links_[at].target].makers);
  for (const Link& clause : links(instance.clauses, instance.end))
    losses_.clauses.emplace_back(clause.target);
  spare_[instance.end - instance.matched].push_back(id);
  --instance_count_;
}

}  // namespace hornbook
