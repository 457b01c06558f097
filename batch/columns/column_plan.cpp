#include "batch/columns/column_plan.hpp"

#include <algorithm>

namespace hornbook {
namespace {

constexpr std::size_t kMostAtomsWithCertainty = 4000;  // Each has a column of its own.

// The first slot and the one past the last.
std::pair<std::size_t, std::size_t> slots_of(const Field& field, std::size_t room) {
  if (field.kind == Field::Kind::Single) return {0, 1};
  if (field.kind == Field::Kind::OfMembers) return {1, room + 1};
  return {0, (field.is_open_list() ? room : field.values.size()) + 1};
}

class PlanMaker {
 public:
  PlanMaker(ColumnPlan& plan, const Fields& fields, const ColumnPlans::Setting& setting)
      : plan_(&plan),
        graph_(&plan.graph),
        kb_(plan.base.get()),
        fields_(&fields),
        setting_(&setting),
        givens_(givens_of(*graph_, *kb_, setting.common)) {}

  void add_source(std::size_t index, std::size_t slot) {
    Expressions& g = *graph_;
    const Field& field = fields_->all[index];
    const Atom atom = kb_->find(field.name_in(slot));
    const bool is_list = field.kind == Field::Kind::List;
    const Expr known = g.flag();
    const Expr value =
        field.type != Type::YesNo
            ? g.variable({.is_whole = !is_ordered(field.type) || scale_of(field.type).is_whole})
            : (is_list ? kTrue : g.flag());
    const Expr uncertain = fields_->takes_evidence && !is_list ? g.flag() : kFalse;
    plan_->sources.push_back({index, slot, atom, known, value, uncertain});
    // An empty cell does not set aside what is given for every row.
    Given& given = givens_[atom];
    if (given.known == kTrue) {
      given.value = field.type == Type::YesNo ? g.either(known, value, given.value)
                                              : g.choose(known, value, given.value);
      troubles_.push_back(uncertain);
      return;
    }
    given = {known, value, !uncertain};
    if (uncertain == kFalse) return;
    if (field.type == Type::YesNo) return void(given.kept_open.emplace_back(atom, uncertain));
    for (const Atom each : kb_->attribute(atom).values) {
      const Expr is_this = g.compare(Comparator::Equal, value, constant_for(g, *kb_, kb_->value(each)));
      given.kept_open.emplace_back(each, g.all({uncertain, is_this}));
    }
  }

  void finish() {
    const Translation translation(*graph_, *kb_, givens_, {.closed_world = setting_->closed_world});
    troubles_.push_back(translation.conflict);
    plan_->roots.push_back(kFalse);
    std::vector<Expr> gaps;
    for (const Atom goal : plan_->goals) gaps.push_back(!add_goal(goal, translation));
    // The engine tells whether a sum with no result is the reason for a gap.
    std::vector<Expr> failures{translation.leaves_calendar};
    for (const Translation::Failure& failure : translation.failures) failures.push_back(failure.happens);
    for (ClauseId id{0}; id < kb_->clause_count(); ++id) {
      if (kb_->clauses[id].kind != ClauseKind::Compute) continue;
      std::vector<Expr> lacking;
      for (const Literal operand : kb_->body(id)) lacking.push_back(lacks_value(operand.atom(), translation));
      failures.push_back(
          graph_->all({graph_->any(std::move(lacking)), is_awaited(kb_->heads(id)[0].atom(), translation)}));
    }
    troubles_.push_back(graph_->all({graph_->any(std::move(failures)), graph_->any(std::move(gaps))}));
    plan_->roots[ColumnPlan::kNeedsEngine] = graph_->any(troubles_);
    for (std::uint32_t code = 0; fields_->takes_evidence && code < 2 * kb_->atoms.size(); ++code)
      plan_->roots.push_back(translation.holds(Literal{code}));
  }

 private:
  Expr is_awaited(Atom sum, const Translation& translation) const {
    std::vector<Expr> ways{kb_->atoms[sum].is_hidden() ? kFalse : kTrue};
    for (const bool positive : {true, false}) {
      for (const ClauseId id : kb_->watchers[Literal::of(sum, positive).code])
        ways.push_back(!translation.dead(id));
    }
    return graph_->any(std::move(ways));
  }

  // Rules could have given it a value, and it may be that none will.
  Expr lacks_value(Atom name, const Translation& translation) const {
    const AtomInfo& info = kb_->atoms[name];
    if (!info.is_attribute() || kb_->is_computed(name) || info.method == Method::Sum ||
        (!info.concluded && info.method == Method::Stated))
      return kFalse;
    if (info.method == Method::Formula) return translation.holds(Literal::of(name, false));
    std::vector<Expr> needs{!translation.holds(name)};
    if (info.is_tally()) {
      for (const ClauseId id : kb_->clauses_for(Literal::of(name))) needs.push_back(translation.dead(id));
    } else {
      for (const Atom value : kb_->attribute(name).values)
        needs.push_back(translation.holds(Literal::of(value, false)));
    }
    return graph_->all(std::move(needs));
  }

  // Returns whether it has a value.
  Expr add_goal(Atom goal, const Translation& translation) {
    Expressions& g = *graph_;
    std::map<std::int64_t, Value>& choices = plan_->choices.emplace_back();
    if (!kb_->atoms[goal].is_attribute()) {
      const Expr yes = translation.holds(goal);
      const Expr known = g.any({yes, translation.holds(Literal::of(goal, false))});
      plan_->roots.insert(plan_->roots.end(), {known, yes});
      return known;
    }
    const Expr known = translation.holds(goal);
    const Expr number = translation.number(goal);
    // Where it is unknown, a sum that overflows need not send the row to the engine.
    plan_->roots.insert(plan_->roots.end(), {known, g.choose(known, number, g.constant(0))});
    if (kb_->atoms[goal].type != Type::Choice) return known;
    std::vector<Value> values = kb_->asking(goal).choices;
    for (const Atom value : kb_->attribute(goal).values) values.push_back(kb_->value(value));
    for (const Value& value : values)
      choices[g.value(constant_for(g, *kb_, value))->small_whole().value_or(0)] = value;
    troubles_.push_back(g.all({known, g.compare(Comparator::Equal, number, g.constant(Field::kOtherValue))}));
    return known;
  }

  ColumnPlan* plan_;
  Expressions* graph_;
  const KnowledgeBase* kb_;
  const Fields* fields_;
  const ColumnPlans::Setting* setting_;
  Givens givens_;
  std::vector<Expr> troubles_;  // Each sends a row to the engine.
};

}  // namespace

ColumnPlans::ColumnPlans(Setting setting, const Layout& layout)
    : setting_(std::move(setting)), fields_(*setting_.base, layout, setting_.common) {}

const ColumnPlan* ColumnPlans::with_room_for(std::size_t members) const {
  // 0, 4, 8, 12, 16, 24, 32, 48 and so on.
  const std::size_t step = std::max<std::size_t>(4, std::bit_floor(members) / 2);
  const std::size_t room = std::min((members + step - 1) / step * step, fields_.most_members);
  const std::lock_guard lock(making_);
  const auto [place, is_new] = plans_.try_emplace(room);
  try {
    if (is_new && fields_.is_usable) place->second = make(room);
  } catch (const GraphTooLarge&) {  // NOLINT(*-empty-catch): the engine answers instead
  } catch (const InputError&) {     // NOLINT(*-empty-catch): the engine says it for each row
  }
  return place->second.get();
}

std::unique_ptr<ColumnPlan> ColumnPlans::make(std::size_t room) const {
  Facts widest = setting_.widest;
  for (const Field& field : fields_.all) {
    for (std::size_t slot = 1; slot < slots_of(field, room).second; ++slot)
      widest.push_back({field.name_in(slot), true});
  }
  auto plan = std::make_unique<ColumnPlan>(ColumnPlan{
      widest.size() == setting_.widest.size() ? setting_.base
                                              : setting_.program.base_for(widest, {}, {.wide = true}),
      fields_.coded});
  const KnowledgeBase& kb = *plan->base;
  // Goals about members have no column. Nor is there one for a certainty that only their rules have.
  // And a column keeps no word that the rules do not have, so it cannot be compared with another.
  if (kb.goals.size() != setting_.base->goals.size() ||
      std::ranges::any_of(kb.computations, &Computation::is_of_texts) ||
      kb.certainties.empty() == fields_.takes_evidence ||
      (fields_.takes_evidence && kb.atoms.size() > kMostAtomsWithCertainty))
    return nullptr;
  for (const Atom goal : setting_.base->goals) plan->goals.push_back(kb.find(setting_.base->name(goal)));
  PlanMaker maker(*plan, fields_, setting_);
  for (std::size_t field = 0; field < fields_.all.size(); ++field) {
    for (auto [slot, end] = slots_of(fields_.all[field], room); slot < end; ++slot)
      maker.add_source(field, slot);
  }
  maker.finish();
  return plan;
}

}  // namespace hornbook
