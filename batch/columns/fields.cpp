#include "batch/columns/fields.hpp"

#include <algorithm>

#include "analysis/graph/translation.hpp"
#include "batch/columns/decimals.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kMostMembers = 128;
constexpr std::size_t kMostInstancesOfOneRule = 5000;
constexpr std::size_t kMostListedMembers = 62;  // They are read as the bits of one number.

// A slot with no member must be as good as no slot. It would not be if a join could find it through a
// question, which is unknown and not false.
bool ignores_empty_slots(const KnowledgeBase& kb) {
  const auto is_asked = [&](std::uint32_t id) {
    return id < kb.predicates.size() && kb.predicates[id].list == kNone && kb.is_asked(id);
  };
  const auto is_guarded = [&](const JoinPlan& plan) {
    VariableSet asked = 0;
    VariableSet others = 0;
    for (const Source& source : plan.sources)
      (is_asked(source.predicate) ? asked : others) |= variables_of(source.terms);
    return (asked & ~others) == 0;
  };
  const auto has_value_variable = [](const Slot& slot) { return slot.pattern.value.variable != kNone; };
  return std::ranges::all_of(kb.templates,
                             [&](const Template& rule) {
                               return std::ranges::all_of(rule.plans, is_guarded) &&
                                      std::ranges::none_of(rule.slots, has_value_variable);
                             }) &&
         std::ranges::none_of(kb.projections,
                              [&](const Projection& some) { return is_asked(some.member.predicate); });
}

bool reads_a_variable_as_a_number(const Template& rule) {
  const auto has_sum = [](const JoinPlan& plan) {
    return std::ranges::any_of(plan.filters, [](const Filter& filter) { return filter.identity.empty(); });
  };
  return std::ranges::any_of(rule.plans, has_sum) ||
         std::ranges::any_of(rule.slots, [&](const Slot& slot) { return slot.computation.has_variable(); });
}

bool is_short(const Number& number) {
  const std::optional<Decimal> decimal = Decimal::of(number);
  return decimal && decimal->places < Decimal::kMostPlaces;
}

bool is_only_compared(const KnowledgeBase& kb, Atom name) {
  const Declaration& asking = kb.asking(name);
  if (kb.atoms[name].goal || kb.atoms[name].concluded || kb.atoms[name].relational ||
      !asking.choices.empty() || asking.form == Declaration::Form::Whole ||
      !is_short(asking.least.value_or(Number())) || !is_short(asking.most.value_or(Number())))
    return false;
  const auto is_short_value = [&](Atom value) {
    return is_short(encoded(kb.value(value)).value_or(Number()));
  };
  const auto is_comparison = [&](ClauseId id) {
    if (kb.clauses[id].kind != ClauseKind::Compute ||
        kb.atoms[kb.heads(id)[0].atom()].kind != AtomKind::Comparison)
      return false;
    const Value* limit = kb.computation(kb.heads(id)[0].atom()).threshold();
    return limit != nullptr && is_short(encoded(*limit).value_or(Number()));
  };
  const auto mentions = [&](const Template& rule) {
    return std::ranges::count(rule.plain_conditions, name) != 0;
  };
  return std::ranges::all_of(kb.attribute(name).values, is_short_value) &&
         std::ranges::all_of(kb.watchers[Literal::of(name).code], is_comparison) &&
         std::ranges::none_of(kb.templates, mentions);
}

// Slots are called 1, 2 and so on, so the base must not use those constants for anything else.
std::size_t room_for_members(const KnowledgeBase& kb) {
  std::size_t room = 0;
  for (; room < kMostMembers && kb.constant_ids.id_of(std::to_string(room + 1)) == kNone; ++room) {
    for (const Template& rule : kb.templates) {
      std::size_t instances = 1;
      for (std::size_t i = 0; i < rule.variables.size(); ++i) {
        instances *= room + 1;
        if (instances > kMostInstancesOfOneRule) return room;
      }
    }
  }
  return room;
}

}  // namespace

Name Field::name_in(std::size_t slot) const {
  if (slot == 0) return name;
  return {name.word,
          {kind == Kind::List && !values.empty() ? value_text(values[slot - 1]) : std::to_string(slot)}};
}

Fields::Fields(const KnowledgeBase& base, const Layout& layout, const Facts& common)
    : is_usable(!base.has_soft_joins && !base.has_value_variables),
      takes_evidence(!base.certainties.empty()) {
  for (const Column& column : layout.columns) {
    if (column.role != Column::Role::Input) continue;
    const Atom atom = base.find(column.name);
    // A column for one member would close its list in just those rows that say yes.
    is_usable =
        is_usable && (base.atoms[atom].is_list || base.list_closed_by({column.name, true}, atom) == kNone);
    add(base, base.atoms[atom].is_list ? Field::Kind::List : Field::Kind::Single, base.name(atom));
  }
  if (layout.is_json()) add_json_fields(base);
  const bool has_lists = std::ranges::count(all, Field::Kind::List, &Field::kind) != 0;
  const auto is_plain = [&](const Fact& fact) {
    return fact.is_certain() && !fact.excludes && (!has_lists || fact.name.arguments.empty());
  };
  is_usable = is_usable && std::ranges::all_of(common, is_plain) && (!has_lists || ignores_empty_slots(base));
  may_rename = std::ranges::none_of(base.templates, reads_a_variable_as_a_number);
}

// Any row may have keys that the first one lacks.
void Fields::add_json_fields(const KnowledgeBase& base) {
  for (Atom atom{0}; atom < base.atoms.size(); ++atom) {
    const AtomInfo& info = base.atoms[atom];
    if (info.is_list || (info.is_public() && info.input && !info.relational))
      add(base, info.is_list ? Field::Kind::List : Field::Kind::Single, base.name(atom));
  }
  if (std::ranges::none_of(all, &Field::is_open_list)) return;
  most_members = room_for_members(base);
  for (const Predicate& predicate : base.predicates) {
    if (most_members != 0 && predicate.arity == 1 && predicate.list == kNone && !predicate.concluded &&
        predicate.internal == Internal::No && predicate.method == Method::Stated &&
        !base.has_role(predicate, Declaration::Role::Let))
      add(base, Field::Kind::OfMembers, {predicate.word, {"1"}});
  }
}

void Fields::add(const KnowledgeBase& base, Field::Kind kind, const Name& name) {
  if (!by_name_.try_emplace(name, all.size()).second) return;
  const FactReader reader(base);
  const Atom atom = base.find(name);
  Field& field =
      all.emplace_back(Field{kind, name, kind == Field::Kind::List ? Type::YesNo : reader.type_of(name)});
  field.is_only_compared =
      kind == Field::Kind::Single && field.type == Type::Number && is_only_compared(base, atom);
  if (kind != Field::Kind::List && field.type != Type::Choice) return;
  std::vector<Value> values = reader.asking(name).choices;
  if (kind == Field::Kind::List) is_usable = is_usable && values.size() <= kMostListedMembers;
  if (kind == Field::Kind::Single) {
    for (const Atom value : base.attribute(atom).values) values.push_back(base.value(value));
  } else if (kind == Field::Kind::OfMembers) {
    std::ranges::copy(base.predicates[base.find_predicate(name.word, 1)].values, std::back_inserter(values));
  }
  for (const Value& value : values) {
    const std::int64_t code = kind == Field::Kind::List
                                  ? std::ssize(field.values)
                                  : coded.value(constant_for(coded, base, value))->small_whole().value_or(0);
    if (field.codes.try_emplace(base.value_key(value), code).second) field.values.push_back(value);
  }
}

std::optional<std::size_t> Fields::find(const Name& name) const {
  const auto found = by_name_.find(name);
  return found == by_name_.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace hornbook
