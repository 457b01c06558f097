#include "engine/matching/lookups.hpp"

#include <fmt/format.h>

#include <array>

#include "support/text.hpp"

namespace hornbook {

void LookupRows::add(std::span<const std::uint32_t> lookup, std::span<const Value> keys,
                     std::vector<Row>& out) {
  const Lookup& own = builder_->kb.lookups.at(lookup[0]);
  arguments_.assign(lookup.begin() + 1, lookup.end());
  out.push_back(row_with(own.found, keys));
  if (own.members != kNone && keys.size() > 1) return add_range(own, keys, out);
  count(own, 1);
  if (own.members != kNone) out.push_back(row_with(own.members, keys));
}

void LookupRows::add_range(const Lookup& range, std::span<const Value> keys, std::vector<Row>& out) {
  const bool has_step = keys.size() == 3;
  const Number step = has_step ? std::get<Number>(keys[2]) : Number(1);
  const bool is_of_days = type_of(keys[0]) == Type::Date;
  if (step <= Number() || (is_of_days && !step.is_whole())) {
    throw InputError(builder_->kb.sources.place(range.span), "the step of this range is " + step.display(),
                     is_of_days ? "it must be a whole number above 0" : "it must be above 0");
  }
  const Function& move = function(is_of_days && range.step == Operator::Add ? Operator::AddDays : range.step);
  const Value first = has_step || is_of_days ? keys[0] : Value(-(-std::get<Number>(keys[0])).floor());
  const auto value_at = [&](std::size_t place) {
    return move.evaluate(std::array{first, Value(step * Number(static_cast<std::int64_t>(place)))}).value;
  };
  const auto is_within = [&](const Value& value) { return is_known(value) && value <= keys[1]; };
  // A vast range is refused before it takes any memory.
  if (const std::size_t room = std::min<std::size_t>(limit_ - counted_, INT64_MAX); is_within(value_at(room)))
    count(range, room + 1);
  std::size_t place = 0;
  for (Value value = first; is_within(value); value = value_at(++place))
    out.push_back(row_with(range.members, {&value, 1}));
  count(range, place);
}

void LookupRows::count(const Lookup& lookup, std::size_t more) {
  const KnowledgeBase& kb = builder_->kb;
  const bool is_range = lookup.members != kNone && lookup.keys > 1;
  if (is_range || lookup.callee != kNone) last_counted_ = &lookup;
  // A recursion that never ends must not fill the memory first, so there each step counts, and not each call.
  const bool has_too_many_steps = lookup.may_recur && kb.atoms.size() - first_atoms_ > limit_ / 4 * 3;
  if (((is_range || lookup.callee != kNone ? counted_ : others_) += more) <= limit_ && !has_too_many_steps)
    return;
  const std::string what = lookup.callee != kNone
                               ? "`" + kb.predicates[lookup.callee].word + "` is called too often"
                           : is_range ? "the range " + kb.sources.quoted(lookup.span) + " has too many values"
                                      : kb.sources.quoted(lookup.span) + " is looked up too often";
  throw LimitError(kb.sources.place(lookup.span), fmt::format("{} for the limit of {}", what, limit_),
                   std::string(is_range ? "narrow it" : "see that the calls come to an end") +
                       ", or raise the limit with --max-instances");
}

void LookupRows::refuse_if_cause_of(std::size_t instances) {
  constexpr std::size_t kInstancesOfEach = 20;
  if (counted_ > instances / kInstancesOfEach) count(*last_counted_, limit_);
}

Row LookupRows::row_with(std::uint32_t predicate, std::span<const Value> last) {
  tuple_.assign(1, predicate);
  tuple_.insert(tuple_.end(), arguments_.begin(), arguments_.end());
  for (const Value& value : last) tuple_.push_back(builder_->constant(argument_text(value)));
  return possible_row(builder_->instance(tuple_, builder_->kb.predicates[predicate].mention));
}

bool has_found(const KnowledgeBase& kb, Atom lookup, std::span<const Value> keys) {
  std::vector<std::uint32_t> tuple(kb.tuple(lookup).begin(), kb.tuple(lookup).end());
  tuple[0] = kb.lookup(lookup).found;
  for (const Value& key : keys) tuple.push_back(kb.constant_ids.id_of(argument_text(key)));
  return kb.tuples.atom_of(std::span(tuple)) != kNone;
}

}  // namespace hornbook
