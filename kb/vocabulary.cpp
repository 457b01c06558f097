#include "kb/vocabulary.hpp"

#include <fmt/format.h>
#include <boost/container/small_vector.hpp>

#include <charconv>

#include "support/spelling.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

Wording wording_in(const Declaration& declaration, Vocabulary::Part part, const Vocabulary& vocabulary,
                   Atom atom) {
  Wording wording{declaration.*part};
  for (std::size_t i = 0; i < declaration.pattern.size(); ++i) {
    if (declaration.pattern[i].kind == Term::Kind::Variable)
      wording.bindings.emplace_back(declaration.variables[declaration.pattern[i].id],
                                    vocabulary.constant(vocabulary.tuple(vocabulary.subject(atom))[i + 1]));
  }
  return wording;
}

}  // namespace

bool Declaration::covers(std::span<const std::uint32_t> arguments) const {
  for (std::size_t i = 0; i < pattern.size(); ++i) {
    if (pattern[i].kind == Term::Kind::Anything) continue;
    const auto first = static_cast<std::size_t>(std::ranges::find(pattern, pattern[i]) - pattern.begin());
    if (arguments[i] != (pattern[i].kind == Term::Kind::Constant ? pattern[i].id : arguments[first]))
      return false;
  }
  return true;
}

std::uint32_t Vocabulary::find_predicate(std::string_view word, std::size_t arity) const {
  // Reading a fact asks this a dozen times, and a few words are compared sooner than one is hashed.
  constexpr std::uint32_t kFewPredicates = 12;
  for (std::uint32_t id = 0; id < std::min(size32(predicates), kFewPredicates); ++id) {
    if (predicates[id].arity == arity && predicates[id].word == word) return id;
  }
  boost::container::small_vector<char, 64> key(
      word.size() + 1 + std::numeric_limits<std::size_t>::digits10 + 1, boost::container::default_init);
  char* const slash = std::ranges::copy(word, key.data()).out;
  *slash = '/';
  return predicate_ids.id_of({key.data(), std::to_chars(slash + 1, key.data() + key.size(), arity).ptr});
}

std::uint32_t Vocabulary::find_constant(std::string_view text, std::uint32_t predicate) const {
  const std::uint32_t second =
      second_spellings.next_entry() != 0 && minds_case(predicate) ? second_spellings.id_of(text) : kNone;
  return second != kNone ? second : constant_ids.id_of(text);
}

Atom Vocabulary::find(const Name& name) const {
  if (numbered) {
    std::uint32_t number = 0;
    std::from_chars(name.word.data(), name.word.data() + name.word.size(), number);
    return number != 0 && number <= atoms.size() && name.text() == std::to_string(number) ? Atom(number - 1)
                                                                                          : kNone;
  }
  if (name.arguments.empty()) return names.atom_of(name.word);
  boost::container::small_vector<std::uint32_t, 8> key{find_predicate(name.word, name.arguments.size())};
  if (name.is_whole_list() && key[0] != kNone && predicates[key[0]].list != kNone)
    return find(name.list_alone());
  if (key[0] == kNone) return kNone;
  for (const std::string& argument : name.arguments) key.push_back(find_constant(argument, key[0]));
  return key.back() == kNone ? kNone : tuples.atom_of(std::span(key.data(), key.size()));
}

std::string Vocabulary::value_key(const Value& value) const {
  const auto* number = std::get_if<Number>(&value);
  return number != nullptr ? number->text() : names.key(value_text(value));
}

std::string Vocabulary::value_key(Atom attribute, const Value& value) const {
  const std::uint32_t number = attribute;
  return std::string(bytes_of({&number, 1})) + value_key(value);
}

Atom Vocabulary::find_value(Atom attribute, const Value& value) const {
  // Most numbers are never compared with a value of their own, and need not be written out.
  if (atoms[attribute].is_attribute() && attributes[atoms[attribute].attribute_index()].values.empty())
    return kNone;
  return value_ids.atom_of(value_key(attribute, value));
}

Literal Vocabulary::literal_of(const Fact& fact) const {
  const Atom atom = find(fact.name);
  if (atom == kNone || !is_known(fact.value)) return {};
  if (const auto* truth = std::get_if<bool>(&fact.value))
    return Literal::of(atom, *truth || atoms[atom].is_list);
  const Atom value = find_value(atom, fact.value);
  return value == kNone ? Literal{} : Literal::of(value, !fact.excludes);
}

Name Vocabulary::name(Atom atom) const {
  if (numbered) return {std::to_string(atom + 1)};
  const Atom named = subject(atom);
  Name own =
      atoms[named].relational ? name(tuple(named)) : Name{std::string(names.text(atoms[named].name_entry()))};
  if (atoms[named].is_list) own.arguments.emplace_back(kAnything);
  return own;
}

Name Vocabulary::name(std::span<const std::uint32_t> tuple) const {
  Name result{predicates[tuple[0]].word};
  result.arguments.reserve(tuple.size() - 1);
  for (const std::uint32_t argument : tuple.subspan(1)) result.arguments.emplace_back(constant(argument));
  return result;
}

std::string Vocabulary::text(Atom atom) const { return text(Literal::of(atom)); }

std::string Vocabulary::name_text(Atom name) const {
  const AtomInfo& info = atoms[name];
  Name written = this->name(name);
  if (info.is_list) return written.list_alone().text();
  if (info.internal == Internal::No || !info.relational) return written.text();
  std::string text = std::exchange(written.word, "_");
  if (info.internal == Internal::Exception) return text + written.text().substr(1);
  const std::vector<std::string>& variables = predicates[tuple(name)[0]].variables;
  const char* lead = " with ";
  for (std::size_t i = 0; i < variables.size(); ++i) {
    if (!variables[i].empty())
      text += std::exchange(lead, ", ") + variables[i] + " = " + written.arguments[i];
  }
  return text;
}

std::string Vocabulary::text(Literal literal) const {
  const std::string named = name_text(subject(literal.atom()));
  if (atoms[literal.atom()].kind != AtomKind::Value) return literal.positive() ? named : "not " + named;
  return named + (literal.positive() ? " = " : " != ") + value_text(value(literal.atom()));
}

const Declaration& Vocabulary::declaration(Atom atom,
                                           const std::function<bool(const Declaration&)>& test) const {
  static const Declaration none;
  atom = subject(atom);
  if (const auto own = atoms[atom].declared ? declared.find(atom) : declared.end(); own != declared.end()) {
    if (test(declarations[own->second])) return declarations[own->second];
  }
  if (!atoms[atom].relational) return none;
  for (const std::uint32_t shared : predicates[tuple(atom)[0]].declarations) {
    if (test(declarations[shared]) && declarations[shared].covers(tuple(atom).subspan(1)))
      return declarations[shared];
  }
  return none;
}

bool Vocabulary::are_compared(Atom one, Atom other) const {
  const auto is_declared = [&](Atom name) {
    return name != kNone && atoms[name].type == Type::Choice && asking(name).role == Declaration::Role::Ask;
  };
  const auto is_its_word = [&](const Value& choice) {
    return value_key(choice) == value_key(name(other).word);
  };
  return one != other && is_declared(one) && is_declared(other) &&
         std::ranges::none_of(asking(one).choices, is_its_word);
}

bool Vocabulary::has_role(const Predicate& predicate, Declaration::Role role) const {
  return std::ranges::any_of(predicate.declarations,
                             [&](std::uint32_t each) { return declarations[each].role == role; });
}

const Declaration& Vocabulary::asking(Atom atom) const {
  return declaration(atom, [](const Declaration& each) { return each.role == Declaration::Role::Ask; });
}

Atom Vocabulary::goal_condition(Atom goal) const {
  const std::uint32_t condition = declaration(goal, &Declaration::goal).bound_by;
  if (condition == kNone || !atoms[goal].relational) return kNone;
  std::vector<std::uint32_t> key(tuple(goal).begin(), tuple(goal).end());
  key[0] = condition;
  return tuples.atom_of(std::span(key));
}

std::optional<Atom> Vocabulary::shown_when(Atom goal) const {
  const std::optional<Declaration::When>& when = declaration(goal, &Declaration::goal).when;
  if (!when) return std::nullopt;
  Name condition{when->word};
  for (const std::size_t place : when->arguments) condition.arguments.push_back(name(goal).arguments[place]);
  return find(condition);
}

Wording Vocabulary::wording(Atom atom, Part part) const {
  return wording_in(declaration(atom, [part](const Declaration& each) { return !(each.*part).empty(); }),
                    part, *this, atom);
}

std::string Vocabulary::value_term_key(const Name& name, const Value& value) const {
  const std::size_t arity = name.arguments.size() - (name.is_whole_list() ? 1 : 0);
  return fmt::format("{}/{}={}", names.key(name.word), arity, value_key(value));
}

Wording Vocabulary::wording(Atom name, const Value& value, Part part) const {
  if (value_terms.empty()) return {};
  for (auto [each, end] = value_terms.equal_range(value_term_key(this->name(name), value)); each != end;
       ++each) {
    const Declaration& term = each->second;
    if (!(term.*part).empty() && (term.pattern.empty() || term.covers(tuple(name).subspan(1))))
      return wording_in(term, part, *this, name);
  }
  return {};
}

const std::string& Vocabulary::unit(Atom atom) const {
  return declaration(atom, [](const Declaration& each) { return !each.unit.empty(); }).unit;
}

std::string Vocabulary::shown(Atom name, const Value& value) const {
  return std::holds_alternative<Number>(value) ? with_unit(std::get<Number>(value), unit(name))
                                               : value_text(value);
}

Atom Vocabulary::list_closed_by(const Fact& fact, Atom name) const {
  if (lists.empty() || !is_known(fact.value) || !fact.is_certain()) return kNone;
  if (atoms[name].is_list) return name;
  return fact.value == Value(true) ? list_atom(name) : kNone;
}

const List* Vocabulary::list_of(const Name& name) const {
  const std::uint32_t id = lists.empty() ? kNone : find_predicate(name.word, name.arguments.size());
  return id == kNone || predicates[id].list == kNone ? nullptr : &lists[predicates[id].list];
}

Atom Vocabulary::list_atom(Atom member) const {
  const std::uint32_t index = atoms[member].relational ? predicates[tuple(member)[0]].list : kNone;
  if (index == kNone) return kNone;
  return lists[index].given == kNone ? lists[index].atom : find(name(member).list_alone());
}

bool Vocabulary::has_only_plain_lists() const { return std::ranges::all_of(lists, &List::is_plain); }

std::string Vocabulary::value_hint(std::string_view word) const {
  for (const Attribute& each : attributes) {
    if (atoms[each.atom].type != Type::Choice || !atoms[each.atom].input ||
        !asking(each.atom).choices.empty())
      continue;
    const Atom named = find_value(each.atom, std::string(word));
    if (named == kNone) continue;
    return fmt::format(
        "`{1}` is read as a value that `{0}` may have, not as a name. To compare two numbers, add `ask {1} "
        "number`; "
        "if the word is meant, add `ask {0} one of {1}, …`",
        name(each.atom).written(), written_value(value(named)));
  }
  return {};
}

std::string Vocabulary::nearest_hint(std::string_view misspelt) const {
  if (numbered) return "its variables are 1 to " + std::to_string(atoms.size());
  NearestWord nearest(misspelt);
  const std::string word = names.key(misspelt.substr(0, misspelt.find('(')));
  for (const AtomInfo& atom : atoms) {
    if (atom.is_public() && !atom.relational) nearest.consider(names.text(atom.name_entry()));
  }
  for (const Predicate& predicate : predicates) {
    if (predicate.internal != Internal::No) continue;
    const std::string shape = Name{predicate.word, std::vector<std::string>(predicate.arity, "_")}.text();
    if (names.key(predicate.word) == word)
      return "`" + predicate.word + "` takes " + counted(predicate.arity, "argument") + ": `" + shape + "`";
    nearest.consider(shape);
  }
  if (nearest.best().empty()) return "the base has no names yet";
  return nearest.is_close() ? nearest.hint() : "`hornbook run BASE --all` lists its names";
}

bool Vocabulary::sets_default_aside(const Fact& fact, Atom name) const {
  if (!is_known(fact.value) || !atoms[name].has_default) return false;
  return !fact.excludes || value_key(name, fact.value) == value_key(name, asking(name).fallback);
}

Atom Vocabulary::kept_open_by(const Fact& fact) const {
  const Literal literal = literal_of(fact);
  return literal.exists() && (literal.positive() || !fact.is_certain()) ? literal.atom() : kNone;
}

}  // namespace hornbook
