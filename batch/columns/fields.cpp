#include "batch/columns/fields.hpp"

#include <algorithm>
#include <bit>

#include "analysis/graph/translation.hpp"
#include "explain/citation.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kMostInstancesOfOneRule = 5000;
constexpr std::size_t kMostListedMembers = 62;  // They are read as the bits of one number.

// A slot with no member must be as good as no slot. It would not be if a join could find it through a
// question, which is unknown and not false. Returns the rule in which one does, or kNone.
RuleId rule_that_sees_empty_slots(const KnowledgeBase& kb) {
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
  for (const Template& rule : kb.templates) {
    if (!std::ranges::all_of(rule.plans, is_guarded)) return rule.rule;
  }
  const auto some = std::ranges::find_if(
      kb.projections, [&](const Projection& each) { return is_asked(each.member.predicate); });
  return some == kb.projections.end() ? kNone : some->rule;
}

bool holds_member(const KnowledgeBase& kb, std::uint32_t predicate, std::size_t place) {
  if (predicate >= kb.predicates.size()) return false;
  const Predicate& own = kb.predicates[predicate];
  const std::uint32_t relation = place < own.numbered_by.size() ? own.numbered_by[place] : kNone;
  return own.list != kNone || (relation != kNone && kb.predicates[relation].list != kNone);
}

// Calls `visit` with each argument in the rule that is a member of a list.
template <class Visit>
void for_each_member_in(const KnowledgeBase& kb, const Template& rule, Visit visit) {
  const auto look_at = [&](std::uint32_t predicate, const std::vector<Term>& terms) {
    for (std::size_t place = 0; place < terms.size(); ++place) {
      if (holds_member(kb, predicate, place)) visit(terms[place]);
    }
  };
  for (const Slot& slot : rule.slots) {
    if (slot.kind == Slot::Kind::Name) look_at(slot.pattern.predicate, slot.pattern.terms);
  }
  for (const JoinPlan& plan : rule.plans) {
    for (const Source& source : plan.sources) look_at(source.predicate, source.terms);
  }
}

VariableSet member_variables(const KnowledgeBase& kb, const Template& rule) {
  VariableSet members = 0;
  for_each_member_in(kb, rule, [&](const Term& term) { members |= variables_of({term}); });
  return members;
}

// The type of the name to which the slot gives a member as its value. Undecided for any other slot.
Type type_of_member_as_value(const KnowledgeBase& kb, const Template& rule, const Slot& slot,
                             VariableSet members) {
  const std::uint32_t variable = slot.pattern.value.variable;
  if (slot.kind != Slot::Kind::Value || variable == kNone || (members & only_variable(variable)) == 0)
    return Type::Undecided;
  const Slot& name = rule.slots[slot.of];
  return name.kind == Slot::Kind::Plain ? kb.atoms[name.atom()].type
                                        : kb.predicates[name.pattern.predicate].type;
}

bool minds_names_of_members(const KnowledgeBase& kb, const Template& rule) {
  const VariableSet members = member_variables(kb, rule);
  const auto is_member = [&](const Operation& each) {
    return each.is_variable() && (members & only_variable(each.operand)) != 0;
  };
  const auto is_number = [&](const Term& term) {
    return term.kind == Term::Kind::Constant && Number::parse(kb.constant(term.id));
  };
  const auto minds = [&](const Slot& slot) {
    const Type type = type_of_member_as_value(kb, rule, slot, members);
    return std::ranges::any_of(slot.computation.operations, is_member) || type == Type::Number ||
           type == Type::Date ||
           (slot.kind == Slot::Kind::Identity && (variables_of(slot.pattern.terms) & members) != 0 &&
            std::ranges::any_of(slot.pattern.terms, is_number));
  };
  const auto computes = [&](const JoinPlan& plan) {
    return std::ranges::any_of(plan.filters, [&](const Filter& each) {
      return each.identity.empty() && (each.variables & members) != 0;
    });
  };
  return std::ranges::any_of(rule.slots, minds) || std::ranges::any_of(rule.plans, computes);
}

std::size_t room_for_members(const KnowledgeBase& kb) {
  int variables = 0;
  for (const Template& rule : kb.templates)
    variables = std::max(variables, std::popcount(member_variables(kb, rule)));
  for (std::size_t room = 1; room <= kMostMembers; ++room) {
    std::size_t instances = 1;
    for (int i = 0; i < variables && instances <= kMostInstancesOfOneRule; ++i) instances *= room;
    if (instances > kMostInstancesOfOneRule) return room - 1;
  }
  return kMostMembers;
}

}  // namespace

bool mentions_members(const KnowledgeBase& kb, bool only_by_number) {
  bool does = false;
  const auto note = [&](std::uint32_t constant) {
    does = does || !only_by_number || Number::parse(kb.constant(constant));
  };
  for (const Template& rule : kb.templates) {
    for_each_member_in(kb, rule, [&](const Term& term) {
      if (term.kind == Term::Kind::Constant) note(term.id);
    });
    for (const Slot& slot : rule.slots) {
      const bool is_about_one = slot.kind == Slot::Kind::Identity &&
                                (variables_of(slot.pattern.terms) & member_variables(kb, rule)) != 0;
      for (const Term& term : is_about_one ? slot.pattern.terms : std::vector<Term>()) {
        if (term.kind == Term::Kind::Constant) note(term.id);
      }
    }
  }
  for (Atom atom{0}; atom < kb.atoms.size(); ++atom) {
    for (std::size_t place = 1; kb.atoms[atom].relational && place < kb.tuple(atom).size(); ++place) {
      if (holds_member(kb, kb.tuple(atom)[0], place - 1)) note(kb.tuple(atom)[place]);
    }
  }
  return does;
}

// No name that a case can give starts with a control character.
std::string Fields::member_in(std::size_t slot) const {
  return may_rename ? '\x02' + std::to_string(slot) : std::to_string(is_inner(slot) ? place_of(slot) : slot);
}

Name Fields::name_in(const Field& field, std::size_t slot) const {
  if (slot == 0) return field.name;
  if (field.kind == Field::Kind::List && !field.values.empty())
    return {field.name.word, {value_text(field.values[slot - 1])}};
  if (!field.is_nested()) return {field.name.word, {member_in(slot)}};
  if (!is_inner(slot)) return {field.name.word, {member_in(slot), std::string(kAnything)}};
  return {field.name.word, {member_in(owner_of(slot)), member_in(slot)}};
}

Fields::Fields(const KnowledgeBase& base, const Layout& layout, const Facts& common)
    : takes_evidence(!base.certainties.empty()) {
  if (base.has_soft_joins || base.has_value_variables)
    obstacle = "a rule has a variable that only a number or a value binds; bind it with a list too";
  for (const Column& column : layout.columns) {
    if (column.role != Column::Role::Input) continue;
    const Atom atom = base.find(column.name);
    // A column for one member would close its list in just those rows that say yes.
    if (!base.atoms[atom].is_list && base.list_closed_by({column.name, true}, atom) != kNone)
      obstacle = "column `" + column.header + "` is about one member of a list";
    add(base, base.atoms[atom].is_list ? Field::Kind::List : Field::Kind::Single, base.name(atom));
  }
  if (layout.is_json()) add_json_fields(base);
  const bool has_lists = std::ranges::count(all, Field::Kind::List, &Field::kind) != 0;
  for (const Fact& fact : common) {
    if (!fact.is_certain() || fact.excludes || (has_lists && !fact.name.arguments.empty()))
      obstacle = "`" + fact.text() + "` is given for every row";
  }
  if (const RuleId rule = has_lists ? rule_that_sees_empty_slots(base) : kNone; rule != kNone)
    obstacle = rule_at(base, rule) + " asks about a member without naming its list";
}

// Any row may have keys that the first one lacks.
void Fields::add_json_fields(const KnowledgeBase& base) {
  for (Atom atom{0}; atom < base.atoms.size(); ++atom) {
    const AtomInfo& info = base.atoms[atom];
    if (!info.relational && (info.is_list || (info.is_public() && info.input)))
      add(base, info.is_list ? Field::Kind::List : Field::Kind::Single, base.name(atom));
  }
  if (std::ranges::any_of(all, &Field::is_open_list)) add_member_fields(base);
}

void Fields::add_member_fields(const KnowledgeBase& base) {
  most_members = room_for_members(base);
  may_rename = !mentions_members(base, true) &&
               std::ranges::none_of(base.templates,
                                    [&](const Template& rule) { return minds_names_of_members(base, rule); });
  const auto first_of = [&](std::uint32_t id) {
    return Name{base.predicates[id].word, std::vector<std::string>(base.predicates[id].arity, "1")};
  };
  bool has_nested = false;
  for (const List& list : base.lists) {
    const std::optional<std::size_t> owners =
        list.owners == kNone ? std::nullopt : find(first_of(list.owners).whole_list());
    if (!owners || all[*owners].is_nested() || !base.list_choices(base.predicates[list.members]).empty())
      continue;
    add(base, Field::Kind::List, first_of(list.members).whole_list());
    all.back().owners = owners;
    has_nested = true;
  }
  for (std::uint32_t id = 0; id < base.predicates.size(); ++id) {
    const Predicate& each = base.predicates[id];
    if ((each.arity == 1 || (each.arity == 2 && has_nested)) && each.list == kNone && !each.concluded &&
        !each.is_given_list && each.internal == Internal::No && each.method == Method::Stated &&
        !base.has_role(each, Declaration::Role::Let))
      add(base, Field::Kind::OfMembers, first_of(id));
  }
  for (const List& list : base.lists) {
    const std::optional<std::size_t> own = find(first_of(list.members).whole_list());
    if (!own || list.position == kNone) continue;
    add(base, Field::Kind::OfMembers, first_of(list.position));
    all[*own].positions = find(first_of(list.position));
    if (!all[*own].values.empty()) obstacle = "the base uses positions in a list of choices";
  }
  for (const Template& rule : base.templates) {
    const VariableSet members = member_variables(base, rule);
    const auto names_member = [&](const Slot& slot) {
      return type_of_member_as_value(base, rule, slot, members) == Type::Choice;
    };
    if (!member_codes.empty() || std::ranges::none_of(rule.slots, names_member)) continue;
    for (std::size_t slot = 0; slot <= kMostMembers; ++slot)
      member_codes.push_back(
          coded.value(constant_for(coded, base, member_in(slot)))->small_whole().value_or(0));
    if (has_nested) obstacle = rule_at(base, rule.rule) + " has a member as a value, beside a nested list";
  }
  for (Field& field : all) field.may_name_member = !member_codes.empty() && field.type == Type::Choice;
}

void Fields::add(const KnowledgeBase& base, Field::Kind kind, const Name& name) {
  if (!by_name_.try_emplace(name, all.size()).second) return;
  const FactReader reader(base);
  const Atom atom = base.find(name);
  Field& field =
      all.emplace_back(Field{kind, name, kind == Field::Kind::List ? Type::YesNo : reader.type_of(name)});
  if (kind != Field::Kind::List && field.type != Type::Choice) return;
  std::vector<Value> values = reader.asking(name).choices;
  if (kind == Field::Kind::List && values.size() > kMostListedMembers)
    obstacle = "the list `" + name.word + "` has too many choices";
  if (kind == Field::Kind::Single) {
    for (const Atom value : base.attribute(atom).values) values.push_back(base.value(value));
  } else if (kind == Field::Kind::OfMembers) {
    std::ranges::copy(base.predicates[base.find_predicate(name.word, name.arguments.size())].values,
                      std::back_inserter(values));
  }
  for (const Value& value : values) {
    const std::int64_t code = kind == Field::Kind::List
                                  ? std::ssize(field.values)
                                  : coded.value(constant_for(coded, base, value))->small_whole().value_or(0);
    if (field.codes.try_emplace(base.value_key(value), code).second) field.values.push_back(value);
  }
}

std::string rule_at(const KnowledgeBase& kb, RuleId rule) {
  const Citation cited = cite_rule(kb, rule);
  return cited.title() + " at " + cited.file + ":" + std::to_string(cited.line);
}

std::optional<std::size_t> Fields::find(const Name& name) const {
  const auto found = by_name_.find(name);
  return found == by_name_.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace hornbook
