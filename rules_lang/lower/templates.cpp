#include "rules_lang/lower/templates.hpp"

#include "rules_lang/check/comparisons.hpp"
#include "rules_lang/lower/join_plans.hpp"
#include "rules_lang/lower/lowering.hpp"

namespace hornbook {
namespace {

class TemplateConditions final : public Conditions {
 public:
  TemplateConditions(Draft& draft, Projections& projections, Template& result)
      : Conditions(draft), projections_(&projections), result_(&result) {}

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
    const Literal helper = Literal::of(add_slot({Slot::Kind::Helper}));
    add_clause(ClauseKind::Gate, body, {helper}, {});
    return helper;
  }

  Literal name(Node name) override { return Literal::of(name_slot(name)); }
  Literal name(const InternalName& name) override { return Literal::of(name_slot(name, {})); }
  Literal amount(Node sum, Type type) override {
    return Literal::of(
        add_slot({Slot::Kind::Amount, sum.span(), kNone, {}, expression_of(sum, type, draft(), operands())}));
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

  std::uint32_t name_slot(const InternalName& name, Span span) {
    return add_slot(name.atom != kNone ? Slot{Slot::Kind::Plain, span, name.atom}
                                       : Slot{Slot::Kind::Name, span, kNone, scope.pattern(name)});
  }

  LeafReader operands() {
    return [this](Node leaf, Type /*type*/) {
      return leaf.is(Syntax::Variable)
                 ? Operation{.kind = Operation::Kind::Variable, .operand = scope.term(leaf).id}
                 : Operation{.kind = Operation::Kind::Operand, .operand = name_slot(leaf)};
    };
  }

  std::uint32_t name_slot(Node name) {
    if (name.is_aggregate()) return name_slot(*draft().aggregate(name), name.span());
    return add_slot(name.is_word() ? Slot{Slot::Kind::Plain, name.span(), draft().word(name)}
                                   : Slot{Slot::Kind::Name, name.span(), kNone, scope.pattern(name)});
  }

  bool is_existential(Node name) { return !name.is_word() && has_anything(scope.pattern(name)); }

  Formula::Ref exists(Projections::Question question, Span span) {
    const std::uint32_t slot = add_slot({Slot::Kind::Name, span});
    questions_.emplace(slot, std::move(question));
    return formula.leaf(Literal::of(slot), span);
  }

  Formula::Ref holds(Node name, bool positive, Span span) override {
    if (is_existential(name)) return exists({scope.pattern(name), positive}, span);
    return formula.leaf(Literal::of(name_slot(name), positive), span);
  }

  Formula::Ref has_value(Node name, Node value, Span span) override {
    const ValueTerm wanted = scope.value(value, draft().type_of(name));
    if (!name.is_word() && is_known(wanted.constant))
      draft().kb.predicates[draft().predicate(name)].values.push_back(wanted.constant);
    if (is_existential(name)) {
      Pattern member = scope.pattern(name);
      member.value = wanted;
      return exists({std::move(member)}, span);
    }
    const bool computed = name.is_word() && draft().kb.is_computed(draft().word(name));
    const std::uint32_t slot = add_slot({Slot::Kind::Value, span, name_slot(name), {.value = wanted}});
    return formula.leaf(Literal::of(slot), span, computed);
  }

  Formula::Ref is_same(Node variable, Node other, Span span) override {
    const Pattern sides{.terms = {scope.term(variable), scope.term(other)}};
    return formula.leaf(Literal::of(add_slot({Slot::Kind::Identity, span, kNone, sides})), span, true);
  }

  Formula::Ref numeric(Node comparison) override {
    Computation computation = comparison_of(comparison, draft(), operands());
    const Span span = comparison.span();
    return formula.leaf(
        Literal::of(add_slot({Slot::Kind::Comparison, span, kNone, {}, std::move(computation)})), span, true);
  }

  Projections* projections_;
  Template* result_;
  std::map<std::uint32_t, Projections::Question> questions_;  // by slot
};

}  // namespace

void Templates::add(const CoreRule& core) {
  Template result;
  result.rule = core.rule;
  TemplateConditions conditions(*draft_, projections_, result);
  std::vector<Way> ways = find_ways(core, conditions.scope, *draft_, result);
  Lowering(conditions, classical_).lower(core);
  conditions.add_projections();
  draft_->kb.templates.push_back(std::move(result));
  ways_.push_back(std::move(ways));
}

void Templates::finish() { plan_joins(ways_, projections_, *draft_); }

}  // namespace hornbook
