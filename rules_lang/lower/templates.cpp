#include "rules_lang/lower/templates.hpp"

#include "rules_lang/lower/join_plans.hpp"
#include "rules_lang/lower/lowering.hpp"

namespace hornbook {
namespace {

class TemplateConditions final : public Conditions {
 public:
  TemplateConditions(Builder& builder, Projections& projections, Template& result)
      : Conditions(builder), projections_(&projections), result_(&result) {}

  void add_clause(ClauseKind kind, const Body& body, const std::vector<Literal>& heads,
                  ClauseNotes notes) override {
    result_->forms.push_back({kind, static_cast<std::uint32_t>(body.need), body.members, heads, notes});
    for (const Literal member : body.members) {
      const auto some = questions_.find(member.atom());
      if (kind != ClauseKind::Forbidding || !member.positive() || some == questions_.end()) continue;
      some->second.forbids = some->second.positive;
    }
  }

  Literal add_gate(const Body& body) override {
    const Literal helper = Literal::of_place(add_slot({Slot::Kind::Helper}));
    add_clause(ClauseKind::Gate, body, {helper}, {});
    return helper;
  }

  Literal name(const typed::Name& name) override {
    return Literal::of_place(add_slot(name.is_relation()
                                          ? Slot{Slot::Kind::Name, name.span, kNone, scope.pattern(name)}
                                          : Slot{Slot::Kind::Plain, name.span, name.atom}));
  }

  Literal amount(const typed::Expression& expression) override {
    return computed(Slot::Kind::Amount, expression);
  }

  // Only now is it known which of them a `never` forbids.
  void add_projections() {
    for (const auto& [slot, question] : questions_)
      result_->slots[slot].pattern = projections_->pattern_for(question, rule());
  }

 private:
  std::uint32_t add_slot(Slot slot) {
    result_->slots.push_back(std::move(slot));
    return size32(result_->slots) - 1;
  }

  Literal computed(Slot::Kind kind, const typed::Expression& expression) {
    return Literal::of_place(add_slot({kind, expression.computation.span, kNone, {}, filled(expression)}));
  }

  Formula::Ref exists(Projections::Question question, Span span) {
    const std::uint32_t slot = add_slot({Slot::Kind::Name, span});
    questions_.emplace(slot, std::move(question));
    return formula.leaf(Literal::of_place(slot), span);
  }

  Formula::Ref holds(const typed::Name& tested, bool positive, Span span) override {
    if (tested.has_anything()) return exists({scope.pattern(tested), positive}, span);
    return formula.leaf(Literal::of(name(tested).atom(), positive), span);
  }

  Formula::Ref has_value(const typed::Name& tested, const typed::Argument& value, Span span) override {
    KnowledgeBase& kb = builder().kb;
    const ValueTerm wanted = scope.value(value);
    if (tested.is_relation() && is_known(wanted.constant)) {
      Predicate& predicate = kb.predicates[tested.predicate];
      if (predicate.value_places.try_emplace(kb.value_key(wanted.constant), size32(predicate.values)).second)
        predicate.values.push_back(wanted.constant);
    }
    if (tested.has_anything()) {
      Pattern member = scope.pattern(tested);
      member.value = wanted;
      return exists({std::move(member)}, span);
    }
    const std::uint32_t slot = add_slot({Slot::Kind::Value, span, name(tested).atom(), {.value = wanted}});
    return formula.leaf(Literal::of_place(slot), span, !tested.is_relation() && kb.is_computed(tested.atom));
  }

  Formula::Ref is_same(const typed::Argument& one, const typed::Argument& other, Span span) override {
    const Pattern sides{.terms = {scope.term(one), scope.term(other)}};
    return formula.leaf(Literal::of_place(add_slot({Slot::Kind::Identity, span, kNone, sides})), span, true);
  }

  Formula::Ref comparison(const typed::Expression& sides) override {
    return formula.leaf(computed(Slot::Kind::Comparison, sides), sides.computation.span, true);
  }

  Projections* projections_;
  Template* result_;
  std::map<std::uint32_t, Projections::Question> questions_;  // by slot
};

}  // namespace

void Templates::add(const CoreRule& core) {
  Template result;
  result.rule = core.id;
  result.lists = core.lists;
  TemplateConditions conditions(*builder_, projections_, result);
  std::vector<Disjunct> disjuncts = find_disjuncts(core, conditions.scope, *builder_, result);
  Lowering(conditions).lower(core);
  for (const typed::Name* member : core.awaited_members)
    result.awaited_members.push_back(conditions.scope.pattern(*member));
  conditions.add_projections();
  if (core.waits && core.heads[0]->name.internal == Internal::Lookup) {
    const auto is_settled = [](const typed::Condition& member) {
      return member.kind == typed::Condition::Kind::Known && member.comparison->names.empty();
    };
    result.looks_up_at_once = std::ranges::all_of(core.condition[0].condition->members, is_settled);
    builder_->kb.has_late_lookups |= !result.looks_up_at_once;
  }
  builder_->kb.templates.push_back(std::move(result));
  disjuncts_.push_back(std::move(disjuncts));
}

void Templates::finish(Diagnostics& report) { plan_joins(disjuncts_, projections_, builder_->kb, report); }

}  // namespace hornbook
