#include "engine/matching/agenda.hpp"

#include <algorithm>
#include <utility>

namespace hornbook {

void Agenda::listen(std::uint32_t rule, std::uint32_t relation, const std::vector<Term>& terms) {
  std::vector<std::uint32_t> columns;
  std::uint64_t hash = 0;
  for (std::uint32_t column = 0; column < terms.size(); ++column) {
    if (terms[column].kind != Term::Kind::Constant) continue;
    columns.push_back(column);
    hash = mix(hash, terms[column].id);
  }
  auto& [to_all, shapes, turn] = listeners_[relation];
  auto shape = std::ranges::find(shapes, columns, &Shape::columns);
  if (shape == shapes.end() && !columns.empty()) shape = shapes.insert(shape, {columns});
  std::vector<std::uint32_t>& rules = columns.empty() ? to_all : shape->rules[hash];
  if (rules.empty() || rules.back() != rule) rules.push_back(rule);
}

void Agenda::announce(std::uint32_t relation, std::span<const std::uint32_t> arguments) {
  Listeners& listeners = listeners_[relation];
  if (std::exchange(listeners.turn, turn_) != turn_) {
    for (const std::uint32_t rule : listeners.to_all) wake(rule);
  }
  for (const Shape& shape : listeners.shapes) {
    std::uint64_t hash = 0;
    for (const std::uint32_t column : shape.columns) hash = mix(hash, arguments[column]);
    const auto found = shape.rules.find(hash);
    if (found == shape.rules.end()) continue;
    for (const std::uint32_t rule : found->second) wake(rule);
  }
}

void Agenda::wake(std::uint32_t rule) {
  if (is_due_[rule]) return;
  is_due_[rule] = true;
  (rule < first_urgent_ ? woken_ : urgent_).push_back(rule);
}

void Agenda::wake_all() {
  for (std::uint32_t rule = 0; rule < is_due_.size(); ++rule) wake(rule);
}

std::uint32_t Agenda::next() {
  ++turn_;
  std::uint32_t rule = kNone;
  if (!urgent_.empty()) {
    rule = urgent_.back();
    urgent_.pop_back();
  } else {
    std::ranges::sort(woken_);
    for (const std::uint32_t each : woken_) due_.push_back(each);
    woken_.clear();
    if (due_.empty()) return kNone;
    rule = due_.front();
    due_.pop_front();
  }
  is_due_[rule] = false;
  return rule;
}

}  // namespace hornbook
