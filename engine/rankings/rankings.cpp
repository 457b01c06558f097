#include "engine/rankings/rankings.hpp"

#include <algorithm>
#include <numeric>

#include "engine/matching/instancer.hpp"
#include "support/interruption.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

using Key = RangeTree::Key;

// Values of different types do not compare, so then all count as unknown.
std::vector<Key> places_of(const std::vector<Value>& values) {
  std::vector<Key> places(values.size(), RangeTree::kUnknown);
  std::vector<std::size_t> order(values.size());
  std::iota(order.begin(), order.end(), 0U);
  std::erase_if(order, [&](std::size_t i) { return !is_known(values[i]); });
  if (std::ranges::any_of(order,
                          [&](std::size_t i) { return values[i].index() != values[order[0]].index(); }))
    return places;
  std::ranges::sort(order, [&](std::size_t one, std::size_t other) { return values[one] < values[other]; });
  for (std::size_t i = 0; i < order.size(); ++i)
    places[order[i]] =
        i != 0 && values[order[i]] == values[order[i - 1]] ? places[order[i - 1]] : static_cast<Key>(i);
  return places;
}

Truth truth_of_form(const ClauseForm& form, const std::vector<Truth>& slots) {
  const auto count = [&](bool wanted) {
    return static_cast<std::size_t>(std::ranges::count_if(
        form.body, [&](Literal each) { return slots[each.atom()] == truth_of(each.positive() == wanted); }));
  };
  if (count(true) >= form.need) return Truth::True;
  return form.body.size() - count(false) < form.need ? Truth::False : Truth::Unknown;
}

}  // namespace

Rankings::Rankings(const KnowledgeBase& whole, const std::vector<Pairing>& pairings) {
  for (const Pairing& pairing : pairings) rankings_.push_back({&pairing, &whole.templates[pairing.rule]});
}

// The owners take the rule's place, and the members come after all templates.
void Rankings::split(KnowledgeBase& kb) {
  for (Ranking& ranking : rankings_) {
    kb.templates[ranking.pairing->rule] = ranking.pairing->owners;
    kb.templates.push_back(ranking.pairing->members);
    ranking.members.clear();
    ranking.owners.clear();
  }
}

void Rankings::note(Builder& builder, const Template& rule, Bindings bindings,
                    std::span<const Literal> slots) {
  const auto place = static_cast<std::size_t>(&rule - builder.kb.templates.data());
  const std::size_t first_members = builder.kb.templates.size() - rankings_.size();
  const auto ranking =
      place >= first_members
          ? rankings_.begin() + static_cast<std::ptrdiff_t>(place - first_members)
          : std::ranges::find(rankings_, place, [](const Ranking& each) { return each.pairing->rule; });
  if (ranking == rankings_.end()) return;
  (place >= first_members ? ranking->members : ranking->owners)
      .push_back({{bindings.begin(), bindings.end()}, {slots.begin(), slots.end()}});
  if (place >= first_members) return;

  const Literal tally = slots[ranking->pairing->part.heads[0].atom()];
  const RangeTree::Total& total =
      ranking->totals.try_emplace(builder.kb.text(tally.atom()), RangeTree::Total{.is_known = false})
          .first->second;
  if (total.is_known && !total.value) return;
  Operation constant{.type = builder.kb.atoms[tally.atom()].type};
  if (total.is_known && total.value) constant.constant = decoded(*total.value, constant.type);
  const Literal amount = Literal::of(builder.amount({{std::move(constant)}}, rule.rule));
  builder.add_clause(ClauseKind::Part, rule.rule, 1, {&amount, 1}, {&tally, 1});
}

Value Rankings::key_of(const Pairing::Key& key, const Instance& instance, const Session& session) {
  switch (key.kind) {
    case Pairing::Key::Kind::Yes: return true;
    case Pairing::Key::Kind::Term: return Number(std::int64_t{constant_of(key.term, instance.bindings)});
    case Pairing::Key::Kind::Slot: {
      const Literal literal = instance.slots[key.slot];
      const Truth truth =
          literal.atom() == kAlways.atom() ? truth_of(kAlways.positive()) : session.truth(literal.atom());
      return truth == Truth::Unknown ? Value() : Value(truth == truth_of(literal.positive()));
    }
    case Pairing::Key::Kind::Computed: break;
  }
  const auto held = [&](Atom slot) -> const Value& {
    return session.state().held(instance.slots[slot].atom());
  };
  Value value = with_constants(key.computation, instance.bindings, session.kb()).evaluate(held).value;
  if (auto* text = std::get_if<std::string>(&value))
    *text = key.computation.keeps_case ? composed(*text) : folded(*text);
  return value;
}

bool Rankings::work_out(Ranking& ranking, const Session& session) {
  const Pairing& pairing = *ranking.pairing;
  if (ranking.owners.empty()) return false;
  const auto tally_of = [&](const Instance& owner) {
    return owner.slots[pairing.part.heads[0].atom()].atom();
  };

  std::vector<RangeTree::Column> columns;
  std::vector<std::vector<Key>> limits(ranking.owners.size());
  for (const Pairing::Test& test : pairing.tests) {
    std::vector<Value> values;
    for (const Instance& member : ranking.members) values.push_back(key_of(test.member, member, session));
    for (const Instance& owner : ranking.owners) values.push_back(key_of(test.owner, owner, session));
    std::vector<Key> keys = places_of(values);
    for (std::size_t i = 0; i < limits.size(); ++i) limits[i].push_back(keys[ranking.members.size() + i]);
    keys.resize(ranking.members.size());
    columns.push_back({test.comparator, std::move(keys)});
  }
  std::vector<RangeTree::Total> amounts;
  for (const Instance& member : ranking.members) {
    const std::optional<Number> amount =
        pairing.amount == kNone ? Number(1)
                                : encoded(session.state().held(member.slots[pairing.amount].atom()));
    amounts.push_back({amount.has_value(), amount});
  }
  const RangeTree tree(std::move(columns), amounts, session.kb().atoms[tally_of(ranking.owners[0])].method);

  std::vector<Truth> slots(ranking.whole->slots.size());
  const RangeTree::Condition condition = [&](std::span<const Truth> tests) {
    bool may_differ = false;
    for (std::size_t i = 0; i < tests.size(); ++i) {
      if (pairing.tests[i].slot != kNone) slots[pairing.tests[i].slot] = tests[i];
      if (pairing.tests[i].slot == kNone && tests[i] == Truth::False) return Truth::False;
      may_differ = may_differ || (pairing.tests[i].slot == kNone && tests[i] == Truth::Unknown);
    }
    for (const ClauseForm& form : ranking.whole->forms) {
      if (form.kind == ClauseKind::Gate) slots[form.heads[0].atom()] = truth_of_form(form, slots);
    }
    const Truth truth = truth_of_form(pairing.part, slots);
    return may_differ && truth == Truth::True ? Truth::Unknown : truth;
  };
  bool has_changed = false;
  for (std::size_t i = 0; i < limits.size(); ++i) {
    stop_if_interrupted();
    RangeTree::Total total = tree.total(limits[i], condition);
    RangeTree::Total& known = ranking.totals[session.kb().text(tally_of(ranking.owners[i]))];
    has_changed =
        has_changed || total.is_known != known.is_known || (total.is_known && total.value != known.value);
    known = std::move(total);
  }
  return has_changed;
}

bool Rankings::work_out(const Session& session) {
  bool has_changed = false;
  for (Ranking& ranking : rankings_) has_changed = work_out(ranking, session) || has_changed;
  return has_changed;
}

bool Rankings::is_complete() const {
  return std::ranges::all_of(rankings_, [](const Ranking& ranking) {
    return std::ranges::all_of(ranking.totals, [](const auto& each) { return each.second.is_known; });
  });
}

}  // namespace hornbook
