// What a base can speak of: its names, their values and what the author declared about them.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include <cassert>
#include "kb/facts.hpp"
#include "kb/functions.hpp"
#include "kb/literal.hpp"
#include "kb/name_table.hpp"
#include "kb/wording.hpp"
#include "support/sources.hpp"

namespace hornbook {

// A Value atom is `x = v`. An Amount is the sum that a rule assigns or adds. It, comparisons and helpers are
// parts of rules, and users never see them.
enum class AtomKind : std::uint8_t { Name, Value, Amount, Comparison, Helper };

// These two are bit-fields, and GCC 12 cannot initialise one of an `enum class`.
namespace bit_fields {

// How a name gets its value, where that is not from facts and from rules that name the value.
enum Method : std::uint8_t { Stated, Formula, Sum, Least, Greatest };

// A name of the compiler's own. It is a step in a proof, and shows nowhere else.
enum Internal : std::uint8_t {
  No,
  Aggregate,  // `count of (…)` and its like
  Lookup,     // It stands for a name with computed arguments, or says that a range has its ends.
  Presence,   // `x has a value` or `certainty of x`. Both wait until x has come to rest.
  Binder,     // It binds variables: to the values of a range, to what a lookup found, or to those of a call.
  Guard,      // It says that a rule is reached, that a goal has this binding, or that a range is still open.
  Earlier,    // This link of a chain applies, or an earlier one.
  Exception,  // This exception applies to that name.
};

}  // namespace bit_fields
using bit_fields::Internal;
using bit_fields::Method;

// How a tally combines two of its parts.
constexpr Operator joiner_of(Method tally) {
  return tally == Method::Least ? Operator::Min : (tally == Method::Greatest ? Operator::Max : Operator::Add);
}

struct AtomInfo {
  AtomKind kind = AtomKind::Name;
  Type type = Type::YesNo;
  Method method : 3 = Method::Stated;
  Internal internal : 3 = Internal::No;
  bool is_list : 1 = false;     // It is true once the list of this name is given.
  bool relational : 1 = false;  // it has arguments
  bool declared : 1 = false;    // with `ask`, `term`, `goal` or `let`
  bool concluded : 1 = false;   // a rule, a fact or a `let` can make it true or give it a value
  bool input : 1 = false;
  bool has_default : 1 = false;
  bool goal : 1 = false;
  bool possible : 1 = false;  // the rules with variables have been instantiated for it
  // What these two hold depends on the kind. Read them through the functions below.
  std::uint32_t label = kNone;
  std::uint32_t detail = kNone;
  std::uint32_t mention = 0;  // where it is first written

  bool is_attribute() const {
    return (kind == AtomKind::Name || kind == AtomKind::Amount) && type != Type::YesNo;
  }
  bool is_tally() const { return method >= Method::Sum; }
  bool is_public() const { return kind == AtomKind::Name && internal == Internal::No && !is_list; }
  bool is_some() const { return kind == AtomKind::Helper && detail != kNone; }  // it stands for a `?_`
  bool has_tuple() const { return relational || is_some(); }
  bool is_hidden() const { return kind >= AtomKind::Amount; }
  bool is_marker() const { return internal >= Internal::Earlier; }
  // An explanation shows what it rests on, in its place.
  bool is_scaffolding() const { return internal > Internal::Aggregate && !is_marker() && !is_certainty(); }
  bool is_certainty() const { return internal == Internal::Presence && type == Type::Number; }

  NameTable::Entry name_entry() const { return checked(kind == AtomKind::Name && !relational, label); }
  NameTable::Entry tuple_entry() const { return checked(has_tuple(), relational ? label : detail); }
  Atom owner() const { return Atom(checked(kind == AtomKind::Value, label)); }  // the attribute of a value
  ClauseId clause() const { return ClauseId(checked(is_hidden(), label)); }     // that defines it
  std::uint32_t attribute_index() const { return checked(is_attribute(), detail); }
  std::uint32_t value_index() const { return checked(kind == AtomKind::Value, detail); }
  std::uint32_t computation_index() const { return checked(kind == AtomKind::Comparison, detail); }

  static std::uint32_t checked([[maybe_unused]] bool has_it, std::uint32_t field) {
    assert(has_it);
    return field;
  }
};

// An argument in a rule with variables.
struct Term {
  enum class Kind : std::uint8_t { Constant, Variable, Anything };

  Kind kind = Kind::Constant;
  std::uint32_t id = 0;

  bool operator==(const Term&) const = default;
};

struct Declaration {
  enum class Role : std::uint8_t { Goal, Ask, Term, Let, List };  // Goal: nothing but a goal
  enum class Form : std::uint8_t { Plain, Whole, Text };

  Role role = Role::Goal;
  bool goal = false;
  bool is_fixed = false;   // The person cannot change it.
  bool is_hidden = false;  // from letters
  Form form = Form::Plain;
  Span span{};
  std::vector<Term> pattern{};  // when it covers many instances of a relation
  std::vector<std::string> variables{};
  std::vector<Value> choices{};
  std::optional<Number> least{};  // of a date, its count of days
  std::optional<Number> most{};
  Value fallback{};  // the `default`
  std::string unit{};
  std::string question{};
  std::string hint{};
  std::string means{};
  std::string means_else{};
  std::string advice{};
  std::string advice_else{};
  // Of a goal in a `for each`: the predicate that holds for the block's bindings, and where the block starts.
  std::uint32_t bound_by = kNone;
  std::uint32_t block_start = 0;
  // Of a goal with `when`: the name that holds with that condition, and which of the goal's arguments it has.
  struct When {
    std::string word;
    std::vector<std::size_t> arguments;
  };
  std::optional<When> when{};

  bool covers(std::span<const std::uint32_t> arguments) const;
};

using ListSet = std::uint64_t;  // a bit for each of `Vocabulary::awaited`

struct Predicate {
  std::string word;
  std::uint32_t arity = 0;
  std::uint32_t mention = 0;
  Type type = Type::Undecided;
  bool used = false;             // in the condition of a rule with variables
  bool concluded = false;        // by a rule with variables
  bool has_free_number = false;  // one of its names is asked or computed, and can be any number
  bool keyed = false;            // a join goes by its values
  bool loose = false;         // it can be unknown where no join finds it: see rules_lang/lower/join_plans.hpp
  bool ranged_over = false;   // a number that binds a variable by itself; each mention makes it possible
  bool is_summed = false;     // or counted, so that a row that is given twice may be meant as two
  bool is_on_demand = false;  // Its rules get an instance for each name that is mentioned, and no others.
  std::uint32_t timeline = kNone;  // that it is a part of
  std::vector<std::uint32_t> declarations{};
  // For each argument, the relation whose unnamed items may be plain numbers there, or kNone.
  std::vector<std::uint32_t> numbered_by{};
  std::vector<Value> values{};                                    // that rules with variables write for it
  std::unordered_map<std::string, std::uint32_t> value_places{};  // among those, by `value_key`
  Method method = Method::Stated;
  Internal internal = Internal::No;
  std::vector<std::string> variables{};  // of an internal one
  std::uint32_t list = kNone;            // that it has the members of
  bool is_given_list = false;            // It is the `given` of a nested list.
  ListSet lists = 0;                     // that its names cannot be ruled out without
  // For each nested one of those, the arguments that say whose list it is. Empty if it may be anyone's.
  std::map<std::size_t, std::vector<std::uint32_t>> owners{};
};

// A name `over time`. Its last argument is a day. All of these are predicates with the same arguments.
struct Timeline {
  static constexpr std::string_view kAlways = "always";  // in place of the day

  std::uint32_t values = kNone;
  std::uint32_t is_open = kNone;      // A case may yet say that it changed after that day.
  std::uint32_t changes = kNone;      // Then this is asked,
  std::uint32_t next_change = kNone;  // and this.
  // These have one more: the latest day of a change, where the timeline is closed after that, and where it is
  // open.
  std::array<std::uint32_t, 2> since{};
  RuleId rule = kNone;  // its `ask`
};

// `ask job(?p, ?j) list`. The last argument is the member, and any others are its *owner*.
struct List {
  std::uint32_t members = kNone;  // the predicate
  std::uint32_t asking = kNone;   // the declaration
  RuleId rule = kNone;
  // What is true once it is given: an atom, or for a nested list a predicate of the owner.
  Atom atom = kNone;
  std::uint32_t given = kNone;
  std::uint32_t owners = kNone;  // of a nested list: the members of the other
  // These predicates have the arguments of a member. A numbered list has the first two.
  std::uint32_t is_open = kNone;    // A case may yet say that there is one after it.
  std::uint32_t continues = kNone;  // Then this is asked.
  std::uint32_t position = kNone;   // if the base uses that

  bool is_numbered() const { return continues != kNone; }
  bool is_plain() const { return given == kNone && continues == kNone && position == kNone; }
};

struct Attribute {
  Atom atom = kNone;
  std::vector<Atom> values{};
  std::uint32_t computation = kNone;  // of a `let`
};

struct Vocabulary {
  ById<Atom, AtomInfo> atoms;
  NameTable names;
  bool numbered = false;  // DIMACS: atom i is called i + 1, and `names` is empty

  NameTable predicate_ids;  // "word/arity"
  std::vector<Predicate> predicates;
  NameTable constant_ids;
  std::vector<NameTable::Entry> constants;
  // A function of a text must tell "banana" from "BANANA". Such a second spelling is a constant of its own.
  static constexpr NameTable::Entry kSecondSpelling = 1U << 31U;
  NameTable second_spellings{NameTable::Matching::SameBytes};
  NameTable tuples{NameTable::Matching::SameWords};  // a predicate, then its arguments

  std::vector<Attribute> attributes;
  std::vector<Value> values;
  NameTable value_ids{NameTable::Matching::SameBytes};

  std::vector<Declaration> declarations;
  std::unordered_map<Atom, std::uint32_t> declared;
  std::multimap<std::string, Declaration> value_terms;  // each `term x = v`, by `value_term_key`

  std::vector<List> lists;
  std::vector<Atom> list_atoms;  // of the plain lists, and of each owner's nested ones
  // The lists, and then the ranges, whose members may be still to come.
  struct Awaited {
    Literal is_open;  // for anyone
    RuleId rule;
    std::uint32_t by_owner = kNone;  // Of a nested list: the predicate that says it of one owner,
    bool positive = true;            // by being true or by being false.
  };
  std::vector<Awaited> awaited;
  std::vector<Timeline> timelines;
  std::set<std::string> nestings;  // the keys of what stands before a point in a name, as in "user.age"
  Atom today = kNone;              // unless the base declares that name itself

  using Family = std::pair<Atom, std::uint32_t>;  // a plain name, or else a predicate
  Family family(Atom name) const {
    return atoms[name].relational ? Family(kNone, tuple(name)[0]) : Family(name, kNone);
  }
  static constexpr unsigned kFewPlaces = 4;
  std::set<Family> with_few_places;  // of the goals

  Atom find(const Name& name) const;  // kNone when the base has no such atom
  Atom find_value(Atom attribute, const Value& value) const;
  std::uint32_t find_predicate(std::string_view word, std::size_t arity) const;
  Literal literal_of(const Fact& fact) const;  // none for an unknown, or a value that the base never mentions
  bool sets_default_aside(const Fact& fact, Atom name) const;  // Excluding another value does not.
  Atom kept_open_by(const Fact& fact) const;  // the atom that cannot be ruled out beside it, or kNone
  Atom list_closed_by(const Fact& fact, Atom name) const;  // or kNone
  const List* list_of(const Name& name) const;             // of a member, or of a whole list; else null
  Atom list_atom(Atom member) const;                       // kNone for any other name
  const std::vector<Value>& list_choices(const Predicate& members) const {
    return declarations[lists[members.list].asking].choices;
  }
  bool has_only_plain_lists() const;
  std::string value_key(const Value& value) const;  // alike for all spellings of it
  std::string value_key(Atom attribute, const Value& value) const;

  Name name(Atom atom) const;  // of a value: its attribute's
  Name name(std::span<const std::uint32_t> tuple) const;
  std::string text(Atom atom) const;  // `name` or `name = value`
  std::string text(Literal literal) const;
  std::string_view constant(std::uint32_t id) const {
    const NameTable::Entry entry = constants[id];
    return entry < kSecondSpelling ? constant_ids.text(entry)
                                   : second_spellings.text(entry - kSecondSpelling);
  }
  // Only calls and the compiler's own names have second spellings.
  bool minds_case(std::uint32_t predicate) const {
    return predicates[predicate].is_on_demand || predicates[predicate].internal != Internal::No;
  }
  std::uint32_t find_constant(std::string_view text, std::uint32_t predicate) const;
  std::span<const std::uint32_t> tuple(Atom atom) const { return tuples.words(atoms[atom].tuple_entry()); }

  Atom subject(Atom atom) const { return atoms[atom].kind == AtomKind::Value ? atoms[atom].owner() : atom; }
  const Attribute& attribute(Atom atom) const { return attributes[atoms[atom].attribute_index()]; }
  const Value& value(Atom atom) const { return values[atoms[atom].value_index()]; }

  // The first declaration of the atom's name that passes the test, else an empty one.
  const Declaration& declaration(Atom atom, const std::function<bool(const Declaration&)>& test) const;
  // Whether `one = other` tests two texts or choices, and not one of them for a word. Either may be kNone.
  bool are_compared(Atom one, Atom other) const;
  // A declaration with variables and that role covers some of its names.
  bool has_role(const Predicate& predicate, Declaration::Role role) const;
  bool is_asked(std::uint32_t predicate) const {
    return has_role(predicates[predicate], Declaration::Role::Ask);
  }
  bool is_asked_or_listed(const Predicate& predicate) const {
    return has_role(predicate, Declaration::Role::Ask) || has_role(predicate, Declaration::Role::List);
  }
  const Declaration& asking(Atom atom) const;  // its `ask`
  Atom goal_condition(Atom goal) const;        // of one in a `for each`; else kNone
  // The atom of its `when`, if it has one. That is kNone where the condition has no instance.
  std::optional<Atom> shown_when(Atom goal) const;
  // The one in which the predicate has that part; else null.
  const Timeline* timeline(std::uint32_t predicate, std::uint32_t Timeline::*part = &Timeline::values) const {
    const std::uint32_t index = predicate < predicates.size() ? predicates[predicate].timeline : kNone;
    return index != kNone && timelines[index].*part == predicate ? &timelines[index] : nullptr;
  }
  const Timeline* timeline(Atom name, std::uint32_t Timeline::*part = &Timeline::values) const {
    return atoms[name].relational ? timeline(tuple(name)[0], part) : nullptr;
  }
  bool is_carried(Atom name) const {
    return atoms[name].concluded && timeline(name) != nullptr;
  }  // from an earlier day
  using Part = std::string Declaration::*;
  Wording wording(Atom atom, Part part) const;
  Wording wording(Atom name, const Value& value, Part part) const;  // from a `term x = v`
  std::string value_term_key(const Name& name, const Value& value) const;
  std::string means(Atom atom) const { return wording(atom, &Declaration::means).filled(); }  // for JSON
  const std::string& unit(Atom atom) const;
  std::string shown(Atom name, const Value& value) const;  // with its unit

  // Empty unless a rule compares an undeclared name with this word, which may have been meant as a name too.
  std::string value_hint(std::string_view word) const;
  std::string nearest_hint(std::string_view misspelt) const;

 private:
  std::string name_text(Atom name) const;
};

}  // namespace hornbook
