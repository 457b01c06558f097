#include "engine/groundings.hpp"

#include <algorithm>

#include "engine/matching/fact_rows.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kMostWeight = 16'000'000;  // roughly, in bytes

std::size_t weight_of(const KnowledgeBase& kb) {
  return 10'000 + 100 * kb.atoms.size() + 300 * kb.computations.size() + 500 * kb.declarations.size() +
         2000 * kb.templates.size() + 10 * kb.literals.size();
}

void append_name(const Name& name, std::string& key) {
  key.append(name.word).push_back('\0');
  for (const std::string& argument : name.arguments) key.append(argument).push_back('\0');
}

// All that the matcher reads of the facts. Nothing where that is more than their names and their kinds.
std::optional<std::string> shape_of(const KnowledgeBase& kb, const Facts& facts,
                                    const std::vector<Name>& mentioned) {
  if (!kb.timelines.empty() || std::ranges::any_of(kb.predicates, &Predicate::keyed)) return std::nullopt;
  std::string key;
  for (const Fact& fact : facts) {
    if (fact.excludes || !fact.is_certain()) return std::nullopt;
    if (fact.name.arguments.empty()) continue;
    append_name(fact.name, key);
    key.push_back(!is_known(fact.value) ? '\1' : (fact.value == Value(false) ? '\2' : '\3'));
  }
  for (const Name& name : mentioned) append_name(name, key.append("\4"));
  return key;
}

}  // namespace

SharedBase Groundings::find_or_make(const KnowledgeBase& kb, const Facts& facts,
                                    const std::vector<Name>& mentioned,
                                    const std::function<SharedBase()>& make) {
  std::optional<std::string> shape = shape_of(kb, facts, mentioned);
  if (!shape) return make();
  std::unique_lock lock(mutex_);
  if (const auto known = by_shape_.find(*shape); known != by_shape_.end()) return known->second;
  lock.unlock();
  SharedBase base = make();
  const std::size_t weight = weight_of(*base) + shape->size();
  if (weight > kMostWeight / 2) return base;
  lock.lock();
  // One old shape goes for each new one, which keeps the cost even where no two cases are alike.
  while (weight_ + weight > kMostWeight) {
    weight_ -= weight_of(*by_shape_.begin()->second) + by_shape_.begin()->first.size();
    by_shape_.erase(by_shape_.begin());
  }
  if (by_shape_.try_emplace(*std::move(shape), base).second) weight_ += weight;
  return base;
}

}  // namespace hornbook
