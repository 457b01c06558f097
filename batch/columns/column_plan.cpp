#include "batch/columns/column_plan.hpp"
#include "analysis/graph/stuck.hpp"
#include "batch/row_writer.hpp"

#include <algorithm>
#include <numeric>
#include <set>

namespace hornbook {
namespace {

constexpr std::size_t kMostAtomsWithCertainty = 4000;  // Each has a column of its own.

// The slots that a plan has for a field. A field of members has those of every list.
std::vector<std::size_t> slots_of(const Fields& fields, const Field& field,
                                  const std::vector<std::size_t>& rooms) {
  std::set<std::size_t> slots;
  if (field.kind != Field::Kind::OfMembers && !field.is_nested()) slots.insert(0);
  for (std::size_t slot = 1; field.kind == Field::Kind::List && slot <= field.values.size(); ++slot)
    slots.insert(slot);
  for (std::size_t index = 0; index < fields.all.size(); ++index) {
    const Field& list = fields.all[index];
    if (!list.is_open_list() || (&list != &field && field.kind != Field::Kind::OfMembers)) continue;
    for (std::size_t outer = 1; outer <= rooms[list.owners.value_or(index)]; ++outer) {
      if (&list == &field || !field.is_nested()) slots.insert(outer);
      const bool has_inner = list.owners && (field.is_nested() || fields.may_rename);
      for (std::size_t place = 1; has_inner && place <= rooms[index]; ++place)
        slots.insert(inner_slot(outer, place));
    }
  }
  return {slots.begin(), slots.end()};
}

class PlanMaker {
 public:
  PlanMaker(ColumnPlan& plan, const Fields& fields, const ColumnPlans::Setting& setting)
      : plan_(&plan),
        graph_(&plan.graph),
        kb_(plan.base.get()),
        fields_(&fields),
        setting_(&setting),
        givens_(givens_of(*graph_, *kb_, setting.common)),
        has_texts_(std::ranges::any_of(kb_->computations, &Computation::is_of_texts)) {}

  void add_source(std::size_t index, std::size_t slot) {
    Expressions& g = *graph_;
    const Field& field = fields_->all[index];
    const Atom atom = kb_->find(fields_->name_in(field, slot));
    const bool is_list = field.kind == Field::Kind::List;
    const Expr known = g.flag();
    const Expr value =
        field.type != Type::YesNo
            ? g.variable({.is_whole = !is_ordered(field.type) || scale_of(field.type).is_whole})
            : (is_list ? kTrue : g.flag());
    const Expr uncertain = fields_->takes_evidence && !is_list ? g.flag() : kFalse;
    plan_->sources.push_back({index, slot, atom, known, value, uncertain});
    if (field.is_open_list() && slot != 0 && is_inner(slot) == field.is_nested()) {
      Member& member = members_[fields_->member_in(slot)];
      member = {slot, g.any({member.is_there, known})};
    }
    // A column keeps no word that the rules do not have, so that cannot be compared with another, or copied.
    if (field.type == Type::Choice && has_texts_)
      troubles_.push_back(
          g.all({known, g.compare(Comparator::Equal, value, g.constant(Field::kOtherValue))}));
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
    const Translation translation(*graph_, *kb_, givens_,
                                  {.closed_world = setting_->closed_world, .has_whole_lists = true});
    troubles_.push_back(translation.conflict);
    plan_->roots.push_back(kFalse);
    const std::size_t of_table = plan_->goals.size();
    add_further_goals();
    // The engine words a sum with no result that leaves a goal unknown.
    const std::vector<Expr> is_stuck = stuck_atoms(*graph_, *kb_, translation);
    for (std::size_t i = 0; i < plan_->goals.size(); ++i) {
      const Atom goal = plan_->goals[i];
      const Expr is_listed = i < of_table ? kTrue : listing(goal, plan_->further[i - of_table], translation);
      add_goal(goal, is_listed, translation);
      troubles_.push_back(graph_->all({is_stuck[goal], i < of_table ? kTrue : has_members(goal)}));
    }
    plan_->roots[ColumnPlan::kNeedsEngine] = graph_->any(troubles_);
    for (std::uint32_t code = 0; fields_->takes_evidence && code < 2 * kb_->atoms.size(); ++code)
      plan_->roots.push_back(translation.holds(Literal{code}));
    drop_unread_sources();
  }

 private:
  struct Member {
    std::size_t slot = 0;
    Expr is_there = kFalse;
  };

  void add_further_goals() {
    std::vector<Atom> further = kb_->goals;
    const std::set<Atom> of_table(plan_->goals.begin(), plan_->goals.end());
    std::erase_if(further, [&](Atom goal) { return of_table.contains(goal); });
    sort_by_relation(*kb_, further);
    for (const Atom goal : further) {
      if (!kb_->atoms[goal].relational || fields_->takes_evidence)
        throw GraphTooLarge("the goals depend on the row");
      ColumnPlan::Further& added = plan_->further.emplace_back(ColumnPlan::Further{kb_->name(goal), {}});
      for (const std::string& argument : added.name.arguments) {
        const auto member = members_.find(argument);
        if (member != members_.end() && !fields_->may_rename &&
            std::ranges::any_of(fields_->all, &Field::is_nested))
          throw GraphTooLarge("the base reads the members of nested lists as numbers");
        added.slots.push_back(member == members_.end() ? 0 : member->second.slot);
      }
      plan_->goals.push_back(goal);
    }
  }

  Expr has_members(Atom goal) const {
    std::vector<Expr> needs;
    for (const std::string& argument : kb_->name(goal).arguments) {
      if (const auto member = members_.find(argument); member != members_.end())
        needs.push_back(member->second.is_there);
    }
    return graph_->all(std::move(needs));
  }

  // As Case::reported has it. Where it is unknown, only the engine can tell whether it has an instance at
  // all, unless the row has all that it is about.
  Expr listing(Atom goal, const ColumnPlan::Further& further, const Translation& translation) {
    Expressions& g = *graph_;
    const Atom condition = kb_->goal_condition(goal);
    const Atom deciding = condition == kNone ? goal : condition;
    const Expr fails =
        g.any({translation.holds(Literal::of(deciding, false)), translation.has_no_value(deciding)});
    if (kb_->atoms[goal].input && condition == kNone)
      throw GraphTooLarge("an input about each member is a goal");
    if (std::ranges::count(further.slots, 0) != 0 || !fields_->may_rename)
      troubles_.push_back(g.all({has_members(goal), !fails, !translation.holds(deciding)}));
    return g.all({has_members(goal), !fails});
  }

  void drop_unread_sources() {
    const std::vector<std::uint32_t> cone = graph_->cone(plan_->roots);
    const auto is_read = [&](Expr input) {
      return !input.is_constant() && std::ranges::binary_search(cone, input.node());
    };
    std::erase_if(plan_->sources, [&](const ColumnPlan::Source& source) {
      return !fields_->takes_evidence && !is_read(source.known) && !is_read(source.value);
    });
  }

  void add_goal(Atom goal, Expr is_listed, const Translation& translation) {
    Expressions& g = *graph_;
    std::map<std::int64_t, Value>& choices = plan_->choices.emplace_back();
    if (!kb_->atoms[goal].is_attribute()) {
      const Expr yes = translation.holds(goal);
      plan_->roots.insert(plan_->roots.end(),
                          {g.all({is_listed, !translation.is_unknown(goal)}), yes, is_listed});
      return;
    }
    const Expr known = g.all({is_listed, translation.holds(goal)});
    const Expr number = translation.number(goal);
    // Where it is unknown, a sum that overflows need not send the row to the engine.
    plan_->roots.insert(plan_->roots.end(), {known, g.choose(known, number, g.constant(0)), is_listed});
    if (kb_->atoms[goal].type != Type::Choice) return;
    std::vector<Value> values = kb_->asking(goal).choices;
    for (const Atom value : kb_->attribute(goal).values) values.push_back(kb_->value(value));
    std::vector<Expr> is_its_own;
    for (const Value& value : values) {
      if (members_.contains(constant_text(value))) continue;
      const Expr code = constant_for(g, *kb_, value);
      choices[g.value(code)->small_whole().value_or(0)] = value;
      if (has_texts_ || !fields_->member_codes.empty())
        is_its_own.push_back(g.compare(Comparator::Equal, number, code));
    }
    const Expr has_word = has_texts_ || !fields_->member_codes.empty()
                              ? g.any(std::move(is_its_own))
                              : g.compare(Comparator::Unequal, number, g.constant(Field::kOtherValue));
    troubles_.push_back(g.all({known, !has_word}));
  }

  ColumnPlan* plan_;
  Expressions* graph_;
  const KnowledgeBase* kb_;
  const Fields* fields_;
  const ColumnPlans::Setting* setting_;
  Givens givens_;
  bool has_texts_;
  std::map<std::string, Member> members_;  // by name
  std::vector<Expr> troubles_;             // Each sends a row to the engine.
};

}  // namespace

ColumnPlans::ColumnPlans(Setting setting, const Layout& layout)
    : setting_(std::move(setting)), fields_(*setting_.base, layout, setting_.common) {}

const ColumnPlans::Planned& ColumnPlans::with_rooms(const std::vector<std::size_t>& rooms) const {
  const auto size_of = [](const std::vector<std::size_t>& each) {
    return std::accumulate(each.begin(), each.end(), std::size_t{0});
  };
  const std::lock_guard lock(making_);
  const std::pair<const std::vector<std::size_t>, Planned>* best = nullptr;
  std::vector<std::size_t> wanted = rooms;
  for (const auto& each : plans_) {
    // A plan takes as long to make as a hundred groups to answer, so one that is somewhat too large will do.
    if (2 * size_of(each.first) > 3 * size_of(rooms) + 4 || (!each.second.plan && each.first != rooms))
      continue;
    std::ranges::transform(wanted, each.first, wanted.begin(),
                           [](std::size_t one, std::size_t other) { return std::max(one, other); });
    if (std::ranges::equal(rooms, each.first, std::less_equal{}) &&
        (best == nullptr || size_of(each.first) < size_of(best->first)))
      best = &each;
  }
  if (best != nullptr) return best->second;
  for (std::size_t& room : wanted) {
    const std::size_t step =
        std::max<std::size_t>(1, std::bit_floor(room) / 2);  // 4, 6, 8, 12, 16, 24 and so on
    room = std::min((room + step - 1) / step * step, fields_.most_members);
  }
  const auto [place, is_new] = plans_.try_emplace(wanted);
  Planned& planned = place->second;
  if (!is_new) return planned;
  planned.obstacle = fields_.obstacle;
  try {
    if (planned.obstacle.empty()) planned.plan = make(wanted);
  } catch (const GraphTooLarge& error) {
    planned.obstacle = error.what();
  } catch (const InputError& error) {
    planned.obstacle = error.diagnostics().front().message;
  }
  return planned;
}

std::unique_ptr<ColumnPlan> ColumnPlans::make(const std::vector<std::size_t>& rooms) const {
  Facts widest = setting_.widest;
  for (const Field& field : fields_.all) {
    for (const std::size_t slot : slots_of(fields_, field, rooms)) {
      const Name name = fields_.name_in(field, slot);
      if (slot != 0) widest.push_back({name, !name.is_whole_list()});
    }
  }
  const Facts none;
  const bool is_as_it_is = widest.size() == setting_.widest.size() && !setting_.base->has_late_lookups;
  auto plan = std::make_unique<ColumnPlan>(ColumnPlan{
      is_as_it_is
          ? setting_.base
          : setting_.program.base_for(widest, goal_names(*setting_.base), {.wide = true, .fixed = &none}),
      fields_.coded});
  const KnowledgeBase& kb = *plan->base;
  if (kb.certainties.empty() == fields_.takes_evidence)
    throw GraphTooLarge("only the rules about members have a certainty");
  if (fields_.takes_evidence && kb.atoms.size() > kMostAtomsWithCertainty)
    throw GraphTooLarge("the base is too large for certainties in columns");
  for (const Atom goal : setting_.base->goals) plan->goals.push_back(kb.find(setting_.base->name(goal)));
  PlanMaker maker(*plan, fields_, setting_);
  for (std::size_t field = 0; field < fields_.all.size(); ++field) {
    for (const std::size_t slot : slots_of(fields_, fields_.all[field], rooms)) maker.add_source(field, slot);
  }
  maker.finish();
  return plan;
}

}  // namespace hornbook
