#include "rules_lang/check/draft.hpp"

#include <fmt/core.h>

#include "source/text.hpp"

namespace hornbook {
namespace {

std::string_view described(Type type) {
  if (type == Type::Number) return "a number";
  return type == Type::Choice ? "an attribute with named values" : "a yes/no name";
}

}  // namespace

void Draft::compare_spelling(std::string_view known, std::string_view text, Span span) {
  if (known == text || warned_of_spelling_ || composed(known) == composed(text)) return;
  warned_of_spelling_ = true;
  report.warning(span, fmt::format("`{}` and `{}` are read as one name", known, text),
                 "spell them alike, or start the base with `case sensitive` to keep them apart");
}

Atom Draft::word(std::string_view text, std::uint32_t hash, Span span) {
  if (const NameTable::Entry entry = kb.names.find(text, hash); entry != kNone) {
    compare_spelling(kb.names.text(entry), text, span);
    return kb.names.id(entry);
  }
  if (text.empty()) throw Fault{span, "a name cannot be empty", "write something between the quotes"};
  return add_atom(
      {.type = Type::Undecided, .label = kb.names.add(text, hash, size32(kb.atoms)), .mention = span.begin});
}

Atom Draft::word(Node name) {
  const std::string text = name.text();
  if (kb.numbered) return kb.find({text});
  return word(text, kb.names.hash(text), name.span());
}

std::uint32_t Draft::predicate(Node applied) {
  const std::string text = applied.first().text();
  const auto arity = static_cast<std::uint32_t>(applied.size() - 1);
  if (const std::uint32_t known = kb.find_predicate(text, arity); known != kNone) {
    compare_spelling(kb.predicates[known].word, text, applied.first().span());
    return known;
  }
  const std::string key = fmt::format("{}/{}", text, arity);
  kb.predicate_ids.add(key, kb.predicate_ids.hash(key), size32(kb.predicates));
  kb.predicates.push_back({text, arity, applied.span().begin});
  return size32(kb.predicates) - 1;
}

std::uint32_t Draft::constant(std::string_view text, Span span) {
  const std::uint32_t hash = kb.constant_ids.hash(text);
  if (const NameTable::Entry entry = kb.constant_ids.find(text, hash); entry != kNone) {
    if (!span.empty()) compare_spelling(kb.constant_ids.text(entry), text, span);
    return kb.constant_ids.id(entry);
  }
  kb.constants.push_back(kb.constant_ids.add(text, hash, size32(kb.constants)));
  return size32(kb.constants) - 1;
}

Atom Draft::instance(std::span<const std::uint32_t> tuple, std::uint32_t mention) {
  const std::uint32_t hash = kb.tuples.hash(bytes_of(tuple));
  if (const NameTable::Entry entry = kb.tuples.find(bytes_of(tuple), hash); entry != kNone) {
    const Atom known = kb.tuples.id(entry);
    decide_type(known, kb.predicates[tuple[0]].type);
    return known;
  }
  const NameTable::Entry entry = kb.tuples.add(bytes_of(tuple), hash, size32(kb.atoms));
  const Atom atom =
      add_atom({.type = Type::Undecided, .relational = true, .label = entry, .mention = mention});
  decide_type(atom, kb.predicates[tuple[0]].type);
  return atom;
}

Atom Draft::value(Atom attribute, const Value& value) {
  const std::string key = kb.value_key(attribute, value);
  const std::uint32_t hash = kb.value_ids.hash(key);
  if (const NameTable::Entry entry = kb.value_ids.find(key, hash); entry != kNone)
    return kb.value_ids.id(entry);
  const Atom atom = add_atom({.kind = AtomKind::Value,
                              .label = attribute,
                              .detail = size32(kb.values),
                              .mention = kb.atoms[attribute].mention});
  kb.value_ids.add(key, hash, atom);
  kb.values.push_back(value);
  kb.attributes[kb.atoms[attribute].detail].values.push_back(atom);
  return atom;
}

Type Draft::type_of(Node name) const {
  if (name.is(Syntax::Applied)) {
    const std::uint32_t known = kb.find_predicate(name.first().text(), name.size() - 1);
    return known == kNone ? Type::Undecided : kb.predicates[known].type;
  }
  const Atom atom = name.is_word() ? kb.find({name.text()}) : kNone;
  return atom == kNone ? Type::Undecided : kb.atoms[atom].type;
}

void Draft::require_type(Node name, Type type) {
  std::uint32_t mention = 0;
  if (name.is(Syntax::Applied)) {
    Predicate& relation = kb.predicates[predicate(name)];
    if (relation.type == Type::Undecided) relation.type = type;
    mention = relation.mention;
  } else {
    const Atom atom = word(name);
    decide_type(atom, type);
    mention = kb.atoms[atom].mention;
  }
  const Type known = type_of(name);
  if (type == Type::Undecided || known == type) return;
  throw Fault{name.span(),
              fmt::format("{} is used here as {}, but elsewhere it is {}", quoted_source(name),
                          described(type), described(known)),
              type == Type::YesNo ? "compare it with a value, or use another name"
                                  : "use it in one way, or use two names",
              {mention, mention},
              "it is first written here"};
}

void Draft::decide_type(Atom atom, Type type) {
  if (kb.atoms[atom].type != Type::Undecided || type == Type::Undecided) return;
  kb.atoms[atom].type = type;
  if (type == Type::YesNo) return;
  kb.atoms[atom].detail = size32(kb.attributes);
  kb.attributes.push_back({atom});
  for (const Value& choice : kb.asking(atom).choices) value(atom, choice);
}

Atom Draft::add_atom(const AtomInfo& info) {
  kb.atoms.push_back(info);
  return size32(kb.atoms) - 1;
}

RuleId Draft::add_rule(Span span, RuleKind kind, bool numbered) {
  kb.rules.push_back({span, numbered ? ++numbered_rules_ : 0, kind});
  return size32(kb.rules) - 1;
}

void Draft::mark_concluded(Atom atom) {
  kb.atoms[atom].concluded = true;
  kb.atoms[kb.subject(atom)].concluded = true;
}

void Draft::mark_conclusions() {
  for (; marked_clauses_ < kb.clause_count(); ++marked_clauses_) {
    for (const Literal head : kb.heads(marked_clauses_)) {
      if (head.positive()) mark_concluded(head.atom());
    }
  }
}

// Pages that are never touched cost nothing, and growing would copy and clear each array twice over.
void Draft::expect_text(std::size_t bytes) {
  constexpr std::size_t kMostExpected = std::size_t{64} << 20U;
  const std::size_t statements = std::min(bytes, kMostExpected) / 12;
  kb.rules.reserve(statements);
  kb.clauses.reserve(statements);
  kb.atoms.reserve(statements);
  kb.literals.reserve(3 * statements);
}

ClauseId Draft::add_clause(ClauseKind kind, RuleId rule, std::size_t need, std::span<const Literal> body,
                           std::span<const Literal> heads) {
  const std::uint32_t first = size32(kb.literals);
  for (const Literal member : body) kb.literals.push_back(member);
  for (const Literal head : heads) kb.literals.push_back(head);
  kb.clauses.back() = {first, first + size32(body), static_cast<std::uint32_t>(need), rule, kind};
  kb.clauses.push_back({size32(kb.literals), size32(kb.literals)});
  return kb.clause_count() - 1;
}

Literal Draft::add_gate(RuleId rule, std::size_t need, std::span<const Literal> members) {
  const Literal helper = Literal::of(add_atom({.kind = AtomKind::Helper, .label = kb.clause_count()}));
  add_clause(ClauseKind::Gate, rule, need, members, {&helper, 1});
  return helper;
}

}  // namespace hornbook
