#include "engine/matching/lookups.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "support/text.hpp"

namespace hornbook {

void LookupRows::add(std::span<const std::uint32_t> lookup, std::span<const Value> keys,
                     std::vector<Row>& out) {
  const Lookup& own = builder_->kb.lookups.at(lookup[0]);
  const std::vector<std::uint32_t> tuple(lookup.begin(), lookup.end());  // New rows may move the original.
  arguments_.assign(lookup.begin() + 1, lookup.end());
  out.push_back(row_with(own.found, keys, own.keeps_case));
  const auto stands_for_any = [](const Value& key) {
    return type_of(key) == Type::Choice && is_parameter(std::get<std::string>(key));
  };
  if (own.is_range()) return std::ranges::any_of(keys, stands_for_any) ? void() : add_range(tuple, keys, out);
  count(own, 1);
  if (own.members != kNone) out.push_back(row_with(own.members, keys));
}

void LookupRows::add_range(std::span<const std::uint32_t> lookup, std::span<const Value> keys,
                           std::vector<Row>& out) {
  const Lookup& range = builder_->kb.lookups.at(lookup[0]);
  arguments_.assign(lookup.begin() + 1, lookup.end());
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
  if (const std::size_t room = std::min<std::size_t>(limit_ - counted_, PTRDIFF_MAX);
      is_within(value_at(room)))
    refuse(range);
  std::size_t place = 0;
  for (Value value = first; is_within(value); value = value_at(++place))
    out.push_back(row_with(range.members, {&value, 1}));
  count(range, place);
}

void LookupRows::count(const Lookup& lookup, std::size_t more) {
  const bool is_authors = lookup.is_range() || lookup.is_call();
  if (is_authors) last_counted_ = &lookup;
  (is_authors ? counted_ : others_) += more;
  // A recursion that never ends must not fill the memory first, so there each step counts, and not each call.
  const std::size_t steps = lookup.may_recur ? builder_->kb.atoms.size() - first_atoms_ : 0;
  if (std::max(counted_, others_) > limit_ || steps > limit_ / 4 * 3) refuse(lookup);
}

void LookupRows::refuse(const Lookup& lookup) const {
  const KnowledgeBase& kb = builder_->kb;
  std::string what = kb.sources.quoted(lookup.span) + " is looked up too often";
  if (lookup.is_call()) what = "`" + kb.predicates[lookup.callee].word + "` is called too often";
  if (lookup.is_range()) what = "the range " + kb.sources.quoted(lookup.span) + " has too many values";
  throw LimitError(kb.sources.place(lookup.span), fmt::format("{} for the limit of {}", what, limit_),
                   std::string(lookup.is_range() ? "narrow it" : "see that the calls come to an end") +
                       ", or raise the limit with --max-instances");
}

void LookupRows::refuse_if_cause_of(std::size_t instances) const {
  constexpr std::size_t kInstancesOfEach = 20;
  if (counted_ > instances / kInstancesOfEach) refuse(*last_counted_);
}

Row LookupRows::row_with(std::uint32_t predicate, std::span<const Value> last, bool keeps_case) {
  tuple_.assign(1, predicate);
  tuple_.insert(tuple_.end(), arguments_.begin(), arguments_.end());
  for (const Value& value : last) {
    const std::string text = argument_text(value);
    tuple_.push_back(keeps_case ? builder_->constant_as_spelt(text) : builder_->constant(text));
  }
  return possible_row(builder_->instance(tuple_, builder_->kb.predicates[predicate].mention));
}

std::string parameter_for(const Name& lookup, std::size_t key, Type type) {
  return fmt::format("\x01{}{}{}", static_cast<int>(type), key, lookup.text());
}

bool is_demand(const KnowledgeBase& kb, ClauseId id) {
  if (kb.clauses[id].kind != ClauseKind::Waits || kb.heads(id).empty()) return false;
  const Atom head = kb.heads(id)[0].atom();
  return kb.atoms[head].internal == Internal::Lookup && kb.lookups.contains(kb.tuple(head)[0]);
}

bool has_found(const KnowledgeBase& kb, Atom lookup, std::span<const Value> keys) {
  const Lookup& own = kb.lookup(lookup);
  std::vector<std::uint32_t> tuple(kb.tuple(lookup).begin(), kb.tuple(lookup).end());
  tuple[0] = own.found;
  for (const Value& key : keys) {
    const std::string text = argument_text(key);
    tuple.push_back(own.keeps_case ? kb.find_constant(text, own.found) : kb.constant_ids.id_of(text));
  }
  return kb.tuples.atom_of(std::span(tuple)) != kNone;
}

}  // namespace hornbook
