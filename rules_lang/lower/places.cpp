#include "rules_lang/lower/places.hpp"

#include <algorithm>

#include "support/limits.hpp"

namespace hornbook {
namespace {

constexpr unsigned kManyPlaces = Vocabulary::kFewPlaces + 1;

unsigned places_in(const Value& value) {
  const auto* number = std::get_if<Number>(&value);
  unsigned places = 0;
  for (std::int64_t scale = 1;
       number != nullptr && places < kManyPlaces && !(*number * Number(scale)).is_whole(); scale *= 10)
    ++places;
  return places;
}

unsigned places_after(const Function& row, unsigned x, unsigned y) {
  if (row.notation == Notation::Of || row.notation == Notation::Duration || row.notation == Notation::FromTo)
    return 0;  // These count days, months or years.
  if (row.notation == Notation::Rounding) return y;
  if (row.id == Operator::Multiply) return std::min(x + y, kManyPlaces);
  constexpr std::array kKeeping{Operator::Negate, Operator::Add, Operator::Subtract, Operator::Modulo,
                                Operator::Abs,    Operator::Min, Operator::Max};
  return std::ranges::count(kKeeping, row.id) != 0 ? std::max(x, y) : kManyPlaces;
}

class PlaceCounter {
 public:
  PlaceCounter(const CoreRules& core, const Vocabulary& names) : names_(&names) {
    for (const CoreRule& rule : core.rules) {
      for (const typed::Conclusion* head : rule.heads) {
        if (head->name.type != Type::Number) continue;
        Sources& own = sources_[key_of(head->name)];
        if (head->amount) own.amounts.push_back(head->amount.get());
        for (const typed::Argument& value : head->value)
          own.places = std::max(own.places, value.is_constant() ? places_in(value.constant) : kManyPlaces);
      }
    }
    // Plain rules have left nothing but their values.
    for (const Attribute& attribute : names.attributes) {
      if (names.atoms[attribute.atom].kind != AtomKind::Name ||
          names.atoms[attribute.atom].type != Type::Number)
        continue;
      Sources& own = sources_[names.family(attribute.atom)];
      for (const Atom value : attribute.values)
        own.places = std::max(own.places, names.atoms[value].concluded ? places_in(names.value(value)) : 0);
    }
  }

  unsigned of(Vocabulary::Family name, std::size_t depth = 0) {
    Sources& own = sources_[name];
    if (own.is_visited || depth == kMaxNesting) return own.is_visited ? own.places : kManyPlaces;
    own.is_visited = true;
    unsigned places = std::max(std::exchange(own.places, kManyPlaces), may_have_any(name) ? kManyPlaces : 0);
    for (const typed::Expression* amount : own.amounts)
      places = places == kManyPlaces ? places : std::max(places, of(*amount, depth + 1));
    return own.places = places;
  }

 private:
  struct Sources {
    std::vector<const typed::Expression*> amounts;
    unsigned places = 0;
    bool is_visited = false;
  };

  Vocabulary::Family key_of(const typed::Name& name) const {
    return name.is_relation() ? Vocabulary::Family(kNone, name.predicate) : names_->family(name.atom);
  }

  // A case gives it, and not as a whole number.
  bool may_have_any(Vocabulary::Family name) const {
    const auto is_whole = [](const Declaration& each) { return each.form == Declaration::Form::Whole; };
    if (name.first != kNone) return names_->atoms[name.first].input && !is_whole(names_->asking(name.first));
    const Predicate& relation = names_->predicates[name.second];
    if (!names_->is_asked(name.second)) return !relation.concluded;
    return std::ranges::any_of(relation.declarations, [&](std::uint32_t each) {
      return names_->declarations[each].role == Declaration::Role::Ask &&
             !is_whole(names_->declarations[each]);
    });
  }

  unsigned of(const typed::Expression& amount, std::size_t depth) {
    std::vector<unsigned> stack;
    for (const Operation& each : amount.computation.operations) {
      if (each.kind == Operation::Kind::Call) {
        const Function& row = function(each.callee);
        const unsigned last = stack.back();
        if (row.signature.arity == 2) stack.pop_back();
        stack.back() = places_after(row, stack.back(), last);
      } else if (each.is_operand()) {
        stack.push_back(amount.names[each.operand].type == Type::Number
                            ? of(key_of(amount.names[each.operand]), depth)
                            : 0);
      } else {
        stack.push_back(each.is_variable() ? kManyPlaces : places_in(each.constant));
      }
    }
    return stack.back();
  }

  const Vocabulary* names_;
  std::map<Vocabulary::Family, Sources> sources_;
};

}  // namespace

void find_goals_with_few_places(const CoreRules& core, Vocabulary& names) {
  std::vector<Vocabulary::Family> goals;
  for (const Attribute& each : names.attributes) {
    if (names.atoms[each.atom].goal && names.atoms[each.atom].type == Type::Number)
      goals.push_back(names.family(each.atom));
  }
  for (std::uint32_t id = 0; id < names.predicates.size(); ++id) {
    const auto is_goal = [&](std::uint32_t each) { return names.declarations[each].goal; };
    if (names.predicates[id].type == Type::Number &&
        std::ranges::any_of(names.predicates[id].declarations, is_goal))
      goals.emplace_back(kNone, id);
  }
  if (goals.empty()) return;
  PlaceCounter counter(core, names);
  for (const Vocabulary::Family& goal : goals) {
    if (counter.of(goal) != kManyPlaces) names.with_few_places.insert(goal);
  }
}

}  // namespace hornbook
