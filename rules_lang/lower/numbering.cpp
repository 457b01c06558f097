#include "rules_lang/lower/numbering.hpp"
#include "support/sorting.hpp"

#include <algorithm>
#include <numeric>

namespace hornbook {
namespace {

class Sorts {
 public:
  explicit Sorts(const Vocabulary& names) : names_(&names), mentions_(names.predicates.size()) {
    for (const Predicate& each : names.predicates) {
      starts_.push_back(size32(parents_));
      parents_.resize(parents_.size() + each.arity + 1);  // The last is for its value.
    }
    std::iota(parents_.begin(), parents_.end(), 0);
    is_ownerless_.resize(parents_.size());
  }

  void join_within(const CoreRule& rule) {
    uses_.clear();
    identities_.clear();
    for (const Conjunct& each : rule.condition) visit(*each.condition);
    for (const typed::Conclusion* each : rule.heads) {
      visit(each->name, each->value);
      visit(each->amount.get());
      if (each->only_if) visit(*each->only_if);
    }
    for (const auto& [one, other] : identities_) {
      if (uses_.contains(one) && uses_.contains(other)) join(uses_[one], uses_[other]);
    }
  }

  std::uint32_t of(std::uint32_t predicate, std::uint32_t place) { return root(starts_[predicate] + place); }
  bool is_ownerless(std::uint32_t sort) const { return is_ownerless_[sort]; }
  std::size_t mentions(std::uint32_t predicate) const { return mentions_[predicate]; }

 private:
  struct Use {
    std::uint32_t argument = 0;
    std::optional<std::uint32_t> owner{};  // the variable before it, or kNone; nothing in an internal name
  };

  std::uint32_t root(std::uint32_t argument) {
    while (parents_[argument] != argument) argument = parents_[argument] = parents_[parents_[argument]];
    return argument;
  }

  void join(Use& known, const Use& use) {
    const std::uint32_t sort = root(known.argument);
    const bool differs = use.owner && (*use.owner == kNone || known.owner.value_or(*use.owner) != *use.owner);
    if (differs || is_ownerless_[root(use.argument)]) is_ownerless_[sort] = true;
    parents_[root(use.argument)] = sort;
    if (use.owner) known.owner = use.owner;
  }

  static std::uint32_t variable_of(const typed::Argument& argument) {
    return argument.kind == Term::Kind::Variable ? argument.variable : kNone;
  }

  void visit(const typed::Name& name, const std::vector<typed::Argument>& values = {}) {
    if (!name.is_relation()) return;
    ++mentions_[name.predicate];
    const auto add = [&](const typed::Argument& argument, std::uint32_t place, std::uint32_t owner) {
      Use use{starts_[name.predicate] + place};
      if (names_->predicates[name.predicate].internal == Internal::No) use.owner = owner;
      if (variable_of(argument) != kNone) join(uses_.try_emplace(argument.variable, use).first->second, use);
    };
    const std::uint32_t arity = size32(name.arguments);
    for (std::uint32_t place = 0; place < arity; ++place)
      add(name.arguments[place], place, place == 0 ? kNone : variable_of(name.arguments[place - 1]));
    for (const typed::Argument& value : values) add(value, arity, kNone);
  }

  void visit(const typed::Expression* expression) {
    if (expression == nullptr) return;
    for (const typed::Name& name : expression->names) visit(name);
  }

  void visit(const typed::Condition& condition) {
    visit(condition.name, condition.values);
    visit(condition.comparison.get());
    for (const typed::Condition& member : condition.members) visit(member);
    if (condition.kind != typed::Condition::Kind::Identity) return;
    for (const typed::Argument& other : condition.values)
      identities_.emplace_back(variable_of(condition.values[0]), variable_of(other));
  }

  const Vocabulary* names_;
  std::vector<std::uint32_t> starts_;  // by predicate
  std::vector<std::size_t> mentions_;
  std::vector<std::uint32_t> parents_;  // by argument
  std::vector<bool> is_ownerless_;
  // Of the rule at hand, by variable
  std::map<std::uint32_t, Use> uses_;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> identities_;
};

}  // namespace

void choose_numbered_relations(const CoreRules& core, Vocabulary& names) {
  if (names.predicates.empty()) return;
  Sorts sorts(names);
  for (const CoreRule& rule : core.rules) {
    if (!rule.is_ground) sorts.join_within(rule);
  }
  // What is asked of each member, or concluded, hardly ever comes as an array.
  const auto holds_members = [&](std::uint32_t id) {
    return names.predicates[id].list != kNone || (!names.is_asked(id) && !names.predicates[id].concluded);
  };
  std::vector<std::uint32_t> arrays;
  for (std::uint32_t id = 0; id < names.predicates.size(); ++id) {
    const Predicate& each = names.predicates[id];
    if (each.type == Type::YesNo && each.internal == Internal::No) arrays.push_back(id);
  }
  sort_by(
      arrays,
      [&](std::uint32_t id) {
        const bool is_list = names.predicates[id].list != kNone;
        return std::tuple(is_list, holds_members(id), is_list ? 0 : sorts.mentions(id));
      },
      std::greater());
  std::map<std::uint32_t, std::uint32_t> by_sort;
  std::map<std::uint32_t, std::uint32_t> by_place;  // for a sort that no rule joins to any members
  for (const std::uint32_t id : arrays) {
    const std::uint32_t last = names.predicates[id].arity - 1;
    const std::uint32_t sort = sorts.of(id, last);
    if (holds_members(id)) by_place.try_emplace(last, id);
    if (last == 0 || !sorts.is_ownerless(sort))
      by_sort.try_emplace(sort, holds_members(id) ? id : by_place.try_emplace(last, id).first->second);
  }
  for (std::uint32_t id = 0; id < names.predicates.size(); ++id) {
    for (std::uint32_t place = 0; place < names.predicates[id].arity; ++place) {
      const std::uint32_t sort = sorts.of(id, place);
      // No fact is about a function, so its arguments are only members where a rule passes those.
      const bool has_usual = !names.predicates[id].is_on_demand &&
                             names.predicates[id].internal == Internal::No && by_place.contains(place) &&
                             (place == 0 || !sorts.is_ownerless(sort));
      names.predicates[id].numbered_by.push_back(
          by_sort.contains(sort) ? by_sort[sort] : (has_usual ? by_place[place] : kNone));
    }
  }
}

}  // namespace hornbook
