#include "kb/builder.hpp"

#include <array>
#include <limits>

#include "kb/misfit.hpp"

namespace hornbook {

std::uint32_t Builder::constant(std::string_view text) {
  const std::uint32_t hash = kb.constant_ids.hash(text);
  if (const NameTable::Entry entry = kb.constant_ids.find(text, hash); entry != kNone)
    return kb.constant_ids.id(entry);
  const std::uint32_t id = claim(kb.constants, spares_.constants);
  kb.constants[id] = kb.constant_ids.add(text, hash, id);
  return id;
}

std::uint32_t Builder::constant_as_spelt(std::string_view text) {
  if (const std::uint32_t first = constant(text); kb.constant(first) == text) return first;
  if (const std::uint32_t second = kb.second_spellings.id_of(text); second != kNone) return second;
  const std::uint32_t id = claim(kb.constants, spares_.constants);
  kb.constants[id] =
      Vocabulary::kSecondSpelling + kb.second_spellings.add(text, kb.second_spellings.hash(text), id);
  return id;
}

std::uint32_t Builder::add_predicate(const std::string& word, std::uint32_t arity, std::uint32_t mention) {
  const std::string key = word + "/" + std::to_string(arity);
  kb.predicate_ids.add(key, kb.predicate_ids.hash(key), size32(kb.predicates));
  kb.predicates.push_back({word, arity, mention});
  return size32(kb.predicates) - 1;
}

Atom Builder::instance(const Name& name) {
  if (name.arguments.empty()) return kb.find(name);
  if (name.is_whole_list() && kb.list_of(name) != nullptr) return instance(name.list_alone());
  tuple_.assign(1, kb.find_predicate(name.word, name.arguments.size()));
  for (const std::string& argument : name.arguments) {
    const std::uint32_t known = kb.find_constant(argument, tuple_[0]);
    tuple_.push_back(known != kNone ? known : constant(argument));
  }
  return instance(tuple_, kb.predicates[tuple_[0]].mention);
}

Atom Builder::instance(std::span<const std::uint32_t> tuple, std::uint32_t mention) {
  const std::uint32_t hash = NameTable::hash_words(tuple);
  const bool is_some = tuple[0] >= kb.predicates.size();
  NameTable::Entry entry = kb.tuples.find(tuple, hash);
  if (entry == kNone) {
    entry = kb.tuples.add(bytes_of(tuple), hash, next_atom());
    add_atom(is_some ? AtomInfo{.kind = AtomKind::Helper, .detail = entry, .mention = mention}
                     : AtomInfo{.type = Type::Undecided,
                                .method = kb.predicates[tuple[0]].method,
                                .internal = kb.predicates[tuple[0]].internal,
                                .is_list = kb.predicates[tuple[0]].is_given_list,
                                .relational = true,
                                .label = entry,
                                .mention = mention});
    if (!is_some && !kb.lists.empty()) note_list(kb.tuples.atom(entry));
  }
  const Atom atom = kb.tuples.atom(entry);
  if (!is_some) decide_type(atom, kb.predicates[kb.tuple(atom)[0]].type);
  return atom;
}

// A member closes its owner's list, so that needs an atom too.
void Builder::note_list(Atom added) {
  const Predicate& predicate = kb.predicates[kb.tuple(added)[0]];
  if (predicate.is_given_list) kb.list_atoms.push_back(added);
  if (predicate.list == kNone || kb.lists[predicate.list].given == kNone) return;
  std::vector<std::uint32_t> owner(kb.tuple(added).begin(), kb.tuple(added).end() - 1);
  owner[0] = kb.lists[predicate.list].given;
  instance(owner, kb.atoms[added].mention);
}

Atom Builder::value(Atom attribute, const Value& value) {
  const std::string key = kb.value_key(attribute, value);
  const std::uint32_t hash = kb.value_ids.hash(key);
  if (const NameTable::Entry entry = kb.value_ids.find(key, hash); entry != kNone)
    return kb.value_ids.atom(entry);
  const std::uint32_t place = claim(kb.values, spares_.values);
  kb.values[place] = value;
  const Atom atom = add_atom(
      {.kind = AtomKind::Value, .label = attribute, .detail = place, .mention = kb.atoms[attribute].mention});
  kb.value_ids.add(key, hash, atom);
  kb.attributes[kb.atoms[attribute].attribute_index()].values.push_back(atom);
  return atom;
}

Literal Builder::has_value(Atom attribute, const Value& value, Span span, RuleId rule) {
  const bool unlisted = kb.atoms[attribute].method == Method::Stated &&
                        !kb.asking(attribute).choices.empty() && kb.find_value(attribute, value) == kNone;
  if (const Value* code = unlisted ? same_number_among(kb.asking(attribute).choices, value) : nullptr)
    return Literal::of(this->value(attribute, *code));
  if (!is_known(value) || unlisted) return kNever;
  const Method method = kb.atoms[attribute].method;
  if (!kb.is_computed(attribute) && method == Method::Stated)
    return Literal::of(this->value(attribute, value));
  const Operation name{.kind = Operation::Kind::Operand, .type = type_of(value), .operand = attribute};
  const Literal equals = comparison({{name, Operation::of(value)}, span, Comparator::Equal, 1}, rule);
  // A name that no formula applies to has none of its values, like any other attribute.
  return method == Method::Formula ? add_gate(rule, 2, std::array{Literal::of(attribute), equals}) : equals;
}

Literal Builder::comparison(Computation computation, RuleId rule) {
  computation.keeps_case = kb.names.keeps_case();
  const Value unknown;
  const Value result = computation.evaluate([&](Atom /*atom*/) -> const Value& { return unknown; }).value;
  if (is_known(result)) return constant_literal(std::get<bool>(result));
  const std::uint32_t place = claim(kb.computations, spares_.computations);
  const Atom atom =
      add_atom({.kind = AtomKind::Comparison, .detail = place, .mention = computation.span.begin});
  kb.atoms[atom].label = add_compute(computation, atom, rule);
  kb.computations[place] = std::move(computation);
  return Literal::of(atom);
}

Atom Builder::amount(Computation computation, RuleId rule) {
  const Atom atom =
      add_atom({.kind = AtomKind::Amount, .type = Type::Undecided, .mention = computation.span.begin});
  decide_type(atom, computation.operations.back().type);
  define_amount(atom, std::move(computation), rule);
  return atom;
}

void Builder::define_amount(Atom amount, Computation computation, RuleId rule) {
  kb.atoms[amount].label = add_compute(computation, amount, rule);
  const std::uint32_t place = kb.attributes[kb.atoms[amount].attribute_index()].computation =
      claim(kb.computations, spares_.computations);
  kb.computations[place] = std::move(computation);
}

void Builder::decide_type(Atom atom, Type type) {
  if (kb.atoms[atom].type != Type::Undecided || type == Type::Undecided) return;
  kb.atoms[atom].type = type;
  if (type == Type::YesNo) return;
  kb.atoms[atom].detail = claim(kb.attributes, spares_.attributes);
  kb.attributes[kb.atoms[atom].attribute_index()] = {atom};
  if (kb.timeline(atom) != nullptr) return;  // A formula carries its values.
  for (const Value& choice : kb.asking(atom).choices) value(atom, choice);
}

ListSet Builder::add_awaited(Vocabulary::Awaited awaited, Span span) {
  if (kb.awaited.size() == std::numeric_limits<ListSet>::digits)
    throw Fault{
        span,
        "a base has at most 64 lists, counting numbered ones twice, and ranges outside totals and functions",
        "make some lists plain relations, or let one `for each` serve several rules"};
  kb.awaited.push_back(awaited);
  return ListSet{1} << (kb.awaited.size() - 1);
}

Atom Builder::add_atom(const AtomInfo& info) {
  kb.atoms.push_back(info);
  return Atom(kb.atoms.size() - 1);
}

ClauseId Builder::add_clause(ClauseKind kind, RuleId rule, std::size_t need, std::span<const Literal> body,
                             std::span<const Literal> heads) {
  [[maybe_unused]] const auto is_known_literal = [&](Literal each) { return each.atom() < kb.atoms.size(); };
  assert(std::ranges::all_of(body, is_known_literal) && std::ranges::all_of(heads, is_known_literal));
  const std::uint32_t first = size32(kb.literals);
  for (const Literal member : body) kb.literals.push_back(member);
  for (const Literal head : heads) kb.literals.push_back(head);
  kb.clauses.back() = {first, first + size32(body), static_cast<std::uint32_t>(need), rule, kind};
  kb.clauses.push_back({size32(kb.literals), size32(kb.literals)});
  return ClauseId(kb.clause_count() - 1);
}

Literal Builder::add_gate(RuleId rule, std::size_t need, std::span<const Literal> members) {
  const Literal helper = Literal::of(add_atom({.kind = AtomKind::Helper, .label = kb.clause_count()}));
  add_clause(ClauseKind::Gate, rule, need, members, {&helper, 1});
  return helper;
}

ClauseId Builder::add_compute(const Computation& computation, Atom result, RuleId rule) {
  std::vector<Literal> operands;
  for (const Operation& operation : computation.operations) {
    if (operation.is_operand()) operands.push_back(Literal::of(operation.atom()));
  }
  const Literal head = Literal::of(result);
  return add_clause(ClauseKind::Compute, rule, operands.size(), operands, {&head, 1});
}

void Builder::annotate(ClauseId clause, ClauseNotes notes) {
  if (kb.clauses[clause].kind == ClauseKind::Uncertain) kb.certainties[clause] = notes.certainty;
  if (!notes.part.empty()) kb.parts[clause] = notes.part;
}

void Builder::mark_concluded(Atom atom) {
  kb.atoms[atom].concluded = true;
  if (!kb.attributes.empty()) kb.atoms[kb.subject(atom)].concluded = true;
}

void Builder::mark_conclusions() {
  for (; marked_clauses_ < kb.clause_count(); ++marked_clauses_) {
    kb.prefetch_for_head(marked_clauses_, kb.atoms);
    for (const Literal head : kb.heads(marked_clauses_)) {
      if (head.positive() && kb.clauses[marked_clauses_].kind != ClauseKind::Waits)
        mark_concluded(head.atom());
    }
  }
}

}  // namespace hornbook
