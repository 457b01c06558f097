#include "engine/rankings/pairing.hpp"
#include "support/sorting.hpp"

#include <algorithm>

namespace hornbook {
namespace {

bool is_within(VariableSet some, VariableSet all) { return (some & ~all) == 0; }

class Splitter {
 public:
  Splitter(const KnowledgeBase& kb, const Template& rule) : kb_(&kb), rule_(&rule) {
    for (const Slot& slot : rule.slots) variables_.push_back(variables_in(slot));
    owner_ = variables_of(rule.heads[0].terms);
    for (const JoinPlan& plan : rule.plans) {
      for (const Source& source : plan.sources) member_ |= is_owners(source) ? 0 : variables_of(source.terms);
    }
  }

  std::optional<Pairing> split() const {
    if (member_ == 0 || is_within(owner_, member_)) return std::nullopt;
    Pairing pairing{.members = side(member_), .owners = side(owner_), .part = rule_->forms.back()};
    pairing.members.heads.clear();
    ClauseForm& part = pairing.part;
    if (!part.body.empty() && rule_->slots[part.body.back().atom()].kind == Slot::Kind::Amount) {
      pairing.amount = part.body.back().atom();
      if (!is_within(variables_[pairing.amount], member_)) return std::nullopt;
      part.body.pop_back();
      --part.need;
    }
    return add_plans(pairing) && add_tests(pairing) ? std::optional(std::move(pairing)) : std::nullopt;
  }

 private:
  bool is_owners(const Source& source) const { return is_within(variables_of(source.terms), owner_); }

  VariableSet variables_in(Operations operations) const {
    VariableSet set = 0;
    for (const Operation& each : operations)
      set |= each.is_operand()    ? variables_[each.operand]
             : each.is_variable() ? only_variable(each.operand)
                                  : 0;
    return set;
  }

  VariableSet variables_in(const Slot& slot) const {
    const std::uint32_t value = slot.pattern.value.variable;
    return variables_of(slot.pattern.terms) | variables_in(slot.computation.operations) |
           (value == kNone ? 0 : only_variable(value)) |
           (slot.kind == Slot::Kind::Value ? variables_[slot.of] : 0);
  }

  Template side(VariableSet own) const {
    Template half;
    static_cast<Production&>(half) = *rule_;
    half.plans.clear();
    for (std::size_t i = 0; i < variables_.size(); ++i)
      half.slots.push_back(is_within(variables_[i], own) ? rule_->slots[i] : Slot{});
    for (std::vector<Pattern>* names : {&half.wants, &half.numbers})
      std::erase_if(*names, [&](const Pattern& name) { return !is_within(variables_of(name.terms), own); });
    return half;
  }

  // Every pair that a plan would find has its member in the one half, and its owner in the other.
  bool add_plans(Pairing& pairing) const {
    const bool needs_every_owner = kb_->predicates[rule_->heads[0].predicate].ranged_over ||
                                   std::ranges::none_of(rule_->plans, &JoinPlan::on_demand);
    for (const JoinPlan& plan : rule_->plans) {
      JoinPlan members;
      JoinPlan owners;
      VariableSet member = 0;
      VariableSet owner = 0;
      for (const Source& source : plan.sources) {
        (is_owners(source) ? owners : members).sources.push_back(source);
        (is_owners(source) ? owner : member) |= variables_of(source.terms);
      }
      for (const Filter& filter : plan.filters) {
        if (is_within(filter.variables, member)) members.filters.push_back(filter);
      }
      if (member != member_ || (owner != owner_ && needs_every_owner)) return false;
      pairing.members.plans.push_back(std::move(members));
      if (owner == owner_) pairing.owners.plans.push_back(std::move(owners));
    }
    return true;
  }

  bool add_tests(Pairing& pairing) const {
    std::vector<Pairing::Test>& tests = pairing.tests;
    for (std::uint32_t variable = 0; variable < rule_->variables.size(); ++variable) {
      const Pairing::Key key{.kind = Pairing::Key::Kind::Term, .term = {Term::Kind::Variable, variable}};
      if (is_within(only_variable(variable), member_ & owner_))
        tests.push_back({.member = key, .owner = key});
    }
    for (const ClauseForm& form : rule_->forms) {
      for (const Literal member : form.kind == ClauseKind::Gate ? form.body : pairing.part.body) {
        if (rule_->slots[member.atom()].kind == Slot::Kind::Helper) continue;
        std::optional<Pairing::Test> test = test_for(member.atom());
        if (!test) return false;
        tests.push_back(*std::move(test));
      }
    }
    // Equal keys make groups. `?j != ?i` only takes one member out.
    sort_by(tests, [&](const Pairing::Test& test) {
      if (test.slot != kNone && rule_->slots[test.slot].kind == Slot::Kind::Identity) return 2;
      return test.comparator == Comparator::Equal ? 0 : 1;
    });
    return true;
  }

  std::optional<Pairing::Test> test_for(std::uint32_t place) const {
    using Kind = Pairing::Key::Kind;
    const Slot& slot = rule_->slots[place];
    const Pairing::Key truth{Kind::Slot, place};
    if (is_within(variables_[place], member_)) return Pairing::Test{.member = truth, .slot = place};
    if (is_within(variables_[place], owner_)) return Pairing::Test{.owner = truth, .slot = place};

    Pairing::Test test{.slot = place};
    VariableSet left = 0;
    VariableSet right = 0;
    if (slot.kind == Slot::Kind::Identity) {
      test.member = {.kind = Kind::Term, .term = slot.pattern.terms[0]};
      test.owner = {.kind = Kind::Term, .term = slot.pattern.terms[1]};
      left = variables_of({test.member.term});
      right = variables_of({test.owner.term});
    } else if (slot.kind == Slot::Kind::Comparison) {
      const Computation& sides = slot.computation;
      const auto key = [&](Operations side) {
        return Pairing::Key{
            .kind = Kind::Computed,
            .computation = {.operations = {side.begin(), side.end()}, .keeps_case = sides.keeps_case}};
      };
      test = {key(sides.left()), sides.compares_by(), key(sides.right()), place};
      left = variables_in(sides.left());
      right = variables_in(sides.right());
    } else {
      return std::nullopt;
    }
    if (is_within(left, member_) && is_within(right, owner_)) return test;
    if (!is_within(left, owner_) || !is_within(right, member_)) return std::nullopt;
    return Pairing::Test{test.owner, mirrored(test.comparator), test.member, place};
  }

  const KnowledgeBase* kb_;
  const Template* rule_;
  std::vector<VariableSet> variables_;  // by slot
  VariableSet member_ = 0;
  VariableSet owner_ = 0;
};

bool is_one_part(const Template& rule) {
  const auto others = std::ranges::count(rule.forms, ClauseKind::Gate, &ClauseForm::kind);
  return others + 1 == std::ssize(rule.forms) && rule.forms.back().kind == ClauseKind::Part &&
         rule.forms.back().heads.size() == 1 && rule.heads.size() == 1;
}

}  // namespace

std::vector<Pairing> pairings_of(const KnowledgeBase& kb) {
  std::vector<Pairing> found;
  for (std::uint32_t rule = 0; rule < kb.templates.size(); ++rule) {
    if (!is_one_part(kb.templates[rule])) continue;
    if (std::optional<Pairing> pairing = Splitter(kb, kb.templates[rule]).split())
      found.emplace_back(*std::move(pairing)).rule = rule;
  }
  return found;
}

}  // namespace hornbook
